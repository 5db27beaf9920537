import random
from dataclasses import replace

import pytest

from core.plan import Call, Part, Plan, Voyage
from core.whatif.matching import in_order_of, match_voyages, ships_of


def sailing(ship, port, *sources, vessel="V"):
    return Voyage(vessel, (Call(port, sources),), ship)


def rotations(plan):
    found = {}
    for ship, voyage in zip(ships_of(plan), plan.voyages, strict=True):
        found.setdefault(ship, []).append((voyage.vessel, voyage.calls))
    return sorted(found.values(), key=repr)


def busy_week(dice, voyages):
    return Plan(
        tuple(
            sailing(dice.randint(1, 6), f"P{dice.randrange(5)}", f"S{at}", vessel=dice.choice("VW"))
            for at in range(voyages)
        ),
        (Part("S0", 2),),
    )


def test_cargo_tells_apart_the_voyages_to_one_port():
    before = Plan((sailing(1, "A", "a", "b"), sailing(1, "A", "c"), sailing(2, "A", "d", "e")))
    after = Plan((sailing(1, "A", "e"), sailing(2, "A", "c", "d"), sailing(2, "A", "b", "a")))
    assert match_voyages(before, after) == {0: 2, 1: 1, 2: 0}


def test_a_week_found_again_in_another_order_gets_back_its_numbers_and_ships():
    model = busy_week(random.Random(1), 250)
    by_ship = sorted(model.voyages, key=lambda voyage: (voyage.vessel, -voyage.ship))
    found = replace(model, voyages=tuple(replace(voyage, ship=7 - voyage.ship) for voyage in by_ship))
    assert in_order_of(found, model) == model


def test_the_ship_of_a_locked_voyage_keeps_its_number():
    model = Plan((sailing(1, "A", "a"), sailing(2, "A", "b"), sailing(3, "A", "c")))
    found = Plan((sailing(2, "A", "a"), sailing(3, "A", "b"), sailing(1, "A", "c")))
    assert [voyage.ship for voyage in in_order_of(found, model, fixed=[0]).voyages] == [2, 1, 3]


@pytest.mark.parametrize("seed", range(8))
def test_no_ship_sails_its_voyages_in_another_order(seed):
    dice = random.Random(seed)
    model = busy_week(dice, 40)
    voyages = list(model.voyages)
    voyages.insert(dice.randrange(40), voyages.pop(dice.randrange(40)))
    if seed % 2:
        del voyages[dice.randrange(40)]
    else:
        voyages.insert(dice.randrange(40), sailing(1, "P1", "new"))
    found = replace(model, voyages=tuple(voyages))
    ordered = in_order_of(found, model)
    assert (rotations(ordered), ordered.trucked) == (rotations(found), found.trucked)
    assert sum(map(Voyage.__eq__, ordered.voyages, model.voyages)) >= 30
