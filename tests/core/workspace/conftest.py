import pytest

from core.workspace import Workspace
from tests.work import scenario


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path)


@pytest.fixture
def week(workspace):
    return workspace.add(scenario())
