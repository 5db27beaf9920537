"""What LibreOffice writes into an ods file."""

from tests.core.files.reading.making import csv_files, read, zipped

SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text", "style")
)
STRUCK = (
    '<style:style style:name="T1" style:family="text">'
    '<style:text-properties style:text-line-through-type="single"/></style:style>'
)


def cell(text, kind='office:value-type="string"'):
    return f"<table:table-cell {kind}><text:p>{text}</text:p></table:table-cell>"


def scenario(name, *rows):
    table = "".join(f"<table:table-row>{''.join(row)}</table:table-row>" for row in rows)
    content = (
        f"<office:document-content {SPACES}><office:automatic-styles>{STRUCK}</office:automatic-styles>"
        f'<office:body><office:spreadsheet><table:table table:name="{name}">{table}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    parts = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": content,
    }
    others = [file for file in csv_files() if file[0] != f"{name}.csv"]
    return read([*others, ("net.ods", zipped(parts))]).scenario


def test_a_figure_struck_through_within_its_cell():
    amended = '<text:span text:style-name="T1">30</text:span>24'
    rows = map(cell, ("id", "port", "teu")), map(cell, ("S", "A", amended))
    assert scenario("sources", *rows).sources[0].teu == 24


def test_a_percentage_is_read_as_it_shows():
    row = cell("Sailing margin"), cell("10%", 'office:value-type="percentage" office:value="0.1"')
    assert scenario("settings", row).settings.sailing_margin_pct == 10
