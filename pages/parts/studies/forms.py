"""The settings of each kind of study. A form returns what Run would start, or None if it cannot."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from core.errors import InputError
from core.generator import CostProfile, Rules
from core.language import words
from core.plan import Plan
from core.scenario import Scenario
from core.whatif.levers import LEVERS, sweep_range, targets
from core.workspace import SavedScenario
from models.jobs.solve_queue import usable_cores
from models.studies import experiment, networks, savings
from models.studies.experiment import Experiment
from models.studies.fleet_mix import FleetMix
from models.studies.networks import Networks
from models.studies.savings import Savings
from models.studies.study import Study
from models.studies.sweep import SWEEPABLE, Sweep, amounts_between
from models.studies.task import cells_of
from pages.parts import state, text

_WEEKS, _QUICK_WEEKS = f"{len(networks.ALL_WEEKS)} weeks", f"Quick: {len(experiment.QUICK_WEEKS)} weeks"
_QUICK, _ALL, _SOME, _OWN = "Quick: 10 rounds", "All 45 rounds", "Some of the 45", "My scenarios"
_COSTS: dict[CostProfile, str] = {"study": "Nearly free, as in the study", "market": "Near market prices"}


@dataclass(frozen=True)
class Order:
    build: Callable[[], Study]  # only when Run is pressed, since a large scenario takes a while
    of: SavedScenario | None = None


def savings_form() -> Order | None:
    if (scenario := _open_scenario()) is None:
        return None
    st.caption(
        f"Tries each port open {savings.WINDOW_H} h earlier or later, tight deadlines "
        f"{savings.DEADLINE_H} h later, one more vessel of each type and each size limit lifted."
    )
    seconds = _seconds("Seconds a concession", Savings.seconds, "savings")
    return Order(lambda: Savings(cells_of(scenario), seconds, _current_plan()), state.opened())


def sweep_form() -> Order | None:
    if (scenario := _open_scenario()) is None:
        return None
    kind = st.selectbox(
        "Lever", SWEEPABLE, SWEEPABLE.index("widen_window"), lambda kind: LEVERS[kind].title,
        key="studies.lever", persist_state="session",
    )  # fmt: skip
    lever, names, target = LEVERS[kind], targets(scenario, kind), None
    if lever.table:
        target = st.selectbox(
            "Of", [*([""] if lever.for_all else []), *names], format_func=lambda id_: names.get(id_, "All"),
            key=f"studies.target.{state.opened().id}.{kind}", persist_state="session",
        ) or None  # fmt: skip
    span = []
    usual = sweep_range(scenario, kind, target)
    for column, label, value in zip(st.columns(3, gap="xsmall"), ("From", "To", "Step"), usual, strict=True):
        key = f"studies.{label}.{state.opened().id}.{kind}.{target}"
        span.append(
            column.number_input(
                label, value=float(value), step=1.0, format="%g", key=key, persist_state="session"
            )
        )
    try:
        amounts = amounts_between(*span)
    except InputError as error:
        st.error(text.markdown(str(error)))
        return None
    unit = (
        f"{scenario.settings.currency} {lever.unit}"
        if lever.sets in ("fixed_cost", "cost_per_nm")
        else lever.unit
    )
    meaning = "" if lever.sets else ", as a change from now"
    st.caption(text.markdown(f"{words.count(len(amounts), 'point')}, in {unit}{meaning}."))
    seconds = _seconds("Seconds a point", Sweep.seconds, "sweep")
    return Order(
        lambda: Sweep(cells_of(scenario), kind, amounts, target, seconds, _current_plan()), state.opened()
    )


def fleet_mix_form() -> Order | None:
    choices = ("The open scenario", "Nine generated networks")
    is_own = st.radio("On", choices, key="studies.fleet_on", persist_state="session") == choices[0]
    scenario = _open_scenario() if is_own else None
    if is_own and scenario is None:
        return None
    costs = "study" if is_own else _costs("fleet")
    keep_counts = st.checkbox(
        "Keep the fleet's counts", key="studies.keep_counts", persist_state="session",
        help="Otherwise every fleet has as many vessels as it needs, so that only their sizes differ.",
    )  # fmt: skip
    seconds = _seconds("Seconds a solve", FleetMix.seconds, "fleet")
    if scenario:
        return Order(
            lambda: FleetMix(Networks(own=(cells_of(scenario),)), seconds, keep_counts), state.opened()
        )
    return Order(lambda: FleetMix(Networks(networks.OF_25_PORTS, costs), seconds, keep_counts))


def experiment_form() -> Order | None:
    choices = (_QUICK, _ALL, _SOME, _QUICK_WEEKS, _WEEKS, _OWN)
    which = st.radio("On", choices, key="studies.on", persist_state="session")
    rules: Rules = "week" if which in (_WEEKS, _QUICK_WEEKS) else "round"
    is_quick = which in (_QUICK, _QUICK_WEEKS)
    usual = experiment.usual_experiment(rules, is_quick)
    numbers = () if which == _OWN else usual.networks.numbers
    own: list[SavedScenario] = []
    if which == _SOME:
        numbers = tuple(sorted(st.multiselect("Networks", networks.ALL, format_func=_size)))
    if which == _OWN:
        sound = {saved.id: saved for saved in state.workspace().scenarios() if saved.fingerprint}
        chosen = st.multiselect("Scenarios", list(sound), format_func=lambda id_: sound[id_].name)
        own = [sound[id_] for id_ in chosen]
    costs = usual.networks.costs if which == _OWN or rules == "week" else _costs("experiment")
    seconds, mip_seconds = usual.seconds, usual.mip_seconds
    if not is_quick:
        seconds = _seconds("Seconds a solve", seconds, f"experiment.{rules}")
        mip_seconds = _seconds("Seconds for the MIP", mip_seconds, f"mip.{rules}")
    if not (count := len(numbers) + len(own)):
        return None
    longest_s = max(count * (2 * seconds + mip_seconds) / usable_cores(), mip_seconds)
    st.caption(f"Takes up to about {words.count(max(round(longest_s / 60), 1), 'minute')}.")

    def build() -> Study:
        cells = tuple(cells_of(saved.inputs.scenario) for saved in own if saved.inputs.scenario)
        return Experiment(Networks(numbers, costs, cells, rules), seconds, mip_seconds)

    return Order(build)


def _open_scenario() -> Scenario | None:
    opened = state.opened()
    st.markdown(f"Of **{text.markdown(text.shortened(opened.name, 60))}**")
    if opened.inputs.scenario is None:
        st.error(text.markdown(f"Correct this on the What-if page first. {opened.inputs.faults[0]}"))
    elif opened.locked:
        st.info("A study does not keep this scenario's locked voyages.", icon=":material/lock_open:")
    return opened.inputs.scenario


def _current_plan() -> Plan | None:
    saved = state.plan()
    return saved.result.plan if saved else None


def _seconds(label: str, usual: float, key: str) -> float:
    return st.number_input(
        label, 0.2, 86400.0, usual, 1.0, "%g", key=f"studies.seconds.{key}", persist_state="session",
        help="With more time a plan is nearer the best, so less of a difference is luck.",
    )  # fmt: skip


def _costs(key: str) -> CostProfile:
    return st.selectbox(
        "Trucking",
        list(_COSTS),
        format_func=_COSTS.__getitem__,
        key=f"studies.costs.{key}",
        persist_state="session",
    )


def _size(number: int) -> str:
    ports, sources = networks.SIZES[number]
    return f"{ports} ports, {sources} sources"
