import json

import pytest

from core.files.reading import limits
from core.files.reading.containers import workbook as workbook_module
from tests.cases import DATA
from tests.core.files.reading.making import (
    CLEAN,
    SOURCES,
    VESSELS,
    csv_files,
    only_fault,
    read,
    refusal,
    unzipped,
    workbook,
    zipped,
)


def sources(count):
    return [SOURCES[0], *([f"S{at}", 22.5, 113.5, 1] for at in range(count))]


def test_rows_up_to_the_limit_and_no_more():
    assert (
        len(read(csv_files(sources=[*sources(5000), ["Total", None, None, 5000]])).scenario.sources) == 5000
    )
    assert "limit of 5,000 sources" in only_fault(csv_files(sources=sources(5001)))
    assert "limit of 100 vessel types" in only_fault(workbook(vessels=VESSELS + VESSELS[1:] * 100))
    assert "limit of 500 ports" in only_fault([("n.json", json.dumps({"ports": [{}] * 501}).encode())])


def test_a_long_table_is_refused_from_its_first_rows(monkeypatch):
    parts = unzipped(workbook(sources=sources(1))[0][1])
    row = b"<row><c><v>1</v></c><c><v>22</v></c><c><v>113</v></c><c><v>1</v></c></row>"
    part = "xl/worksheets/sheet2.xml"
    parts[part] = parts[part].replace(b"</sheetData>", row * 20_000 + b"<broken")
    monkeypatch.setattr(workbook_module, "_SLOW_BYTES", limits.MB)
    assert "limit of 5,000 sources" in only_fault([("n.xlsx", zipped(parts))])


def test_sizes(monkeypatch):
    assert "limit of 25 MB" in only_fault([("n.csv", bytes(25 * limits.MB + 1))])
    assert "1,000 files" in only_fault([("n.zip", zipped({f"{at}.csv": "" for at in range(1001)}))])
    monkeypatch.setattr(limits, "MOST_UNPACKED_BYTES", limits.MB)
    assert "unpacks to more" in only_fault([("n.zip", zipped({"a.csv": b" " * (limits.MB + 1)}))])
    inner = zipped({"a.csv": b" " * (limits.MB // 2)})
    assert "unpacks to more" in only_fault([("n.zip", zipped({"a.zip": inner, "b.zip": inner}))])


def test_a_stray_value_far_away_is_named_but_far_formatting_is_harmless():
    def stray(book):
        book["ports"]["ZZ90000"] = "x"

    def formatted(book):
        book["ports"]["XFD1048576"].number_format = "0.0"

    assert "reach row 90,000 and column ZZ" in only_fault(workbook(stray))
    assert len(read(workbook(formatted)).scenario.ports) == 3


def test_repeated_cells_of_an_ods_file_count():
    parts = unzipped((DATA / "libreoffice" / "formulas.ods").read_bytes())
    row = (
        b'<table:table-row table:number-rows-repeated="1000000"><table:table-cell office:value-type="float" '
        b'office:value="1" table:number-columns-repeated="90"/></table:table-row></table:table>'
    )
    parts["content.xml"] = parts["content.xml"].replace(b"</table:table>", row, 1)
    assert "5,000,000 cells" in only_fault([("n.ods", zipped(parts))])


@pytest.mark.parametrize("depth", [21, 100_000])
def test_json_depth(depth):
    assert "20 levels" in only_fault([("n.json", b"[" * depth + b"]" * depth)])


def test_the_list_of_faults_has_an_end():
    rows = [SOURCES[0], *([f"S{at}", 22.5, 113.5, -1] for at in range(1200))]
    faults = refusal(csv_files(sources=rows)[1:2], CLEAN).faults
    assert (len(faults), str(faults[-1])) == (1001, "and 200 more faults")
