"""Solves in the real worker, watched from a real browser."""

import re

from playwright.sync_api import expect

from core.generator import Recipe, generate, generate_with_witness
from core.workspace import Workspace
from tests.browser.driver import SOLVE_PATIENCE_MS, go_to, set_number
from tests.work import result


def test_a_solve_outlasts_a_reload_and_stop_keeps_its_plan(server, tabs):
    workspace = Workspace(server.data)
    saved = workspace.add(generate(Recipe(50, 200, seed=1)))  # too large to settle before Stop
    page = tabs.open(f"{server.url}/plan?scenario={saved.id}", drawn=False)
    set_number(page, "Seconds", 600)
    page.get_by_role("button", name=re.compile("Plan$")).click()
    expect(page.get_by_text("Best so far")).to_be_visible(timeout=SOLVE_PATIENCE_MS)

    page.reload()
    expect(page.get_by_text("of 600 s")).to_be_visible()
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("before it was stopped")).to_be_visible()
    expect(page.get_by_text("Best so far")).to_have_count(0)
    plan = workspace.plans.current(saved.id)
    assert plan.result.report.stopped and plan.schedule.is_legal
    expect(page.get_by_text(f"¥{plan.schedule.cost:,.0f}").first).to_be_visible()


def test_compare_runs_three_solvers_and_shows_gaps_and_two_maps(server, tabs):
    workspace = Workspace(server.data)
    saved = workspace.add(generate(Recipe(5, 6, seed=1)))
    page = tabs.open(f"{server.url}/?scenario={saved.id}")
    go_to(page, "Compare")
    assert page.url == f"{server.url}/compare?scenario={saved.id}"
    set_number(page, "Seconds each", 1)
    page.get_by_role("button", name="Run all three").click()
    expect(page.get_by_text("Gap1: column generation is")).to_be_visible(timeout=SOLVE_PATIENCE_MS)

    page.reload()
    expect(page.get_by_text("Gap2: column generation is")).to_be_visible()
    expect(page.get_by_text("Proved optimal").last).to_be_visible()
    expect(page.get_by_test_id("stPlotlyChart")).to_have_count(3)
    expect(page.get_by_test_id("stDeckGlJsonChart")).to_have_count(2)
    runs = workspace.plans.latest_by_solver(saved.id, "compare")
    expect(page.get_by_test_id("stMetricValue")).to_have_text(
        [f"¥{runs[solver].schedule.cost:,.0f}" for solver in ("cg", "two-stage", "mip")]
    )


def test_prove_it_bounds_a_hand_made_plan_and_offers_a_cheaper_one(server, tabs):
    scenario, plan = generate_with_witness(Recipe(6, 8, seed=2))
    workspace = Workspace(server.data)
    saved = workspace.add(scenario)
    workspace.plans.save(saved.id, saved.inputs, result(plan, "hand"))
    page = tabs.open(f"{server.url}/plan?scenario={saved.id}", drawn=False)
    page.get_by_role("button", name="Prove it").first.click()
    offer = page.get_by_role("button", name="Use the cheaper plan").first
    expect(offer).to_be_visible(timeout=SOLVE_PATIENCE_MS)
    expect(page.locator(".st-key-fp-proof")).to_contain_text("No plan can be more than")
    assert workspace.plans.current(saved.id).plan == plan

    offer.click()
    expect(page.locator(".st-key-fp-proof")).to_contain_text("Proved optimal.")
    assert workspace.plans.current(saved.id).schedule.beats(saved.inputs.schedule(plan))
