"""A week's runs in order: an outline, better plans nearby, and a proof where one is within reach."""

from dataclasses import replace
from functools import partial
from random import Random

import numpy as np

from core.evaluate import evaluate
from core.language import _
from core.network import Network
from core.plan import Part, Plan
from models.highs import Remaining
from models.mip.week.cargo import list_cargo
from models.mip.week.layout import MOST_CHOICES, Layout, model_size
from models.mip.week.nearby import along, around
from models.mip.week.plans import Routes, legal_part, with_source
from models.mip.week.proof import Proof
from models.mip.week.reach import Reach, measure_reach
from models.mip.week.runs import Run
from models.options import Options
from models.tracker import Tracker

_OUTLINE_SHARE, _PROOF_SHARE = 0.1, 0.5
_PROOF_FIRST_TO_CHOICES = 400  # a larger capped program waits until no better plan is found nearby
_STEP_S = 2.0  # for one program nearby
_FIRST_OPEN_STOPS, _LEAST_OPEN_STOPS = 5, 3
_PATIENCE = 20  # programs nearby in a row with no better plan
_GRACE_S = 0.2
# What pays on a proof wastes the time of a small program that has a start.
_QUICK = {"mip_allow_restart": False, "mip_pscost_minreliable": 0, "mip_detect_symmetry": False}


def run(network: Network, options: Options, tracker: Tracker) -> None:
    if (size := model_size(network)) > MOST_CHOICES:
        tracker.decline(
            _(
                "This network has about {size:,} legs and lanes to choose from, and the MIP takes on up to "
                "{most:,} for a week. Use column generation (cg), which is made for networks of this size.",
                size=size,
                most=MOST_CHOICES,
            )
        )
        return
    search = _Search(measure_reach(network, list_cargo(network)), options, tracker)
    search.begin()
    search.improve_and_prove()
    search.conclude()


class _Search:
    def __init__(self, reach: Reach, options: Options, tracker: Tracker) -> None:
        self._reach, self._network, self._options, self._tracker = reach, reach.network, options, tracker
        self._proof = Proof(reach, options, tracker)
        self._random = Random(options.seed)
        self._open_stops = _FIRST_OPEN_STOPS

    def begin(self) -> None:
        """From what is legal of the start plan, or the road, and an outline of the voyages."""
        network, tracker, start = self._network, self._tracker, self._options.start
        by_road = Plan(trucked=tuple(Part(network.sources[s].id) for s in np.flatnonzero(network.can_truck)))
        kept = legal_part(network, start, self._share_of_time(_OUTLINE_SHARE)) if start else Plan()
        for plan in (kept, by_road):
            if plan.voyages or plan.trucked:
                tracker.offer(plan)
        tracker.enter(_("Outlining the voyages"))
        self._proof.relax(self._share_of_time(_OUTLINE_SHARE))
        self._proof.publish()

    def improve_and_prove(self) -> None:
        tracker, proof, provable = self._tracker, self._proof, True
        if proof.size <= _PROOF_FIRST_TO_CHOICES:
            provable = proof.advance(self._share_of_time(_PROOF_SHARE))
        elif proof.outline:
            tracker.enter(_("Finding a first plan"))
            self._step(along(proof.outline))
        while tracker.remaining_s > 0:
            tracker.enter(_("Planning a few voyages anew"))
            self._improve_nearby()
            if not provable:
                return
            provable = proof.advance(self._share_of_time(_PROOF_SHARE))

    def _improve_nearby(self) -> None:
        """Opens more stops while HiGHS finishes in time, and fewer when it does not."""
        tracker, failures = self._tracker, 0
        while failures < _PATIENCE and tracker.remaining_s > 0:
            before = tracker.best
            current = before or evaluate(self._network, Plan())
            finished = self._step(*around(self._reach, current, self._open_stops, self._random))
            failures = failures + 1 if tracker.best is before else 0
            self._open_stops = max(self._open_stops + (bool(failures) if finished else -1), _LEAST_OPEN_STOPS)

    def _step(self, layout: Layout, routes: Routes | None = None) -> bool:
        """Whether HiGHS finished."""
        tracker, best = self._tracker, self._tracker.best
        until_s = tracker.elapsed_s + _STEP_S
        run = partial(
            Run,
            layout,
            replace(self._options, seed=self._random.getrandbits(31)),
            tracker,
            remaining_s=lambda: min(tracker.remaining_s, until_s - tracker.elapsed_s),
            routes=routes,
            settings=_QUICK,
        )
        if best and routes is not None and self._proof.leaves_least:
            outcome = run("cost", self._reach.left_by(best)).solve()
        else:
            outcome = run("both", self._reach.no_limit).solve()
        tracker.details["programs_nearby"] = tracker.details.get("programs_nearby", 0) + 1
        self._proof.publish()
        return outcome.status != "stopped"

    def conclude(self) -> None:
        tracker = self._tracker
        if tracker.best is None:
            return
        self._take_empty_sources()
        self._proof.publish()
        if not self._proof.leaves_least:
            tracker.notes.append(_("The MIP has not proved that so much must stay behind."))

    def _take_empty_sources(self) -> None:
        """The program is indifferent to sources of 0 TEU. Those that cost nothing to take are taken."""
        tracker = self._tracker
        for source in tracker.best.left_sources if tracker.best else ():
            if tracker.best and not self._network.source_teu[self._network.source_index[source.id]]:
                for plan in with_source(tracker.best.plan, source.id):
                    if tracker.elapsed_s > tracker.seconds + _GRACE_S or tracker.offer(plan):
                        break

    def _share_of_time(self, share: float) -> Remaining:
        tracker = self._tracker
        kept_s = (1 - share) * tracker.remaining_s
        return lambda: tracker.remaining_s - kept_s
