"""points.csv and probes.toml come from an independent program."""

import csv
import tomllib
from itertools import product
from pathlib import Path

import numpy as np
import pytest

import swarmscope as ss
from swarmscope.core.design import describe_design
from swarmscope.problems import get_definition
from swarmscope.problems.engineering import DESIGNS
from swarmscope.study.papers import papers

HERE = Path(__file__).parent
POINTS = list(csv.DictReader((HERE / "points.csv").read_text(encoding="utf-8").splitlines()))
PROBES = tomllib.loads((HERE / "probes.toml").read_text(encoding="utf-8"))
IDS = [design.id for design in DESIGNS]
QUICK = [("welded-beam", "shade"), ("pressure-vessel-stepped", "de")]


@pytest.mark.parametrize("row", POINTS, ids=lambda row: row["problem"])
def test_cost_and_violation_match_the_reference(row):
    problem, x = ss.get_problem(row["problem"]), np.array(row["x"].split(), dtype=float)
    assert problem(x) == pytest.approx(float(row["objective"]), rel=1e-10)
    assert problem.violation(x) == pytest.approx(float(row["max_violation"]), rel=1e-10, abs=1e-8)


@pytest.mark.parametrize("design", IDS)
def test_every_constraint_matches_the_probe_and_has_a_name(design):
    problem, probe = ss.get_problem(design), PROBES[design]
    constraints = describe_design(problem, probe["x"]).constraints
    assert problem(probe["x"]) == pytest.approx(probe["cost"], rel=1e-6)
    assert [-each.margin for each in constraints] == pytest.approx(probe["g"], rel=1e-6)
    assert tuple(each.name for each in constraints) == problem.constraint_names


@pytest.mark.parametrize("design", IDS)
def test_the_best_design_is_feasible_and_has_the_best_known_cost(design):
    problem = ss.get_problem(design)
    assert not problem.box.outside(problem.optimum_position).any()
    assert problem.violation(problem.optimum_position) == 0
    assert problem(problem.optimum_position) == pytest.approx(problem.optimum, rel=2e-9)


def test_of_cobsas_designs_only_the_i_beam_is_feasible():
    for design, claim in papers()["cobsa"].designs.items():
        problem = ss.get_problem(design)
        assert (problem.violation(claim.design) == 0) == (design == "i-beam")
        cost = 19.6434697 if design == "car-side-impact" else claim.cost
        assert problem(claim.design) == pytest.approx(cost, abs=1e-7)


def test_discrete_variables_snap():
    car = ss.get_problem("car-side-impact").snap(np.array([[1.0] * 7 + [0.268, 0.269, 0.3, 0.3]]))
    assert car[0, 7:].tolist() == [0.192, 0.345, 0.3, 0.3]
    vessel = ss.get_problem("pressure-vessel-stepped").snap(np.array([[0.8, 0.45, 42.1, 99.9]]))
    assert vessel.tolist() == [[0.8125, 0.4375, 42.1, 99.9]]
    discrete = [design for design in IDS if "discrete" in get_definition(design).tags(2)]
    assert discrete == ["speed-reducer", "car-side-impact", "pressure-vessel-stepped"]


def test_a_division_by_zero_is_a_violation_without_a_warning():
    assert ss.get_problem("three-bar-truss").violation([0, 0]) == np.inf
    assert ss.get_problem("spring").violation([0.5, 0.5, 5]) == np.inf


def test_other_bounds_have_no_known_best():
    assert ss.get_problem("three-bar-truss", bounds=(0, 1)).optimum is not None
    assert ss.get_problem("three-bar-truss", bounds=(0, 0.5)).optimum is None


@pytest.mark.parametrize(
    ("design", "algorithm"),
    [
        pytest.param(*pair, marks=[] if pair in QUICK else pytest.mark.slow)
        for pair in product(IDS, ["de", "shade"])
    ],
)
def test_the_strong_rivals_come_within_one_percent(design, algorithm):
    problem = ss.get_problem(design)
    results = [ss.minimize(problem, algorithm, budget=30_000, seed=seed) for seed in range(1, 6)]
    costs = [result.fun for result in results]
    assert all(result.feasible for result in results)
    assert np.median(costs) <= 1.01 * problem.optimum
    assert min(costs) >= (1 - 1e-9) * problem.optimum
