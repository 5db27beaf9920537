"""Remembers what was worked out for a network, without keeping the network alive."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar, cast
from weakref import WeakKeyDictionary, ref

from core.language import per_language
from core.network import Network

P = ParamSpec("P")
T = TypeVar("T")

_MOST_KEPT = 6  # for each network


def per_network(function: Callable[Concatenate[Network, P], T]) -> Callable[Concatenate[Network, P], T]:
    """Like `per_language`, which would hold on to large scenarios that the workspace has let go."""
    caches: WeakKeyDictionary[Network, Callable[..., T]] = WeakKeyDictionary()

    @wraps(function)
    def cached(network: Network, /, *args: P.args, **kwargs: P.kwargs) -> T:
        if network not in caches:
            weakly = ref(network)

            def compute(*args: Any, **kwargs: Any) -> T:
                return function(cast(Network, weakly()), *args, **kwargs)

            caches[network] = per_language(_MOST_KEPT)(compute)
        return caches[network](*args, **kwargs)

    return cached
