"""What can go wrong with saved work. Each message is written for the planner."""

MOVE_IT = "or set FEEDERPLAN_DATA to another folder"


class WorkspaceError(Exception):
    """The workspace could not be read or changed, and is as it was before."""


class Conflict(WorkspaceError):
    """A change was made to a revision that is no longer the latest."""


class Missing(WorkspaceError):
    """The scenario or plan has been deleted."""


class SetAside(WorkspaceError):
    """The file proved to be damaged, and an empty workspace has taken its place."""


class Unwritable(WorkspaceError):
    """The disk is full or failing, or the folder is read-only."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(f"Nothing was saved, because {cause}. {remedy}, {MOVE_IT}.")
        self.cause = cause


class Damaged(Exception):
    """Stored data makes no sense. The transaction that meets this sets the file aside."""
