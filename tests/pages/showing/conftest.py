from tests.pages.keeping.conftest import queue, scripted_queue, week, workspace  # noqa: F401
