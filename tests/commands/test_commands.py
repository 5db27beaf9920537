import csv
import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from commands import outputs
from commands.app import app
from core.files import layout
from core.plan import LOCKS_NOTE, Plan
from core.serial import to_data
from models import solve as solving
from models.mip import solver as mip
from tests import disks, work
from tests.cases import EXPECTED, case_draft
from tests.models.jobs.scripted import LONG_S, REGISTER
from tests.models.studies.helpers import forget_main, two_ports

CLI = Path(__file__).parents[2] / "cli.py"


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(two_ports(close_h=9))


def save(data, name="net.json"):
    Path(name).write_text(json.dumps(data), encoding="utf-8")


def load(name):
    return json.loads(Path(name).read_text(encoding="utf-8"))


def feederplan(line, status=0):
    done = CliRunner().invoke(app, line, catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done.output


def test_the_entry_works_from_any_folder():
    done = subprocess.run([sys.executable, CLI, "--version"], capture_output=True, text=True, check=True)
    assert done.stdout.startswith("feederplan 0.")


def test_generate_and_convert_lose_nothing():
    feederplan("generate --ports 6 --sources 5 --seed 1 --hub Shekou --windows tight --out a.json")
    for line in ("convert a.json b.xlsx", "convert b.xlsx c.zip", "convert c.zip d.json"):
        feederplan(line)
    assert load("d.json") == load("a.json")
    assert "6 ports, 5 sources" in feederplan("check d.json")


def test_the_template_is_a_scenario_that_can_be_carried():
    feederplan("template --rules round --out t.xlsx")
    assert "0 TEU left behind" in feederplan("solve t.xlsx --solver mip")


def test_solve_writes_every_format_and_check_agrees():
    outs = "--out p.json --out p.xlsx --out p.zip --out p.geojson"
    assert "proved optimal" in feederplan(f"solve net.json --solver mip {outs}")
    assert (load("p.json")["cost"]["total"], load("p.geojson")["type"]) == (1025, "FeatureCollection")
    for line in ("check net.json p.json", "check net.json p.xlsx", "check p.xlsx", "check p.zip"):
        assert "Cost ¥1,025.00" in feederplan(line)
    assert not list(Path().glob(".*"))


def test_a_plan_changed_in_its_workbook_is_checked():
    feederplan("solve net.json --solver mip --out p.xlsx")
    book = openpyxl.load_workbook("p.xlsx")
    book[layout.SCHEDULE]["C3"], book[layout.SCHEDULE]["C4"] = "B", "A"
    book.save("p.xlsx")
    assert "reaches A 0.5 h after it closes" in feederplan("check p.xlsx", 1)


def test_cargo_left_behind_is_a_warning():
    save(case_draft("source-too-large"))
    assert "Warning: Left behind" in feederplan("solve net.json --solver mip --out p.json")
    assert (load("p.json")["left_teu"], load("p.json")["cost"]["total"]) == EXPECTED["source-too-large"]


def test_no_plan_is_status_1_and_no_file(monkeypatch):
    monkeypatch.setattr(mip, "run", lambda *_: None)
    assert "no plan found" in feederplan("solve net.json --solver mip --out p.json", 1)
    assert not Path("p.json").exists()


SCRIPTED_CLI = f"{REGISTER}del sys.argv[1]; from cli import main; main()"


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl-C cannot be sent to one process there")
def test_ctrl_c_writes_the_best_plan_with_its_bound():
    save(work.draft())
    command = [sys.executable, "-u", "-c", SCRIPTED_CLI, CLI.parent]
    command += f"solve net.json --seconds {LONG_S} --out p.json --out p.xlsx".split()
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        try:
            assert b"Solvers print.\n" in process.stdout
            process.send_signal(signal.SIGINT)
            printed = process.communicate(timeout=120)[0].decode()
        finally:
            process.kill()
    assert process.returncode == 0 and "before it was stopped" in printed
    assert "No plan can be more than 41.2% cheaper. The proved lower bound is ¥200.00." in printed
    plan = load("p.json")
    assert (plan["solver"]["stopped"], plan["solver"]["bound"], plan["cost"]["total"]) == (True, 200, 340)
    assert "Cost ¥340.00" in feederplan("check p.xlsx")


def test_ctrl_c_that_comes_as_the_plan_is_written_loses_nothing(monkeypatch):
    def write(*arguments, write=outputs.write):
        signal.raise_signal(signal.SIGINT)
        write(*arguments)

    monkeypatch.setattr(outputs, "write", write)
    feederplan("solve net.json --solver mip --out p.json")
    assert load("p.json")["cost"]["total"] == 1025


def test_a_full_disk_leaves_the_earlier_file_whole_and_still_prints_the_plan():
    feederplan("solve net.json --solver mip --out p.json")
    before = Path("p.json").read_bytes()
    with disks.full():
        printed = feederplan("solve net.json --solver mip --out p.json", 2)
    assert "cannot write p.json" in printed and "Cost ¥1,025.00" in printed
    assert Path("p.json").read_bytes() == before and not list(Path().glob(".*"))


@pytest.mark.parametrize(
    ("start", "said"),
    [
        (work.CHEAP, "No better plan than the start plan was met."),
        (work.DEAR, "met a plan that costs ¥80.00 less than the start plan"),
        (Plan(), "met a plan that leaves less behind"),
        (Plan(work.DEAR.voyages * 2), "The start plan breaks 1 rule"),
    ],
)
def test_prove_says_what_became_of_the_start_plan(monkeypatch, start, said):
    def solve(network, options, *_):
        assert options.prove and options.start == start
        return work.result(work.CHEAP, bound=258, locked_voyages=1, notes=(LOCKS_NOTE,))

    save(work.draft())
    save(to_data(start), "start.json")
    monkeypatch.setattr(solving, "solve", solve)
    monkeypatch.setattr("commands.progress.load_solver", lambda *_: None)
    printed = feederplan("solve net.json --start start.json --prove")
    assert said in printed and LOCKS_NOTE not in printed
    assert "No plan that keeps the locked voyages can be more than 0.8% cheaper." in printed


def test_flags_reach_the_solver(monkeypatch):
    voyages = [{"vessel": "V", "calls": [{"port": port}]} for port in "AB"]
    save({"voyages": voyages}, "start.json")
    given = []

    def solve(network, options, *_):
        given.append(options)
        return solving.Result(options.start, solving.SolverReport("cg", "feasible", 0))

    monkeypatch.setattr(solving, "solve", solve)
    monkeypatch.setattr("commands.progress.load_solver", lambda *_: None)
    flags = "--seconds 3 --seed 4 --iterations 5 --threads 1 --gamma 0.5 --as-published"
    feederplan(f"solve net.json --start start.json --lock 2 --change-cost 70 {flags}")
    (options,) = given
    assert options == solving.Options(
        "cg", 3, 4, 5, 1, options.start, options.start.voyages[1:], 70, 0.5, True
    )
    assert "has 2 voyages" in feederplan("solve net.json --start start.json --lock 3", 2)


def test_bad_input_lists_every_fault():
    feederplan("convert net.json net.xlsx")
    book = openpyxl.load_workbook("net.xlsx")
    book["ports"]["F3"], book["vessels"]["B2"] = -1, "big"
    book.save("net.xlsx")
    output = feederplan("solve net.xlsx", 2)
    assert 'net.xlsx, sheet ports, row 3, column F "import_teu"' in output
    assert 'net.xlsx, sheet vessels, row 2, column B "capacity_teu"' in output


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve missing.json", "missing.json"),
        ("solve net.json --out nowhere/p.json", "no folder nowhere"),
        ("solve net.json --out p.pdf", "must end in"),
        ("solve net.json --out net.json", "overwrite the input"),
        ("solve net.json --seconds nan", "more than 0"),
        ("solve net.json --lock 1", "needs --start"),
        ("solve net.json --prove", "--prove needs --start"),
        ("solve net.json --start net.json --prove --solver mip", "--prove is for --solver cg"),
        ("solve net.json --start net.json --prove --change-cost 5", "proves nothing"),
        ("check net.json net.json", "not a plan"),
        ("check net.json --column nonsense", "HEADER=COLUMN"),
        ("check net.json --encoding nope", "such as utf-8"),
        ("generate --ports 1 --out g.json", "ports must lie between"),
        ("study --networks 1", "needs --out"),
        ("study --seconds 1 savings net.json --out s.csv", "options go after savings"),
        ("study sweep net.json --lever shut --out s.csv", "cannot sweep shut"),
        ("study sweep net.json --lever closing --target X --out s.csv", "no port X"),
    ],
)
def test_a_bad_command_is_status_2_before_any_solve(line, words, monkeypatch):
    monkeypatch.delattr(solving, "solve")
    assert words in feederplan(line, 2)


def test_a_port_in_use_is_bad_input():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "choose another" in feederplan(f"--port {taken.getsockname()[1]}", 2)


def test_names_are_never_markup():
    save(two_ports(name="[/red][bold]x :smile: \x1b[2J"))
    assert "[/red][bold]x :smile: ?[2J" in feederplan("solve net.json --solver mip")


def test_a_study_writes_a_row_a_network_and_resumes(monkeypatch):
    forget_main(monkeypatch)
    line = "study --scenario net.json --seconds 0.3 --processes 1 --out s.csv"
    feederplan(line)
    first = Path("s.csv").read_text(encoding="utf-8-sig")
    (row,) = csv.DictReader(first.splitlines())
    assert [row[column] for column in ("name", "mip_cost", "cg_cost", "gap2_pct")] == [
        "Two ports",
        "1025",
        "1025",
        "0",
    ]
    Path("s.csv").unlink()
    assert "Resuming with 3 solves" in feederplan(line)
    assert Path("s.csv").read_text(encoding="utf-8-sig") == first
