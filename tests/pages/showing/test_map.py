import gc
import json
import weakref
from itertools import combinations

import numpy as np
import pytest

from core.evaluate import evaluate
from core.generator.samples import SAMPLES
from core.geo import delta as geography
from core.geo.sphere import great_circle_km
from core.plan import Call, Plan, Voyage
from pages.parts import colours
from pages.parts.focus import Focus
from pages.parts.map import labels, map_deck, tracks
from pages.parts.map.ground.places import places_of
from pages.parts.map.ground.view import View, flatten
from pages.parts.map.legend import small_print
from pages.parts.map.marks import Marks
from pages.parts.map.pair import differing_groups
from tests.cases import EXPECTED, case_network, network_of
from tests.pages.showing.examples import HOSTILE_PLAN, delta, hostile_draft, shuttles


def drawn(network, plan=None, **options):
    """The deck as the browser gets it, with its layers' rows by name."""
    spec = json.loads(map_deck(network, plan, **options).to_json(), parse_constant=pytest.fail)
    return spec, {layer["id"]: layer["data"] for layer in spec["layers"]}


def without_positions(network, ports):
    draft = network.scenario.to_draft()
    draft["sailing"] = [
        {"from": a.id, "to": b.id, "nm": network.nm[i, j]}
        for (i, a), (j, b) in combinations(enumerate(network.ports), 2)
    ]
    for row in draft["ports"][-ports:]:
        del row["lat"], row["lon"]
    return network_of(draft | {"sources": []})


@pytest.mark.parametrize("name", EXPECTED)
def test_a_scenario_without_positions_is_a_schematic(name):
    network = case_network(name)
    spec, rows = drawn(network, shuttles(network))
    assert len({tuple(port["at"]) for port in rows["ports"]}) == len(network.ports)
    assert len({tuple(source["at"]) for source in rows.get("sources", [])}) == len(network.sources)
    assert "water" not in rows
    assert "mapProvider" not in spec
    assert "Schematic" in small_print([places_of(network)], streets=False)


def test_a_hub_alone_can_be_drawn():
    draft = hostile_draft()
    for hub in (draft["ports"][0], {"id": "H", "role": "hub"}):
        assert len(drawn(network_of(draft | {"ports": [hub], "sources": []}), Plan())[1]["ports"]) == 1


def test_a_schematic_spaces_ports_by_sailing_distance():
    network = without_positions(delta()[0], ports=30)
    points = places_of(network).ports
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    assert np.corrcoef(apart.ravel(), network.nm.ravel())[0, 1] > 0.9


def test_a_few_ports_without_positions_join_the_real_map():
    real = delta()[0]
    network = without_positions(real, ports=3)
    _, rows = drawn(network)
    at = np.array([port["at"][::-1] for port in rows["ports"]])
    off_km = great_circle_km(at, np.array([port.position for port in real.ports]))
    assert off_km[:-3].max() < 0.01
    assert off_km[-3:].max() < 60
    assert ["No position" in port["tip"] for port in rows["ports"]] == [False] * 27 + [True] * 3
    assert "No position for 3 ports" in small_print([places_of(network)], streets=False)


def test_the_backdrop_needs_no_internet_and_is_credited():
    network, plan = delta()
    spec, rows = drawn(network, plan)
    assert rows["water"]["features"]
    assert "https:" not in json.dumps(spec)
    assert "mapProvider" not in spec
    assert geography.CREDIT in small_print([places_of(network)], streets=False)


def test_each_call_shows_its_voyage_and_order():
    network, plan = delta()
    _, rows = drawn(network, plan)
    numbers = {row["text"].split()[0] for row in rows["badges"] + rows["port names"]}
    for number, voyage in enumerate(plan.voyages, start=1):
        colour = colours.rgba(colours.voyage(number))
        for order, port in enumerate(voyage.ports, start=1):
            assert f"{number}.{order}" in numbers
            assert rows["ports"][network.port_index[port]]["colour"] == colour
    assert len(rows["lanes"]) == len(network.sources)


def test_sources_are_sized_by_teu():
    network, _ = delta()
    radii = np.array([source["radius"] for source in drawn(network)[1]["sources"]])
    assert (np.diff(radii[network.export_teu.argsort()]) >= 0).all()
    assert radii.max() > 1.4 * radii.min()


