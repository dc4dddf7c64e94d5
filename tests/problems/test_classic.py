import math
import pickle

import numpy as np
import pytest
from scipy.optimize import differential_evolution, minimize

import swarmscope
from swarmscope import get_problem
from swarmscope.problems import get_definition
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
    ("rastrigin-noncontinuous", [1.25, -1.25, 0.25], 2 * 22.25 + 10.0625),
    ("step", [-0.5, 0.5, -0.51], 0 + 1 + 1),
    ("stepint", [-5, -5.01], 25 - 5 - 6),
    ("csendes", [0, 5e-324, 2 / math.pi], 3 * (2 / math.pi) ** 6),
    ("kowalik", [0, 0, -1, 0], math.inf),
    ("kowalik", [1, 0, -1, 0], math.inf),
    ("schwefel-2-22", [10] * 999 + [0], 9990),
    ("schwefel-2-22", [10] * 1000, math.inf),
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
    ("ackley-4", 2, "-4.590102"),
    ("ackley-4", 100, "-290.602"),
    ("ackley-4", 500, "-1457.85"),
    ("ackley-4", 1000, "-2916.92"),
    ("deb-1", 5, "-1.0"),
    ("deb-3", 5, "-1.0"),
    ("exponential", 5, "-1.0"),
    ("foxholes", 2, "0.998004"),
    ("goldstein-price", 2, "3.0"),
    ("hartmann-3", 3, "-3.86278"),
    ("hartmann-6", 6, "-3.32237"),
    ("kowalik", 4, "0.00030749"),
    ("ridge", 5, "-5.0"),
    ("schwefel-rounded", 1, "0.000012728"),
    ("shekel-5", 4, "-10.1532"),
    ("shekel-7", 4, "-10.4029"),
    ("shekel-10", 4, "-10.5364"),
    ("shubert-3", 1, "-14.83795"),
    ("shubert-4", 1, "-12.870885"),
    ("stepint", 5, "-5.0"),
    ("trid", 6, "-50.0"),
    ("trid", 10, "-210.0"),
    ("xin-she-yang-4", 5, "-1.0"),
]


@pytest.mark.parametrize(("problem_id", "point", "value"), BY_HAND)
def test_value_worked_by_hand(problem_id, point, value):
    assert get_problem(problem_id, len(point))(point) == pytest.approx(value, rel=1e-13)


@pytest.mark.parametrize(("problem_id", "dimension", "printed"), PUBLISHED)
def test_optimum_is_the_published_one(problem_id, dimension, printed):
    decimals = len(printed.partition(".")[2])
    assert f"{get_problem(problem_id, dimension).optimum:.{decimals}f}" == printed


def test_every_other_optimum_is_zero():
    others = set(IDS) - {problem_id for problem_id, _, _ in PUBLISHED}
    assert {get_problem(problem_id).optimum for problem_id in others} == {0}


@pytest.mark.parametrize("definition", FUNCTIONS, ids=IDS)
def test_neither_sampling_nor_local_search_beats_the_optimum(definition):
    for dimension in {definition.nearest_dimension(wanted) for wanted in (1, 2, 5)}:
        problem = get_problem(definition.id, dimension)
        points = problem.box.sample(np.random.default_rng(0), 2000)
        for start in (problem.optimum_position, points[problem.values(points).argmin()]):
            found = minimize(
                lambda x: definition.function(x[None])[0],
                start,
                bounds=problem.bounds,
                options={"maxfun": 150},
            )
            assert found.fun >= problem.optimum - 1e-12


@pytest.mark.slow
@pytest.mark.parametrize("definition", FUNCTIONS, ids=IDS)
@pytest.mark.parametrize("seed", [None, 1])
def test_a_global_search_does_not_beat_the_optimum(definition, seed):
    problem = get_problem(definition.id, definition.nearest_dimension(4), shift=seed, rotation=seed)
    found = differential_evolution(
        lambda x: problem.values(x.T),
        problem.bounds,
        maxiter=200,
        tol=0,
        polish=False,
        seed=0,
        updating="deferred",
        vectorized=True,
    )
    assert found.fun >= problem.optimum - 1e-12


@pytest.mark.parametrize("definition", FUNCTIONS, ids=IDS)
def test_the_optimum_is_reached_and_nothing_is_nan_up_to_1000_variables(definition):
    for dimension in {definition.nearest_dimension(wanted) for wanted in (1, 2, 7, 1000)}:
        problem = get_problem(definition.id, dimension)
        reached = problem.values(problem.optimum_position[None])[0]
        # Each of Schwefel's terms is a difference of numbers near 419, good to about 1e-13.
        assert reached == pytest.approx(problem.optimum, rel=1e-13, abs=2e-13 * dimension)
        low, high = problem.bounds.T
        rng = np.random.default_rng(0)
        corners = np.where(rng.random((2, dimension)) < 0.5, low, high)
        points = np.vstack([low, high, 0 * low, corners, problem.box.sample(rng, 3)])
        assert (problem.values(points) >= problem.optimum).all()


def test_noise_is_uniform_and_comes_from_the_run():
    problem = get_problem("noisy-quartic")
    noise = problem.noise(np.random.default_rng(0), 2000)
    assert np.sort(noise) == pytest.approx(np.linspace(0, 1, 2000), abs=0.04)
    assert 1 < problem([1, 0]) < 2
    first, again = (swarmscope.minimize(problem, "bsa", budget=90, seed=1) for _ in range(2))
    assert first.fun == again.fun > problem.values(first.x[None])[0]


@pytest.mark.parametrize(
    "definition",
    [definition for definition in FUNCTIONS if definition.separable],
    ids=lambda definition: definition.id,
)
def test_a_separable_function_is_a_sum_over_its_variables(definition):
    problem = get_problem(definition.id, 6)
    a, b = problem.box.sample(np.random.default_rng(0), 2)
    swapped = np.arange(6) % 2 == 0
    mixed = np.where([swapped, ~swapped], a, b)
    assert problem.values(mixed).sum() == pytest.approx(problem.values(np.array([a, b])).sum())


@pytest.mark.parametrize("problem_id", IDS)
def test_a_point_has_one_value_alone_in_a_batch_and_after_pickling(problem_id):
    dimension = get_definition(problem_id).nearest_dimension(31)
    for problem in (get_problem(problem_id, dimension), get_problem(problem_id, dimension, 1, 2)):
        points = problem.box.sample(np.random.default_rng(0), 9)
        copy = pickle.loads(pickle.dumps(problem))
        assert problem.values(points).tolist() == [copy.values(x[None])[0] for x in points]


def test_tiny_values_survive():
    assert get_problem("sphere", 3)([1e-90, 0, 0]) == 1e-90**2
    assert get_problem("sphere", 3, rotation=1)([1e-90, 0, 0]) / 1e-180 == pytest.approx(1)
    assert get_problem("ackley", 30)(np.zeros(30)) == 0


def test_tags():
    assert get_definition("sphere").tags(2) == ("unimodal", "separable", "optimum at the centre")
    assert get_definition("schwefel").tags(2) == ("separable",)
    assert "noisy" in get_definition("noisy-quartic").tags(2)
    assert get_definition("alpine-1").tags(2) == ("separable",)  # the origin is a corner of its box


def test_ranges_that_grow_with_the_dimension():
    assert get_problem("trid", 10).bounds[0].tolist() == [-100, 100]
    assert get_problem("ellipsoidal", 45).bounds[0].tolist() == [-100, 100]
    assert get_problem("ellipsoidal", 300).bounds[0].tolist() == [-300, 300]
    assert get_problem("ellipsoidal", 300, bounds=(-100, 100)).optimum is None
