import io
import json
import subprocess
import sys

import pytest
import xlsxwriter

from core.errors import InputError
from core.files.reading import read_scenario
from tests.cases import DATA
from tests.core.files.reading.making import (
    CLEAN,
    PORTS,
    SAVED,
    SOURCES,
    VESSELS,
    csv_files,
    delimited,
    noted,
    only_fault,
    plus,
    read,
    refusal,
    unzipped,
    workbook,
    xlsx,
    zipped,
)

LIBREOFFICE = DATA / "libreoffice"
GBK = {path.name: path.read_bytes() for path in (SAVED / "csv-gbk").iterdir()}


@pytest.mark.parametrize(
    "path", [*sorted(SAVED.iterdir()), *sorted(LIBREOFFICE.glob("*-and-*"))], ids=lambda p: p.name
)
def test_every_saved_form_is_the_clean_scenario(path):
    reading = read_scenario(path)
    assert reading.scenario.to_draft() == CLEAN.to_draft()
    assert not reading.questions


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_formulas_give_their_stored_values_and_merged_cells_fill_their_rows(suffix):
    assert read_scenario(LIBREOFFICE / f"formulas.{suffix}").scenario.to_draft() == CLEAN.to_draft()


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_error_cells_are_not_blank(suffix):
    faults = refusal([("e", (LIBREOFFICE / f"errors.{suffix}").read_bytes())]).faults
    assert [(fault.sheet, fault.row, fault.header) for fault in faults] == [
        ("ports", 3, 'L "max_vessel_teu"'),
        ("sources", 3, 'F "deadline_h"'),
    ]
    assert "#N/A" in faults[0].message and "#DIV/0!" in faults[1].message


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_a_password_and_damage_are_named(suffix):
    # A locked xlsx is no zip but an OLE file, with the workbook in a stream of this name.
    locked_xlsx = b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le")
    locked = locked_xlsx if suffix == "xlsx" else (LIBREOFFICE / f"locked.{suffix}").read_bytes()
    assert "password" in only_fault([("f", locked)])
    assert "damaged" in only_fault([("f", (LIBREOFFICE / f"formulas.{suffix}").read_bytes()[:3000])])


def test_an_xls_file_whose_sectors_run_in_a_circle():
    data = bytearray((LIBREOFFICE / "locked.xls").read_bytes())
    second_link = 512 + 512 * int.from_bytes(data[60:64], "little") + 4
    data[second_link : second_link + 4] = bytes(4)
    assert "damaged" in only_fault([("f.xls", bytes(data))])


def test_a_formula_that_was_never_calculated_is_refused():
    assert "no stored value" in only_fault(workbook(sources=plus(SOURCES, "deadline_h", "=24*2")))
    with xlsxwriter.Workbook(saved := io.BytesIO()) as book:  # stores 0 for each
        for name, rows in {"ports": PORTS, "vessels": plus(VESSELS, "count", "=1+1")}.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    assert 'row 2, column E "count": is a formula' in only_fault([("f.xlsx", saved.getvalue())])


def test_an_error_outside_the_tables_does_no_harm():
    assert (
        len(read(workbook(sources=plus(SOURCES, "Remarks", "#REF!"), other=[["=1/0"]])).scenario.sources) == 2
    )


def test_chinese_built_in_formats_and_padded_ids():
    def change(book):
        book["sources"]["A2"].number_format = "000"
        book["sources"]["E2"].number_format = "h:mm"

    parts = unzipped(
        workbook(change, sources=plus([SOURCES[0], [7, 22.9, 113.1, 30]], "ready_h", 0.25))[0][1]
    )
    parts["xl/styles.xml"] = parts["xl/styles.xml"].replace(b'numFmtId="20"', b'numFmtId="32"')  # h时mm分
    (source,) = read([("f.xlsx", zipped(parts))]).scenario.sources
    assert (source.id, source.ready_h) == ("007", 6)


def test_a_zip_from_a_mac_with_folders_and_other_files():
    files = {f"week 9/data/{name}": data for name, data in GBK.items()}
    files |= {f"__MACOSX/week 9/data/._{name}": b"\0\5\x16\7" for name in GBK}
    files |= {"week 9/.DS_Store": b"\0\0\0\1Bud1", "week 9/map.pdf": b"%PDF", "week 9/README.txt": b"Hello"}
    reading = read([("week.zip", zipped(files))])
    assert reading.scenario == CLEAN
    assert "map.pdf" in noted(reading) and "README.txt" in noted(reading) and "DS_Store" not in noted(reading)


def test_a_zip_from_chinese_windows_names_its_files_in_gbk():
    data = zipped({"@@@@.csv": "编号,航速\nV,8".encode("gbk")}).replace(b"@@@@", "船型".encode("gbk"))
    assert refusal([("z.zip", data)], CLEAN).faults[0].file == "z.zip/船型.csv"


