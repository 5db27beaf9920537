"""What the terminal shows while a solver loads and while it works."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from commands import console
from core.language import _, in_this_language, words
from core.network import Network
from core.plan import certainty
from models.solve import prepare
from models.tracker import Progress

_TICK_S = 0.2


def load_solver(name: str, is_round: bool = True) -> None:
    with ExitStack() as stack:
        bar = stack.enter_context(console.progress_bar())
        bar.add_task(_("Getting the solver ready"), total=None)
        if name != "mip":  # which has nothing to compile, and need not wait for numba to load
            stack.enter_context(_announcing_compilation())
        prepare(name, is_round=is_round)


def _announcing_compilation() -> Any:
    from numba.core import event

    class Announcer(event.Listener):
        announced = False

        def on_start(self, event: object) -> None:
            if not self.announced:
                console.note(_("Compiling the search. This happens once, and is not counted in --seconds."))
            self.announced = True

        def on_end(self, event: object) -> None:
            pass

    return event.install_listener("numba:compile", Announcer())


@contextmanager
def watch_solve(network: Network, seconds: float) -> Iterator[Callable[[Progress], None]]:
    """A bar that follows the clock, beside the phase, the best cost so far and how near its bound that is."""
    began, finished = time.monotonic(), threading.Event()
    best: Progress | None = None
    with console.progress_bar() as bar:
        task = bar.add_task(_("Starting"), total=seconds)

        @in_this_language  # a solver's own thread may call it
        def on_progress(progress: Progress) -> None:
            nonlocal best
            best = best if progress.cost is None else progress
            bar.update(task, description=words.clauses([progress.phase, *_standing(network, best, progress)]))

        def follow_clock() -> None:
            while not finished.wait(_TICK_S):
                bar.update(task, completed=time.monotonic() - began)

        clock = threading.Thread(target=follow_clock)
        clock.start()
        try:
            yield on_progress
        finally:
            finished.set()
            clock.join()


def _standing(network: Network, best: Progress | None, latest: Progress) -> Iterator[str]:
    if best is None or best.cost is None:
        return
    cost = words.money(best.cost, network.scenario.settings.currency)
    if best.left_teu:
        yield _("best {cost} with {teu} left", cost=cost, teu=words.teu(best.left_teu))
    else:
        yield _("best {cost}", cost=cost)
    if not certainty.leaves_least(best.left_teu or 0.0, latest.least_left_teu):
        yield _("not proved the least")
    elif gap_pct := certainty.most_saving_pct(best.cost, latest.bound):
        yield _("within {percent}%", percent=words.number(gap_pct))
