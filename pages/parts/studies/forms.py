"""The settings of each kind of study. A form returns what Run would start, or None if it cannot."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from core.errors import InputError
from core.generator import CostProfile, Rules
from core.language import ENGLISH, _, in_context, in_language, lazy, plural, said
from core.past.wording import starts_from_now
from core.plan import Plan
from core.scenario import Scenario
from core.whatif.levers import LEVERS, sweep_range, targets
from core.workspace import SavedScenario
from models.jobs.solve_queue import usable_cores
from models.jobs.what_if import from_now
from models.options import Options
from models.studies import experiment, networks, savings
from models.studies.experiment import Experiment
from models.studies.fleet_mix import FleetMix
from models.studies.networks import Networks
from models.studies.savings import Savings
from models.studies.study import Study
from models.studies.sweep import SWEEPABLE, Sweep, amounts_between
from models.studies.task import cells_of
from pages.parts import state, text
from pages.parts.language import choose_one

_WEEKS = lazy("{weeks} weeks", weeks=len(networks.ALL_WEEKS))
_QUICK_WEEKS = lazy("Quick: {weeks} weeks", weeks=len(experiment.QUICK_WEEKS))
_QUICK, _ALL, _SOME = lazy("Quick: 10 rounds"), lazy("All 45 rounds"), lazy("Some of the 45")
_OWN = lazy("My scenarios")
_COSTS: dict[CostProfile, str] = {
    "study": lazy("Nearly free, as in the study"),
    "market": lazy("Near market prices"),
}


@dataclass(frozen=True)
class Order:
    build: Callable[[], Study]  # only when Run is pressed, since a large scenario takes a while
    of: SavedScenario | None = None


def savings_form() -> Order | None:
    if (scenario := _open_scenario()) is None:
        return None
    st.caption(
        _(
            "Tries each port open {window} h earlier or later, tight deadlines {deadline} h later, one more "
            "vessel of each type and each size limit lifted.",
            window=savings.WINDOW_H,
            deadline=savings.DEADLINE_H,
        )
    )
    seconds = _seconds(_("Seconds a concession"), Savings.seconds, "savings")
    return Order(lambda: Savings(cells_of(scenario), seconds, _current_plan()), state.opened())


def sweep_form() -> Order | None:
    if (scenario := _open_scenario()) is None:
        return None
    kind = st.selectbox(
        _("Lever"),
        SWEEPABLE,
        SWEEPABLE.index("widen_window"),
        lambda kind: said(LEVERS[kind].title),
        key="studies.lever",
        persist_state="session",
        placeholder=choose_one(),
    )
    lever, names, target = LEVERS[kind], targets(scenario, kind), None
    if lever.table:
        target = (
            st.selectbox(
                in_context("lever", "Of"),
                [*([""] if lever.for_all else []), *names],
                format_func=lambda id_: names.get(id_, _("All")),
                key=f"studies.target.{state.opened().id}.{kind}",
                persist_state="session",
                placeholder=choose_one(),
            )
            or None
        )
    span = []
    usual = sweep_range(scenario, kind, target)
    labels = lazy("From", "range"), lazy("To", "range"), lazy("Step", "range")
    for column, label, value in zip(st.columns(3, gap="xsmall"), labels, usual, strict=True):
        key = f"studies.{in_language(ENGLISH, label)}.{state.opened().id}.{kind}.{target}"
        span.append(
            column.number_input(
                said(label), value=float(value), step=1.0, format="%g", key=key, persist_state="session"
            )
        )
    try:
        amounts = amounts_between(*span)
    except InputError as error:
        st.error(text.markdown(str(error)))
        return None
    unit = lever.unit_title
    if lever.sets in ("fixed_cost", "cost_per_nm"):
        unit = _("{currency} {per}", currency=scenario.settings.currency, per=unit)
    if lever.sets:
        points = plural(
            "{count:,} point, in {unit}.", "{count:,} points, in {unit}.", len(amounts), unit=unit
        )
    else:
        points = plural(
            "{count:,} point, in {unit}, as a change from now.",
            "{count:,} points, in {unit}, as a change from now.",
            len(amounts),
            unit=unit,
        )
    st.caption(text.markdown(points))
    seconds = _seconds(_("Seconds a point"), Sweep.seconds, "sweep")
    return Order(
        lambda: Sweep(cells_of(scenario), kind, amounts, target, seconds, _current_plan()), state.opened()
    )


def fleet_mix_form() -> Order | None:
    choices = (lazy("The open scenario"), lazy("Nine generated networks"))
    is_own = (
        st.radio(
            in_context("study", "On"),
            choices,
            format_func=said,
            key="studies.fleet_on",
            persist_state="session",
        )
        == choices[0]
    )
    scenario = _open_scenario(keeps_past=False) if is_own else None
    if is_own and scenario is None:
        return None
    costs = "study" if is_own else _costs("fleet")
    keep_counts = st.checkbox(
        _("Keep the fleet's counts"),
        key="studies.keep_counts",
        persist_state="session",
        help=_("Otherwise every fleet has as many vessels as it needs, so that only their sizes differ."),
    )
    seconds = _seconds(_("Seconds a solve"), FleetMix.seconds, "fleet")
    if scenario:
        return Order(
            lambda: FleetMix(Networks(own=(cells_of(scenario),)), seconds, keep_counts), state.opened()
        )
    return Order(lambda: FleetMix(Networks(networks.OF_25_PORTS, costs), seconds, keep_counts))


def experiment_form() -> Order | None:
    choices = (_QUICK, _ALL, _SOME, _QUICK_WEEKS, _WEEKS, _OWN)
    which = st.radio(
        in_context("study", "On"), choices, format_func=said, key="studies.on", persist_state="session"
    )
    rules: Rules = "week" if which in (_WEEKS, _QUICK_WEEKS) else "round"
    is_quick = which in (_QUICK, _QUICK_WEEKS)
    usual = experiment.usual_experiment(rules, is_quick)
    numbers = () if which == _OWN else usual.networks.numbers
    own: list[SavedScenario] = []
    if which == _SOME:
        numbers = tuple(
            sorted(
                st.multiselect(
                    _("Networks"), networks.ALL, format_func=_size, placeholder=_("Choose networks")
                )
            )
        )
    if which == _OWN:
        sound = {saved.id: saved for saved in state.workspace().scenarios() if saved.fingerprint}
        chosen = st.multiselect(
            _("Scenarios"),
            list(sound),
            format_func=lambda id_: said(sound[id_].name),
            placeholder=_("Choose saved scenarios"),
        )
        own = [sound[id_] for id_ in chosen]
    costs = usual.networks.costs if which == _OWN or rules == "week" else _costs("experiment")
    seconds, mip_seconds = usual.seconds, usual.mip_seconds
    if not is_quick:
        seconds = _seconds(_("Seconds a solve"), seconds, f"experiment.{rules}")
        mip_seconds = _seconds(_("Seconds for the MIP"), mip_seconds, f"mip.{rules}")
    if not (count := len(numbers) + len(own)):
        return None
    longest_s = max(count * (2 * seconds + mip_seconds) / usable_cores(), mip_seconds)
    st.caption(
        plural(
            "Takes up to about {count:,} minute.",
            "Takes up to about {count:,} minutes.",
            max(round(longest_s / 60), 1),
        )
    )

    def build() -> Study:
        cells = tuple(cells_of(saved.inputs.scenario) for saved in own if saved.inputs.scenario)
        return Experiment(Networks(numbers, costs, cells, rules), seconds, mip_seconds)

    return Order(build)


def _open_scenario(keeps_past: bool = True) -> Scenario | None:
    opened = state.opened()
    st.markdown(_("Of **{name}**", name=text.markdown(text.shortened(opened.name, 60))))
    if opened.inputs.scenario is None:
        st.error(
            text.markdown(_("Correct this on the What-if page first. {fault}", fault=opened.inputs.faults[0]))
        )
    elif opened.locked:
        st.info(_("A study does not keep this scenario's locked voyages."), icon=":material/lock_open:")
    if opened.inputs.network:
        for note in starts_from_now(opened.inputs.network, _current_plan()):
            afresh = _("This study plans from the start, as if nothing had happened yet.")
            st.info(text.markdown(note if keeps_past else afresh), icon=":material/history:")
    return opened.inputs.scenario


def _current_plan() -> Plan | None:
    """With what has happened, also in a what-if that has been given a now and no plan yet."""
    saved = state.plan()
    options = Options(start=saved.result.plan if saved else None)
    return from_now(state.workspace(), state.opened_id(), options).start


def _seconds(label: str, usual: float, key: str) -> float:
    return st.number_input(
        label, 0.2, 86400.0, usual, 1.0, "%g", key=f"studies.seconds.{key}", persist_state="session",
        help=_("With more time a plan is nearer the best, so less of a difference is luck."),
    )  # fmt: skip


def _costs(key: str) -> CostProfile:
    return st.selectbox(
        _("Trucking"),
        list(_COSTS),
        format_func=lambda profile: said(_COSTS[profile]),
        key=f"studies.costs.{key}",
        persist_state="session",
        placeholder=choose_one(),
    )


def _size(number: int) -> str:
    ports, sources = networks.SIZES[number]
    return _("{ports} ports, {sources} sources", ports=ports, sources=sources)
