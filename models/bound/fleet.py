"""One vessel type in place of many, for a network that is too large to tell them apart."""

from dataclasses import replace

import numpy as np

from core.network import Network

_HIGHEST = ("capacity_teu", "capacity_tonnes", "speed_knots", "max_voyages", "until_h", "empty_by_h")
_LOWEST = ("cost_per_nm", "fixed_cost", "hire_cost", "free_h")


def with_one_type(network: Network) -> Network:
    """It has the best of every type, so it can sail any plan, and at no higher cost."""
    sails = network.count >= 1
    if not sails.any():
        sails = ~sails
    best = {name: getattr(network, name)[sails].max(keepdims=True) for name in _HIGHEST}
    best |= {name: getattr(network, name)[sails].min(keepdims=True) for name in _LOWEST}
    is_open = network.max_vessel_teu + 1e-5 >= network.capacity_teu[sails].min()
    return replace(
        network,
        vessels=network.vessels[:1],
        count=network.count.sum(keepdims=True),
        max_vessel_teu=np.where(is_open, np.inf, 0),
        **best,
    )
