import copy

import numpy as np
import pytest

import swarmscope as ss
from swarmscope.core.box import Box
from swarmscope.core.design import describe_design


def line(bounds, **discrete):
    return ss.Problem(sum, [bounds], variables=[ss.Variable("width", **discrete)])


@pytest.mark.parametrize(
    ("bounds", "discrete", "allowed"),
    [
        ((0, 0.3), {"step": 0.1}, [0, 0.1, 0.2, 0.3]),
        ((-0.9, 1.4), {"step": 0.5}, [-0.5, 0, 0.5, 1]),
        ((0, 10), {"choices": [7, 12, 1, 2.5]}, [1, 2.5, 7]),
    ],
)
def test_a_point_goes_to_the_nearest_allowed_value_in_the_box(bounds, discrete, allowed):
    problem = line(bounds, **discrete)
    points = problem.box.sample(np.random.default_rng(1), 200)
    nearest = [min(allowed, key=lambda value: abs(value - x)) for x in points[:, 0]]
    assert problem.snap(points)[:, 0].tolist() == nearest


def test_a_copy_with_another_box_snaps_within_that_box():
    original = line((0, 10), step=1)
    narrowed = copy.copy(original)
    narrowed.box = Box([(0, 2.7)])
    assert (original([2.6]), narrowed([2.6])) == (3, 2)


@pytest.mark.parametrize(
    ("discrete", "message"),
    [
        ({"step": 0}, "step of width"),
        ({"step": 5}, "hold no multiple of 5"),
        ({"choices": [3]}, "none of its choices"),
        ({"choices": 3}, "list of numbers"),
        ({"step": 1, "choices": [1]}, "not both"),
    ],
)
def test_a_variable_without_values_is_refused(discrete, message):
    with pytest.raises(ValueError, match=message):
        line((1, 2), **discrete)


def test_a_design_lists_snapped_variables_and_margins():
    problem = ss.Problem(
        sum,
        [(0, 9), (0, 1)],
        [lambda x: [x[0] - 5, x[0] - 3], lambda x: x[1]],
        integrality=[True, False],
        variables=[ss.Variable("teeth"), ss.Variable("plate", "in", step=0.0625)],
        constraint_names=["room", "fit"],
    )
    design = describe_design(problem, [3.2, 0.26])
    assert design.variables == (
        ("teeth", 3, "", 0, 9, "integer"),
        ("plate", 0.25, "in", 0, 1, "steps of 0.0625"),
    )
    assert design.constraints == (("room", 2, True), ("fit", 0, True), ("g3", -0.25, False))


def test_uniform_draws_give_each_allowed_value_an_equal_share():
    variables = [
        ss.Variable("whole", step=1),
        ss.Variable("stepped", step=0.5),
        ss.Variable("listed", choices=[1, 2, 100]),
        ss.Variable("free"),
    ]
    problem = ss.Problem(sum, [(0, 2), (0.1, 1.9), (0, 100), (0, 600)], variables=variables)
    draws = (np.arange(600) + 0.5) / 600
    points = problem.box.place(np.tile(draws[:, None], 4))
    for column, allowed in enumerate([(0, 1, 2), (0.5, 1, 1.5), (1, 2, 100)]):
        assert problem.snap(points)[:, column].tolist() == np.repeat(allowed, 200).tolist()
        assert (problem.box.place(draws, column) == points[:, column]).all()
    assert (points[:, 3] == draws * 600).all()
    assert not problem.box.outside(points).any()


@pytest.mark.parametrize("start_box", [None, [(0, 2)]])
def test_a_first_population_has_the_ends_as_often_as_the_middle(start_box):
    problem = ss.Problem(np.ravel, [(0, 2)], vectorized=True, integrality=[True])
    frame = next(ss.steps(problem, "random", seed=1, population=3000, start_box=start_box))
    # A count's standard deviation is sqrt(3000 * 2/9) = 26.
    assert np.bincount(frame.values.astype(int)) == pytest.approx([1000] * 3, abs=4 * 26)
