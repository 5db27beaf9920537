"""A browser tab without the browser."""

import re
from pathlib import Path

from streamlit.testing.v1 import AppTest

PATIENCE_S = 120
SHELL = Path(__file__).parents[3] / "pages" / "shell.py"


def _script(page):
    from pages.parts import state

    with state.session():
        page()


def tab(page, scenario_id=None):
    """`page` is a function that draws inside the shell's session."""
    return _opened(AppTest.from_function(_script, default_timeout=PATIENCE_S, args=(page,)), scenario_id)


def compare_tab(scenario_id, **query):
    app = AppTest.from_file(SHELL, default_timeout=PATIENCE_S).switch_page("compare.py")
    app.query_params.update(query)
    return _opened(app, scenario_id)


def press(app, label):
    next(button for button in app.button if button.label == label).click()
    return rerun(app)


def rerun(app):
    assert not app.run().exception
    return app


def said(*elements):
    """Their text as it is read, without Markdown's escapes."""
    return re.sub(r"\\(.)|\u2060", r"\1", "\n".join(each.value for group in elements for each in group))


def _opened(app, scenario_id):
    if scenario_id:
        app.query_params["scenario"] = scenario_id
    return rerun(app)
