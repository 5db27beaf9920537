"""The networks that a study runs on: some of the experiment's rounds or weeks, or a planner's own."""

from dataclasses import dataclass
from functools import cached_property

from core.generator import CostProfile, Recipe, Rules, generate
from core.language import _, plural, words
from models.studies.task import Cells, cells_of

_SOURCES_BY_PORTS = {
    10: (10, 15, 20, 25, 30, 35, 40, 45, 50),
    15: (10, 15, 20, 25, 30, 35, 40, 50, 60),
    20: (10, 20, 25, 30, 35, 40, 50, 60, 70),
    25: (20, 25, 30, 35, 40, 50, 60, 70, 80),
    30: (20, 25, 30, 35, 40, 50, 60, 70, 80),
}
# Ports and sources by network number, from 1. The number is the generator's seed too.
SIZES = dict(enumerate(((ports, n) for ports, counts in _SOURCES_BY_PORTS.items() for n in counts), start=1))
ALL = tuple(SIZES)
OF_25_PORTS = tuple(number for number, (ports, _sources) in SIZES.items() if ports == 25)
_BOOKINGS_BY_PORTS = {4: (8, 12), 6: (15, 25), 8: (25, 40), 10: (40, 60), 15: (80, 120)}
# The same for weeks. Those with an even number allow the road.
WEEK_SIZES = dict(enumerate(((ports, n) for ports, counts in _BOOKINGS_BY_PORTS.items() for n in counts), 1))
ALL_WEEKS = tuple(WEEK_SIZES)


@dataclass(frozen=True)
class Networks:
    numbers: tuple[int, ...] = ()
    costs: CostProfile = "study"
    own: tuple[Cells, ...] = ()
    rules: Rules = "round"  # of the generated ones

    @property
    def title(self) -> str:
        if self.own:
            return plural("{count:,} scenario", "{count:,} scenarios", len(self.own) + len(self.numbers))
        if self.rules == "week":
            networks = plural("{count:,} week", "{count:,} weeks", len(self.numbers))
        else:
            networks = plural("{count:,} network", "{count:,} networks", len(self.numbers))
        return words.clauses([networks, _("study costs") if self.costs == "study" else _("market costs")])

    @cached_property
    def cells(self) -> tuple[Cells, ...]:
        return (*map(self._generated, self.numbers), *self.own)

    def _generated(self, number: int) -> Cells:
        if self.rules == "week":
            recipe = Recipe(*WEEK_SIZES[number], number, self.costs, rules="week", road=number % 2 == 0)
            kind = "road" if recipe.road else "barge"
        else:
            recipe, kind = Recipe(*SIZES[number], number, self.costs), self.costs
        draft = generate(recipe).to_draft()
        draft["settings"]["name"] = f"{kind}-p{recipe.ports}-s{recipe.sources}"
        return cells_of(draft)
