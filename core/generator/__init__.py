"""Seeded networks on the delta's ports and towns, each of which can be carried in full."""

import math
from collections import Counter
from random import Random

from core.errors import InputError
from core.evaluate import evaluate
from core.generator.draw import SOURCE_TEU, VESSELS, draw
from core.generator.recipe import CostProfile, Recipe, Rules, Tightness, hubs
from core.generator.week import draw_week, with_week_witness
from core.generator.witness import find_witness
from core.language import _, plural, words
from core.network import build_network
from core.plan import Plan
from core.scenario import Draft, Scenario
from core.scenario.parsing import parse_scenario

__all__ = ["CostProfile", "Recipe", "Rules", "Tightness", "generate", "generate_with_witness", "hubs"]

_DRAWS = 20
_LARGEST_TEU = max(vessel["capacity_teu"] for vessel in VESSELS)
_MEAN_SOURCE_TEU = sum(SOURCE_TEU) / 2
_SURE_FILL = 0.8  # of the largest vessel at every port: cargo up to this share always finds a draw


def generate(recipe: Recipe) -> Scenario:
    """Sailing, and a round's trucking, are left to be derived, so that edits to positions take effect.

    Raises InputError if in a round so few ports cannot take so many sources.
    """
    return generate_with_witness(recipe)[0]


def generate_with_witness(recipe: Recipe) -> tuple[Scenario, Plan]:
    """The scenario, and a legal plan that leaves nothing behind. The plan is not a cheap one."""
    random = Random(f"{recipe.ports} {recipe.sources} {recipe.seed}")
    if recipe.rules == "week":
        return with_week_witness(draw_week(recipe, random))
    most_teu = (recipe.ports - 1) * _LARGEST_TEU
    # Past the ports' room by more than a few sources, no draw is lucky enough to be worth making.
    hopeless = recipe.sources * _MEAN_SOURCE_TEU > most_teu + _LARGEST_TEU
    for _draw in range(0 if hopeless else _DRAWS):
        draft = draw(recipe, random)
        if sum(source["teu"] for source in draft["sources"]) > most_teu:
            continue
        found = _with_witness(draft) or _with_witness(_without_size_limits(draft))
        if found:
            return found
    raise InputError(_too_much_cargo(recipe))


def _with_witness(draft: Draft) -> tuple[Scenario, Plan] | None:
    """The draft, with its fleet enlarged where the witness needs that."""
    plan = find_witness(build_network(parse_scenario(draft)))
    if plan is None:
        return None
    sailing = Counter(voyage.vessel for voyage in plan.voyages)
    vessels = [
        vessel | {"count": max(vessel["count"], sailing[vessel["id"]])} if "count" in vessel else vessel
        for vessel in draft["vessels"]
    ]
    scenario = parse_scenario(draft | {"vessels": vessels})
    schedule = evaluate(build_network(scenario), plan)
    return (scenario, plan) if schedule.is_legal and not schedule.left_teu else None


def _without_size_limits(draft: Draft) -> Draft:
    return draft | {"ports": [port | {"max_vessel_teu": None} for port in draft["ports"]]}


def _too_much_cargo(recipe: Recipe) -> str:
    feeders, export_teu = recipe.ports - 1, recipe.sources * _MEAN_SOURCE_TEU
    sure_teu = _SURE_FILL * _LARGEST_TEU
    cargo = plural(
        "{count:,} source of {least} to {most} TEU come to about {teu}.",
        "{count:,} sources of {least} to {most} TEU come to about {teu}.",
        recipe.sources,
        least=SOURCE_TEU[0],
        most=SOURCE_TEU[1],
        teu=words.teu(round(export_teu)),
    )
    ports = plural("{count:,} feeder port", "{count:,} feeder ports", feeders)
    largest, room = words.teu(_LARGEST_TEU), words.teu(feeders * _LARGEST_TEU)
    if export_teu <= feeders * _LARGEST_TEU:
        limit = _(
            "A port is called once, by a vessel of at most {largest}, so {ports} can load at most {room}, "
            "which leaves too little room to fit whole sources in by their deadlines.",
            largest=largest,
            ports=ports,
            room=room,
        )
    else:
        limit = _(
            "A port is called once, by a vessel of at most {largest}, so {ports} can load at most {room}.",
            largest=largest,
            ports=ports,
            room=room,
        )
    advice = _(
        "Ask for {ports} ports or more, or for {sources} sources or fewer.",
        ports=math.ceil(export_teu / sure_teu) + 1,
        sources=int(feeders * sure_teu / _MEAN_SOURCE_TEU),
    )
    return words.sentences([cargo, limit, advice])
