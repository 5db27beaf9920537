"""Each browser has its own language."""

import re

from playwright.sync_api import expect

from tests.browser.driver import PATIENCE_MS, go_to, settle


def test_the_browser_picks_the_language_and_a_choice_outlasts_navigation(server, tabs):
    chinese = tabs.open(server.url, locale="zh-CN")
    other = tabs.open(f"{server.url}/?lang=en", locale="zh-CN")
    assert [chinese.title(), other.title()] == ["网络 · Feederplan", "Network · Feederplan"]

    # A dialog reruns without the shell, and after the other browser's run.
    chinese.get_by_role("tab", name=re.compile("Saved|已保存")).click()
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
