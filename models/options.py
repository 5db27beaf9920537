"""What a caller may ask of any solver."""

from dataclasses import dataclass

from core.language import lazy
from core.plan import Plan, Voyage

SOLVER_TITLES = {"cg": lazy("Column generation"), "two-stage": lazy("Two-stage"), "mip": lazy("MIP")}


@dataclass(frozen=True)
class Options:
    solver: str = "cg"
    seconds: float = 10.0  # for all phases; one-off compilation comes on top
    seed: int = 0
    iterations: int | None = None  # search steps; with a cap, the clock steers nothing and a run repeats
    threads: int = 2
    start: Plan | None = None  # repaired if an edit has broken it, then improved
    locked: tuple[Voyage, ...] = ()  # sailed exactly as they are
    change_cost: float | None = None  # what each departure from `start` must save, unless it is needed
    gamma: float | None = None  # two-stage: the weight of trucking in stage 1; None for the default
    as_published: bool = False  # cg: the study's method alone
    prove: bool = False  # cg: `start` is good already, so spend the time on its bound
