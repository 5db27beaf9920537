"""The dashboard: `streamlit run app.py`."""

import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware
from starlette.types import ASGIApp

ROOT = Path(__file__).parent
if str(ROOT) not in sys.path:
    sys.path.insert(0, str(ROOT))


@asynccontextmanager
async def _with_solvers(_: st.App) -> AsyncIterator[None]:
    """A worker compiles while the browser opens, and running solves keep their best plans at the end."""
    from models.jobs import shared_queue
    from pages.parts.mends import mend

    mend()  # before the first browser connects
    queue = shared_queue()
    try:
        yield
    finally:
        queue.close()


def _guarded(app: ASGIApp) -> ASGIApp:
    from pages.parts.hosts import OwnNamesOnly

    return OwnNamesOnly(app)


# Were this file the script, a link straight to a page would run that page without the shell.
app = st.App(ROOT / "pages" / "shell.py", lifespan=_with_solvers, middleware=[Middleware(_guarded)])
