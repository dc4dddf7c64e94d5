import csv

import pytest

import swarmscope as ss
from swarmscope.core.checks import InputError
from swarmscope.core.stopping import Stopping
from swarmscope.problems.choice import ProblemChoice
from swarmscope.scenes.positions_csv import write_positions
from swarmscope.scenes.scene import Scene


def rows_of(path, algorithm, choice):
    write_positions(Scene(algorithm, choice, {"population": 10}, Stopping(iterations=4), 2), path)
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_each_iteration_ends_as_it_does_in_steps(tmp_path):
    rows = rows_of(tmp_path / "a.csv", "border-collie", ProblemChoice("levy", 2))
    assert list(rows[0]) == ["iteration", "evaluations", "agent", "role", "value", "x1", "x2"]
    frames = ss.steps(ss.get_problem("levy"), "border-collie", iterations=4, seed=2, population=10)
    expected = {
        (frame.iteration, agent): (role, value, *position)
        for frame in frames
        for agent, role, value, position in zip(
            frame.identities, frame.roles, frame.values, frame.positions, strict=True
        )
    }
    assert len(rows) == 50
    for row in rows:
        numbers = (float(row[name]) for name in ("value", "x1", "x2"))
        assert (row["role"], *numbers) == expected[int(row["iteration"]), int(row["agent"])]


def test_a_constrained_problem_tells_what_is_feasible(tmp_path):
    choice = ProblemChoice.from_table({"formula": "x^2 + y^2", "constraints": ["x >= 1"]})
    rows = rows_of(tmp_path / "a.csv", "de", choice)
    assert {row["feasible"] for row in rows} == {"True", "False"}
    for row in rows:
        x = float(list(row.values())[-2])
        assert (row["feasible"], float(row["violation"])) == (str(x >= 1), max(1 - x, 0))


def test_a_failing_run_leaves_the_old_file(tmp_path):
    code, path = tmp_path / "f.py", tmp_path / "a.csv"
    code.write_text("bounds = [(0, 1)]\nleft = [1] * 25\ndef cost(x): return left.pop()\n")
    path.write_text("mine")
    with pytest.raises(InputError, match=r"the run stopped.*pop from empty"):
        rows_of(path, "de", ProblemChoice(str(code)))
    assert path.read_text() == "mine"
    assert len(list(tmp_path.iterdir())) == 2
