import pytest

from pages.parts import library, state
from tests.pages.keeping.tabs import press, rerun, said, tab
from tests.work import CHEAP, draft, result, scenario


def test_variants_follow_their_scenario_and_names_stay_text(workspace, week):
    workspace.plans.save(week.id, week.inputs, result(CHEAP))
    workspace.add(scenario("![a](b)"))
    variant = workspace.add_variant(week.id, draft(import_teu=-1), "Late")
    app = tab(library.library, week.id)
    rows = [row for row in app.markdown if row.value.startswith("**")]
    assert [said([row]).split(" · ")[0].split("[")[-1] for row in rows[1:]] == [
        "¥260",
        "Has a cell to correct",
    ]
    assert rows[0].value.startswith(r"**\!\[a\]\(b\)**")
    assert app.button(key=f"open-{variant.id}").click().run().query_params == {"scenario": variant.id}


def test_a_workspace_that_vanishes_is_announced_and_the_list_says_when(workspace, week):
    app = tab(library.library)
    workspace.database.path.unlink()
    assert "was deleted, moved or emptied" in said(rerun(app).error)
    assert "This list began again" in said(press(app, "Try again").warning) and not app.error


def test_a_long_list_is_cut_short_and_searched(workspace, monkeypatch):
    monkeypatch.setattr(library, "MOST_SHOWN", 2)
    for name in ("Monday", "Tuesday", "Friday"):
        workspace.add(scenario(name))
    app = tab(library.library)
    assert "Monday" not in said(app.markdown) and "1 more" in said(app.caption)
    app.text_input[0].set_value("mon")
    assert "Monday" in said(rerun(app).markdown)


@pytest.mark.parametrize(
    ("typed", "name", "error"), [("Fog", "Fog", ""), (" ", "Week", "A name cannot be blank.")]
)
def test_rename(workspace, week, typed, name, error):
    app = tab(lambda: library.rename_dialog(state.opened()))
    app.text_input[0].set_value(typed)
    assert said(press(app, "Save name").error) == error
    assert workspace.get(week.id).name == name


def test_delete_asks_first_and_names_what_goes_with_it(workspace, week):
    workspace.add_variant(workspace.add_variant(week.id).id)
    app = tab(lambda: library.delete_dialog(state.opened()), week.id)
    assert "its 2 what-ifs" in said(app.markdown)
    press(app, "Keep it")
    assert len(workspace.scenarios()) == 3
    press(app, "Delete for good")
    assert "Week" not in [saved.name for saved in workspace.scenarios()]
    assert len(workspace.scenarios()) == 1  # the first sample, so that no page is empty
