"""A schedule's times as masters and ports are told them."""

from dataclasses import replace

from core.network import EPS, HUB, Network
from core.plan.schedule import Schedule, TimedCall, TimedVoyage


def as_told(network: Network, schedule: Schedule) -> Schedule:
    """The rules let a stay start in the very instant that its port shuts. Its work starts on reopening."""
    if not network.scenario.calendar:
        return schedule

    def first_work_h(port: int, start_h: float, end_h: float) -> float:
        spans = network.working[port].between(start_h, end_h)
        return next((begin_h for begin_h, until_h in spans if until_h > begin_h + EPS), start_h)

    def told_call(call: TimedCall) -> TimedCall:
        port = network.port_index[call.port.id]
        return replace(call, start_h=first_work_h(port, call.start_h, call.leave_h))

    def told(voyage: TimedVoyage) -> TimedVoyage:
        return replace(
            voyage,
            calls=tuple(map(told_call, voyage.calls)),
            load_h=first_work_h(HUB, voyage.load_h, voyage.depart_h),
            land_h=first_work_h(HUB, voyage.land_h, voyage.end_h),
        )

    return replace(schedule, voyages=tuple(map(told, schedule.voyages)))
