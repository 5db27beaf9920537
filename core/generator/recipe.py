"""What to generate."""

from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal, get_args

from core.errors import Fault, InputError
from core.geo import delta
from core.language import _, words
from core.scenario.parsing import MOST_ROWS

CostProfile = Literal["market", "study"]
Tightness = Literal["normal", "tight", "loose"]
Rules = Literal["round", "week"]


@dataclass(frozen=True)
class Recipe:
    """The same recipe always gives the same scenario. Raises InputError for one that makes no sense."""

    ports: int  # with the hub
    sources: int
    seed: int = 0
    costs: CostProfile = "market"
    hub: str | None = None  # the id or name of one of `hubs()`; None leaves it to the seed
    windows: Tightness = "normal"
    rules: Rules = "round"
    road: bool = False  # in a week, cargo may go by road
    short_fleet: bool = False  # in a week, too few vessels, so that the road must take the rest

    @property
    def allows_road(self) -> bool:
        return self.road or self.short_fleet

    def __post_init__(self) -> None:
        faults = []
        for name, amount, least in (("ports", self.ports, 2), ("sources", self.sources, 0)):
            if not least <= amount <= MOST_ROWS[name]:
                faults.append(
                    _(
                        "{name} must lie between {least} and {most:,}, not {amount:,}",
                        name=name,
                        least=least,
                        most=MOST_ROWS[name],
                        amount=amount,
                    )
                )
        for name, kind in (("costs", CostProfile), ("windows", Tightness), ("rules", Rules)):
            if (choice := getattr(self, name)) not in get_args(kind):
                faults.append(
                    _(
                        "{name} must be {choices}, not {choice}",
                        name=name,
                        choices=words.alternatives(get_args(kind)),
                        choice=choice,
                    )
                )
        if self.allows_road and self.rules == "round":
            faults.append(_("the road and a short fleet are choices for a week: set the rules to week"))
        if self.hub is not None and find_hub(self.hub) is None:
            names = [hub.name for hub in hubs()]
            if nearest := get_close_matches(self.hub.title(), names, n=1):
                faults.append(
                    _("unknown hub {hub}: did you mean {nearest}?", hub=self.hub, nearest=nearest[0])
                )
            else:
                faults.append(
                    _("unknown hub {hub}: choose from {hubs}", hub=self.hub, hubs=words.series(names))
                )
        if faults:
            raise InputError(map(Fault, faults))


def hubs() -> tuple[delta.KnownPlace, ...]:
    """The ports that a generated network may have as its hub."""
    return tuple(port for port in delta.ports() if port.is_hub)


def find_hub(text: str) -> delta.KnownPlace | None:
    """By id or name. The first words of a name will do, as in "Hong Kong"."""
    wanted = text.strip().casefold()
    for hub in hubs():
        if wanted in (hub.id.casefold(), hub.name_zh) or f"{hub.name} ".casefold().startswith(f"{wanted} "):
            return hub
    return None
