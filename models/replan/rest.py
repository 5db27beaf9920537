"""What the locked voyages leave to be planned, as a network of its own."""

from collections import Counter
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from core.arrays import Floats
from core.evaluate import evaluate, ship_numbers
from core.network import EPS, Network
from core.plan import Call, Part, Plan
from models.replan.gaps import Gap, find_gaps

BY_SOURCE = (
    "export_teu", "deadline_h", "lane_cost", "lane_price", "lane_hours", "at_port_h", "is_import",
    "split_teu", "source_tonnes", "ready_h", "priority", "aboard",
)  # fmt: skip
BY_VESSEL = (
    "capacity_teu", "speed_knots", "cost_per_nm", "fixed_cost", "count", "max_voyages", "hire_cost",
    "capacity_tonnes", "free_h", "until_h", "empty_by_h",
)  # fmt: skip


class Rest:
    """Each gap in a locked ship's week is a vessel type of its own, with one ship that is already hired."""

    def __init__(self, whole: Network, locked: Plan, start: Plan | None) -> None:
        self._whole, self._locked = whole, locked
        self._gaps: dict[str, Gap] = {}  # by the id of its type
        self.network, self.is_exact = whole, True
        if locked.voyages:
            gaps = find_gaps(whole, locked, start or Plan())
            self._gaps = dict(zip((f"{gap.ship[0]}\0{at}" for at, gap in enumerate(gaps)), gaps, strict=True))
            self.network = replace(whole, **self._without_cargo(), **self._without_ships())
            # Other plans might move a locked voyage to make room, and the rest of a source pays for a split.
            sails_again = any(
                voyage.ship is not None and whole.max_voyages[whole.vessel_index[voyage.vessel]] > 1
                for voyage in locked.voyages
            )
            is_shared = any(id_ in self.network.source_index for id_ in locked.allocation)
            self.is_exact = not sails_again and not (is_shared and whole.split_cost)

    def _without_cargo(self) -> dict[str, Any]:
        whole, schedule = self._whole, evaluate(self._whole, self._locked)
        left_teu = schedule.source_left_teu
        free = [at for at, source in enumerate(whole.sources) if source.id in left_teu]
        arrays = {name: getattr(whole, name)[free] for name in BY_SOURCE}
        share = _share(np.array([left_teu[whole.sources[at].id] for at in free]), arrays["export_teu"])
        arrays["export_teu"] = np.array([left_teu[whole.sources[at].id] for at in free], dtype=float)
        arrays["source_tonnes"] *= share
        arrays["lane_cost"] *= share[:, None]
        import_teu = np.array([schedule.port_left_teu.get(port.id, 0.0) for port in whole.ports])
        called = Counter(port for voyage in self._locked.voyages for port in voyage.ports)
        calls = np.array([called[port.id] for port in whole.ports])
        if whole.is_round:  # which it would not stay with another `max_calls`
            arrays["max_vessel_teu"] = np.where(calls, 0, whole.max_vessel_teu)
        else:
            arrays["max_calls"] = whole.max_calls - calls
        return arrays | {
            "sources": tuple(whole.sources[at] for at in free),
            "import_teu": import_teu,
            "import_tonnes": whole.import_tonnes * _share(import_teu, whole.import_teu),
        }

    def _without_ships(self) -> dict[str, Any]:
        whole, gaps, types = self._whole, self._gaps.values(), len(self._whole.vessels)
        kinds = [*range(types), *(whole.vessel_index[gap.ship[0]] for gap in gaps)]
        arrays = {name: getattr(whole, name)[kinds] for name in BY_VESSEL}
        for vessel, _ in set(_ships(self._locked)):
            arrays["count"][whole.vessel_index[vessel]] -= 1
        for at, gap in enumerate(gaps, start=types):
            arrays["count"][at], arrays["hire_cost"][at], arrays["max_voyages"][at] = 1, 0, gap.most_voyages
            arrays["free_h"][at], arrays["empty_by_h"][at] = max(arrays["free_h"][at], gap.from_h), gap.to_h
        rows = (
            whole.vessels[kind].model_copy(update={"id": id_})
            for kind, id_ in zip(kinds[types:], self._gaps, strict=True)
        )
        return arrays | {"vessels": (*whole.vessels, *rows)}

    def part_of(self, plan: Plan) -> Plan:
        """What is not locked of a whole plan. It may break rules."""
        if not self._locked.voyages:
            return plan
        rest, locked, voyages = self.network, Counter(self._locked.voyages), []
        gap_of = {at: id_ for id_, gap in self._gaps.items() for at in gap.former}
        shut = {port for voyage in locked for port in voyage.ports} if self._whole.is_round else set()
        for at, voyage in enumerate(plan.voyages):
            if locked[voyage] > 0:
                locked[voyage] -= 1
                continue
            calls = tuple(
                call.with_parts(part for part in call.parts if part.source in rest.source_index)
                for call in voyage.calls
                if call.port not in shut
            )
            ship = {"vessel": gap_of[at], "ship": 1} if at in gap_of else {}
            voyages += [replace(voyage, calls=calls, **ship)] if calls else []  # type: ignore[arg-type]
        return Plan(tuple(voyages), tuple(part for part in plan.trucked if part.source in rest.source_index))

    def with_locks(self, plan: Plan) -> Plan:
        """A plan of the rest as a whole one."""
        if not self._locked.voyages:
            return plan
        taken = set(_ships(self._locked))
        numbers: dict[tuple[str, int], int] = {}
        turns: Counter[tuple[str, int | None]] = Counter()
        ranked = []  # each ship's voyages in their order
        for voyage in self._locked.voyages:
            ranked.append((2 * turns[voyage.vessel, voyage.ship] * (voyage.ship is not None) + 1, voyage))
            turns[voyage.vessel, voyage.ship] += 1
        for voyage, ship in zip(plan.voyages, _ships(plan), strict=True):
            voyage = replace(voyage, calls=tuple(map(self._whole_call, voyage.calls)))
            if gap := self._gaps.get(voyage.vessel):
                ranked.append((2 * gap.turn, replace(voyage, vessel=gap.ship[0], ship=gap.ship[1])))
                continue
            if voyage.ship is not None and ship not in numbers:
                numbers[ship] = next(n for n in count(1) if (voyage.vessel, n) not in taken)
                taken.add((voyage.vessel, numbers[ship]))
            ranked.append((1, replace(voyage, ship=numbers.get(ship))))
        voyages = tuple(voyage for _, voyage in sorted(ranked, key=lambda pair: pair[0]))
        return Plan(voyages, tuple(map(self._whole_part, plan.trucked)))

    def _whole_call(self, call: Call) -> Call:
        port, import_teu = self._whole.port_index[call.port], call.import_teu
        if import_teu is None and self.network.import_teu[port] < self._whole.import_teu[port] - EPS:
            import_teu = float(self.network.import_teu[port])
        return Call.of(call.port, map(self._whole_part, call.parts), import_teu)

    def _whole_part(self, part: Part) -> Part:
        """All of the rest of a source may not be all of it."""
        rest_teu = float(self.network.source_teu[self.network.source_index[part.source]])
        is_whole = rest_teu > self._whole.source_teu[self._whole.source_index[part.source]] - EPS
        return part if is_whole or part.teu is not None else Part(part.source, rest_teu)


def _ships(plan: Plan) -> list[tuple[str, int]]:
    return list(zip((voyage.vessel for voyage in plan.voyages), ship_numbers(plan), strict=True))


def _share(part_teu: Floats, whole_teu: Floats) -> Floats:
    return np.divide(part_teu, whole_teu, out=np.ones(len(whole_teu)), where=whole_teu > 0)
