import re
from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

from models.studies import record
from models.studies.experiment import Experiment
from models.studies.fleet_mix import FleetMix
from models.studies.networks import Networks
from models.studies.savings import Savings
from models.studies.sweep import Sweep
from tests.models.studies.helpers import cells, run, two_ports
from tests.pages.keeping.tabs import said

SHELL = Path(__file__).parents[2] / "pages" / "shell.py"
CELLS = cells(two_ports())


@pytest.mark.parametrize(
    ("title", "study", "charts"),
    [
        ("Gap1 and Gap2", Experiment(Networks(own=(CELLS,))), 3),
        ("Fleet mix", FleetMix(Networks(own=(CELLS,))), 1),
        ("Sweep", Sweep(CELLS, "closing", (-2, -0.5, 0, 1), "B"), 3),
        ("Find savings", Savings(CELLS), 1),
    ],
)
def test_recorded_results_show_at_once_with_their_command(title, study, charts, tmp_path, monkeypatch):
    results = replace(run(study, tmp_path), command="feederplan study", hardware="EPYC")
    (tmp_path / "results.json").write_bytes(results.to_json())
    monkeypatch.setattr(record, "RECORDED", tmp_path)
    monkeypatch.setattr("pages.parts.state.shared_queue", lambda: None)
    app = AppTest.from_file(str(SHELL), default_timeout=60).switch_page("studies.py")
    app.session_state["study"] = title
    app.run()
    assert not app.exception
    assert len(app.get("plotly_chart")) == charts
    assert said(app.title) == "Studies"
    assert "of generated networks, not of West River week" in said(app.markdown)
    assert any("Recorded on" in line.value and "feederplan study" in line.value for line in app.caption)

    app.query_params.update(lang="zh", study=title)
    app.run()
    assert not app.exception
    assert (said(app.title), len(app.get("plotly_chart"))) == ("研究", charts)
    shown = [*(line.value for line in (*app.caption, *app.subheader)), *(each.label for each in app.metric)]
    shown += [heading for table in app.dataframe for heading in table.value.columns]
    assert not [line for line in shown if re.search(r"\b(the|of|a|and|is)\b", line)]
