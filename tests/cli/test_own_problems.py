import json
import shlex

import pytest

from swarmscope.cli.main import main

FAILING = """import os
print("loading")
bounds = [(-1, 1)] * 2
calls = []
def cost(x):
    os.write(1, b"working ")
    calls.append(x)
    if len(calls) == 8:
        raise {}
    return -len(calls)
"""


def run(options):
    return main(shlex.split(f"run --algorithm de --budget 2000 {options}"))


def test_a_formula_with_everything(capsys):
    options = "--formula -x^2-y^2 --maximize --bounds -5,5 --constraint -x-y<=-2.5 --integer x"
    assert run(f"{options} --json") == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["x"] == pytest.approx([1, 1.5], abs=1e-3)
    assert printed["fun"] == pytest.approx(-3.25, abs=1e-3)


def test_an_infeasible_result_is_marked(capsys):
    assert run("--formula x --bounds 0..1 --constraint x>=3") == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "(INFEASIBLE)" in printed
    assert printed.endswith("-2 VIOLATED")


def test_the_penalty_reaches_the_run(capsys):
    found = []
    for options in ("", "--constraint-handling static --penalty 1e-6"):
        assert run(f"--formula x --constraint x>=3 --json {options}") == 0
        found.append(json.loads(capsys.readouterr().out)["fun"])
    assert found[0] == pytest.approx(3, abs=1e-3)
    assert found[1] != found[0]


@pytest.mark.parametrize(
    ("exception", "status"), [("OSError('no')", 2), ("KeyboardInterrupt", 130)]
)
def test_the_best_so_far_outlives_the_run(exception, status, tmp_path, capfd):
    file = tmp_path / "own.py"
    file.write_text(FAILING.format(exception))
    assert run(f"--problem '{file}:cost' --json") == status
    printed = capfd.readouterr()
    assert json.loads(printed.out).items() >= {"fun": -7, "nfev": 7}.items()
    assert ("own.py, line 9: no (OSError) in `raise" in printed.err) == (status == 2)


@pytest.mark.parametrize(
    ("options", "hint"),
    [
        ("--formula x+*y", "formula, column 3"),
        ("--formula x --shift 1", "shift does not apply"),
        ("--problem sphere --maximize", "goes with --formula"),
        ("--formula x --constraint-handling deth", "death"),
        ("--problem no/such.py:f", "cannot open"),
    ],
)
def test_a_mistake_is_one_line(options, hint, capsys):
    assert run(options) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert hint in line


def test_suites_are_listed(capsys):
    assert main(["list", "suites", "bis"]) == 0
    assert "bounds -32.768 to 32.768" in capsys.readouterr().out
