"""Download buttons. A file is built only when its button is pressed."""

import re
from collections.abc import Callable
from functools import partial

import streamlit as st

from core.files import writing
from core.files.plan_json import plan_json
from core.network import Network
from core.plan import Result
from core.scenario import Scenario

MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
    "zip": "application/zip",
    "geojson": "application/geo+json",
}


def plan_downloads(network: Network, result: Result) -> None:
    name = f"{network.scenario.name} plan"
    with st.popover("Download", icon=":material/download:"):
        _button("Workbook (xlsx)", name, "xlsx", partial(writing.plan_workbook, network, result))
        _button("CSV files (zip)", name, "zip", partial(writing.plan_csv, network, result))
        _button("Plan (JSON)", name, "json", partial(plan_json, network, result))
        if result.plan and any(port.position for port in network.ports):
            _button("Routes (GeoJSON)", name, "geojson", partial(writing.plan_geojson, network, result.plan))


def scenario_downloads(scenario: Scenario) -> None:
    with st.popover("Download", icon=":material/download:"):
        _button("Workbook (xlsx)", scenario.name, "xlsx", partial(writing.scenario_workbook, scenario))
        _button("CSV files (zip)", scenario.name, "zip", partial(writing.scenario_csv, scenario))
        _button("Scenario (JSON)", scenario.name, "json", partial(writing.scenario_json, scenario))


def template_download() -> None:
    _button("Template to fill in (xlsx)", "Feederplan template", "xlsx", writing.template_workbook)


def file_name(name: str, suffix: str) -> str:
    """One that any system accepts."""
    stem = re.sub(r"\W+", "-", name).strip("-")
    short = stem if len(stem) <= 60 else f"{stem[:50]}-{stem[-9:]}"
    return f"{short or 'scenario'}.{suffix}"


def _button(label: str, name: str, suffix: str, build: Callable[[], bytes]) -> None:
    st.download_button(
        label, build, file_name(name, suffix), MEDIA_TYPES[suffix],
        on_click="ignore", icon=":material/download:", type="tertiary",
    )  # fmt: skip
