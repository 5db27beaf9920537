"""The Network, Plan and Compare pages in Chinese."""

import json
import re

from streamlit.testing.v1 import AppTest

from core.evaluate import evaluate
from core.language import speaking
from core.plan import Plan
from pages.parts.charts import costs
from pages.parts.charts.loads import loads
from pages.parts.charts.ports import by_day
from pages.parts.charts.timeline import timeline
from pages.parts.focus import WHOLE
from pages.parts.map import labels
from pages.parts.map.marks import Marks
from pages.parts.plan.warnings import reasons
from tests.cases import network_of, week_draft, week_network, week_plan
from tests.pages.keeping.tabs import PATIENCE_S, SHELL, rerun
from tests.pages.showing.test_pages import figures, open_tab, planned
from tests.work import CHEAP, scenario


def test_no_chart_or_tooltip_keeps_a_word_of_english():
    network = week_network("work-spans-two-days")
    schedule = evaluate(network, week_plan("work-spans-two-days"))
    with speaking("zh"):
        charts = [timeline(network, schedule), loads(network, schedule, schedule.voyages)]
        charts += [by_day(network, schedule.voyages), costs.by_vessel(network, schedule)]
        marks = Marks(network, schedule, WHOLE, (820, 430), "#000000")
    shown = [row.get("tip") for rows in marks.rows.values() for row in rows]
    for chart in charts:
        shown += [chart.layout.xaxis.ticktext, *((trace.name, trace.hovertext) for trace in chart.data)]
    plain = re.sub(r"<[^>]+>|\\n|null|TEU", " ", json.dumps(shown, ensure_ascii=False))
    assert "非作业时间" in plain
    assert set(re.findall(r"[A-Za-z]{3,}", plain)) <= {port.label for port in network.ports}


def test_the_open_tab_and_the_choices_outlast_a_change_of_language(workspace):
    app = open_tab(planned(workspace, scenario(), CHEAP), "Schedule")
    app.radio[0].set_value(1)
    rerun(app)
    app.button("language.zh").click()
    rerun(app)
    assert "总成本" in figures(app) and "到港" in app.dataframe[0].value
    assert app.radio[0].proto.set_value and app.radio[0].proto.raw_value == app.radio[0].options[1]


def test_the_address_of_a_comparison_is_the_same_in_chinese(week):
    app = AppTest.from_file(SHELL, default_timeout=PATIENCE_S)
    app.query_params.update(lang="zh", compare="Scenarios")
    rerun(app.switch_page("compare.py"))
    assert "还没有可比较的对象" in app.info[0].value


def test_reasons_that_differ_only_in_their_figures_are_said_once():
    cells = week_draft("overflow-by-road")
    cells["settings"]["direct_trucking"] = False
    cells["sources"] = [{"id": f"S{number}", "teu": 200 + number, "split_teu": 0} for number in range(20)]
    cells["trucking"] = [{"source": row["id"], "port": "A", "cost_per_teu": 1} for row in cells["sources"]]
    with speaking("zh"):
        (said_once,) = reasons(network_of(cells), Plan())
    assert said_once.startswith("20 票货共 4,190 TEU") and "S19（219 TEU）" in said_once


def test_a_long_name_of_a_hub_at_the_right_edge_stays_on_the_map():
    cells = week_draft("second-voyage")
    name = "Hong Kong Kwai Tsing"
    for port in cells["ports"]:
        port |= (
            {"lat": 22.5, "lon": 114.1, "name": name}
            if port.get("role") == "hub"
            else {"lat": 22.5, "lon": 113}
        )
    marks = Marks(network_of(cells), None, WHOLE, (820, 430), "#000000")
    (label,) = marks.rows["hub name"]
    beyond_px = {"start": 1, "middle": 0.5, "end": 0}[label["anchor"]] * 1.3 * labels.width_px(name)
    assert 340 + label["offset"][0] + beyond_px <= 770 / 2  # the hub is 340 px east, on a laptop's map
