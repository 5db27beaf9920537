"""A solver for `tests.work.scenario` that behaves as its seed says, and a worker that has it."""

import os
import sys
import threading
from enum import IntEnum

from models.jobs.process import COMMAND
from tests.work import CHEAP, DEAR

REGISTER = (
    "import sys; sys.path[0] = sys.argv[1]; from models.solve import SOLVERS; "
    "SOLVERS.update(dict.fromkeys(SOLVERS, 'tests.models.jobs.scripted'))\n"
)
SCRIPTED_COMMAND = (*COMMAND[:2], REGISTER + COMMAND[2], *COMMAND[3:])

BOUNDS = (100.0, 200.0)  # proved in turn by every script that has a plan
LONG_S = 600  # with this much time, any solve goes on until it is stopped


class Script(IntEnum):
    FINISH = 0
    UNTIL_STOPPED = 1
    DEAF = 2
    RAISE = 3
    DIE = 4
    NO_PLAN = 5


def workers_of(server):
    """The worker processes that this `psutil.Process` started."""
    running = (child for child in server.children() if child.status() != "zombie")
    return {child for child in running if "models.jobs.worker" in " ".join(child.cmdline())}


def prepare():
    """Stands in for compilation while the file named in COMPILING exists."""
    while os.access(os.environ.get("COMPILING", ""), os.F_OK):
        threading.Event().wait(0.02)


def run(network, options, tracker):
    print("Solvers print.")
    os.write(1, b"So do their libraries.\n")
    sys.stdin.read()
    tracker.details["pid"] = os.getpid()
    if options.seed == Script.NO_PLAN:
        return
    tracker.offer(DEAR)
    for tracker.bound in BOUNDS:
        tracker.enter("Searching")
    match Script.UNTIL_STOPPED if options.seconds >= LONG_S else options.seed:
        case Script.UNTIL_STOPPED:
            tracker.stop.wait()
            tracker.notes.append("Heard the stop.")
        case Script.DEAF:
            threading.Event().wait()
        case Script.RAISE:
            raise ZeroDivisionError("no vessels")
        case Script.DIE:
            os._exit(9)
        case _:
            tracker.offer(CHEAP)
            if options.prove:
                tracker.bound, tracker.proved = 260.0, True
