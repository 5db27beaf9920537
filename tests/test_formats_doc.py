"""The column tables of docs/formats.md. Run this module to rewrite them."""

import re
from pathlib import Path

from core.files.reading import limits, read_files
from core.scenario.columns import COLUMNS
from core.scenario.parsing import MOST_ROWS

PAGE = Path(__file__).parents[1] / "docs" / "formats.md"
TABLES = re.compile(r"(?<=<!-- columns -->\n).*?(?=<!-- end of columns -->)", re.DOTALL)


def column_tables():
    lines = []
    for table, columns in COLUMNS.items():
        lines += [
            f"### {table}",
            "",
            "| column | unit | meaning | blank means | other headers |",
            "|---" * 5 + "|",
        ]
        for name, column in columns.items():
            blank = "**required**" if column.required else column.blank
            headers = ", ".join((column.title, *column.spellings))
            lines.append(f"| `{name}` | {column.unit} | {column.help} | {blank} | {headers} |")
        lines.append("")
    return "\n".join(lines) + "\n"


def page():
    return PAGE.read_text(encoding="utf-8")


def test_the_column_tables_are_current():
    assert TABLES.search(page())[0] == column_tables(), "run: python -m tests.test_formats_doc"


def test_the_limits_are_current():
    figures = (
        ", ".join(f"{most:,}" for most in MOST_ROWS.values()),
        f"{limits.MOST_FILE_BYTES // limits.MB} MB",
        f"{limits.MOST_UNPACKED_BYTES // limits.MB} MB",
        *(f"{most:,}" for most in (limits.MOST_CELLS, limits.MOST_FILES, limits.MOST_JSON_DEPTH)),
    )
    assert [figure for figure in figures if f"| {figure}" not in page()] == []


def test_the_examples_read():
    pages = page() + PAGE.with_name("exports.md").read_text(encoding="utf-8")
    examples = re.findall(r"```json\n(.*?)```", pages, re.DOTALL)
    reading = read_files([(f"{at}.json", text.encode()) for at, text in enumerate(examples)])
    assert (reading.scenario.hub.lat, reading.plan.allocation) == (22.645, {"S1": "Rongqi"})


if __name__ == "__main__":
    PAGE.write_text(TABLES.sub(lambda _: column_tables(), page()), encoding="utf-8")
