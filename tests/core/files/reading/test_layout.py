import pytest

from core.files.reading.tables.headers import meanings, title
from core.files.reading.values.folding import fold
from core.scenario.columns import COLUMNS
from tests.core.files.reading.making import (
    CLEAN,
    PORTS,
    SOURCES,
    VESSELS,
    csv_files,
    noted,
    only_fault,
    plus,
    read,
    refusal,
    workbook,
    xlsx,
)

PLAIN = read(workbook()).scenario


def best(header, table):
    found = min(meanings(header, table), key=lambda meaning: meaning.rank, default=None)
    return found and (found.column, pytest.approx(found.unit.factor(COLUMNS[table][found.column])))


def test_each_column_is_known_by_its_name_title_and_spellings():
    for table, columns in COLUMNS.items():
        for name, column in columns.items():
            for header in (name, name.upper().replace("_", " "), column.title, title(column)):
                assert best(header, table) == (name, 1), header
            for spelling in column.spellings:
                header = f"{spelling} ({column.unit})" if column.unit else spelling
                assert name in {meaning.column for meaning in meanings(header, table)}, header


def test_every_chinese_spelling_has_a_traditional_form():
    big5 = b"".join(
        bytes([lead, trail]) for lead in range(0xA4, 0xC7) for trail in (*range(64, 127), *range(161, 255))
    )
    spelt = "".join(
        spelling for table in COLUMNS.values() for c in table.values() for spelling in c.spellings
    )
    assert not {sign for sign in spelt if not sign.isascii()} - set(fold(big5.decode("big5", "ignore")))


@pytest.mark.parametrize(
    ("table", "header", "column", "factor"),
    [
        ("sailing", "Distance (km)", "nm", 1 / 1.852),
        ("sailing", "distance_km", "nm", 1 / 1.852),
        ("sailing", "KM", "nm", 1 / 1.852),
        ("sailing", "Distance in kilometres", "nm", 1 / 1.852),
        ("sailing", "距離（公里）", "nm", 1 / 1.852),
        ("sailing", "距离/千米", "nm", 1 / 1.852),
        ("sailing", "距离(公里)\nDistance (km)", "nm", 1 / 1.852),
        ("sailing", "Distance [statute miles]", "nm", 0.868976),
        ("sailing", "Nautical miles", "nm", 1),
        ("vessels", "Speed (km/h)", "speed_knots", 1 / 1.852),
        ("vessels", "Vessel speed (km/h)", "speed_knots", 1 / 1.852),
        ("ports", "港口緯度", "lat", 1),
        ("vessels", "speed_kmh", "speed_knots", 1 / 1.852),
        ("vessels", "航速(公里/小時)", "speed_knots", 1 / 1.852),
        ("vessels", "Cost per km", "cost_per_nm", 1.852),
        ("vessels", "每公里成本", "cost_per_nm", 1.852),
        ("vessels", "Cost (¥/nm)", "cost_per_nm", 1),
        ("vessels", "固定成本(万元)", "fixed_cost", 10_000),
        ("vessels", "capacityTeu *", "capacity_teu", 1),
        ("ports", "Call time (min)", "call_hours", 1 / 60),
        ("ports", "call_minutes", None, None),
        ("ports", "Handling rate (TEU/day)", "teu_per_hour", 1 / 24),
        ("ports", "裝卸效率（TEU/小時）", "teu_per_hour", 1),
        ("ports", "Role (hub/feeder)", "role", 1),
        ("ports", "Import cost", None, None),
        ("sources", "Deadline (days)", "deadline_h", 24),
        ("sources", "Deadline (d/m/yyyy h:mm)", "deadline_h", 1),
        ("sources", "Deadline (hours from the start)", "deadline_h", 1),
        ("sources", "截止時間 / Deadline", "deadline_h", 1),
        ("sources", "Volume (FEU)", "teu", 2),
        ("sources", "ＴＥＵ", "teu", 1),
        ("sources", "Volume (tonnes)", None, None),
        ("sailing", "Distance (furlongs)", None, None),
        ("trucking", "运费(元/TEU)", "cost_per_teu", 1),
        ("trucking", "Price (per km)", None, None),
        ("trucking", "Minutes", "hours", 1 / 60),
        ("settings", "Truck speed (mph)", "truck_kmh", 1.609344),
    ],
)
def test_headers_and_their_units(table, header, column, factor):
    assert best(header, table) == (column and (column, factor))


def test_a_conversion_is_exact_and_noted():
    reading = read(
        workbook(sailing=[["From", "To", "Distance (km)"], ["H", "A", 168.7172], ["H", "B", "10 nm"]])
    )
    assert [leg.nm for leg in reading.scenario.sailing] == [91.1, 10]
    assert "converted from km to nm" in noted(reading)


