import csv
import json

import numpy as np
import pytest
from scipy.optimize import LinearConstraint

import swarmscope as ss
from swarmscope.cli.main import main
from swarmscope.core.stopping import Stopping
from swarmscope.problems.choice import ProblemChoice
from swarmscope.scenes.positions_csv import write_positions
from swarmscope.scenes.scene import Scene

RATE = ss.Variable("rate", log=True)
KERNEL = ss.Variable("kernel", choices=["linear", "rbf", None])
FILE = """
import math
import swarmscope as ss

def loss(x):
    rate, kernel = x
    return (math.log10(rate) + 4) ** 2 + (kernel != "rbf")

bounds = [(1e-6, 1), None]
variables = [ss.Variable("rate", log=True), ss.Variable("kernel", choices=["linear", "rbf"])]
"""


def loss(x):
    rate, kernel = x
    return (np.log10(rate) + 4) ** 2 + {"linear": 1, "rbf": 0, None: 2}[kernel]


def tuning(function=loss, **options):
    return ss.Problem(function, [(3e-7, 0.3), None], variables=[RATE, KERNEL], **options)


def test_decades_and_choices_have_equal_shares():
    frame = next(ss.steps(tuning(), "random", seed=1, population=3000))
    rates, kernels = frame.positions.T
    decades = np.histogram(np.log10(rates.astype(float) / 0.3), bins=6, range=(-6, 0))[0]
    assert decades == pytest.approx([500] * 6, abs=4 * 20.4)  # four binomial deviations
    counts = [list(kernels).count(each) for each in KERNEL.choices]
    assert counts == pytest.approx([1000] * 3, abs=4 * 25.8)


def test_the_result_is_what_the_objective_takes():
    problem = tuning()
    result = ss.minimize(problem, "de", budget=900, seed=1)
    assert result.x.tolist() == [pytest.approx(1e-4, rel=0.01), "rbf"]
    assert loss(result.x) == problem(result.x) == result.fun
    assert problem([[1e-4, None], [1e-3, "rbf"]]).tolist() == [2, 1]


def test_a_wall_is_the_bound_itself():
    problem = ss.Problem(lambda x: x[0] / x[1], [(3e-7, 0.3)] * 2, variables=[RATE, RATE])
    assert ss.minimize(problem, "gwo", budget=600, seed=1).x.tolist() == [3e-7, 0.3]


def test_a_log_scale_goes_with_whole_numbers():
    problem = ss.Problem(
        lambda x: abs(x[0] - 12), [(1, 10**6)], integrality=[True], variables=[RATE]
    )
    assert ss.minimize(problem, "random", budget=600, seed=1).x.tolist() == [12]


def test_marks_and_the_start_box_are_in_the_terms_of_the_bounds():
    problem = ss.Problem(sum, [(1e3, 1e9)], variables=[RATE])
    first, *later = ss.steps(problem, "pso", iterations=1, seed=1, start_box=[(1e5, 1e6)])
    assert 1e5 <= first.positions.min() < first.positions.max() <= 1e6
    assert min(mark.points.min() for frame in later for mark in frame.marks) > 1e3


def test_any_value_can_be_a_choice():
    variables = [
        ss.Variable("f", choices=[np.sin, np.cos]),
        ss.Variable("s", choices=[(1, 2), (3,)]),
    ]
    problem = ss.Problem(lambda x: x[0](0) + len(x[1]), [None, None], variables=variables)
    assert problem([np.cos, (1, 2)]) == 3
    assert ss.minimize(problem, "random", budget=60, seed=1).x.tolist() == [np.sin, (3,)]


def test_vectorized_functions_and_linear_constraints_take_named_choices():
    limit = LinearConstraint([[1, 0]], 1e-3, np.inf)
    at_once = tuning(lambda xs: [loss(x) for x in xs], constraints=limit, vectorized=True)
    results = [
        ss.minimize(p, "de", budget=900, seed=1) for p in (at_once, tuning(constraints=limit))
    ]
    assert results[0].x.tolist() == results[1].x.tolist() == [pytest.approx(1e-3, rel=0.05), "rbf"]


@pytest.mark.parametrize("algorithm", ss.algorithm_ids())
def test_x0_is_evaluated_first_and_exactly(algorithm):
    seen = []
    problem = tuning(lambda x: seen.append(x.tolist()) or loss(x))
    ss.minimize(problem, algorithm, budget=70, seed=1, x0=[0.0123, None], initial=[[0.007, "rbf"]])
    assert seen[:2] == [[0.0123, None], [0.007, "rbf"]]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ss.Problem(sum, [(0, 1)], variables=[RATE]), "rate is log-scaled.*above 0"),
        (lambda: ss.Problem(sum, [None], variables=[RATE]), "None only for a Variable with"),
        (lambda: ss.Variable("k", choices=["a", "a"]), "a different name each"),
        (lambda: ss.Variable("k", choices="abc"), "must be a list"),
        (lambda: ss.Variable("k", choices=[1, 2], log=True), "not both"),
        (lambda: ss.minimize(tuning(), "de", x0=[0.1, "poly"]), "linear, rbf or None, not poly"),
        (lambda: ss.minimize(tuning(), "de", x0=[-2, "rbf"]), "x0 must lie within"),
    ],
)
def test_mistakes_are_named(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def test_a_file_is_printed_and_exported_in_its_own_terms(tmp_path, capsys):
    path = tmp_path / "tuning.py"
    path.write_text(FILE)
    command = ["run", "--algorithm", "de", "--problem", str(path), "--budget=900", "--seed=1"]
    assert main([*command, "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["x"] == [pytest.approx(1e-4, rel=0.01), "rbf"]
    assert main(command) == 0
    assert "kernel    rbf" in capsys.readouterr().out

    scene = Scene("de", ProblemChoice(str(path)), stopping=Stopping(60))
    write_positions(scene, tmp_path / "positions.csv")
    rows = list(csv.DictReader((tmp_path / "positions.csv").read_text().splitlines()))
    assert {row["kernel"] for row in rows} == {"linear", "rbf"}
    for row in rows:
        assert float(row["value"]) == pytest.approx(loss([float(row["rate"]), row["kernel"]]))
