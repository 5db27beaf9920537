"""Each browser has its own language."""

import json
import re

from playwright.sync_api import expect
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from core.generator.samples import SAMPLES
from core.language import _, speaking
from core.workspace import Workspace
from tests.browser.driver import PATIENCE_MS, SOLVE_PATIENCE_MS, go_to, press, set_number, settle

# Units, keys, formats, products, credits and the study's own terms.
SAME_IN_CHINESE = """TEU CNY GHz Ctrl Delete CSV JSON GeoJSON xlsx zip Feederplan English Excel WPS
LibreOffice Gurobi OpenStreetMap ODbL GeoNames CC BY Natural Earth MIP Gap"""
NOT_TO_TRANSLATE = re.compile(
    r"^(Skip to main content|Selected Date: .*|yyyy|mm|dd)$"  # Streamlit's
    r"|^study-p\d+-s\d+$"  # the id of one of the study's networks
    r"|feederplan [ -~]+|记录于 .*"  # a command, and the computer that a study was recorded on
    r"|^[ -~]+ \S+（(港口|城镇|货源点)）$"  # a booking's place may be typed in either language
)
CHART_WORDS = {"name", "text", "ticktext", "x", "y", "hovertext", "hovertemplate", "customdata", "ticksuffix"}

# Without icons, which are written as their names, and Streamlit's own words, which we cannot change.
# A grid's cell may hold a name as it is stored.
WORDS_ON_THE_PAGE = """stored => {
    const ids = ["IconMaterial", "StatusWidget", "FileUploaderDropzone", "ElementToolbar"];
    const theirs = ["style, script, noscript, [translate=no], [data-testid=InputInstructions]",
        ...ids.map(id => `[data-testid=st${id}]`)].join();
    const found = [...document.querySelectorAll("input")].map(box => box.value ? "" : box.placeholder);
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    for (let node; node = walker.nextNode(); )
        if (!node.parentElement.closest(theirs + (stored.includes(node.data) ? ", canvas td" : "")))
            found.push(node.data);
    return found;
}"""


def zh(message):
    with speaking("zh"):
        return str(_(message))


def hidden_words(frame):
    """The help, choices, labels and tooltips in a message of the server's."""
    element = ForwardMsg.FromString(frame).delta.new_element
    if not (kind := element.WhichOneof("type")):
        return []
    sent = getattr(element, kind)
    found = [getattr(sent, "help", ""), *(sent.options if kind in ("selectbox", "multiselect") else ())]
    if kind == "deck_gl_json_chart":
        found += texts_in([layer.get("data") for layer in json.loads(sent.json)["layers"]], {"tip", "text"})
    if kind == "plotly_chart":
        found += texts_in(json.loads(sent.spec), CHART_WORDS)
    return [re.sub(r"<[^>]*>|%\{[^}]*\}|&\w+;|:material/\w+:", "", words) for words in found]


def texts_in(data, keys, key=None):
    if isinstance(data, dict):
        return [text for name, item in data.items() for text in texts_in(item, keys, name)]
    if isinstance(data, list):
        return [text for item in data for text in texts_in(item, keys, key)]
    return [data] if isinstance(data, str) and key in keys else []


def test_the_browser_picks_the_language_and_a_choice_outlasts_navigation(server, tabs):
    chinese = tabs.open(server.url, locale="zh-CN", drawn=False)
    other = tabs.open(f"{server.url}/?lang=en", locale="zh-CN", drawn=False)
    assert [chinese.title(), other.title()] == ["网络 · Feederplan", "Network · Feederplan"]

    # A dialog reruns without the shell, and after the other browser's run.
    chinese.get_by_role("tab", name="已保存").click()
    chinese.get_by_role("button", name="更多").first.click()
    chinese.get_by_role("menuitem", name="重命名").click()
    chinese.get_by_label("新名称").fill("")
    go_to(other, "Compare")
    chinese.get_by_role("button", name="保存名称").click()
    expect(chinese.get_by_role("dialog").get_by_role("alert")).to_be_visible(timeout=PATIENCE_MS)
    expect(chinese.get_by_role("button", name="保存名称")).to_be_visible()

    assert "lang=en" in other.url
    other.get_by_role("button", name="中文").click()
    expect(other).to_have_title("对比 · Feederplan", timeout=PATIENCE_MS)
    settle(other)
    assert "lang=zh" in other.url
    assert other.evaluate("document.documentElement.lang") == "zh"


def test_a_week_in_chinese_has_no_english_of_ours(own_server, tabs):
    scenario = SAMPLES["west-river-week"].load()
    saved, frames, seen = Workspace(own_server.data).add(scenario), [], set()
    page = tabs.open(
        f"{own_server.url}/?scenario={saved.id}",
        locale="zh-CN",
        drawn=False,
        listen=lambda f: frames.append(f),
    )

    def read():
        settle(page)
        seen.update(page.evaluate(WORDS_ON_THE_PAGE, [port.name for port in scenario.ports]))

    def read_each(choices):
        assert choices.count()
        for choice in choices.all():
            choice.click()
            read()

    def wait_for(element):
        expect(element.first).to_be_visible(timeout=SOLVE_PATIENCE_MS)
        expect(page.get_by_role("progressbar")).to_have_count(0, timeout=SOLVE_PATIENCE_MS)
        read()

    read_each(page.get_by_role("tab"))

    go_to(page, "方案")
    set_number(page, zh("Seconds"), 1)
    page.locator(".st-key-plan-start button").click()
    wait_for(page.get_by_role("tab"))
    read_each(page.get_by_role("tab"))
    press(page, zh("Orders"))
    wait_for(page.get_by_role("dialog").get_by_test_id("stDownloadButton"))
    page.keyboard.press("Escape")

    go_to(page, "情景分析")
    press(page, zh("Apply"))
    read_each(page.get_by_test_id("stButtonGroup").first.get_by_role("radio"))
    press(page, zh("Tables"), "radio")
    read()
    press(page, zh("Locks and options"))
    set_number(page, zh("Seconds to search"), 1)
    read()
    page.keyboard.press("Escape")
    press(page, zh("Re-plan"))
    wait_for(page.get_by_role("button", name=zh("Download changes")))

    go_to(page, "对比")
    read_each(page.get_by_test_id("stButtonGroup").first.get_by_role("radio"))
    go_to(page, "研究")
    read_each(page.get_by_test_id("stButtonGroup").first.get_by_role("radio"))

    hidden = {words for frame in frames for words in hidden_words(frame)}
    assert len(seen) > 500 and len(hidden) > 500
    # An id stays as it is in either language.
    ids = [row.id for row in (*scenario.ports, *scenario.sources, *scenario.vessels)]
    known = set(latin_words(" ".join([SAME_IN_CHINESE, *ids])))
    strays = {word: words for words in sorted(seen | hidden) for word in set(latin_words(words)) - known}
    assert not strays, "\n".join(f"{word}: {words[:80]}" for word, words in strays.items())


def latin_words(text):
    return re.findall("[A-Za-z]{2,}", NOT_TO_TRANSLATE.sub("", text.replace("\u2060", "")))
