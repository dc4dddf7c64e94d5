import math
import pickle

import numpy as np
import pytest
from scipy.optimize import minimize

from swarmscope import get_problem
from swarmscope.problems import get_entry
from swarmscope.problems.classic import FUNCTIONS

IDS = [function.id for function in FUNCTIONS]

BY_HAND = [
    ("sphere", [1, 2, 3], 14),
    ("rosenbrock", [2, 1, 0], 901 + 100),
    ("rastrigin", [0.5, 1], 20.25 + 1),
    ("ackley", [1, 1], 20 - 20 * math.exp(-0.2)),
    ("ackley", [0.5], 20 + math.e - 20 * math.exp(-0.1) - 1 / math.e),
    ("griewank", [0, math.pi * math.sqrt(2)], 2 + math.pi**2 / 2000),
    ("levy", [3, 5], 1 + (1 + 10 * math.cos(1) ** 2) / 4 + 1),
    ("salomon", [0.3, 0.4], 2.05),
    ("schwefel", [0, math.pi**2 / 4], 2 * 418.9828872724338 - math.pi**2 / 4),
    ("schwefel-2-26", [-(math.pi**2) / 4], math.pi**2 / 4),
    ("styblinski-tang", [1, 2], -5 - 19),
    ("michalewicz", [math.pi / 2, math.pi / 2], -(2**-10) - 1),
    ("himmelblau", [1, 2], 64 + 4),
    ("six-hump-camel", [1, 2], 1.9 + 1 / 3 + 2 + 48),
    ("beale", [1, 2], 2.5**2 + 5.25**2 + 9.625**2),
    ("easom", [math.pi, 0], math.exp(-(math.pi**2))),
]

PUBLISHED = [  # to the digits printed
    ("schwefel-2-26", 30, "-12569.487"),
    ("styblinski-tang", 1, "-39.1661657"),
    ("six-hump-camel", 2, "-1.031628"),
    ("easom", 2, "-1.0"),
    ("michalewicz", 2, "-1.8013"),
    ("michalewicz", 10, "-9.66015"),
    ("michalewicz", 100, "-99.620"),
    ("michalewicz", 500, "-499.617"),
    ("michalewicz", 1000, "-999.616"),
]


@pytest.mark.parametrize(("problem_id", "point", "value"), BY_HAND)
def test_value_worked_by_hand(problem_id, point, value):
    assert get_problem(problem_id, len(point))(point) == pytest.approx(value, rel=1e-13)


@pytest.mark.parametrize(("problem_id", "dimension", "printed"), PUBLISHED)
def test_optimum_is_the_published_one(problem_id, dimension, printed):
    decimals = len(printed.partition(".")[2])
    assert f"{get_problem(problem_id, dimension).optimum:.{decimals}f}" == printed


@pytest.mark.parametrize("problem_id", IDS)
@pytest.mark.parametrize("wanted", [1, 2, 7])
def test_neither_sampling_nor_local_search_beats_the_optimum(problem_id, wanted):
    problem = get_problem(problem_id, get_entry(problem_id).nearest_dimension(wanted))
    assert problem(problem.optimum_position) == pytest.approx(problem.optimum, abs=1e-12)
    points = problem.box.sample(np.random.default_rng(0), 5000)
    for start in (problem.optimum_position, points[problem(points).argmin()]):
        assert minimize(problem, start, bounds=problem.bounds).fun >= problem.optimum - 1e-12


@pytest.mark.parametrize("problem_id", IDS)
def test_a_point_has_one_value_alone_in_a_batch_and_after_pickling(problem_id):
    dimension = get_entry(problem_id).nearest_dimension(31)
    for problem in (get_problem(problem_id, dimension), get_problem(problem_id, dimension, 1, 2)):
        points = problem.box.sample(np.random.default_rng(0), 9)
        copy = pickle.loads(pickle.dumps(problem))
        assert problem(points).tolist() == [copy(point) for point in points]


def test_tiny_values_survive():
    assert get_problem("sphere", 3)([1e-90, 0, 0]) == 1e-90**2
    assert get_problem("sphere", 3, rotation=1)([1e-90, 0, 0]) / 1e-180 == pytest.approx(1)
    assert get_problem("ackley", 30)(np.zeros(30)) == 0


def test_tags():
    assert get_entry("sphere").tags(2) == ("unimodal", "separable", "optimum at the centre")
    assert get_entry("schwefel").tags(2) == ("separable",)
