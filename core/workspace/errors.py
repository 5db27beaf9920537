"""What can go wrong with saved work. Each message is written for the planner."""


class WorkspaceError(Exception):
    """The workspace could not be read or changed, and is as it was before."""


class Conflict(WorkspaceError):
    """A change was made to a revision that is no longer the latest."""


class Missing(WorkspaceError):
    """The scenario or plan has been deleted."""