@pytest.mark.parametrize(
    "sources",
    [
        [["Sources, week 9"], ["Name:", "Li"], [], *SOURCES],
        [[], [], *([None, None, *row[::-1]] for row in SOURCES)],
        [*SOURCES[:2], [], ["  "], SOURCES[0], SOURCES[2]],
        [*SOURCES, ["Total", None, None, 42]],
        [*SOURCES, [], ["合 計：", None, None, "=SUM(D2:D3)"]],
        [*SOURCES, ["Total", 45.3, 226.1, 42]],
        [*SOURCES, [None, None, None, 42]],
        [*SOURCES, ["Prepared by the planning desk"]],
        [*SOURCES, [None, None, "Total TEU", 42], [], ["Prepared by Li on Monday"], ["注：数据仅供参考"]],
        [*plus(SOURCES, "序号", 1, 2), [None, None, None, None, 3]],
        [SOURCES[0], [None, "°", "°", "(TEU)"], *SOURCES[1:]],
        [SOURCES[0], ["-", "deg", "deg", "-"], *SOURCES[1:]],
        [["编号", "纬度", "经度", "箱量"], *SOURCES],
        [["id", "Position", None, "teu"], [None, "lat", "lon", None], *SOURCES[1:]],
        [[" ID ", "Lat.", "LONG", "teu\xa0"], *([f" {row[0]}\u3000", *row[1:]] for row in SOURCES[1:])],
    ],
)
@pytest.mark.parametrize("files", [workbook, csv_files])
def test_layouts(files, sources):
    assert read(files(sources=sources)).scenario.fingerprint == PLAIN.fingerprint


@pytest.mark.parametrize("hub", ["H", "HUB", "km", "Port 1"])
def test_a_first_row_with_no_figures_is_not_a_second_header(hub):
    assert read(workbook(ports=[["id", "role"], [hub, "hub"]], sources=None)).scenario.hub.id == hub


def test_the_total_of_one_row_is_no_second_vessel():
    assert read(workbook(vessels=[*VESSELS, ["Total", *VESSELS[1][1:]]])).scenario == PLAIN


def test_a_shipper_called_total_is_a_source():
    sources = read(workbook(sources=[*SOURCES, ["Total", 22.5, 113.5, 7]])).scenario.sources
    assert [source.id for source in sources] == ["S1", "S2", "Total"]


@pytest.mark.parametrize(
    "settings",
    [
        [["Name", "Week"], ["Truck speed", 50]],
        [["Plan"], [], [None, "name", "value"], [None, "名稱", "Week"], [None, "拖車速度", "５０"]],
        [["Setting", "Unit", "Value", "Help"], ["name", None, "Week", "Any"], ["truck speed", "km/h", 50]],
        [["name", "truck_kmh", "format"], ["Week", 50, 1]],
        [["value", "setting"], ["Week", "name"], [50, "truck_kmh"]],
    ],
)
def test_settings_layouts(settings):
    found = read(workbook(settings=settings)).scenario.settings
    assert (found.name, found.truck_kmh) == ("Week", 50)


def test_sheets_are_known_by_hints_or_headers_and_others_are_passed_over():
    others = {
        "Port contacts": [["Name", "Code", "Phone"], ["Li", "A", "123"]],
        "Sources (old)": SOURCES[:2],
        "Staff": [["Name", "Role", "Phone", "Desk"], ["Li", "planner", 1, 2]],
        "Schedule": [["Voyage", "Port"], [1, "A"]],
    }
    reading = read([("n.xlsx", xlsx({**others, "Sheet1": PORTS, "貨源點": SOURCES, "Fleet 2027": VESSELS}))])
    assert reading.scenario.fingerprint == PLAIN.fingerprint
    assert all(name in noted(reading) for name in others)


def test_two_equal_candidates_are_not_chosen_between():
    assert "keep only one" in only_fault(
        workbook(sources=None, **{"Sources A": SOURCES, "Sources B": SOURCES})
    )


@pytest.mark.parametrize("header", ["Dedline", "deadlien (h)", "Deadlines", "截至时间"])
def test_a_misspelt_deadline_stops_the_reading_until_it_is_named(header):
    files = workbook(sources=plus(SOURCES, header, 40))
    error = refusal(files)
    ((question,), (fault,)) = error.questions, error.faults
    assert (fault.row, fault.header, next(iter(question.options))) == (1, f'E "{header}"', "deadline_h")
    assert read(files, columns={question.key: "deadline_h"}).scenario.sources[0].deadline_h == 40
    assert read(files, columns={header: "ignore"}).scenario.sources[0].deadline_h is None


def test_another_unknown_header_is_shown_and_can_be_named():
    files = workbook(sources=plus(SOURCES, "Frist (days)", 2))
    reading = read(files)
    assert "Frist" in noted(reading) and [question.needed for question in reading.questions] == [False]
    assert read(files, columns={"frist (days)": "deadline_h"}).scenario.sources[0].deadline_h == 48
    assert "is not a column" in only_fault(files, columns={"Frist": "frist"})


def test_a_missing_column_is_one_fault():
    files = workbook(sources=[["id", "lat", "lon", "Menge"], *SOURCES[1:]])
    assert "sheet sources, row 1, column teu: is missing" in only_fault(files)
    assert read(files, columns={"Menge": "teu"}).scenario == PLAIN


