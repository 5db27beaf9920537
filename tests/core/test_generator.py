from itertools import cycle, product

import pytest

from core.errors import InputError
from core.evaluate import evaluate
from core.generator import Recipe, generate, generate_with_witness, hubs
from core.geo import delta
from core.network import build_network
from core.network.distances import Basis

SOURCES_BY_PORTS = {
    10: range(10, 51, 5),
    15: (*range(10, 41, 5), 50, 60),
    20: (10, *range(20, 41, 5), 50, 60, 70),
    25: (*range(20, 41, 5), 50, 60, 70, 80),
    30: (*range(20, 41, 5), 50, 60, 70, 80),
}
VARIANTS = list(product(("market", "study"), [hub.id for hub in hubs()], ("normal", "tight", "loose")))


def carried_in_full(recipe):
    scenario, witness = generate_with_witness(recipe)
    schedule = evaluate(build_network(scenario), witness)
    sizes = len(scenario.ports), len(scenario.sources)
    return schedule.is_legal and not schedule.left_teu and sizes == (recipe.ports, recipe.sources)


def test_every_size_of_the_experiment_is_carried_in_full():
    sizes = [(ports, sources) for ports, counts in SOURCES_BY_PORTS.items() for sources in counts]
    assert len(sizes) == 45
    for seed, (size, variant) in enumerate(zip(sizes, cycle(VARIANTS), strict=False)):
        assert carried_in_full(Recipe(*size, seed, *variant))


@pytest.mark.parametrize("variant", VARIANTS)
def test_the_most_crowded_size_is_carried_in_full(variant):
    assert all(carried_in_full(Recipe(10, 50, seed, *variant)) for seed in range(2))


@pytest.mark.parametrize("size", [(2, 0), (2, 5), (52, 10), (500, 2000)])
def test_the_extremes_are_carried_in_full(size):
    assert carried_in_full(Recipe(*size))


def test_a_seed_repeats_and_seeds_differ():
    assert generate(Recipe(12, 20, 5)) == generate(Recipe(12, 20, 5))
    assert generate(Recipe(12, 20, 5)).fingerprint != generate(Recipe(12, 20, 6)).fingerprint


def test_real_ports_come_first_and_all_lie_on_the_waterways():
    scenario = generate(Recipe(70, 20))
    assert {port.id for port in scenario.ports[:51]} == {port.id for port in delta.ports()}
    assert not scenario.sailing and not scenario.trucking and scenario.settings.start
    assert (build_network(scenario).basis != Basis.ESTIMATE).all()


def test_the_profiles_share_their_cargo():
    market, study = (generate(Recipe(20, 30, costs=costs)) for costs in ("market", "study"))
    assert [source.teu for source in market.sources] == [source.teu for source in study.sources]
    assert (market.settings.truck_cost_per_teu_km, study.settings.truck_cost_per_teu_km) == (5, 0.12)
    assert all(port.call_fee for port in market.ports[1:]) and market.vessels[-1].count
    assert not any(port.call_fee or port.max_vessel_teu for port in study.ports)
    assert all(vessel.count is None for vessel in study.vessels)


def test_tightness_orders_the_windows():
    networks = (build_network(generate(Recipe(20, 30, windows=w))) for w in ("tight", "normal", "loose"))
    tight, normal, loose = ((network.close_h - network.open_h)[1:].mean() for network in networks)
    assert tight < normal < loose


@pytest.mark.parametrize("hub", ["HKHKG", "hong kong", "Hong Kong Kwai Tsing"])
def test_a_hub_is_chosen_by_id_or_name(hub):
    assert generate(Recipe(5, 5, hub=hub)).hub.id == "HKHKG"


def test_too_much_cargo_is_refused_with_advice_that_works():
    with pytest.raises(InputError, match=r"about 2,200 TEU.* at most 1,800 TEU.* 15 ports.* 52 sources"):
        generate(Recipe(10, 80))
    assert carried_in_full(Recipe(15, 80)) and carried_in_full(Recipe(10, 52))


def test_every_fault_of_a_recipe_is_listed():
    with pytest.raises(InputError) as error:
        Recipe(1, 5001, costs="free", hub="nansa", windows="shut")
    assert len(error.value.faults) == 5
    assert "did you mean Nansha?" in str(error.value)


@pytest.mark.parametrize(
    ("size", "choices"),
    [
        ((2, 0), {}),
        ((2, 12), {"windows": "tight"}),
        ((12, 60), {"hub": "Yantian", "windows": "tight"}),
        ((8, 40), {"road": True, "costs": "study"}),
        ((15, 120), {"short_fleet": True}),
    ],
)
def test_a_week_is_carried_in_full_and_is_the_same_each_time(size, choices):
    recipe = Recipe(*size, seed=3, rules="week", **choices)
    assert carried_in_full(recipe)
    assert generate(recipe).is_week and generate(recipe) == generate(recipe)
