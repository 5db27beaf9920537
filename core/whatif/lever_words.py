"""A pulled lever as a sentence."""

from core.language import _, words
from core.whatif.editing.grammar import statement


def by_amount(kind: str, who: str, size: str, rises: bool) -> str | None:
    """None for a kind that is not built in."""
    match kind:
        case "opening" if rises:
            return _("{who} opens {size} later", who=who, size=size)
        case "opening":
            return _("{who} opens {size} earlier", who=who, size=size)
        case "closing" if rises:
            return _("{who} closes {size} later", who=who, size=size)
        case "closing":
            return _("{who} closes {size} earlier", who=who, size=size)
        case "shift_window" if rises:
            return _("{who} opens and closes {size} later", who=who, size=size)
        case "shift_window":
            return _("{who} opens and closes {size} earlier", who=who, size=size)
        case "widen_window" if rises:
            return _("{who} is open {size} longer at each end", who=who, size=size)
        case "widen_window":
            return _("{who} is open {size} less at each end", who=who, size=size)
        case "deadline" if rises:
            return _("{who} is due {size} later", who=who, size=size)
        case "deadline":
            return _("{who} is due {size} earlier", who=who, size=size)
        case "add_vessels" if rises:
            return _("{size} more of {who}", who=who, size=size)
        case "add_vessels":
            return _("{size} fewer of {who}", who=who, size=size)
        case "vessel_count":
            return _("{size} of {who}", who=who, size=size)
        case "size_limit":
            return statement(who, _("takes vessels up to {teu}", teu=size))
        case "vessel_size":
            return statement(who, _("holds {teu}", teu=size))
        case "vessel_speed":
            return statement(who, _("sails at {speed}", speed=size))
        case "fixed_cost":
            return _("{who} costs {size} a voyage", who=who, size=size)
        case "cost_per_nm":
            return _("{who} costs {size} a mile", who=who, size=size)
        case "low_water":
            return _("Low water: {size} less capacity", size=size)
    return _by_share(kind, who, size, rises)


def _by_share(kind: str, who: str, size: str, rises: bool) -> str | None:
    match kind:
        case "volumes" if rises:
            return _("Imports and exports up {size}", size=size)
        case "volumes":
            return _("Imports and exports down {size}", size=size)
        case "trucking_prices" if rises:
            return _("Trucking prices up {size}", size=size)
        case "trucking_prices":
            return _("Trucking prices down {size}", size=size)
        case "exports" if rises:
            return _("{who}: exports up {size}", who=who, size=size)
        case "exports":
            return _("{who}: exports down {size}", who=who, size=size)
        case "imports" if rises:
            return _("{who}: imports up {size}", who=who, size=size)
        case "imports":
            return _("{who}: imports down {size}", who=who, size=size)
        case "sources" if rises:
            return _("{who}: volume up {size}", who=who, size=size)
        case "sources":
            return _("{who}: volume down {size}", who=who, size=size)
    return None


def without_amount(kind: str, who: str, begins: str, ends: str, hours: str) -> str | None:
    """`begins` and `ends` are those of its period, if it has them."""
    match kind:
        case "shut":
            return _("{who} is shut", who=who)
        case "lift_size_limit":
            return statement(who, _("takes any vessel"))
        case "working_hours":
            return statement(who, _("works {hours}", hours=hours))
        case "closure":
            return _for_a_period(_("{who} is closed", who=who), begins, ends)
        case "take_out":
            return _for_a_period(_("One {who} is out", who=who), begins, ends)
        case "hire":
            return _for_a_period(_("One more {who} is hired", who=who), begins, ends)
        case "road":
            return _("Cargo may go by road")
        case "no_road":
            return _("No cargo goes by road")
        case "week":
            return _("It is planned as a week")
    return None


def pinned(who: str, port: str | None, is_hub: bool) -> str:
    if is_hub:
        return _("{who} goes by road", who=who)
    return statement(who, _("is pinned to {port}", port=port) if port else _("may use any port"))


def amount(size: float, unit: str | None, unit_title: str) -> str:
    if unit == "vessels":
        return words.number(size)
    return words.joined("" if unit == "%" else " ", [words.number(size), unit_title])


def _for_a_period(news: str, begins: str, ends: str) -> str:
    if begins and ends:
        return _("{news} from {begins} until {ends}", news=news, begins=begins, ends=ends)
    if begins:
        return _("{news} from {begins}", news=news, begins=begins)
    return _("{news} until {ends}", news=news, ends=ends) if ends else news
