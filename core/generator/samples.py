"""The example scenarios. Their ports and towns are real; volumes, windows and costs are assumptions.

`python -m core.generator.samples` rewrites their workbooks in sample_data.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from core.generator import Recipe, generate
from core.generator.west_river import west_river_week
from core.geo.delta import SAMPLE_DATA
from core.language import lazy
from core.scenario import Draft, Scenario
from core.scenario.parsing import parse_scenario

Changes = Mapping[str, Mapping[str, float | None]]  # cells by row id and column; None is blank


@dataclass(frozen=True)
class Sample:
    key: str
    title: str  # the scenario's name, which `core.language.names.scenario_name` translates
    description: str
    recipe: Recipe | Callable[[], Draft]
    fleet: Mapping[str, int] = field(default_factory=dict)  # counts that replace the recipe's, by vessel id
    ports: Changes = field(default_factory=dict)
    sources: Changes = field(default_factory=dict)

    @property
    def workbook(self) -> Path:
        """The same scenario as a file, to edit or to give to the command line."""
        return SAMPLE_DATA / f"{self.key}.xlsx"

    def load(self) -> Scenario:
        draft = generate(self.recipe).to_draft() if isinstance(self.recipe, Recipe) else self.recipe()
        draft["settings"]["name"] = self.title
        counts = {id_: {"count": count} for id_, count in self.fleet.items()}
        for table, changes in (("vessels", counts), ("ports", self.ports), ("sources", self.sources)):
            for row in draft[table]:
                row.update(changes.get(row["id"], {}))
        return parse_scenario(draft)


_ALL = (
    Sample(
        "west-river-week",
        "West River week",
        lazy(
            "A working week from Nansha: six barges, bookings both ways, ports that work by day, and the "
            "road. Bookings and costs are assumptions."
        ),
        west_river_week,
    ),
    Sample(
        "nansha-week",
        "Nansha week",
        lazy("One round: 12 ports, 25 sources and seven barges. Costs are assumptions, near market prices."),
        Recipe(12, 25, seed=1566, hub="Nansha"),
        fleet={"V100": 3, "V150": 2, "V200": 2},
        # Set so that the best plan starts at Rongqi as it opens, and sails both of the largest barges.
        ports={
            "CNROQ": {"open_h": 8},
            "CNFRT": {"open_h": 10, "close_h": 16, "max_vessel_teu": 150},
            "CNMCH": {"max_vessel_teu": 150},
            "CNHMN": {"max_vessel_teu": None},
            "shilong": {"max_vessel_teu": None},
        },
        sources={"S9": {"ready_h": 4}, "S13": {"ready_h": 4}, "S22": {"ready_h": 4}},
    ),
    Sample(
        "whole-delta",
        "Whole delta",
        lazy(
            "One round: 30 ports and 80 sources feeding Hong Kong. Costs are assumptions, near market prices."
        ),
        Recipe(30, 80, seed=1, hub="Hong Kong"),
    ),
    Sample(
        "cheap-trucking",
        "Cheap trucking",
        lazy(
            "One round: 20 ports and 40 sources feeding Shekou. Costs are assumptions, with trucking nearly "
            "free as in the study."
        ),
        Recipe(20, 40, seed=1, hub="Shekou", costs="study"),
    ),
    Sample(
        "peak-season",
        "Peak season",
        lazy(
            "One round: 10 ports, 30 sources and too few barges, so some cargo stays behind. Costs are "
            "assumptions."
        ),
        Recipe(10, 30, seed=1, hub="Nansha"),
        fleet={"V100": 2, "V150": 2, "V200": 1},
        sources={"S4": {"teu": 230}, "S9": {"ready_h": 18, "deadline_h": 22}},
    ),
)

SAMPLES = {sample.key: sample for sample in _ALL}  # the first is the one to open with


if __name__ == "__main__":
    from core.files.writing import scenario_workbook

    for sample in _ALL:
        sample.workbook.write_bytes(scenario_workbook(sample.load()))
