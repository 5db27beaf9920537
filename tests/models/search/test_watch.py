"""Kernels come back when the solve is over, and no wait shuts out Ctrl-C."""

import math
import threading
import traceback
from concurrent.futures import Future

import numpy as np
import pytest

from core.generator import Recipe, generate
from core.network import build_network
from models.cg.kernels.alns import Alns, price
from models.options import Options
from models.proof.kernels.records import Pricer
from models.proof.pricing import Pricing
from models.search import team as teams
from models.search.kernels.anneal import anneal
from models.search.team import Team
from models.search.watch import watch
from models.solve import solve
from models.tracker import Tracker

ENDLESS = 2**62
NETWORK = build_network(generate(Recipe(8, 15)))


def stopped_team():
    team = Team(NETWORK, Options(threads=1), Tracker(NETWORK, 600), None)
    team.tracker.stop.set()
    return team


def test_stop_ends_a_stretch_of_annealing_inside_the_kernel():
    team = stopped_team()
    team.each(lambda searcher: anneal(searcher.box, ENDLESS, 1.0, -math.inf))
    assert team.searchers[0].record.steps_taken < ENDLESS
    assert team.searchers[0].build().left_teu == team.best.left_teu  # the clock is put back


def test_stop_ends_a_stretch_of_pricing_inside_the_kernel():
    team, alns = stopped_team(), Alns.boxed()
    alns[0].lean, alns[0].weights[:], alns[0].scores[:], alns[0].temperature = 4, 1, 1, 1
    duals = np.full(len(team.layout.stop_teu), 1e6)
    voyages = np.zeros((1, len(duals) + 1), dtype=np.int64)
    assert team.each(lambda searcher: price(searcher.box, alns, duals, voyages, ENDLESS)) == [None]


def test_a_first_plan_that_is_cut_short_is_legal_and_says_so(monkeypatch):
    def late(futures, tracker, clocks, grace_s):
        clocks[0].now_s = math.inf
        may_start.set()
        return [future.result() for future in futures]

    may_start, build = threading.Event(), teams.Searcher.build
    monkeypatch.setattr(teams, "watch", late)
    monkeypatch.setattr(teams, "_FIRST_PLAN_S", 0)
    monkeypatch.setattr(teams.Searcher, "build", lambda *args: may_start.wait() and build(*args))
    tracker = Tracker(NETWORK, 0)
    team = Team(NETWORK, Options(), tracker, None)
    assert tracker.best.left_teu == team.best.left_teu == NETWORK.total_teu
    assert tracker.notes == [teams.CUT_SHORT]


def test_exact_pricing_that_is_cut_short_claims_no_more_than_it_proved(monkeypatch):
    def late_then_whole(pricing, *args):
        pricing.clock.now_s = math.inf
        cut = yield from whole(pricing, *args)
        pricing.clock.now_s = 0
        priced = yield from whole(pricing, *args)
        pairs.append((cut, priced))
        return priced

    pairs, whole = [], Pricing.price
    monkeypatch.setattr(Pricing, "price", late_then_whole)
    monkeypatch.setattr("models.search.watch._set", lambda *_: None)
    solve(NETWORK, Options(iterations=1000, seconds=600))
    assert any(priced.complete and not cut.complete for cut, priced in pairs)
    assert all(cut.least <= priced.least + 1e-6 for cut, priced in pairs if priced.complete)


@pytest.mark.parametrize("threads", [1, 2])
def test_a_solve_never_waits_without_a_timeout(monkeypatch, threads):
    """On Windows, Ctrl-C does not end such a wait."""

    def noting(condition, timeout=None):
        if timeout is None and threading.current_thread() is threading.main_thread():
            endless.append(traceback.extract_stack()[-3].name)
        return wait(condition, timeout)

    endless, wait = [], threading.Condition.wait
    monkeypatch.setattr(threading.Condition, "wait", noting)
    assert solve(NETWORK, Options(seconds=600, threads=threads)).report.status == "optimal"
    assert set(endless) <= {"start"}  # for a new thread to begin


def test_a_second_ctrl_c_ends_the_threads_that_must_be_joined(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    tracker, clock = Tracker(NETWORK, 600), Pricer.boxed()[0].loading.clock
    monkeypatch.setattr("models.search.watch.wait", interrupt)
    with pytest.raises(KeyboardInterrupt):
        watch([Future()], tracker, [clock])
    assert (tracker.remaining_s, clock.now_s) == (0, math.inf)
