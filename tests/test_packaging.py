"""What an installed copy has, and the direction of imports."""

import ast
import shutil
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
SHIPPED = ("commands", "core", "models", "pages", "sample_data")
MAY_NOT_IMPORT = {
    "core": {"commands", "models", "pages", "streamlit"},
    "models": {"commands", "pages", "streamlit"},
    "commands": {"pages"},
    "pages": {"commands"},
}


def source_files(folder):
    files = (path for path in (ROOT / folder).rglob("*") if path.is_file())
    return [path for path in files if "__pycache__" not in path.parts and path.suffix != ".jsonl"]


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The wheel, built from a copy so that the checkout stays clean, and unpacked."""
    folder = tmp_path_factory.mktemp("wheel")
    shutil.copytree(ROOT, folder / "copy", ignore=shutil.ignore_patterns(".*env", ".git", "*_cache", "tests"))
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", str(folder)]
    subprocess.run(command, cwd=folder / "copy", check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_has_every_file_under_one_name(installed):
    assert [path.name for path in installed.iterdir() if path.suffix != ".dist-info"] == ["feederplan"]
    wanted = [path.relative_to(ROOT) for folder in (*SHIPPED, ".streamlit") for path in source_files(folder)]
    assert [str(path) for path in wanted if not (installed / "feederplan" / path).is_file()] == []


def test_the_installed_command_works_from_any_folder(installed, tmp_path):
    scripts = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["scripts"]
    module, function = scripts["feederplan"].split(":")
    entry = f"import sys; sys.path.insert(0, {str(installed)!r}); import {module}; {module}.{function}()"
    arguments = ["generate", "--ports", "5", "--sources", "5", "--out", "net.xlsx"]
    subprocess.run([sys.executable, "-I", "-c", entry, *arguments], cwd=tmp_path, check=True)
    assert zipfile.is_zipfile(tmp_path / "net.xlsx")


@pytest.mark.parametrize("folder", MAY_NOT_IMPORT)
def test_imports_go_one_way(folder):
    for path in (path for path in source_files(folder) if path.suffix == ".py"):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        modules = [node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)]
        modules += [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
        assert not {module.split(".")[0] for module in modules} & MAY_NOT_IMPORT[folder], path
