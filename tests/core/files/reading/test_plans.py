import io

import openpyxl
import pytest

from core.errors import InputError
from core.evaluate import evaluate
from core.files import layout, writing
from core.files.plan_json import plan_json
from core.files.reading import read_plan
from core.network import build_network
from core.plan import Call, Plan, Result, SolverReport, Voyage
from tests.core.files.reading.making import CLEAN, SAVED, only_fault, read

NETWORK = build_network(CLEAN)
FIRST = Voyage("V150", (Call("CNGON", ("S1", "S2")), Call("CNMWN", ("S3",))))
SECOND = Voyage("V100", (Call("gaoyao", ("S4",)),))
PLAN = Plan((FIRST, SECOND))
RESULT = Result(PLAN, SolverReport("cg", "feasible", 1))
EXPORTED = writing.plan_workbook(NETWORK, RESULT)


def changed(*edits):
    """Each edit is a sheet, a row, a header and the new value."""
    book = openpyxl.load_workbook(io.BytesIO(EXPORTED))
    for name, row, header, value in edits:
        headers = [cell.value for cell in book[name][1]]
        book[name].cell(row, headers.index(header) + 1).value = value
    book.save(saved := io.BytesIO())
    return [("plan.xlsx", saved.getvalue())]


@pytest.mark.parametrize("write", [writing.plan_workbook, writing.plan_csv])
def test_an_export_is_the_same_scenario_and_plan(write):
    reading = read([("plan", write(NETWORK, RESULT))])
    assert (reading.scenario.to_draft(), reading.plan, reading.notes) == (CLEAN.to_draft(), PLAN, ())
    assert evaluate(build_network(reading.scenario), reading.plan).cost == evaluate(NETWORK, PLAN).cost


def test_a_plan_with_no_voyages_is_still_a_plan():
    assert read([("p.xlsx", writing.plan_workbook(NETWORK, Result(Plan(), RESULT.report)))]).plan == Plan()


def test_a_changed_vessel():
    assert read(changed((layout.VOYAGES, 3, layout.VESSEL, "v200"))).plan.voyages[1].vessel == "V200"


def test_sources_follow_a_changed_call():
    calls = read(changed((layout.SCHEDULE, 3, layout.PORT, "Sanshui"))).plan.voyages[0].calls
    assert calls == (Call("CNSJQ", ("S1", "S2")), FIRST.calls[1])


def test_a_source_sent_to_another_port_changes_voyage():
    plan = read(
        changed((layout.ORDERS, 2, layout.PORT, "gaoyao"), (layout.ORDERS, 3, layout.PORT, None))
    ).plan
    assert plan.allocation == {"S1": "gaoyao", "S3": "CNMWN", "S4": "gaoyao"}


def test_calls_reordered_added_and_moved():
    added = (layout.SCHEDULE, 20, layout.VOYAGE, 1), (layout.SCHEDULE, 20, layout.PORT, "CNSJQ")
    plan = read(
        changed((layout.SCHEDULE, 4, layout.CALL, 0.5), *added, (layout.SCHEDULE, 20, layout.CALL, 3))
    ).plan
    assert plan.voyages[0].ports == ("CNMWN", "CNGON", "CNSJQ")
    plan = read(changed((layout.SCHEDULE, 7, layout.VOYAGE, 1), (layout.SCHEDULE, 7, layout.CALL, None))).plan
    assert plan == Plan((Voyage("V150", FIRST.calls + SECOND.calls),))


@pytest.mark.parametrize(
    ("edit", "said"),
    [
        (
            (layout.VOYAGES, 2, layout.VESSEL, "V15"),
            'row 2, column B "Vessel": unknown vessel "V15": did you mean V150',
        ),
        ((layout.SCHEDULE, 3, layout.PORT, "Sanshiu"), "did you mean Sanshui?"),
        ((layout.SCHEDULE, 3, layout.VOYAGE, 9), "number of a voyage"),
        ((layout.ORDERS, 2, layout.PORT, "Sanshui"), "no voyage calls at Sanshui"),
        ((layout.ORDERS, 2, layout.PORT, "#REF!"), "spreadsheet error"),
        ((layout.VOYAGES, 1, layout.VESSEL, "Ship"), "needs the columns"),
    ],
)
def test_faults_in_the_plan_are_placed(edit, said):
    assert said in only_fault(changed(edit))


def test_plan_json_goes_with_a_scenario():
    files = [("plan.json", plan_json(NETWORK, RESULT))]
    reading = read(files, CLEAN)
    assert (reading.scenario, reading.plan, reading.tables) == (CLEAN, PLAN, ())
    assert read([*files, ("n.json", writing.scenario_json(CLEAN))]).plan == PLAN
    assert "a scenario is needed" in only_fault(files)


def test_read_plan(tmp_path):
    for name, data in (("p.json", plan_json(NETWORK, RESULT)), ("p.xlsx", EXPORTED)):
        (tmp_path / name).write_bytes(data)
        assert read_plan(tmp_path / name) == PLAN
    with pytest.raises(InputError, match="is not a plan"):
        read_plan(SAVED / "clean.xlsx")


def test_voyage_numbers_saved_with_a_decimal_point():
    assert (
        read(
            changed((layout.SCHEDULE, 3, layout.VOYAGE, "1.0"), (layout.VOYAGES, 3, layout.VOYAGE, "2.0"))
        ).plan
        == PLAN
    )


def test_a_plan_may_give_its_format_as_text():
    data = plan_json(NETWORK, RESULT).replace(b'"format": 1', b'"format": "1"')
    assert b'"1"' in data and read([("plan.json", data)], CLEAN).plan == PLAN
