import copy
import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime
from pathlib import Path

import numpy as np
import pytest

from core.errors import Fault, InputError
from core.language import (
    _,
    catalogues,
    current,
    in_context,
    in_this_language,
    lazy,
    per_language,
    plural,
    said,
    speaking,
    understood,
    words,
)
from core.plan import Result, SolverReport
from core.serial import from_data, to_data

START = datetime(2027, 3, 1, 8)
LATE = "{ports} by {time}, for {cost}."


@pytest.fixture(autouse=True)
def _with_examples(monkeypatch):
    translations = catalogues.translations("zh")
    monkeypatch.setitem(translations, (None, LATE), ("{time} 前到 {ports}，费用 {cost}。",))
    monkeypatch.setitem(translations, (None, "{count:,} tug"), ("{count:,} 艘拖轮",))
    monkeypatch.setitem(translations, (None, "Tug {id}"), ("拖轮 {name}",))


def late():
    ports = words.listing(["A {x}", "B", "C"])
    return _(LATE, ports=ports, time=words.clock(np.float64(30.5), START), cost=words.money(1234, "CNY"))


IN_ENGLISH = "A {x}, B and C by Tue 2 Mar 14:30, for ¥1,234."
IN_CHINESE = "3月2日周二 14:30 前到 A {x}、B 和 C，费用 ¥1,234。"


def test_a_sentence_made_in_one_language_is_said_in_the_other():
    english = late()
    with speaking("zh"):
        chinese = late()
        assert [chinese, said(english), str(english), f"{english}"] == [IN_CHINESE] * 4
        assert said(IN_ENGLISH) == IN_ENGLISH
    assert [english, said(chinese), f"{chinese:.5}"] == [IN_ENGLISH, IN_ENGLISH, "A {x}"]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_what_is_stored_keeps_its_facts(language):
    with speaking(language):
        report = SolverReport("cg", "no_plan", 1, notes=(late(), "As released."), details={"why": [late()]})
        stored = json.dumps(to_data(Result(None, report)))
    read = from_data(Result, json.loads(stored)).report
    assert read.notes == (IN_ENGLISH, "As released.")
    with speaking("zh"):
        assert [said(note) for note in read.notes] == [IN_CHINESE, "As released."]
        copies = (read.details["why"][0], pickle.loads(pickle.dumps(report)).notes[0])
        assert {said(text) for text in (*copies, copy.deepcopy(read).notes[0])} == {IN_CHINESE}


def test_facts_of_another_version_fall_back_on_their_english():
    notes = [{"$text": "At high water.", "name": "tide", "args": [3]}, {"$text": "No facts."}]
    report = from_data(SolverReport, {"name": "cg", "status": "no_plan", "seconds": 0, "notes": notes})
    with speaking("zh"):
        assert [said(note) for note in report.notes] == ["At high water.", "No facts."]


def test_plurals_contexts_and_constants():
    def tugs(count):
        return plural("{count:,} tug", "{count:,} tugs", count)

    assert [tugs(0), tugs(1), tugs(np.int64(1200))] == ["0 tugs", "1 tug", "1,200 tugs"]
    with speaking("zh"):
        assert [tugs(1), tugs(1200), in_context("page", "Plan")] == ["1 艘拖轮", "1,200 艘拖轮", "方案"]
        constant = lazy("Plan", "page")
        assert (constant, said(constant)) == ("Plan", "方案")


def test_a_missing_or_wrong_translation_reads_as_english():
    with speaking("zh"):
        assert [_("Nothing {at} all", at=1), _("Tug {id}", id=7)] == ["Nothing 1 all", "Tug 7"]


def test_figures_follow_the_locale():
    def figures():
        day = date(2027, 3, 7)
        return [
            words.hours(2.5), words.tonnes(1200), words.clock(38.5, None), words.weekday(day),
            words.day(day, weekday=False, year=True), words.listing("ABCDEFG", 3), words.alternatives("AB"),
        ]  # fmt: skip

    english = figures()
    assert english == ["2.5 h", "1,200 t", "day 2, 14:30", "Sun", "7 Mar 2027", "A, B and 5 more", "A or B"]
    with speaking("zh"):
        chinese = [
            "2.5 小时",
            "1,200 吨",
            "第 2 天 14:30",
            "周日",
            "2027年3月7日",
            "A、B 及另外 5 项",
            "A 或 B",
        ]
        assert figures() == list(map(said, english)) == chinese
        assert (
            words.sentences([late(), "", "As released.", late()]) == f"{IN_CHINESE}As released. {IN_CHINESE}"
        )


def test_an_error_is_said_in_the_readers_language():
    error = InputError([Fault(late(), file="a.xlsx", sheet="Ports", row=3, header="TEU")])
    wrapped = _("{path}: {error}", path=Path("b"), error=error)
    assert str(error) == f"a.xlsx, sheet Ports, row 3, column TEU: {IN_ENGLISH}"
    with speaking("zh"):
        assert said(wrapped) == f"b: a.xlsx，工作表 Ports，第 3 行，TEU 列：{IN_CHINESE}"


def test_each_thread_and_each_cache_keeps_its_language():
    cached = per_language()(lambda: f"{words.hours(2)}")
    with ThreadPoolExecutor(1) as pool, speaking("zh"):
        assert [pool.submit(job).result() for job in (current, in_this_language(current))] == ["en", "zh"]
        assert [pool.submit(cached).result(), cached()] == ["2 h", "2 小时"]


def test_regional_tags_find_their_language():
    assert list(map(understood, ["zh-Hant-HK", "ZH_cn", "en-GB", "fr", None])) == [
        "zh",
        "zh",
        "en",
        None,
        None,
    ]
