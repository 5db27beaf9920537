"""What was understood, for the planner to check before planning."""

from collections.abc import Iterator

from core.files.reading.result import Reading
from core.language import _, plural, words
from core.scenario import Scenario


def what_was_read(reading: Reading) -> list[str]:
    """The figures in which a misreading would show. The assumptions are in `reading.notes`."""
    if not reading.tables:
        return []
    scenario = reading.scenario
    lines = [_counts(reading), _cargo(scenario), _times(scenario), _calendar(scenario), _units(scenario)]
    return [line for line in lines if line]


def _counts(reading: Reading) -> str:
    scenario = reading.scenario
    counts = {
        "ports": plural("{count:,} port", "{count:,} ports", len(scenario.ports)),
        "sources": plural("{count:,} source", "{count:,} sources", len(scenario.sources)),
        "vessels": plural("{count:,} vessel type", "{count:,} vessel types", len(scenario.vessels)),
        "sailing": plural("{count:,} sailing row", "{count:,} sailing rows", len(scenario.sailing)),
        "trucking": plural("{count:,} trucking row", "{count:,} trucking rows", len(scenario.trucking)),
        "calendar": plural("{count:,} calendar row", "{count:,} calendar rows", len(scenario.calendar)),
    }
    shown = [
        count
        for table, count in counts.items()
        if (table in reading.tables if reading.merged else table == "sources" or getattr(scenario, table))
    ]
    read = _("Read {counts}.", counts=words.listing(shown, len(counts))) if shown else _("Read the settings.")
    if scenario.is_week:
        return words.sentences(
            [read, _("The hub is {hub}, and the rules are a week's.", hub=scenario.hub.label)]
        )
    return words.sentences(
        [read, _("The hub is {hub}, and the rules are one round's.", hub=scenario.hub.label)]
    )


def _cargo(scenario: Scenario) -> str:
    export_teu = sum(source.teu for source in scenario.sources if not source.is_import)
    import_teu = sum(source.teu for source in scenario.sources if source.is_import)
    import_teu += sum(port.import_teu for port in scenario.ports)
    tonnes = sum(s.tonnes for s in scenario.sources) + sum(port.import_tonnes for port in scenario.ports)
    volume = _(
        "The cargo is {total}: {exports} of exports and {imports} of imports.",
        total=words.teu(export_teu + import_teu),
        exports=words.teu(export_teu),
        imports=words.teu(import_teu),
    )
    return (
        words.sentences([volume, _("The weights given add to {weight}.", weight=words.tonnes(tonnes))])
        if tonnes
        else volume
    )


def _times(scenario: Scenario) -> str:
    start = scenario.settings.start
    if start:
        origin = _("Hour 0 is {start}.", start=words.day_and_time(start, year=True))
    else:
        origin = _("There is no start date, so hour 0 is the midnight that begins day 1.")
    if not (events := sorted(_events(scenario), key=lambda event: event[0])):
        return origin
    (first_h, first), (last_h, last) = events[0], events[-1]
    span = _(
        "The first time is {first}, when {first_event}, and the last is {last}, when {last_event}.",
        first=_dated(first_h, scenario),
        first_event=first,
        last=_dated(last_h, scenario),
        last_event=last,
    )
    return words.sentences([origin, span])


def _dated(hour: float, scenario: Scenario) -> str:
    """With its year if that is not the start's, so that a time that is a year out shows."""
    start = scenario.settings.start
    try:
        if start and (when := words.moment(hour, start)).year != start.year:
            return words.day_and_time(when, year=True)
    except OverflowError:
        start = None
    return words.clock(hour, start)


def _events(scenario: Scenario) -> Iterator[tuple[float, str]]:
    for port in scenario.ports:
        if port.open_h:
            yield port.open_h, _("{port} opens", port=port.label)
        if port.close_h is not None:
            yield port.close_h, _("{port} closes", port=port.label)
    for source in scenario.sources:
        if source.ready_h is not None:
            yield source.ready_h, _("{source} is ready", source=source.label)
        if source.deadline_h is not None:
            yield source.deadline_h, _("{source} is due", source=source.label)
    for vessel in scenario.vessels:
        if vessel.ready_h:
            yield vessel.ready_h, _("{vessel} is free", vessel=vessel.label)
        if vessel.until_h is not None:
            yield vessel.until_h, _("{vessel} is due back", vessel=vessel.label)


def _calendar(scenario: Scenario) -> str:
    working = {period.port for period in scenario.calendar if not period.closed}
    closures = [period for period in scenario.calendar if period.closed]
    said = []
    if working:
        said += [
            plural("{count:,} port has working hours.", "{count:,} ports have working hours.", len(working))
        ]
    if closures:
        said.append(
            plural(
                "There is {count:,} closure, from {first} to {last}.",
                "There are {count:,} closures, between {first} and {last}.",
                len(closures),
                first=_dated(min(period.from_h for period in closures), scenario),
                last=_dated(max(period.to_h for period in closures), scenario),
            )
        )
    return words.sentences(said) if said else ""


def _units(scenario: Scenario) -> str:
    return _(
        "Costs are in {currency}, distances in nautical miles, speeds in knots and durations in hours.",
        currency=scenario.settings.currency,
    )
