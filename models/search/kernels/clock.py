"""How a kernel learns that its time is up. It cannot read a clock, so another thread writes one for it."""

import sys
from typing import Any

from numba import float64
from numba.extending import intrinsic

from models.search.compiler import Record, inlined

NO_END = sys.float_info.max  # only the end of the solve is later


class Clock(Record):
    now_s: float  # written by `models.search.watch`: infinite once the solve is over, and 0 with no watcher
    end_s: float  # written by the kernel's caller


@intrinsic
def _now_s(_: Any, clock: Any) -> Any:
    """An atomic read, since a plain one may be lifted out of its loop."""

    def read(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        field = builder.bitcast(arguments[0], context.get_value_type(float64).as_pointer())
        return builder.load_atomic(field, "monotonic", 8)

    return float64(clock), read


@inlined
def is_late(clock: Clock) -> bool:
    now_s: float = _now_s(clock)  # type: ignore[call-arg]
    return now_s > clock.end_s
