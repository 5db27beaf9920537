import pytest

from core.reasons.reach import measure_reach
from tests.cases import case_network, network_of
from tests.oracle import Oracle, tiny_draft


@pytest.mark.parametrize("seed", range(40))
def test_nothing_that_a_legal_voyage_does_is_ruled_out(seed):
    draft = tiny_draft(seed)
    network = network_of(draft)
    reach, usable = measure_reach(network), measure_reach(network).usable_lanes
    can_call, can_load = reach.can_call, [reach.can_load(vessel) for vessel in range(len(network.vessels))]
    voyages = Oracle(draft).voyages
    for vessel_id, (port_id, source_ids) in {(id_, call) for id_, calls, _ in voyages for call in calls}:
        vessel, port = network.vessel_index[vessel_id], network.port_index[port_id]
        sources = [network.source_index[id_] for id_ in source_ids]
        assert can_call[vessel, port]
        assert can_load[vessel][sources, port].all() and usable[sources, port].all()
    assert not usable[:, 0].any()


@pytest.mark.parametrize("name", ["source-too-large", "deadline-out-of-reach"])
def test_a_hopeless_source_has_no_usable_lane(name):
    assert (~measure_reach(case_network(name)).usable_lanes.any(axis=1)).sum() == 1