def test_focus_draws_one_voyage():
    network, plan = delta()
    _, rows = drawn(network, plan, focus=Focus((2,)))
    assert {leg["tip"].split(" · ")[0] for leg in rows["voyages"]} == {"Voyage 2"}
    assert len(rows["lanes"]) == len(plan.voyages[1].sources)
    assert {tuple(row["colour"][:3]) for row in rows["flows"]} == {tuple(colours.rgba(colours.MUTED)[:3])}


def test_voyages_on_one_channel_keep_apart_and_point_their_way():
    network = network_of(hostile_draft())
    twice = Plan((Voyage(network.vessels[0].id, (Call("P1"),)),) * 2)  # north from the hub and back
    places = places_of(network)
    legs = tracks.legs_of(network, places, evaluate(network, twice).voyages)
    assert all(len(leg.line) > 2 for leg in legs)  # along the river
    lines = tracks.side_by_side(legs, View.fitting(places.ports, 800, 500), track_px=3)
    for one, other in combinations(lines, 2):
        middle = one.line[len(one.line) // 2]
        assert np.linalg.norm(other.line - middle, axis=1).min() > 3
    for line in lines:
        northwards = [np.sin(np.radians(angle)) > 0 for _, angle in tracks.arrows(line)]
        assert set(northwards) == {line.index == 0}


@pytest.mark.parametrize("name", [None, "中山港外贸码头"])
def test_labels_never_overlap(name):
    draft = delta()[0].scenario.to_draft()
    for port in draft["ports"] if name else ():
        port["name"] = name
    spec, rows = drawn(network_of(draft), delta()[1])
    names = rows["hub name"] + rows["port names"] + rows["minor names"]
    assert sum(row["zoom"] == 1 for row in names) >= 15
    for zoom in labels.ZOOMS[:3]:
        shown = [row for row in names if row["zoom"] <= zoom]
        points = flatten(np.array([row["at"][::-1] for row in shown]))
        points = points * 2 ** spec["initialViewState"]["zoom"] * zoom
        widths = np.array([labels.width_px(row["text"]) for row in shown])
        shares = np.array([{"start": 0.5, "middle": 0, "end": -0.5}[row["anchor"]] for row in shown])
        x, y = (points + np.array([row["offset"] for row in shown]) * [1, -1]).T
        x += shares * widths
        across = abs(x[:, None] - x) < (widths[:, None] + widths) / 2
        assert (across & (abs(y[:, None] - y) < labels.FONT_PX)).sum() == len(shown)  # each with itself


def test_no_name_is_taken_for_an_expression():
    _, rows = drawn(network_of(hostile_draft()), HOSTILE_PLAN)
    assert '"@@' not in json.dumps(rows)
    assert "\u2060@@=x" in [row["text"] for row in rows["port names"]]
    assert len(rows["left"]) == 1


def test_the_first_view_holds_a_river_that_leads_round_outside_the_ports():
    network = network_of(SAMPLES["west-river-week"].load().to_draft() | {"sources": []})
    calls = tuple(Call(port.id) for port in network.ports[1:])
    schedule = evaluate(network, Plan((Voyage(network.vessels[0].id, calls),)))
    view = Marks(network, schedule, Focus(), (820, 430), "#000000").view
    for leg in tracks.legs_of(network, places_of(network), schedule.voyages):
        assert (abs(view.pixels(leg.line)) <= view.size_px / 2).all()


def test_maps_side_by_side_share_a_view():
    small, large = delta(10, 10)[0], delta()[0]
    views = [drawn(a, frame=places_of(b))[0]["initialViewState"] for a, b in ((small, large), (large, small))]
    assert views[0] == views[1]


def test_a_map_is_drawn_once_and_does_not_keep_its_network_alive():
    network = network_of(hostile_draft())
    assert map_deck(network, HOSTILE_PLAN) is map_deck(network, HOSTILE_PLAN)
    watched = weakref.ref(network)
    del network
    gc.collect()
    assert watched() is None


def test_large_plans_are_set_side_by_side_where_they_differ():
    network, _ = delta(40, 40)
    apart = shuttles(network)
    first, second, *rest = apart.voyages
    joined = Plan((*rest, Voyage(first.vessel, first.calls + second.calls)))
    left, right = evaluate(network, apart), evaluate(network, joined)
    assert differing_groups(left, right) == [((1, 2), (38,))]
    assert [number for _, group in differing_groups(left, left) for number in group] == list(range(1, 40))
