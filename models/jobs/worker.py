"""The worker process. It reads and writes one JSON object a line, and leaves when its input ends.

In:  {"job": 7, "prepare": "cg"}, {"job": 7, "solve": cells, "key": hash, "options": ...}, {"stop": 7}
Out: {"job": 7, "prepared": true}, {"job": 7, "progress": ...}, {"job": 7, "result": ...},
     {"job": 7, "error": text}

Only the standard library is imported before the input is watched, so that the worker can leave at any time.
"""

import json
import os
import queue
import signal
import sys
import threading
import traceback
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import IO, TYPE_CHECKING, Any

if TYPE_CHECKING:
    from core.network import Network

Message = dict[str, Any]


class Worker:
    def __init__(self, orders: IO[bytes], replies: IO[bytes]) -> None:
        self._replies = replies
        self._sending = threading.Lock()
        self._orders: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self._stops: defaultdict[int, threading.Event] = defaultdict(threading.Event)
        self._last_network: tuple[str, Network] | None = None
        threading.Thread(target=self._listen, args=(orders,), daemon=True).start()

    def serve(self) -> None:
        from core.errors import InputError
        from core.language import _
        from core.language.stored import with_facts
        from models.solve import SOLVERS

        warm_ups: list[Callable[[], object]] = [_load_waterways]
        warm_ups += [partial(self._prepare, solver, kind) for kind in (False, True) for solver in SOLVERS]
        while True:
            if warm_ups and self._orders.empty():
                with suppress(Exception):  # a solve that needs this step will report the fault
                    warm_ups.pop(0)()
                continue
            order = self._orders.get()
            try:
                if "prepare" in order:
                    reply = self._prepare(order["prepare"], order.get("is_round", True))
                else:
                    reply = self._solve(order)
            except InputError as error:
                reply = {"error": with_facts(str(error))}
            except Exception as error:  # the worker outlives a solver's fault
                with suppress(OSError):  # the log may be on a full disk
                    traceback.print_exc()
                failure = _("The solver failed ({kind}: {error}).", kind=type(error).__name__, error=error)
                reply = {"error": with_facts(failure)}
            self._stops.pop(order["job"], None)
            self._send({"job": order["job"], **reply})

    def _prepare(self, solver: str, is_round: bool) -> Message:
        from models.solve import prepare

        prepare(solver, is_round=is_round)
        return {"prepared": True}

    def _solve(self, order: Message) -> Message:
        from core.language import _
        from core.language.stored import with_facts
        from core.network import build_network
        from core.scenario.parsing import parse_scenario
        from core.serial import from_data, to_data
        from models.options import Options
        from models.solve import solve

        if self._last_network is None or self._last_network[0] != order["key"]:
            self._last_network = order["key"], build_network(parse_scenario(json.loads(order["solve"])))
        job = order["job"]
        self._send({"job": job, "progress": {"phase": with_facts(_("Starting")), "seconds": 0}})
        result = solve(
            self._last_network[1],
            from_data(Options, order["options"]),
            lambda progress: self._send({"job": job, "progress": to_data(progress)}),
            self._stops[job],
        )
        return {"result": to_data(result)}

    def _listen(self, orders: IO[bytes]) -> None:
        try:
            for line in orders:
                order = json.loads(line)
                if "stop" in order:
                    self._stops[order["stop"]].set()
                else:
                    self._orders.put(order)
        finally:
            os._exit(0)  # at once, whatever the main thread is solving or compiling

    def _send(self, message: Message) -> None:
        with self._sending:
            try:
                self._replies.write(json.dumps(message).encode() + b"\n")
                self._replies.flush()
            except OSError:  # the server is gone
                os._exit(0)


def _load_waterways() -> None:
    from core.generator.samples import SAMPLES
    from core.network import build_network

    build_network(next(iter(SAMPLES.values())).load())


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which then ends our input
    # Solvers print, and Pyomo swaps the standard streams, so the two pipes move out of their reach.
    orders, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(sys.stderr.fileno(), 1)
    Worker(orders, replies).serve()
