"""Scenarios and plans that are awkward to draw."""

from functools import cache

from core.generator import Recipe, generate_with_witness
from core.network import build_network
from core.plan import Call, Plan, Voyage

PORTS = ("<b>x</b>", "![a](b)", "@@=x", "001")
SOURCES = ("=2+3", ":smile: $a$ -> %{x}", "www.a.example")
VESSEL = "<i>*v*</i>"
HOSTILE_PLAN = Plan(
    (
        Voyage(VESSEL, (Call("P0", ("S0",)), Call("P1"))),
        Voyage(VESSEL, (Call("P2", ("S1",)), Call("P3"))),
    )
)


def hostile_draft():
    """Names that Markdown, HTML, Plotly or deck.gl would act on. The last source is too large to carry."""
    ports = [
        {
            "id": f"P{i}",
            "name": name,
            "lat": lat,
            "lon": lon,
            "import_teu": 20,
            "close_h": 30,
            "call_hours": 3,
        }
        for i, (name, lat, lon) in enumerate(
            zip(PORTS, (22.8, 23.05, 22.3, 22.5), (113.3, 113.5, 113.6, 113.9), strict=True)
        )
    ]
    sources = [
        {"id": f"S{i}", "name": name, "lat": 22.9, "lon": 113.1 + i / 2, "teu": teu, "deadline_h": 25}
        for i, (name, teu) in enumerate(zip(SOURCES, (10, 30, 500), strict=True))
    ]
    return {
        "format": 1,
        "settings": {"name": "# [t](u) <b>t</b>", "currency": "USD"},
        "ports": [{"id": "H", "name": "@@#南沙", "role": "hub", "lat": 22.645, "lon": 113.686}, *ports],
        "sources": sources,
        "vessels": [{"id": VESSEL, "capacity_teu": 100, "speed_knots": 8, "cost_per_nm": 50}],
    }


@cache
def delta(ports=30, sources=80):
    """A generated network and a legal plan for it."""
    scenario, plan = generate_with_witness(Recipe(ports, sources, seed=1))
    return build_network(scenario), plan


def shuttles(network):
    """A voyage to each port, with the sources that truck there most cheaply. It may break rules."""
    homes = network.lane_cost.argmin(axis=1)
    calls = (
        Call(port.id, tuple(s.id for s, home in zip(network.sources, homes, strict=True) if home == index))
        for index, port in enumerate(network.ports)
        if index
    )
    return Plan(tuple(Voyage(network.vessels[0].id, (call,)) for call in calls))
