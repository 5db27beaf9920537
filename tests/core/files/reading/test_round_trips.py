"""Write then read loses nothing, and no mangling of a file raises anything but an input error."""

import json
import random
from datetime import datetime, timedelta, timezone

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from core.errors import InputError
from core.files import writing
from core.scenario.columns import CHOICES, COLUMNS, TABLES
from core.scenario.parsing import parse_scenario
from tests.cases import DATA, EXPECTED, case_draft
from tests.core.files.reading.making import CLEAN, SAVED, csv_files, read, unzipped, workbook, zipped

WRITERS = {"json": writing.scenario_json, "xlsx": writing.scenario_workbook, "zip": writing.scenario_csv}
AWKWARD = ["01", "1", "1.0", "NA", "None", "-", "=2+3", "'=x", "@@=x", "<b>x</b>",
           "![a](b)", 'a"b', "a,b;c\td", "two\nlines", "TRUE", "km", "id",  "南沙", "１",
           "2027-03-01",  '="x"', "_x000D_", "value"]  # fmt: skip
TEXTS = st.sampled_from(AWKWARD) | st.text(
    st.characters(categories=["L", "N", "P", "S"]), min_size=1, max_size=6
)
# A workbook holds 15 digits.
AMOUNTS = st.sampled_from([0, 1, 0.1, 1.234, 1e-7]) | st.floats(0, 40_000).map(lambda x: round(x, 9))
STARTS = st.datetimes(
    datetime(1990, 1, 1),
    datetime(2100, 1, 1),
    timezones=st.sampled_from([None, timezone(timedelta(hours=8))]),
)


def cells(table):
    def of(column):
        amounts = AMOUNTS.filter(bool) if column.positive else AMOUNTS
        kinds = {"text": TEXTS, "count": st.integers(0, 9), "flag": st.booleans(), "date": STARTS}
        if column.kind in CHOICES:
            return st.sampled_from(CHOICES[column.kind])
        if column.name == "split_teu" or column.low > 0 or column.high < 40_000:
            return st.integers(int(column.low) + 1, 9)
        return kinds.get(column.kind, amounts)

    free = {name: c for name, c in COLUMNS[table].items() if c.kind not in ("id", "role") and c.unit != "°"}
    return st.fixed_dictionaries(
        {name: of(column) for name, column in free.items() if column.required},
        optional={name: of(column) for name, column in free.items() if not column.required},
    )


@st.composite
def scenarios(draw):
    def rows(table, least):
        return [
            draw(cells(table)) | {"id": id_}
            for id_ in draw(st.lists(TEXTS, min_size=least, max_size=4, unique=True))
        ]

    def links(table, names, starts, ends):
        pairs = [(a["id"], b["id"]) for a in starts for b in ends if a is not b]
        chosen = draw(st.lists(st.sampled_from(pairs), max_size=4, unique=True)) if pairs else []
        return [draw(cells(table)) | dict(zip(names, pair, strict=True)) for pair in chosen]

    ports, sources = rows("ports", 2), rows("sources", 0)
    ports[0] |= {"role": "hub", "import_teu": 0}
    for place in (*ports, *sources):
        place |= {"lat": draw(st.integers(21_000, 24_000)) / 1000, "lon": draw(st.integers(1120, 1150)) / 10}
        if "close_h" in place:
            place["close_h"] = max(place["close_h"], place.get("open_h", 0))
    for source in sources[:1]:
        source["port"] = draw(st.sampled_from([None, ports[1]["id"]]))
    vessels = rows("vessels", 1)
    for vessel in (vessel for vessel in vessels if "until_h" in vessel):
        vessel["until_h"] = max(vessel["until_h"], vessel.get("ready_h", 0))
    periods = [{"port": ports[1]["id"], "from_h": -2, "to_h": 7.25, "every_h": 24},
               {"port": ports[0]["id"], "from_h": 800, "to_h": 1800, "closed": True}]  # fmt: skip
    return parse_scenario({
        "calendar": periods[: draw(st.integers(0, 2))],
        "settings": draw(cells("settings")) | {"name": draw(TEXTS)},
        "ports": ports, "sources": sources, "vessels": vessels,
        "sailing": links("sailing", ("from", "to"), ports, ports),
        "trucking": links("trucking", ("source", "port"), sources, ports[1:]),
    })  # fmt: skip


@settings(max_examples=25, phases=[Phase.generate])
@given(scenarios())
def test_write_then_read_gives_the_same_cells(scenario):
    for suffix, write in WRITERS.items():
        assert read([(f"s.{suffix}", write(scenario))]).scenario.to_draft() == scenario.to_draft(), suffix


@pytest.mark.parametrize("suffix", WRITERS)
def test_the_cases_come_back_as_they_were(suffix):
    for name in EXPECTED:
        scenario = parse_scenario(case_draft(name))
        assert (
            read([(f"s.{suffix}", WRITERS[suffix](scenario))]).scenario.fingerprint == scenario.fingerprint
        ), name


