"""Download buttons. A file is built only when its button is pressed."""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from core.files import layout, writing
from core.files.plan_json import plan_json
from core.language import _, said
from core.network import Network
from core.plan import Result
from core.scenario import Scenario
from core.workspace import Workspace, WorkspaceError
from pages.parts import state
from pages.parts.orders import orders_button

MEDIA_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
    "zip": "application/zip",
    "geojson": "application/geo+json",
}


def plan_downloads(network: Network, result: Result) -> None:
    """For a plan of the open scenario. `network` is the one that it was made for."""
    shown = state.plan()  # whose inputs also hold its now
    made_for = (
        shown.inputs
        if shown and shown.network.scenario.fingerprint == network.scenario.fingerprint
        else network.scenario
    )
    is_stale = partial(_has_changed, state.workspace(), state.opened_id(), made_for.fingerprint)
    stale, network = is_stale(), replace(network, scenario=network.scenario.named(state.opened().name))
    name = _("{scenario} plan", scenario=network.scenario.name)
    name = f"{layout.OUT_OF_DATE} {name}" if stale else name

    def button(label: str, suffix: str, write: Callable[[bool], bytes]) -> None:
        # Asked again at the click, since another tab may have edited the scenario after this was drawn.
        _button(label, name, suffix, lambda: write(stale or is_stale()))

    if result.plan:
        stem = file_name(_("{scenario} orders", scenario=network.scenario.name), "zip").removesuffix(".zip")
        orders_button(network, result.plan, is_stale, stem)
    with st.popover(_("Download"), icon=":material/history:" if stale else ":material/download:"):
        if stale:
            st.warning(
                _(
                    "**This plan is out of date.** Its files hold the scenario as it was, and say so. "
                    "Plan again before you send them."
                ),
                icon=":material/history:",
                width=300,
            )
        button(_("Workbook (xlsx)"), "xlsx", partial(writing.plan_workbook, network, result))
        button(_("CSV files (zip)"), "zip", partial(writing.plan_csv, network, result))
        button(_("Plan (JSON)"), "json", partial(plan_json, network, result))
        if result.plan and any(port.position for port in network.ports):
            button(_("Routes (GeoJSON)"), "geojson", partial(writing.plan_geojson, network, result.plan))


def _has_changed(workspace: Workspace, scenario_id: str, fingerprint: str | None) -> bool:
    try:
        return workspace.get(scenario_id).fingerprint != fingerprint
    except WorkspaceError:  # such as a deleted scenario: nothing shows that the plan is current
        return True


def scenario_downloads(scenario: Scenario) -> None:
    scenario = scenario.named(state.opened().name)
    with st.popover(_("Download"), icon=":material/download:"):
        _button(_("Workbook (xlsx)"), scenario.name, "xlsx", partial(writing.scenario_workbook, scenario))
        _button(_("CSV files (zip)"), scenario.name, "zip", partial(writing.scenario_csv, scenario))
        _button(_("Scenario (JSON)"), scenario.name, "json", partial(writing.scenario_json, scenario))


def template_download() -> None:
    _button(_("Template to fill in (xlsx)"), _("Feederplan template"), "xlsx", writing.template_workbook)


def file_name(name: str, suffix: str) -> str:
    """One that any system accepts."""
    stem = re.sub(r"\W+", "-", said(name)).strip("-")
    short = stem if len(stem) <= 60 else f"{stem[:50]}-{stem[-9:]}"
    return f"{short or 'scenario'}.{suffix}"


def _button(label: str, name: str, suffix: str, build: Callable[[], bytes]) -> None:
    st.download_button(
        label, build, file_name(name, suffix), MEDIA_TYPES[suffix],
        on_click="ignore", icon=":material/download:", type="tertiary",
    )  # fmt: skip
