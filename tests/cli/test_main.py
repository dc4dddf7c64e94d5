import json
import os
import subprocess
import sys
from dataclasses import dataclass

import pytest

import swarmscope as ss
from swarmscope.algorithms.baselines.random_search import RandomSearch
from swarmscope.cli.main import main
from swarmscope.core.parameters import Parameters, parameter, switch
from swarmscope.core.run import Run

RUN = "run --algorithm random --problem sphere"
RECORD = "record --algorithm random --problem sphere"


def output_of(command, capsys):
    assert main(command.split()) == 0
    return capsys.readouterr().out


def test_run_gives_the_numbers_of_minimize(capsys):
    options = "--dimension 3 --shift 2 --rotation 3 --bounds -4.5,9 --budget 1e2 --seed 5"
    printed = json.loads(output_of(f"{RUN} {options} --set population=7 --json", capsys))
    problem = ss.get_problem("sphere", 3, 2, 3, (-4.5, 9))
    result = ss.minimize(problem, "random", budget=100, seed=5, population=7)
    expected = {"x": list(result.x), "fun": result.fun, "nfev": 100, "nit": 14, "feasible": True}
    assert printed.items() >= expected.items()


def test_iterations_and_target_stop_a_run(capsys):
    assert "(completed the iterations)" in output_of(f"{RUN} --iterations 2 --target -1e3", capsys)
    assert "(reached the target)" in output_of(f"{RUN} --target 1e9", capsys)


def test_json_has_null_for_an_overflow(capsys):
    printed = json.loads(output_of(f"{RUN} --bounds=1e200,1e201 --budget 5 --json", capsys))
    assert printed["fun"] is None


def test_set_and_list_follow_the_declarations(capsys, monkeypatch):
    @dataclass(frozen=True)
    class Tunable(Parameters):
        step_size: float = parameter(0.5, 0, 1, "How far.")
        greedy: bool = switch(True, "Keep the better.")

    monkeypatch.setattr(RandomSearch, "parameter_class", Tunable)
    printed = output_of(f"{RUN} --budget 1 --set step-size=0,75 --set greedy=Off", capsys)
    assert "random, step_size=0.75, greedy=false" in printed
    assert main(f"{RUN} --set greedy=maybe".split()) == 2
    assert "population=30 step_size=0.5 greedy=true" in output_of("list algorithms", capsys)
    words = " ".join(output_of("list algorithms random", capsys).split())
    assert "step_size 0.5 0 to 1 How far. greedy true true or false Keep the better." in words


def test_list_starts_a_line_with_every_id(capsys):
    first_words = {line.partition(" ")[0] for line in output_of("list", capsys).splitlines()}
    assert first_words >= {*ss.algorithm_ids(), *ss.problem_ids()}
    assert "0 at (3, 0.5)" in output_of("list problems beale", capsys)


def test_version_and_help(capsys):
    assert output_of("--version", capsys) == f"swarmscope {ss.__version__}\n"
    assert "--budget N" in output_of("record --help", capsys)


@pytest.mark.parametrize(
    ("command", "hint"),
    [
        ("fly", "unknown command"),
        ("run", "--algorithm"),
        ("run --algorithm de", "--problem --formula"),
        ("--algorithm randon", "did you mean 'random'"),
        ("--problem spere", "did you mean 'sphere'"),
        ("--play list", "after the command"),
        ("list problems spere", "did you mean 'sphere'"),
        (f"{RUN} --colour", "unrecognized"),
        (f"{RUN} --budget many", "budget must be a whole number"),
        (f"{RUN} --budget 0", "budget must be at least 1"),
        (f"{RUN} --seed -1", "seed must be at least 0"),
        (f"{RUN} --target nan", "target must be a number"),
        (f"{RUN} --dimension 1e9", "dimension must be at most"),
        (f"{RUN} --bounds=1", "LOW,HIGH"),
        (f"{RUN} --bounds=2,1", "low <= high"),
        (f"{RUN} --set population", "NAME=VALUE"),
        (f"{RUN} --set populaton=3", "did you mean 'population'"),
        (f"{RUN} --set population=0", "population must be at least 1"),
        (f"{RECORD} --out a.txt", ".png"),
        (f"{RECORD} --out no/such/folder/a.png", "does not exist"),
        (f"{RECORD} --out a.png --size big", "WIDTHxHEIGHT"),
        (f"{RECORD} --out a.png --size 900x1", "height must be at least"),
        (f"{RECORD} --out a.png --budget 0", "budget must be at least 1"),
    ],
)
def test_a_mistake_is_one_line_and_status_2(command, hint, capsys):
    assert main(command.split()) == 2
    printed = capsys.readouterr()
    (line,) = printed.err.splitlines()
    assert hint in line
    assert printed.out == ""


def test_ctrl_c_is_quiet(capsys, monkeypatch):
    def interrupt(run):
        raise KeyboardInterrupt

    monkeypatch.setattr(Run, "finish", interrupt)
    assert main(RUN.split()) == 130
    assert capsys.readouterr() == ("", "")


def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "swarmscope", "list"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(os.name != "nt", reason="elsewhere the locale chooses")
def test_a_pipe_carries_utf_8_on_windows():
    done = subprocess.run([sys.executable, "-m", "swarmscope", "list", "布"], capture_output=True)
    assert "布".encode() in done.stderr


def test_run_and_list_need_neither_qt_nor_unicode():
    script = f"""
import sys
from swarmscope.cli.main import main
for command in ("list", "list problems ackley", "{RUN} --budget 50"):
    assert main(command.split()) == 0
assert "PySide6" not in sys.modules
"""
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
