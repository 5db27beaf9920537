import threading

from core.whatif.variant import Variant
from models.jobs import what_if
from tests.pages.keeping.tabs import PATIENCE_S
from tests.work import CHEAP, draft


def test_a_re_plan_follows_its_baseline_with_no_page_open(queue, workspace, week):
    saved = workspace.add_variant(week.id, draft(import_teu=30))
    what_if.replan(workspace, Variant.of(workspace, saved.id))
    for thread in threading.enumerate():
        if thread.name == "re-plan":
            thread.join(PATIENCE_S)
    starts = [queue.wait(job.id, PATIENCE_S).request.options.start for job in queue.jobs(saved.id)]
    assert starts == [CHEAP, CHEAP]
    offers = what_if.offers(workspace, Variant.of(workspace, saved.id))
    assert offers.keys() == {what_if.QUIET, what_if.CHEAPEST}
    assert workspace.plans.current(saved.id).id == offers[what_if.QUIET].id