def test_two_headers_for_one_column():
    files = workbook(sources=plus(SOURCES, "Quantity", 15, 6))
    assert "a second time" in only_fault(files)
    assert read(files, columns={"Quantity": "teu"}).scenario.sources[0].teu == 15
    both = [["from", "to", "km", "Distance (nm)"], ["H", "A", 18, 10]]
    assert read(workbook(sailing=both)).scenario.sailing[0].nm == 10


def legs(reading):
    return {
        (leg.origin, leg.destination): leg.nm if leg.allowed else "barred" for leg in reading.scenario.sailing
    }


@pytest.mark.parametrize("files", [workbook, csv_files])
@pytest.mark.parametrize("name", ["sailing", "Sheet9"])
def test_a_distance_matrix(files, name):
    matrix = [
        ["From \\ To", "Hub", "Alder", "B"],
        ["H", 0, 10, "x"],
        ["A", 10, "-", 0],
        ["Birch", 31, None, 0],
    ]
    assert legs(read(files(**{name: matrix}))) == {
        ("A", "H"): 10,
        ("H", "B"): "barred",
        ("B", "H"): 31,
        ("A", "B"): 0,
    }


@pytest.mark.parametrize(
    ("name", "title", "corner"),
    [("距離(公里)", None, None), ("sailing", "Distances in km", None), ("x", None, "km")],
)
def test_a_matrix_in_kilometres(name, title, corner):
    assert legs(read(workbook(**{name: [[title], [corner, "H", "A"], ["H"], ["A", 18.52]]}))) == {
        ("A", "H"): 10
    }


def test_trucking_matrices_either_way_round_with_times():
    prices = [
        ["Port", "S1", "S2", "Remarks"],
        ["Alder", "¥300", None, "new"],
        ["B", 0, 250],
        ["Total", 300, 250],
    ]
    times = [["Source", "A", "B"], ["S1", 90, 30], ["S2", None, 60]]
    lanes = read(workbook(trucking=prices, **{"Trucking time (min)": times})).scenario.trucking
    assert {(lane.source, lane.port, lane.cost_per_teu, lane.hours) for lane in lanes} == {
        ("S1", "A", 300, 1.5), ("S1", "B", 0, 0.5), ("S2", "B", 250, 1),
    }  # fmt: skip


def test_a_matrix_with_captions_on_its_axes():
    assert legs(read(workbook(sailing=[["From", "To"], [None, "H", "A"], ["H"], ["A", 9]]))) == {
        ("A", "H"): 9
    }


@pytest.mark.parametrize("title", ["2027年3月1日", "This week", "Over 2,000", "Rates (RMB per TEU)"])
def test_a_title_is_not_taken_for_a_unit(title):
    (lane,) = read(workbook(Sheet1=[[title], [None, "A", "B"], ["S1", 300]])).scenario.trucking
    assert (lane.cost_per_teu, lane.hours) == (300, 0)


def test_a_matrix_of_something_else_is_passed_over():
    reading = read(workbook(**{"Sailing hours": [[None, "H", "A"], ["H", 0, 3], ["A", 3, 0]]}))
    assert not reading.scenario.sailing and "Sailing hours" in noted(reading)


def test_faults_in_a_matrix_are_placed_and_listed_once():
    matrix = [[None, "H", "A", "Birh"], ["H", None, -4, 5], ["A", None, None, 6]]
    assert [str(fault) for fault in refusal(workbook(sailing=matrix)).faults] == [
        'net.xlsx, sheet sailing, row 2, column C "A": may not be negative (-4)',
        'net.xlsx, sheet sailing, row 1, column D "Birh": unknown port Birh: did you mean Birch?',
    ]


def test_the_clean_scenario_from_matrices():
    draft = CLEAN.to_draft()
    ids = [port.id for port in CLEAN.ports]
    nm = {frozenset((leg.origin, leg.destination)): leg.nm for leg in CLEAN.sailing}
    sailing = [[None, *ids], *([a, *(nm.get(frozenset((a, b)), 0) for b in ids)] for a in ids)]
    assert read([("m.xlsx", xlsx({"Sheet1": sailing}))], CLEAN).scenario.to_draft() == draft


@pytest.mark.parametrize("under", [[None, "-", "-", "-"], ["---"] * 4, [None, "-", "-", "¥"]])
def test_dashes_and_currency_signs_under_the_header_are_no_row(under):
    assert read(workbook(vessels=[VESSELS[0], under, *VESSELS[1:]])).scenario == PLAIN


def test_a_reference_may_have_a_word_processors_apostrophe():
    sources = plus(SOURCES, "name", "Chang'an - east")
    lanes = [["source", "port", "cost"], ["Chang’an – east", "A", 5]]
    assert read(workbook(sources=sources, trucking=lanes)).scenario.trucking[0].source == "S1"


@pytest.mark.parametrize("header", ["setting", "name"])
def test_a_scenario_may_be_called_like_the_header_above_it(header):
    assert read(workbook(settings=[[header, "value"], ["name", "value"]])).scenario.name == "value"
