"""With this folder on PYTHONPATH, the server and its workers are watched, and their faults can be staged.

No connection or name look-up is let through, and each is noted in the file named by WATCHED.
"""

import os
import sys
import threading
from pathlib import Path

_NOTES = Path(os.environ["WATCHED"])
_HANG = _NOTES.with_name("hang-in-save")
_DRAW = _NOTES.with_name("draw")
_OUTGOING = ("socket.connect", "socket.sendto", "socket.sendmsg")
_LOOK_UPS = ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr")


def _note(line):
    with _NOTES.open("a", encoding="utf-8") as notes:
        print(os.getpid(), line, file=notes)


def _watch(event, arguments):
    if event == "socket.bind":
        _note("listens")
    elif event in _OUTGOING or (event in _LOOK_UPS and arguments[0] != "127.0.0.1"):
        _note(f"refused {event} {arguments}")
        raise OSError("This process may not use the network.")


def _stage_server():
    from functools import cache
    from itertools import product

    import streamlit as st
    from streamlit.delta_generator import DeltaGenerator

    from core.workspace import drafts
    from models.jobs import SolveQueue, run, solve_queue
    from tests.models.jobs.scripted import SCRIPTED_COMMAND

    def drop_unused(db, drop=drafts.drop_unused):  # the last step of an edit's transaction
        drop(db)
        if _HANG.exists():
            db.execute("PRAGMA cache_size = 1")
            db.execute("UPDATE chunks SET zipped = zeroblob(200000)")  # spills into the file
            _note("hangs")
            threading.Event().wait()

    def when_asked(draw):  # without a graphics card, drawing would be most of these tests' time
        return lambda *arguments, **options: draw(*arguments, **options) if _DRAW.exists() else None

    for owner, name in product((st, DeltaGenerator), ("pydeck_chart", "plotly_chart")):
        setattr(owner, name, when_asked(getattr(owner, name)))
    # The MIP stays real: it needs no compiling.
    command = [
        part.replace("fromkeys(SOLVERS,", "fromkeys(('cg', 'two-stage'),") for part in SCRIPTED_COMMAND
    ]
    solve_queue._the_queue = cache(lambda: SolveQueue(2, command))
    drafts.drop_unused, run.CHECKPOINT_S = drop_unused, 0


sys.addaudithook(_watch)
_note("watched")
if "streamlit" in sys.orig_argv:
    _stage_server()
