"""Cargo that cannot share a voyage."""

import numpy as np
import pytest

from models.bound.cargo import list_cargo
from models.bound.clashes import Clashes
from models.bound.timing import measure_timing
from tests.cases import network_of


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [
        ({"deadline_h": 20}, {"ready_h": 19}, False),
        ({"deadline_h": 20}, {"ready_h": 19.1}, True),
        ({"deadline_h": 20}, {"direction": "import", "ready_h": 18}, False),
        ({"deadline_h": 20}, {"direction": "import", "ready_h": 18.1}, True),
        ({"direction": "import", "deadline_h": 20}, {"direction": "import", "ready_h": 19}, False),
        ({"direction": "import", "deadline_h": 20}, {"direction": "import", "ready_h": 19.1}, True),
        ({"direction": "import", "deadline_h": 20}, {"ready_h": 90}, False),  # the vessel can wait
    ],
)
def test_two_cargoes_clash_from_the_hour_when_one_would_be_late(first, second, clash):
    network = network_of({
        "format": 2,
        "settings": {"rules": "week"},
        "ports": [{"id": "H", "role": "hub"}, {"id": "P", "role": "feeder"}],  # an hour apart
        "sources": [{"id": "A", "teu": 1} | first, {"id": "B", "teu": 1} | second],
        "vessels": [{"id": "V", "capacity_teu": 10, "speed_knots": 10, "cost_per_nm": 1}],
        "sailing": [{"from": "H", "to": "P", "nm": 10}, {"from": "P", "to": "H", "nm": 10}],
        "trucking": [{"source": id_, "port": "P", "cost_per_teu": 0, "hours": 0} for id_ in "AB"],
    })  # fmt: skip
    clashes = Clashes(measure_timing(network, list_cargo(network)))
    _, visits = clashes.heaviest(np.array([False, True]), np.arange(2), np.ones(2))
    assert visits == 1 + clash