def test_files_are_known_by_content_and_tables_by_headers():
    files = [(f"export{at}.xls", data) for at, data in enumerate(GBK.values())]
    assert read(files).scenario == CLEAN
    assert read([("net.csv", (SAVED / "clean.xlsx").read_bytes())]).scenario == CLEAN


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((code, "容奇 Müller") for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be",
        "utf-32")), ("gbk", "容奇"), ("gbk", "Müller 容奇 Café"), ("gbk", "格兰仕电器"), ("gb18030",
        "深水埗𠮷"), ("big5", "小欖"), ("big5", "屯門內河碼頭"), ("big5hkscs", "深水埗碼頭"), ("cp1252",
        "Müller"), ("cp1252", "São João – Açores"),
    ],
)  # fmt: skip
@pytest.mark.parametrize(("delimiter", "end"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_encodings_delimiters_and_line_ends(encoding, name, delimiter, end):
    text = delimited(plus(SOURCES, "name", name), delimiter, end)
    assert read([("x.csv", text.encode(encoding))], CLEAN).scenario.sources[0].name == name


def test_an_unclear_encoding_is_asked():
    files = csv_files(encoding="cp1251", sources=plus(SOURCES, "name", "Волга"))
    assert [question.topic for question in refusal(files).questions] == ["encoding"]
    assert len(refusal(files).faults) == 1
    assert read(files, encoding="cp1251").scenario.sources[0].name == "Волга"


def test_csv_habits():
    text = 'sep=;\nid; name; lat; lon; teu;\n="01"; "A; b" ; 22,9; 113,1; 3;\n'
    text += ";;;;;\n2;'=2+3;22,9;113,1;4;\n\x1a"
    sources = read([("s.csv", text.encode())], CLEAN).scenario.sources
    assert [(source.id, source.name, source.lat) for source in sources] == [
        ("01", "A; b", 22.9),
        ("2", "=2+3", 22.9),
    ]


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("s.csv", b"id,teu\nS1,1,200\n", "row 2: has more cells than the header"),
        ("s.csv", b'id,teu\nS1,3\n"S2,4\nS3,5\n', "row 3: a quotation mark"),
        ("s.csv", b"id,teu\nS1,#N/A\n", "spreadsheet error #N/A"),
        ("s.csv", b"", "is empty"),
        ("s.csv", "id,teu\n容奇南沙,3\n".encode() + b"\xe9,4", "damaged character, the first in line 3"),
        ("s.csv", b"a,b\n1,2", "no table was recognised"),
        ("s.xlsx", b"%PDF-1.4", "is a PDF"),
        ("s.xlsx", b"just words", "damaged"),
        ("s.xls", b"<html><table>", "save it as xlsx"),
        ("s.json", b'{"ports": [', "line 1, column 12"),
        ("s.json", b'{"format": 3, "ports": 7}', "newer Feederplan"),
        ("s.json", b'{"sources": [{"id": "S1", "teu": 1, "teu": 2}]}', '"teu" is given twice'),
        ("s.json", b'{"sources": [{"id": "S1", "teu": NaN}]}', "finite"),
        ("s.json", b'{"sources": {"S1": 3}}', "must be a list of rows"),
        ("s.json", b'{"sorces": []}', "did you mean sources"),
        ("s.xlsx", xlsx({"settings": [["format", 3]]}), "newer Feederplan"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_their_cause(name, data, said):
    assert said in only_fault([(name, data)], CLEAN)


def test_one_damaged_file_does_not_make_faults_of_the_others():
    files = [*csv_files(vessels=plus(VESSELS, "count", -1))[1:], ("ports.xlsx", b"PK\3\4")]
    assert [fault.file for fault in refusal(files).faults] == ["ports.xlsx", "vessels.csv"]


def test_paths(tmp_path):
    for path, said in ((tmp_path / "none.json", "no such file"), (tmp_path, "holds no workbook")):
        with pytest.raises(InputError, match=said):
            read_scenario(path)
    (tmp_path / "Week 9").mkdir()
    for name, data in [*csv_files(), ("~$ports.xlsx", b"lock")]:
        (tmp_path / "Week 9" / name).write_bytes(data)
    assert read_scenario(tmp_path / "Week 9").scenario.name == "Week 9"
    assert read(workbook()).scenario.name == "net"


def test_json_may_be_as_loose_as_a_sheet():
    draft = CLEAN.to_draft()
    draft["sources"][0] |= {"deadline_h": "2027-03-03T13:00", "teu": "41", "ready_h": None}
    draft["sources"][1]["Deadline"] = draft["sources"][1].pop("deadline_h")
    draft["trucking"][0]["port"] = "Gaolan"
    assert read([("s.json", json.dumps(draft).encode("utf-16"))]).scenario == CLEAN
    draft["sources"][2]["dedline_h"] = draft["sources"][2].pop("deadline_h")
    assert "sources, row 3, column dedline_h" in only_fault([("s.json", json.dumps(draft).encode())])


def test_json_needs_no_heavy_library():
    script = (
        "import sys; from core.files.reading import read_scenario; read_scenario(sys.argv[1]);"
        "print({'pandas', 'openpyxl', 'python_calamine', 'xlrd', 'scipy'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", script, SAVED / "clean.json"]
    assert subprocess.check_output(command, cwd=DATA.parents[1], text=True).strip() == "set()"


def test_a_stray_byte_after_a_byte_order_mark_is_placed():
    fault = only_fault([("ports.csv", b"\xef\xbb\xbfid,role\nH,hub\nK\xf6ln,feeder")])
    assert fault == "ports.csv: is UTF-8 text with 1 damaged character, the first in line 3"
