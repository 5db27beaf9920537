"""The networks that a study runs on: some of the experiment's 45, or a planner's own."""

from dataclasses import dataclass
from functools import cached_property

from core import words
from core.generator import CostProfile, Recipe, generate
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
OF_25_PORTS = tuple(number for number, (ports, _) in SIZES.items() if ports == 25)


@dataclass(frozen=True)
class Networks:
    numbers: tuple[int, ...] = ()
    costs: CostProfile = "study"
    own: tuple[Cells, ...] = ()

    @property
    def title(self) -> str:
        if self.own:
            return words.count(len(self.own) + len(self.numbers), "scenario")
        return f"{words.count(len(self.numbers), 'network')}, {self.costs} costs"

    @cached_property
    def cells(self) -> tuple[Cells, ...]:
        return (*map(self._generated, self.numbers), *self.own)

    def _generated(self, number: int) -> Cells:
        ports, sources = SIZES[number]
        draft = generate(Recipe(ports, sources, number, self.costs)).to_draft()
        draft["settings"]["name"] = f"{self.costs}-p{ports}-s{sources}"
        return cells_of(draft)
