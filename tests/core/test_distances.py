import numpy as np
import pytest

from core.geo import delta
from core.geo.sphere import KM_PER_NM, as_points, great_circle_km
from core.geo.waterways import waterways_between
from core.network.distances import Basis
from tests.cases import network_of

PLACES = {port.name: (port.lat, port.lon) for port in delta.ports()}
VESSEL = {"id": "V", "capacity_teu": 100, "speed_knots": 10, "cost_per_nm": 1}


def network_at(*positions, **tables):
    ports = [{"id": str(n), "lat": lat, "lon": lon} for n, (lat, lon) in enumerate(positions)]
    ports[0]["role"] = "hub"
    return network_of({"ports": ports, "vessels": [VESSEL], **tables})


def length_nm(line):
    points = as_points(line)
    return great_circle_km(points[:-1], points[1:]).sum() / KM_PER_NM


def test_delta_ports_are_measured_along_the_waterways():
    network = network_at(PLACES["Nansha"], PLACES["Gaoyao"])
    assert network.nm[0, 1] == pytest.approx(91.1, abs=0.1)
    assert network.basis[0, 1] == Basis.WATERWAY


def test_a_port_joins_a_channel_between_its_bends():
    # Both lie beside one straight reach of the West River, which runs from 112.30 to 112.33 east.
    network = network_at((23.172, 112.31), (23.173, 112.32))
    along_and_across_km = 0.01 * 111.2 * np.cos(np.radians(23.172)) + 0.001 * 111.2
    assert network.nm[0, 1] == pytest.approx(along_and_across_km / KM_PER_NM, abs=0.01)


def test_the_drawn_route_is_as_long_as_the_distance():
    positions = tuple(PLACES.values())
    waterways = waterways_between(positions)
    for port in range(1, len(positions)):
        line = waterways.route(0, port)
        assert (line[0], line[-1]) == (positions[0], positions[port])
        assert length_nm(line) == pytest.approx(waterways.nm[0, port], rel=0.01)


def test_far_from_the_waterways_a_distance_is_an_estimate():
    network = network_at((51, 4), (52, 4), settings={"water_factor": 1.5})
    assert network.nm[0, 1] == pytest.approx(60.04 * 1.5, abs=0.02)
    assert network.basis[0, 1] == Basis.ESTIMATE
    assert waterways_between(((51, 4), (52, 4))).route(0, 1) == [(51, 4), (52, 4)]


def test_a_planners_row_wins_both_ways_unless_the_reverse_has_its_own():
    rows = [
        {"from": "0", "to": "1", "nm": 7},
        {"from": "0", "to": "2", "nm": 0},
        {"from": "2", "to": "0", "allowed": False},
    ]
    network = network_at(PLACES["Nansha"], PLACES["Rongqi"], PLACES["Gaoyao"], sailing=rows)
    assert (network.nm[0, 1], network.nm[1, 0], network.nm[0, 2]) == (7, 7, 0)
    assert (network.allowed[0, 2], network.allowed[2, 0], network.basis[2, 0]) == (
        True,
        False,
        Basis.WATERWAY,
    )


def test_a_source_with_rows_uses_those_lanes_only():
    sources = [{"id": id_, "teu": 10, "lat": 51, "lon": 4} for id_ in ("free", "listed")]
    lanes = [{"source": "listed", "port": "2", "cost_per_teu": 3}]
    network = network_at((50, 4), (52, 4), (53, 4), sources=sources, trucking=lanes)
    road_km = 111.195 * 1.3
    assert network.lane_cost[0] == pytest.approx([np.inf, 50 * road_km, 100 * road_km], rel=1e-4)
    assert network.lane_hours[0, 1] == pytest.approx(road_km / 45, rel=1e-4)
    assert network.lane_cost[1].tolist() == [np.inf, np.inf, 30]
