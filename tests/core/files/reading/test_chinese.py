"""The reader speaks Chinese, and takes back every Chinese title whichever language it speaks."""

import re

import pytest

from core.files.reading.summary import what_was_read
from core.files.reading.tables.headers import meanings
from core.files.reading.values.choices import WORDED_KINDS
from core.files.writing.template import week_example
from core.language import said, speaking
from core.scenario.columns import COLUMNS, TABLES
from core.scenario.titles import SETTING, VALUE, choice_title, table_title
from tests.core.files.reading.making import PORTS, SOURCES, STARTED, plus, read, refusal, workbook, xlsx


def in_chinese(draft):
    def cell(row, column):
        value = row.get(column.name)
        return choice_title(value) if value is not None and column.kind in WORDED_KINDS else value

    with speaking("zh"):
        settings = [[c.heading, cell(draft["settings"], c)] for c in COLUMNS["settings"].values()]
        sheets = {table_title("settings"): [[said(SETTING), said(VALUE)], *settings]}
        for table in TABLES:
            columns = COLUMNS[table].values()
            rows = [[cell(row, column) for column in columns] for row in draft[table]]
            sheets[table_title(table)] = [[column.heading for column in columns], *rows]
    return sheets


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_workbook_of_chinese_titles_reads_back_with_no_note(language):
    scenario = week_example()
    sheets = in_chinese(scenario.to_draft())
    assert list(sheets) == ["设置", "港口", "货源点", "船型", "航程", "拖车", "日历"]
    with speaking(language):
        reading = read([("周计划.xlsx", xlsx(sheets))])
    assert (reading.scenario, reading.notes, reading.questions) == (scenario, (), ())


def test_every_chinese_heading_means_its_own_column_in_its_own_unit():
    with speaking("zh"):
        for table, columns in COLUMNS.items():
            for name, column in columns.items():
                for header in (said(column.title), column.heading, column.heading_in("CNY")):
                    found = [(m.column, m.unit.factor(column)) for m in meanings(header, table)]
                    assert not header.isascii() and found == [(name, 1)], header


def test_what_was_read_in_english_can_be_said_in_chinese():
    sources = [*plus(SOURCES, "截港", "周三 14:00", "无"), ["合计", None, None, 42]]
    reading = read(workbook(sources=None, 货源=plus(sources, "备注", "急"), settings=STARTED))
    with speaking("zh"):
        notes = list(map(said, reading.notes))
        assert what_was_read(reading)[0].startswith("已读取 3 个港口、2 个货源点")
    assert "已跳过合计行：工作表“货源”的第 4 行。" in notes
    assert any("3月3日周三" in note for note in notes)
    assert not re.search("[a-z]", "".join(notes))


def test_faults_and_questions_found_in_english_can_be_said_in_chinese():
    sources = plus([*SOURCES, ["S3", 22, 113, -5]], "截港", "04/03/2027")
    error = refusal(workbook(ports=plus(PORTS, "靠泊费", "免"), sources=sources))
    with speaking("zh"):
        assert [said(fault.message) for fault in error.faults] == [
            "须为数字，不能是 “免”",
            "4/3/2027 可能是 3月4日，也可能是 4月3日：请指明日在前还是月在前，或把日期写成“年-月-日”",
            "不能为负数（-5）",
        ]
        assert list(map(said, error.questions[0].options.values())) == [
            "3月4日（日在前）",
            "4月3日（月在前）",
        ]
