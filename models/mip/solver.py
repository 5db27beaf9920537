"""The MIP's rounds in order: fewest TEU left behind first, then least cost."""

from functools import partial
from importlib import import_module

from core.language import _, words
from core.network import EPS, Network
from core.plan import Plan
from models.highs import Remaining
from models.mip.choices import MOST_CHOICES, Choices, find_choices, shortlist
from models.mip.plans import legal_part, with_source
from models.mip.rounds import Round
from models.mip.week import solver as week
from models.options import Options
from models.tracker import Tracker

# On larger programs HiGHS is slow to find good plans, so it first solves a shortlist of legs and lanes.
_SHORTLIST_FROM_CHOICES = 1_000
_SHORTLIST_LEGS, _SHORTLIST_LANES = 4, 5
_FIRST_PLAN_SHARE = 0.4
# Carrying everything may be impossible in a way that HiGHS cannot prove. With no such plan after this
# share of the time that is left, the rest goes to a partial one.
_CARRY_ALL_SHARE = 0.4
_SHORTEST_ROUND_S = 0.2
_SOLVER_SLACK_TEU = 1e-4  # what HiGHS's nearly whole numbers can take off its count of TEU left


def prepare() -> None:
    import_module("models.matrix")


def run(network: Network, options: Options, tracker: Tracker) -> None:
    if (network.aboard >= 0).any():
        tracker.decline(
            _("The MIP cannot plan with cargo already aboard a vessel under way. Use column generation (cg).")
        )
        return
    (_run_round if network.is_round else week.run)(network, options, tracker)
    if tracker.best is None and not tracker.declined:
        if tracker.stop.is_set():
            none = _("The MIP found no plan before it was stopped.")
        else:
            none = _("The MIP found no plan in {seconds} s.", seconds=words.number(tracker.seconds))
        tracker.notes.append(words.sentences([none, _("Give it longer, or use column generation (cg).")]))


def _run_round(network: Network, options: Options, tracker: Tracker) -> None:
    choices = find_choices(network)
    if choices.size > MOST_CHOICES:
        tracker.decline(
            _(
                "This network has {size:,} legs and lanes to choose from, and the MIP takes on up to "
                "{most:,}. Use column generation (cg), which is made for networks of this size.",
                size=choices.size,
                most=MOST_CHOICES,
            )
        )
        return
    if not choices.ports:
        tracker.must_leave(network.total_teu)
        tracker.bound, tracker.proved = 0.0, True
        tracker.offer(Plan())
        return
    search = _Search(choices, options, tracker)
    search.find_first_plan()
    search.carry_all()
    if not search.leaves_least:
        search.carry_most()
    search.conclude()


class _Search:
    def __init__(self, choices: Choices, options: Options, tracker: Tracker) -> None:
        self._choices, self._options, self._tracker = choices, options, tracker
        self._round = partial(Round, options=options, tracker=tracker)
        self._least_left_teu = choices.impossible_teu  # proved
        self._all_cannot_go = False  # proved

    @property
    def leaves_least(self) -> bool:
        """Whether the best plan is proved to leave as little behind as any."""
        best = self._tracker.best
        return best is not None and best.left_teu <= self._least_left_teu + _SOLVER_SLACK_TEU

    def find_first_plan(self) -> None:
        """From what is legal of the start plan, or else from the shortlist."""
        choices, start = self._choices, self._options.start
        remaining_s = self._share_of_time(_FIRST_PLAN_SHARE)
        first_round = partial(
            self._round,
            goal="cost",
            most_left_teu=self._least_left_teu,
            remaining_s=remaining_s,
            restricted=True,
        )
        if start and (kept := legal_part(choices.network, start, remaining_s)).voyages:
            self._tracker.offer(kept)
            if not self.leaves_least:
                self._tracker.enter(_("Completing the start plan"))
                first_round(choices, kept=kept).solve()
        if not self.leaves_least and choices.size >= _SHORTLIST_FROM_CHOICES:
            self._tracker.enter(_("Finding a first plan"))
            fewer = shortlist(choices, _SHORTLIST_LEGS, _SHORTLIST_LANES)
            if fewer.impossible_teu <= choices.impossible_teu + EPS and fewer.ports:
                first_round(fewer).solve()

    def carry_all(self) -> None:
        """The usual case, and much the tighter program."""
        tracker, trial_s = self._tracker, self._share_of_time(_CARRY_ALL_SHARE)

        def remaining_s() -> float:
            return tracker.remaining_s if self.leaves_least or trial_s() > 0 else 0.0

        tracker.enter(_("Planning to carry everything"))
        outcome = self._round(
            self._choices, goal="cost", most_left_teu=self._least_left_teu, remaining_s=remaining_s
        ).solve()
        self._all_cannot_go = outcome.status == "infeasible"

    def carry_most(self) -> None:
        """Half of the time goes to each goal, and what the cost does not need goes back to the cargo."""
        tracker, next_round = self._tracker, partial(self._round, self._choices)
        while tracker.remaining_s > 0:
            tracker.enter(_("Finding the most that can be carried"))
            outcome = next_round(
                goal="left",
                most_left_teu=self._choices.network.total_teu,
                remaining_s=self._share_of_time(0.5),
            ).solve()
            self._least_left_teu = max(self._least_left_teu, outcome.bound)
            if tracker.best is not None:
                tracker.enter(_("Lowering the cost"))
                next_round(
                    goal="cost", most_left_teu=tracker.best.left_teu, remaining_s=lambda: tracker.remaining_s
                ).solve()
            if self.leaves_least or outcome.status != "stopped" or tracker.remaining_s < _SHORTEST_ROUND_S:
                return

    def conclude(self) -> None:
        tracker = self._tracker
        self._take_empty_sources()
        if (best := tracker.best) is None:
            return
        tracker.must_leave(best.left_teu if self.leaves_least else self._choices.impossible_teu)
        if not self.leaves_least:
            if self._all_cannot_go:
                note = _(
                    "Not everything can be carried, but the MIP has not proved that so much must stay behind."
                )
            else:
                note = _("The MIP has not proved that so much must stay behind.")
            tracker.notes.append(note)
        if tracker.bound is not None:
            tracker.bound = min(tracker.bound, best.cost)
        tracker.conclude(self.leaves_least)

    def _take_empty_sources(self) -> None:
        """The program is indifferent to sources of 0 TEU. Those that cost nothing to take are taken."""
        tracker, network = self._tracker, self._choices.network
        for source in self._choices.sources:
            id_ = network.sources[source].id
            if tracker.best and not network.export_teu[source] and id_ not in tracker.best.plan.allocation:
                plan = tracker.best.plan
                for port in (port for voyage in plan.voyages for port in voyage.ports):
                    if tracker.elapsed_s > tracker.seconds + _SHORTEST_ROUND_S:
                        return
                    if tracker.offer(with_source(plan, id_, port)):
                        break

    def _share_of_time(self, share: float) -> Remaining:
        tracker = self._tracker
        kept_s = (1 - share) * tracker.remaining_s
        return lambda: tracker.remaining_s - kept_s
