from dataclasses import replace

import numpy as np
import pytest

from swarmscope import get_problem
from swarmscope.problems import get_definition
from swarmscope.problems.choice import ProblemChoice
from swarmscope.problems.classic import FUNCTIONS
from swarmscope.problems.classic.function import Optimum
from swarmscope.problems.definition import Placement
from swarmscope.problems.transform import Folded, rotation_of


@pytest.mark.parametrize("definition", FUNCTIONS, ids=lambda definition: definition.id)
def test_moving_keeps_the_optimum_and_opens_no_better_point(definition):
    rng = np.random.default_rng(0)
    for wanted, shift, rotation in [(2, 0, None), (2, None, 0), (2, 1, 1), (5, 2, 3)]:
        dimension = definition.nearest_dimension(wanted)
        usual, moved = (
            get_problem(definition.id, dimension, *seeds) for seeds in ((), (shift, rotation))
        )
        best = moved.optimum_position
        assert moved.optimum == usual.optimum
        assert moved.values(best[None]) == usual.values(usual.optimum_position[None])
        # At every scale: an optimum on the old boundary could be beaten just beside it.
        points = (
            best
            + (moved.box.sample(rng, 4000) - best) * np.repeat([1, 1, 0.1, 1e-3], 1000)[:, None]
        )
        values = moved.values(points)
        assert values.min() >= moved.optimum - 1e-12
        if shift is not None:
            assert (values != usual.values(points)).any()


@pytest.mark.parametrize("definition", FUNCTIONS, ids=lambda definition: definition.id)
def test_moving_gives_no_nan_or_warning_in_many_variables(definition):
    dimension = definition.nearest_dimension(400)
    corner = get_problem(definition.id, dimension).box.low
    problem = get_problem(definition.id, dimension, rotation=1, optimum_at=corner)
    points = np.vstack([problem.box.high, problem.box.sample(np.random.default_rng(0), 2)])
    assert (problem.values(points) >= problem.optimum).all()


def test_a_rotation_turns_the_landscape_about_the_optimum():
    matrix = rotation_of(Placement(rotation=1), 3)
    turned, usual = get_problem("rosenbrock", 3, rotation=1), get_problem("rosenbrock", 3)
    step = np.array([0.5, -2, 1])
    assert turned(1 + step) == pytest.approx(usual(1 + matrix @ step))


def test_a_shift_is_seeded_and_fills_the_middle_of_the_box():
    first, again, other = (
        get_problem("sphere", 2000, seed, bounds=(10, 20)).optimum_position for seed in (1, 1, 2)
    )
    assert 11 <= first.min() < 11.1
    assert 18.9 < first.max() <= 19
    assert (first == again).all()
    assert (first != other).all()


def test_optimum_at_names_the_place():
    choice = ProblemChoice("rosenbrock", optimum_at=(30.0, -2.0))
    problem = choice.build()
    assert problem.optimum_position.tolist() == [30, -2]
    assert problem([29, -3]) == 1  # the usual value at the origin
    assert choice.describe() == "rosenbrock, optimum at (30, -2)"


@pytest.mark.parametrize("dimension", [1, 2, 3, 50])
@pytest.mark.parametrize("seed", range(4))
def test_rotations_are_proper(dimension, seed):
    matrix = rotation_of(Placement(rotation=seed), dimension)
    assert matrix @ matrix.T == pytest.approx(np.eye(dimension), abs=1e-14)
    assert np.linalg.det(matrix) == pytest.approx(1)


def test_rotations_favour_no_direction():
    matrices = np.array([rotation_of(Placement(rotation=seed), 3) for seed in range(1000)])
    # Each definition of a uniform rotation in 3-D is uniform on [-1, 1].
    assert np.abs(matrices.mean(axis=0)).max() < 0.08
    assert np.abs((matrices**2).mean(axis=0) - 1 / 3).max() < 0.04


def test_folding_mirrors_and_rises():
    folded = Folded(lambda x: x[:, 0], low=0, high=10, rise=100)
    assert folded(np.array([[3.0], [12], [-1], [23]])) == pytest.approx([3, 28, 11, 133])


@pytest.mark.parametrize(
    ("problem_id", "options", "optimum"),
    [
        ("sphere", {"bounds": (1, 2)}, None),
        ("sphere", {"bounds": (1, 2), "rotation": 1}, None),
        ("sphere", {"bounds": (1, 2), "shift": 1}, 0),
        ("sphere", {"bounds": [(0, 0), (-900, 900)]}, 0),
        ("schwefel", {"bounds": (-900, 900)}, None),
        ("schwefel", {"bounds": (-900, 900), "shift": 1}, 0),
        ("schwefel", {"bounds": (0, 450)}, 0),
        ("ridge", {"bounds": (-6, 6)}, None),
        ("stepint", {"bounds": (-7, 7)}, None),
        ("trid", {"dimension": 10, "bounds": (-10, 10)}, None),
    ],
)
def test_other_bounds_leave_no_false_optimum(problem_id, options, optimum):
    problem = get_problem(problem_id, **options)
    assert problem.optimum == optimum
    assert (problem.optimum_position is None) == (optimum is None)


def test_without_a_known_optimum_the_middle_of_the_range_is_moved():
    definition = replace(get_definition("sphere"), optimum=Optimum(None, None))
    problem = definition.build(2, Placement(optimum_at=(3, 4)))
    assert (problem([0, 0]), problem.optimum, problem.optimum_position) == (25, None, None)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shift": -1}, "shift must be at least 0"),
        ({"shift": True}, "shift must be a whole number"),
        ({"rotation": 0.5}, "rotation must be a whole number"),
        ({"rotation": 1, "dimension": 1001}, "at most 1000"),
        ({"dimension": 0}, "dimension must be at least 1"),
        ({"bounds": (2, 1)}, "low <= high"),
        ({"bounds": (0, np.inf)}, "finite"),
        ({"bounds": [(0, 1)] * 3}, "each of the 2 variables"),
        ({"bounds": "wide"}, "bounds must be"),
        ({"optimum_at": (0, 0), "shift": 1}, "only one"),
        ({"optimum_at": (0, 101)}, "variable 2 is 101"),
        ({"optimum_at": (0, np.nan)}, "2 finite numbers"),
        ({"optimum_at": (0,)}, "2 finite numbers"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        get_problem("sphere", **options)
