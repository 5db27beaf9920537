"""The miles of every leg and the price of every lane: the planner's own, else measured or estimated."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np

from core.arrays import Flags, Floats, Ints
from core.geo.sphere import KM_PER_NM, as_points, great_circle_km
from core.scenario import Scenario
from core.scenario.columns import Port


class Basis(IntEnum):
    """Where a leg's distance comes from."""

    GIVEN = 0
    WATERWAY = 1
    ESTIMATE = 2


def measure_legs(scenario: Scenario, ports: Sequence[Port]) -> tuple[Floats, Flags, Ints]:
    """Miles, whether it may be sailed, and the `Basis`, for each ordered pair of `ports`."""
    number = {port.id: index for index, port in enumerate(ports)}
    rows = {(number[leg.origin], number[leg.destination]): leg for leg in scenario.sailing}
    nm = np.full((len(ports), len(ports)), np.nan)
    allowed = np.ones(nm.shape, dtype=bool)
    if rows:
        origins, destinations = np.array(list(rows)).T
        for pairs in ((destinations, origins), (origins, destinations)):  # a leg's own row wins
            nm[pairs] = [np.nan if leg.nm is None else leg.nm for leg in rows.values()]
            allowed[pairs] = [leg.allowed for leg in rows.values()]
    np.fill_diagonal(nm, 0)
    basis = np.full(nm.shape, Basis.GIVEN, dtype=np.int64)
    if np.isnan(nm).any():
        # Imported here, since scipy is slow to load and complete tables do not need it.
        from core.geo.waterways import waterways_between

        positions = tuple(port.position for port in ports)
        points = as_points(positions)
        estimate = great_circle_km(points[:, None], points[None]) / KM_PER_NM * scenario.settings.water_factor
        for source, miles in ((Basis.WATERWAY, waterways_between(positions).nm), (Basis.ESTIMATE, estimate)):
            filled = np.isnan(nm) & ~np.isnan(miles)
            nm[filled], basis[filled] = miles[filled].round(2), source
    # Only a closed leg can still lack a distance.
    return np.nan_to_num(nm), allowed, basis


def price_lanes(scenario: Scenario, ports: Sequence[Port]) -> tuple[Floats, Floats]:
    """Price a TEU (infinite where there is no lane) and hours, by source and port. Pins do not count."""
    settings = scenario.settings
    origins = as_points(source.position for source in scenario.sources)
    destinations = as_points(port.position for port in ports)
    road_km = great_circle_km(origins[:, None], destinations[None]) * settings.road_factor
    price = np.where(np.isnan(road_km), np.inf, road_km * settings.truck_cost_per_teu_km)
    hours = np.nan_to_num(road_km / settings.truck_kmh)

    port_number = {port.id: index for index, port in enumerate(ports)}
    source_number = {source.id: index for index, source in enumerate(scenario.sources)}
    for index, source in enumerate(scenario.sources):
        # Pinned with nothing to price the lane by: the cargo is taken to be at that port.
        if source.port is not None and np.isinf(price[index, port_number[source.port]]):
            price[index, port_number[source.port]] = 0
    if lanes := scenario.trucking:
        rows = [source_number[lane.source] for lane in lanes]
        columns = [port_number[lane.port] for lane in lanes]
        with_rows = np.unique(rows)
        price[with_rows], hours[with_rows] = np.inf, 0
        price[rows, columns] = [lane.cost_per_teu for lane in lanes]
        hours[rows, columns] = [lane.hours for lane in lanes]
    if not settings.direct_trucking:
        price[:, port_number[scenario.hub.id]] = np.inf
    return price, hours
