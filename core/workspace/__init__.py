"""Saved work: scenarios, their what-if variants and their plans, in one SQLite file."""

from core.workspace.database import data_folder
from core.workspace.errors import Conflict, Missing, SetAside, WorkspaceError
from core.workspace.inputs import Inputs
from core.workspace.records import Baseline, Proof, Purpose, SavedPlan, SavedScenario, Totals
from core.workspace.workspace import Workspace, open_workspace

__all__ = [
    "Baseline",
    "Conflict",
    "Inputs",
    "Missing",
    "Proof",
    "Purpose",
    "SavedPlan",
    "SavedScenario",
    "SetAside",
    "Totals",
    "Workspace",
    "WorkspaceError",
    "data_folder",
    "open_workspace",
]
