import re

import pytest

from core.files.layout import references
from core.files.reading import read_scenario
from core.files.reading.values.lookup import Lookup
from core.files.writing import plan_workbook, scenario_json, scenario_workbook
from core.generator import Recipe, generate, hubs
from core.generator.draw import scenario_name as generated_name
from core.generator.samples import SAMPLES
from core.language import lazy, said, speaking
from core.language.text import plain
from core.network import build_network
from core.past.reports import Report, reports_of, with_now, with_report
from core.plan import Call, Plan, Result, SolverReport, Voyage
from core.scenario.columns import Port, Source
from core.scenario.parsing import parse_scenario


def port(id_, name):
    return Port.model_construct(id=id_, name=name)


@pytest.mark.parametrize("sample", SAMPLES.values(), ids=SAMPLES)
def test_a_sample_is_shown_in_chinese_and_stored_in_english(sample):
    english = sample.load()
    with speaking("zh"):
        scenario = sample.load()
        shown = [said(scenario.name), *(place.label for place in (*scenario.ports, *scenario.sources))]
        assert [name for name in shown if re.search("[A-Za-z]", name)] == []
        assert (scenario.to_draft(), scenario.name) == (english.to_draft(), sample.title)
    assert list(map(said, shown)) == [sample.title, *(row.name for row in (*english.ports, *english.sources))]


def test_the_samples_barges_are_chinese_and_a_plan_that_names_them_so_reads_back(tmp_path):
    scenario = SAMPLES["west-river-week"].load()
    plan = Plan((Voyage("Egret", (Call.of("CNROQ", [], 10),), 1),))
    result = Result(plan, SolverReport("hand", "feasible", 0))
    begun = with_report(with_now(scenario.to_draft(), 1), Report("Egret", 1, "Egret", None))
    with speaking("zh"):
        assert not any(vessel.label.isascii() for vessel in scenario.vessels)
        assert scenario.vessels[0].model_copy(update={"hire_cost": 1}).label == "Egret"
        assert "白鹭号" in reports_of(begun)[0].text
        (file := tmp_path / "plan.xlsx").write_bytes(plan_workbook(build_network(scenario), result))
    assert read_scenario(file).plan == plan
    assert Lookup((vessel.id, vessel.id) for vessel in scenario.vessels).find("白鹭号") == ["Egret"]


def test_a_made_up_name_is_chinese_in_a_files_headings_and_english_in_its_cells():
    scenario = generate(Recipe(4, 5, seed=1))
    name = lazy("No changes yet")
    stored = parse_scenario(scenario.to_draft() | {"settings": {"name": plain(name)}})
    with speaking("zh"):
        assert not said(stored.named(name).name).isascii()
        assert scenario_json(stored.named(name)) == scenario_json(stored)
        assert scenario.named(name) is scenario


def test_a_planners_own_names_stay_as_typed():
    own = [port("P1", "Rongqi"), port("CNROQ", "Our Rongqi"), Source.model_construct(id="7", name="Humen 7")]
    with speaking("zh"):
        assert [place.label for place in own] == ["Rongqi", "Our Rongqi", "Humen 7"]
        assert [port("CNROQ", "Rongqi").label, port("W3", "Wharf 3").label] == ["容奇港", "3 号码头"]


@pytest.mark.parametrize("written", ["en", "zh"])
@pytest.mark.parametrize("read", ["en", "zh"])
@pytest.mark.parametrize("namesake", ["Other", "Rongqi", "容奇港", "3 号码头"])
def test_a_place_named_in_one_language_is_found_in_the_other(written, read, namesake):
    ports = [port("CNROQ", "Rongqi"), port("W3", "Wharf 3"), port("P1", namesake)]
    with speaking(written):
        names = {id_: f"{name}" for id_, name in references(ports).items()}
    with speaking(read):
        lookup = Lookup(((port.id, port.label) for port in ports), ports=True)
        assert {id_: lookup.find(name) for id_, name in names.items()} == {id_: [id_] for id_ in names}


def test_a_workbook_written_in_chinese_holds_the_same_scenario(tmp_path):
    scenario = generate(Recipe(4, 5, seed=1))
    with speaking("zh"):
        (file := tmp_path / "network.xlsx").write_bytes(scenario_workbook(scenario))
    assert read_scenario(file).scenario.fingerprint == scenario.fingerprint


@pytest.mark.parametrize("hub", [hub.name for hub in hubs()])
def test_a_generated_name_is_kept_in_english_and_shown_in_chinese(hub):
    recipe = Recipe(3, 2, 7, "study", hub, "tight", "week", road=True)
    with speaking("zh"):
        scenario = generate(recipe)
        assert said(scenario.name).endswith(
            "一周，3 个港口，2 个货源点，可陆运直达，论文成本，时间窗较紧，示例编号 7"
        )
        assert scenario.name == scenario.settings.name == generated_name(recipe, hub)
