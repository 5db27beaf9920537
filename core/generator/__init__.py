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
from core.language import words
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
    for _ in range(0 if hopeless else _DRAWS):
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
    too_close = ", which leaves too little room to fit whole sources in by their deadlines"
    return (
        f"{words.count(recipe.sources, 'source')} of {SOURCE_TEU[0]} to {SOURCE_TEU[1]} TEU come to about "
        f"{words.teu(round(export_teu))}. A port is called once, by a vessel of at most "
        f"{words.teu(_LARGEST_TEU)}, so {words.count(feeders, 'feeder port')} can load at most "
        f"{words.teu(feeders * _LARGEST_TEU)}{too_close if export_teu <= feeders * _LARGEST_TEU else ''}. "
        f"Ask for {math.ceil(export_teu / sure_teu) + 1} ports or more, "
        f"or for {int(feeders * sure_teu / _MEAN_SOURCE_TEU)} sources or fewer."
    )
