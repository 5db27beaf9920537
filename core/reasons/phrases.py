"""The sentences of `core.reasons.crowded` that come in several forms."""

from core.language import _, words
from core.network import EPS, Network
from core.plan.schedule import ship_label
from core.reasons.cargo import Cargo
from core.reasons.openings import Opening


def _is_in_part(cargo: Cargo, left_teu: float) -> bool:
    return left_teu < cargo.teu - EPS


def carried_in_part(cargo: Cargo, left_teu: float) -> str:
    """Empty if all of it is left."""
    if not _is_in_part(cargo, left_teu):
        return ""
    return _(
        "This plan carries {carried} of its {teu}.",
        carried=words.number(cargo.teu - left_teu),
        teu=words.teu(cargo.teu),
    )


def could_go_by_road(cargo: Cargo, left_teu: float) -> str:
    if not _is_in_part(cargo, left_teu):
        return _("This plan leaves it out, but it could go by road.")
    return _(
        "This plan carries {carried} of its {teu}, but the rest could go by road.",
        carried=words.number(cargo.teu - left_teu),
        teu=words.teu(cargo.teu),
    )


def would_fit(cargo: Cargo, left_teu: float, fitting_teu: float, place: str) -> str:
    all_fits, some = fitting_teu >= left_teu - EPS, words.teu(fitting_teu)
    if not _is_in_part(cargo, left_teu):
        if all_fits:
            return _("This plan leaves it out, but it would fit {where}.", where=place)
        return _("This plan leaves it out, but {some} of it would fit {where}.", some=some, where=place)
    carried, teu = words.number(cargo.teu - left_teu), words.teu(cargo.teu)
    if all_fits:
        return _(
            "This plan carries {carried} of its {teu}, but the rest would fit {where}.",
            carried=carried,
            teu=teu,
            where=place,
        )
    return _(
        "This plan carries {carried} of its {teu}, but {some} of the rest would fit {where}.",
        carried=carried,
        teu=teu,
        some=some,
        where=place,
    )


def where(network: Network, opening: Opening) -> str:
    ship, port = opening.ship, network.ports[opening.port].label
    vessel = network.vessels[ship.vessel]
    if opening.kind == "new voyage":  # English
        if ship.trips:
            return _(
                "on one more voyage of {vessel}, to {port}", vessel=ship_label(vessel, ship.number), port=port
            )
        if network.is_week and vessel.count == 1:
            return _("on a voyage of {vessel}, to {port}", vessel=vessel.label, port=port)
        return _("on one more {vessel} voyage, to {port}", vessel=vessel.label, port=port)
    timed = ship.trips[opening.place].timed
    if opening.kind == "call":
        place = _("on voyage {number} at {port}", number=timed.number, port=port)
    else:
        place = _("on voyage {number} with a call added at {port}", number=timed.number, port=port)
    if vessel.id == timed.vessel.id:
        return place
    return _("{where}, changed to a {vessel}", where=place, vessel=vessel.label)


def too_little_room(needed_teu: float, free_teu: float, may_not_split: bool) -> str:
    teu, free = words.teu(needed_teu), words.teu(free_teu)
    if free_teu <= EPS:
        if may_not_split:
            return _(
                "It may not be split, so it needs room for {teu}, and every voyage that could take it is "
                "full.",
                teu=teu,
            )
        return _("It needs room for {teu}, and every voyage that could take it is full.", teu=teu)
    if may_not_split:
        return _(
            "It may not be split, so it needs room for {teu}, and no voyage that could take it has more "
            "than {free} free.",
            teu=teu,
            free=free,
        )
    return _(
        "It needs room for {teu}, and no voyage that could take it has more than {free} free.",
        teu=teu,
        free=free,
    )


def too_heavy(needed_teu: float, needed_tonnes: float, spare_tonnes: float, may_not_split: bool) -> str:
    teu, weight, spare = words.teu(needed_teu), words.tonnes(needed_tonnes), words.tonnes(spare_tonnes)
    if may_not_split:
        return _(
            "It may not be split, so it needs room for {teu} weighing {weight}, and no voyage with that "
            "room has more than {spare} to spare.",
            teu=teu,
            weight=weight,
            spare=spare,
        )
    return _(
        "It needs room for {teu} weighing {weight}, and no voyage with that room has more than {spare} to "
        "spare.",
        teu=teu,
        weight=weight,
        spare=spare,
    )
