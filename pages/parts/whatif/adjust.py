"""Adjust the open scenario's plan by hand, and ask why a source uses its port.

adjust_panel()       # for the page's full width; it saves what the planner applies
"""

from functools import lru_cache

import pandas as pd
import streamlit as st

from core import words
from core.evaluate import evaluate
from core.network import EPS, HUB, Network
from core.plan import Plan
from core.whatif import adjust
from core.whatif.difference import Side, Topic, difference
from core.whatif.levers import targets
from core.whatif.why import Alternative, other_ports, tightest
from core.workspace import SavedPlan
from pages.parts import state, text
from pages.parts.callbacks import callback

_BEFORE = "adjust.before"  # by hand-made plan, the one that it was made from
_OFF = ""  # no id is blank


def adjust_panel() -> None:
    saved = state.plan()
    if saved is None or saved.out_of_date:
        st.info("Plan the scenario as it is now, and you can then adjust the plan here.")
        return
    controls, facts = st.columns([2, 3], gap="medium")
    with controls:
        moves = {"Move a source": _move_source, "Move a call": _move_call, "Change a vessel": _change_vessel}
        move = st.segmented_control(
            "Move", list(moves), default="Move a source", required=True, key="adjust.move",
            label_visibility="collapsed", width="stretch",
        )  # fmt: skip
        plan = moves[move](saved)
        _preview(saved, plan)
    with facts:
        if move == "Move a source" and (source := st.session_state.get("adjust.source")):
            _why_this_port(saved, source)
        else:
            _show_margins(saved)


def _choose(label: str, names: dict[str, str], key: str, chosen: bool = False) -> str | None:
    return st.selectbox(
        label, list(names), 0 if chosen else None, names.__getitem__, key, placeholder="Choose one"
    )


def _move_source(saved: SavedPlan) -> Plan | None:
    network, allocation = saved.network, saved.plan.allocation
    ports = targets(network.scenario, "shut")
    sources = {
        id_: f"{name} ({words.teu(network.export_teu[network.source_index[id_]])})"
        for id_, name in targets(network.scenario, "pin").items()
    }
    if (source := _choose("Source", sources, "adjust.source")) is None:
        st.caption("Choose a source to see why it uses its port, and what each other port would cost.")
        return None
    others = {one.port: one for one in _other_ports(network, saved.plan, source)}
    names = {id_: ports[id_] for id_ in others} | ({_OFF: "Leave it behind"} if source in allocation else {})
    if (port := _choose("To port", names, f"adjust.port.{saved.id}.{source}")) is None:
        return None
    # A legal move is made just as it was priced.
    return (port and others[port].plan) or adjust.move_source(network, saved.plan, source, port or None)


def _move_call(saved: SavedPlan) -> Plan | None:
    network, plan = saved.network, saved.plan
    ports = targets(network.scenario, "shut")
    numbers = {port: number for number, voyage in enumerate(plan.voyages, start=1) for port in voyage.ports}
    calls = {port: f"{ports.get(port, port)} (voyage {number})" for port, number in numbers.items()}
    calls |= {port.id: f"{ports[port.id]} (not called)" for port in saved.schedule.left_ports}
    if (port := _choose("Call", calls, f"adjust.call.{saved.id}")) is None:
        return None
    voyages = _voyages(saved) | {_OFF: "A new voyage"}
    if (number := _choose("To voyage", voyages, f"adjust.to.{saved.id}")) is None:
        return None
    if number == _OFF:
        vessel = _choose("Vessel", _vessels(network), "adjust.new vessel", chosen=True)
        return adjust.sail_alone(plan, port, vessel or "")
    others = [id_ for id_ in plan.voyages[int(number) - 1].ports if id_ != port]
    places = {"1": "First"} | {
        str(at): f"After {ports.get(id_, id_)}" for at, id_ in enumerate(others, start=2)
    }
    place = _choose("Place", places, f"adjust.place.{saved.id}.{port}.{number}", chosen=True)
    return adjust.move_call(plan, port, int(number), int(place or 1))


def _change_vessel(saved: SavedPlan) -> Plan | None:
    number = _choose("Voyage", _voyages(saved), f"adjust.voyage.{saved.id}")
    vessel = _choose("Vessel", _vessels(saved.network), f"adjust.vessel.{saved.id}")
    return adjust.change_vessel(saved.plan, int(number), vessel) if number and vessel else None


