"""Whatever saves belongs in a widget's callback: a second click can cut off a page's body, but not that."""

from collections.abc import Callable

from pages.parts import state


def callback(change: Callable[[], object]) -> Callable[[], None]:
    """Makes a change to the workspace, and has the next run say so if it is refused."""

    def run() -> None:
        state.attempt(change)

    return run
