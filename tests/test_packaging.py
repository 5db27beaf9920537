"""What an installed copy has and does."""

import email
import json
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import packages_distributions

import pytest

from tests.source import PRODUCT, ROOT, files_in, imported, modules

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
BUILD_TOOLS = [line.partition(">")[0] for line in PROJECT["build-system"]["requires"]]
SHIPPED = (*PRODUCT, "sample_data", ".streamlit")


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """The wheel, unpacked. It is built from a copy, where no earlier build can fill a gap in it."""
    folder = tmp_path_factory.mktemp("wheel")
    leftovers = shutil.ignore_patterns(
        ".*env", ".git", "*_cache", "__pycache__", "build", "*.egg-info", "tests"
    )
    shutil.copytree(ROOT, folder / "copy", ignore=leftovers)
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", str(folder)]
    subprocess.run(command, cwd=folder / "copy", check=True, capture_output=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_has_every_file_under_one_name(installed):
    assert [path.name for path in installed.iterdir() if path.suffix != ".dist-info"] == ["feederplan"]
    wanted = [path.relative_to(ROOT) for path in files_in(*SHIPPED) if path.suffix != ".jsonl"]
    missing = [str(path) for path in wanted if not (installed / "feederplan" / path).is_file()]
    assert missing == [], "add the kind of file to pyproject.toml"


def test_the_wheel_states_its_licences_and_dependencies(installed):
    (about,) = installed.glob("*.dist-info")
    metadata = email.message_from_bytes((about / "METADATA").read_bytes())
    assert metadata["License-Expression"] == "MIT AND ODbL-1.0 AND CC-BY-4.0"
    assert "the Feederplan contributors" in (about / "licenses" / "LICENSE").read_text(encoding="utf-8")
    assert set(metadata.get_all("Requires-Dist")) >= set(requirements("requirements.txt"))


def test_the_installed_command_plans_from_any_folder_and_writes_nothing_into_its_own(installed, tmp_path):
    module, function = PROJECT["project"]["scripts"]["feederplan"].split(":")
    entry = f"import sys; sys.path.insert(0, {str(installed)!r}); import {module}; {module}.{function}()"
    before = set(installed.rglob("*"))
    assert (installed / "feederplan" / "sample_data" / "template.xlsx").is_file()
    # This round has no distance to Gaolan, so it needs the waterways. The MIP needs no compiling.
    template = ROOT / "tests" / "data" / "formats" / "ec32a8d" / "template.xlsx"
    arguments = ["solve", str(template), "--solver", "mip", "--seconds", "60", "--out", "plan.json"]
    subprocess.run([sys.executable, "-I", "-B", "-c", entry, *arguments], cwd=tmp_path, check=True)
    plan = json.loads((tmp_path / "plan.json").read_bytes())
    assert (plan["solver"]["status"], plan["left_teu"]) == ("optimal", 0)
    arguments = ["orders", str(template), "plan.json", "--out", "orders.zip"]  # which need their templates
    subprocess.run([sys.executable, "-I", "-B", "-c", entry, *arguments], cwd=tmp_path, check=True)
    assert set(installed.rglob("*")) == before


def test_the_documented_script_runs_beside_a_models_and_a_core_of_its_own(installed, tmp_path):
    (example,) = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text("utf-8"), re.S)
    (tmp_path / "core").mkdir()
    for own in ("models.py", "core/__init__.py"):
        (tmp_path / own).write_text("MINE = True", encoding="utf-8")
    script = f"""
import pickle, sys
sys.path.append({str(installed)!r})
path = list(sys.path)
import models, feederplan
assert not {{"numpy", "pandas", "pydantic"}} & set(sys.modules), "the import is no longer quick"
{example}
import core
assert core.MINE and models.MINE and sys.path == path
assert len(voyages) == len(solution.plan.voyages) > 0
assert (round(checked.cost, 2), checked.broken_rules) == (round(solution.cost, 2), ())
assert pickle.loads(pickle.dumps(solution)).plan == fp.read_plan("方案.xlsx") == solution.plan
import numba, pathlib
from _feederplan_models.search.compiler import keep_in
keep_in(pathlib.Path("kernels").absolute(), numba.njit(lambda: 0))
assert pathlib.Path("kernels", "imported").is_dir(), "compiled code is shared with the flat imports"
sys.path.insert(0, feederplan.__path__[0])
del sys.modules["core"]
from core.columns import Port
"""
    (tmp_path / "script.py").write_text(script, encoding="utf-8")
    subprocess.run([sys.executable, "-E", "-B", "script.py"], cwd=tmp_path, check=True)


def requirements(*names):
    return [
        line for name in names for line in (ROOT / name).read_text(encoding="utf-8").split() if "==" in line
    ]


@pytest.mark.parametrize(
    ("folders", "lists"),
    [
        (PRODUCT, ["requirements.txt"]),
        (("tests", "benchmarks"), ["requirements.txt", "requirements-dev.txt"]),
    ],
    ids=["product", "tests"],
)
def test_whatever_is_imported_is_declared(folders, lists):
    declared = {line.partition("==")[0] for line in requirements(*lists)} | {
        "pydantic-core"
    }  # pydantic pins it
    own = {path.removesuffix(".py") for path in (*PRODUCT, "tests", "benchmarks")}
    names = {name for _, tree in modules(*folders) for name in imported(tree)} - own - sys.stdlib_module_names
    names -= set(BUILD_TOOLS)
    providers = packages_distributions()
    spelt = {name: {one.lower().replace("_", "-") for one in providers.get(name, ())} for name in names}
    assert [name for name in names if not spelt[name] & declared] == []