@settings(max_examples=25)
@given(st.integers(0, 10**9), st.lists(st.integers(0, 10**7), min_size=1, max_size=5))
def test_hours_written_as_dates_come_back(start_s, seconds):
    start = datetime(2000, 1, 1) + timedelta(seconds=start_s)
    rows = [[f"S{at}", 22.5, 113.5, 1, start + timedelta(seconds=s)] for at, s in enumerate(seconds)]
    for files in (workbook, csv_files):
        scenario = read(
            files(sources=[["id", "lat", "lon", "teu", "due"], *rows], settings=[["start", start]])
        ).scenario
        assert [source.deadline_h for source in scenario.sources] == [s / 3600 for s in seconds]


def read_or_refuse(files, into=None):
    """What is said must also be printable."""
    try:
        "".join(read(files, into).notes).encode()
    except InputError as error:
        assert str(error).encode()


def mangled(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 3, 20])):
        at = rng.randrange(len(data) + 1)
        data[at : at + rng.choice([0, 1, 1, 1, 40])] = rng.choice(
            [rng.randbytes(1), b"9", b'"', b",", b"", b"\n"]
        )
    return bytes(data)


FILES = [
    SAVED / "clean.json", SAVED / "titles-and-durations.xlsx", SAVED / "csv-gbk" / "港口.csv",
    SAVED / "csv-semicolons" / "settings.csv", DATA / "libreoffice" / "formulas.xls",
    DATA / "libreoffice" / "formulas.ods",
]  # fmt: skip


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.suffix)
def test_mangled_bytes(path, rounds=25):
    rng, data = random.Random(1), path.read_bytes()
    for _ in range(rounds):
        read_or_refuse([(path.name, mangled(data, rng))], CLEAN)
        if parts := data.startswith(b"PK") and unzipped(data):
            part = rng.choice(
                [name for name in parts if "sheet" in name or "content" in name or "book" in name]
            )
            read_or_refuse([(path.name, zipped(parts | {part: mangled(parts[part], rng)}))])


ODD_TEXTS = [*AWKWARD, "#N/A", "Total",
             "", "9999-12-31 24:00", "0001-01-01T00:00+14:00", "0/0/2027", "day 0",
             "1" * 400, "1e308", "²", "99999999999999:00", "3月1日", "1/2/2027", "$5", "1,234", "٣",
             "Rongqi", "hub", "-0", "5 days", "0000-01-01", "Wed 14:00", "31日", "14:00+1", "Mon-Sat 8-18",
             "0800", "24h", "2x40HQ", "箱型", "Working hours", "Closures"]  # fmt: skip
ODD_VALUES = [
    *ODD_TEXTS,
    None,
    True,
    -1,
    46_000,
    1e308,
    10**400,
    float("nan"),
    [],
    [1],
    {"a": 1},
    "\ud800",
    " ",
    "\0",
]


def test_mangled_json_values(rounds=250):
    rng = random.Random(2)
    for _ in range(rounds):
        draft = case_draft("pinned-source") | {"settings": {}}
        for _ in range(rng.randint(1, 4)):
            table = rng.choice(list(COLUMNS))
            row = draft[table] if table == "settings" else rng.choice(draft.get(table) or [{}])
            row[rng.choice([*COLUMNS[table], rng.choice(ODD_TEXTS)])] = rng.choice(ODD_VALUES)
        if rng.random() < 0.1:
            draft[rng.choice(["format", "voyages", *COLUMNS])] = rng.choice(ODD_VALUES)
        read_or_refuse([("s.json", json.dumps(draft).encode())], rng.choice([None, CLEAN]))


def test_mangled_cells(rounds=120):
    period = {"port": CLEAN.hub.id, "from_h": "08:00", "to_h": "18:00"}
    rng, draft = random.Random(3), CLEAN.to_draft() | {"calendar": [period]}
    for _ in range(rounds):
        grids = {
            t: [list(COLUMNS[t]), *([row.get(c) for c in COLUMNS[t]] for row in draft[t][:4])] for t in TABLES
        }
        grids["settings"] = [["start", "2027-03-01"], ["currency", "CNY"]]
        ids = [port.id for port in CLEAN.ports[:3]]
        grids["Sheet1"] = [[None, *ids], *([id_, 1, 2, 3] for id_ in ids)]
        for _ in range(rng.randint(1, 12)):
            row = rng.choice(rng.choice(list(grids.values())))
            row[rng.randrange(len(row))] = rng.choice(ODD_TEXTS)
        files = csv_files(rng.choice(",;"), **grids)
        read_or_refuse(rng.sample(files, rng.randint(1, len(files))), rng.choice([None, CLEAN]))
