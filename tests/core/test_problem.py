import numpy as np
import pytest

from swarmscope import Problem
from swarmscope.core.checks import InputError

SQUARE = [(-2, 2), (-2, 2)]


@pytest.mark.parametrize("vectorized", [False, True])
def test_a_point_gives_a_float_and_a_batch_an_array(vectorized):
    problem = Problem(lambda x: x.sum(axis=-1), SQUARE, vectorized=vectorized)
    assert problem([1, 0.5]) == 1.5
    assert type(problem([1, 0.5])) is float
    assert problem([[1, 1], [0, -1], [2, 2]]).tolist() == [2, -1, 4]


def test_the_violation_is_the_largest_excess():
    problem = Problem(sum, SQUARE, constraints=[lambda x: x[0] - 1, lambda x: [x[1], -5]])
    assert problem.violation([[0, -1], [1.5, 0.25], [1.5, 2]]).tolist() == [0, 0.5, 2]
    assert Problem(sum, SQUARE).violation([1, 1]) == 0


def test_integer_variables_snap_to_whole_numbers_inside_the_box():
    problem = Problem(sum, [(0.2, 3.7), (0, 1)], integrality=[True, False])
    points = np.array([[0.2, 0.3], [1.5, 0.3], [3.7, 0.3]])
    assert problem.snap(points).tolist() == [[1, 0.3], [2, 0.3], [3, 0.3]]


def test_the_error_is_the_shortfall_in_either_sense():
    assert Problem(sum, SQUARE, optimum=-4).error(-1) == 3
    assert Problem(sum, SQUARE, optimum=4, maximize=True).error(1) == 3
    assert Problem(sum, SQUARE).error(1) is None


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"function": 3}, "function must be callable"),
        ({"bounds": (0, 1)}, "pairs, one per variable"),
        ({"bounds": [(0, 1), (0,)]}, "pairs, one per variable"),
        ({"bounds": [(0, 1), (3, 2)]}, r"variable 2 has \(3, 2\)"),
        ({"bounds": [(0, np.nan)]}, "must be finite"),
        ({"constraints": [3]}, "list of functions"),
        ({"integrality": [True]}, "each of the 2 variables"),
        ({"bounds": [(0.2, 0.8)], "integrality": [True]}, "no whole number"),
    ],
)
def test_a_bad_definition_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        Problem(**{"function": sum, "bounds": SQUARE, **arguments})


@pytest.mark.parametrize(
    ("function", "vectorized", "message"),
    [
        (lambda x: None, False, "real numbers, not None"),
        (lambda x: "1", False, "real numbers"),
        (lambda x: 1j, False, "real numbers"),
        (lambda x: x, False, "one number per point, not 2.*sum of their squares"),
        (np.sum, True, "one number per row"),
    ],
)
def test_a_bad_return_value_is_explained(function, vectorized, message):
    with pytest.raises(InputError, match=message):
        Problem(function, SQUARE, vectorized=vectorized)(np.zeros((3, 2)))


def test_a_point_of_the_wrong_length_is_refused():
    with pytest.raises(InputError, match=r"x must have shape \(2,\)"):
        Problem(sum, SQUARE)([1, 2, 3])