def _voyages(saved: SavedPlan) -> dict[str, str]:
    ports = targets(saved.network.scenario, "shut")
    titles = {}
    for number, voyage in enumerate(saved.plan.voyages, start=1):
        route = " → ".join(ports.get(id_, id_) for id_ in voyage.ports)
        titles[str(number)] = f"Voyage {number}: {voyage.vessel} to {route}"
    return titles


def _vessels(network: Network) -> dict[str, str]:
    return {vessel.id: f"{vessel.id} ({words.teu(vessel.capacity_teu)})" for vessel in network.vessels}


def _preview(saved: SavedPlan, plan: Plan | None) -> None:
    network, currency = saved.network, saved.network.scenario.settings.currency
    if plan == saved.plan:
        st.caption("That is how the plan is already.")
    elif plan:
        schedule = evaluate(network, plan)
        change = words.money(schedule.cost - saved.schedule.cost, currency, signed=True)
        cost = text.markdown(f"{words.money(schedule.cost, currency)} ({change})")
        changes = difference(Side("", network, saved.plan), Side("", network, plan)).changes
        effects = [change.text for change in changes if change.topic in (Topic.LEFT, Topic.VOYAGE)]
        if broken := [violation.message for violation in schedule.violations]:
            st.error(f"**{cost}, and it breaks {words.count(len(broken), 'rule')}**\n{text.bullets(broken)}")
        else:
            st.success(f"**{cost}, and every rule holds**\n{text.bullets(effects)}")
    earlier = _earlier_plan(saved)
    with st.container(horizontal=True):
        st.button(
            "Apply move",
            type="primary",
            disabled=plan in (None, saved.plan),
            on_click=_apply,
            args=(saved, plan),
        )
        st.button(
            "Undo move", icon=":material/undo:", disabled=earlier is None,
            on_click=callback(lambda: state.workspace().plans.choose(earlier or 0)),
        )  # fmt: skip


def _apply(saved: SavedPlan, plan: Plan) -> None:
    if state.save_plan(plan) and (made := state.plan()):
        st.session_state.setdefault(_BEFORE, {})[made.id] = saved.id


def _earlier_plan(saved: SavedPlan) -> int | None:
    """After a reload, the plan saved before this one stands in for the one that it was made from."""
    if saved.result.report.name != "hand":
        return None
    history = state.workspace().plans.history(saved.scenario_id)
    earlier = [one.id for one in history if one.id < saved.id and one.totals and not one.out_of_date]
    known = st.session_state.get(_BEFORE, {}).get(saved.id)
    return next(iter([known] if known in earlier else earlier), None)


@lru_cache(maxsize=4)
def _other_ports(network: Network, plan: Plan, source: str) -> list[Alternative]:
    return other_ports(network, plan, source)


def _why_this_port(saved: SavedPlan, source: str) -> None:
    network, currency = saved.network, saved.network.scenario.settings.currency
    name, port = network.sources[network.source_index[source]].label, saved.plan.allocation.get(source)
    where = f"uses {network.ports[network.port_index.get(port, HUB)].label}" if port else "is left behind"
    st.markdown(f"**Why this port?** {text.markdown(f'{name} {where}')}. With the rest of the plan as it is:")
    rows = [
        (
            one.label,
            "ruled out" if one.extra_cost is None else words.money(one.extra_cost, currency, True),
            one.remark,
        )
        for one in _other_ports(network, saved.plan, source)
    ]
    st.dataframe(
        pd.DataFrame(rows, columns=["Other port", "Extra cost", "How, or why not"]), hide_index=True,
        column_config={"Extra cost": st.column_config.TextColumn(alignment="right")}, key="adjust-why",
    )  # fmt: skip


def _show_margins(saved: SavedPlan) -> None:
    st.markdown("**Room in each voyage**")
    rows = []
    for voyage in saved.schedule.voyages:
        margin = tightest(saved.network, voyage)
        hours = (
            ""
            if margin is None
            else words.hours(abs(margin.hours)) + (" late" if margin.hours < -EPS else "")
        )
        limit = margin.limit if margin else "No window or deadline"
        rows.append((voyage.number, voyage.vessel.id, words.teu(voyage.spare_teu), limit, hours))
    columns = ["Voyage", "Vessel", "Spare", "Tightest window or deadline", "In hand"]
    st.dataframe(pd.DataFrame(rows, columns=columns), hide_index=True, key="adjust-margins")
