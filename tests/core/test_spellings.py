"""A problem means what its author meant, however its parts are spelled."""

import pickle
from decimal import Decimal

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint
from scipy.sparse import csr_array

import swarmscope as ss
from swarmscope.problems.choice import ProblemChoice

BOX = [(-5, 5), (-5, 5)]
POINTS = np.array([[0.0, 0.5], [1.0, 1.0], [3.0, 1.0]])  # their sums are 0.5, 2 and 4


def sphere(x):
    return (x**2).sum(axis=-1)


def total(x, less=0):
    return x.sum(axis=-1) - less


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize(
    ("constraints", "violations"),
    [
        (lambda x: 2 - total(x), [1.5, 0, 0]),
        ({"type": "ineq", "fun": total, "args": (2,)}, [1.5, 0, 0]),
        ([{"type": "eq", "fun": total, "args": [2], "jac": None}], [1.4999, 0, 1.9999]),
        (LinearConstraint([1, 1], 2, 3), [1.5, 0, 1]),
        (LinearConstraint(csr_array([[1, 1], [1, 0]]), [2, -np.inf], [np.inf, 1]), [1.5, 0, 2]),
        ([NonlinearConstraint(total, 2, 2)], [1.4999, 0, 1.9999]),
        (NonlinearConstraint(sphere, -np.inf, 2), [0, 0, 8]),
        (Bounds([1, 0], [2, 2]), [1, 0, 1]),
        ([lambda x: total(x) >= 2], [1, 0, 0]),
        ({"type": "ineq", "fun": lambda x: total(x) >= 2}, [1, 0, 0]),
        ({"type": "eq", "fun": lambda x: total(x) == 2}, [0.9999, 0, 0.9999]),
        (lambda x: [total(x) >= 2, total(x, 2)], [1, 0, 2]),
        (lambda x: [total(x, 3), total(x, 2), total(x, 1)], [0, 1, 3]),  # square if vectorized
        (lambda x: np.stack([total(x, 3), total(x, 2), total(x, 1)], axis=-1), [0, 1, 3]),
        (lambda x: np.ma.masked_greater(total(x, 3), 0), [0, 0, np.inf]),
        (lambda x: [np.ma.masked_greater(total(x, 3), 0) < 0, total(x, 1)], [0, 1, np.inf]),
    ],
)
def test_constraints(constraints, violations, vectorized):
    problem = ss.Problem(sphere, BOX, constraints, vectorized)
    assert problem.violation(POINTS) == pytest.approx(violations)
    assert [problem.violation(point) for point in POINTS] == pytest.approx(violations)


@pytest.mark.parametrize("holds", [lambda x: bool(total(x) >= 2), LinearConstraint([1, 1], lb=2)])
def test_a_run_ends_on_the_allowed_side(holds):
    result = ss.minimize(ss.Problem(sphere, BOX, holds), "de", budget=3000, seed=1)
    assert result.feasible
    assert 2 <= result.fun < 2.05


def test_a_problem_with_scipy_constraints_can_be_sent_to_a_process():
    constraints = [{"type": "ineq", "fun": total}, LinearConstraint([1, 1], ub=1)]
    assert pickle.loads(pickle.dumps(ss.Problem(sphere, BOX, constraints))).violation([2, 2]) == 3


@pytest.mark.parametrize(
    ("constraints", "message"),
    [
        ({"type": "leq", "fun": total}, "unknown type"),
        ({"type": "eq", "func": total}, "did you mean 'fun'"),
        ({"fun": total}, 'needs a "type"'),
        (LinearConstraint([1, 1, 1], 0, 1), "each of the 2 variables"),
        (NonlinearConstraint(total, 1, 0), "lb <= ub"),
        (NonlinearConstraint(total, [0, 0], 1), "2 limits, but 1 values"),
        ("x + y >= 2", "list of functions"),
        (lambda x: [1.0, None], r"real numbers, not \[1.0, None\]"),
    ],
)
def test_a_bad_constraint_is_explained(constraints, message):
    with pytest.raises(ValueError, match=message):
        ss.Problem(sphere, BOX, constraints).violation([0, 0])


@pytest.mark.parametrize(
    ("function", "vectorized"),
    [
        (lambda x: np.ma.masked if x[0] < 1 else total(x), False),
        (lambda x: [np.ma.masked if x[0] < 1 else Decimal(total(x))], False),
        (lambda x: np.ma.masked_less(total(x), 1), True),
        (lambda x: list(np.ma.masked_less(total(x), 1)), True),
    ],
)
def test_a_masked_value_is_no_value(function, vectorized):
    values = ss.Problem(function, BOX, vectorized=vectorized)(POINTS)
    np.testing.assert_array_equal(values, [np.nan, 2, 4])


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda x: (sphere(x), 2 * x), r"not \(.*array.*without a gradient"),
        (lambda x: {"loss": sphere(x)}, "not {'loss'.*one number"),
        (lambda x: (sphere(x), total(x)), r"one number per point, not 2: it returned \("),
        (lambda x: np.array(sphere(x) + 1j, dtype=object), "real numbers"),
    ],
)
def test_extras_beside_the_value_are_explained(function, message, vectorized):
    with pytest.raises(ValueError, match=message):
        ss.Problem(function, BOX, vectorized=vectorized)(POINTS)


READERS = [
    lambda bounds, _: ss.Problem(sphere, bounds),
    lambda bounds, dimension: ss.get_problem("sphere", dimension, bounds=bounds),
    lambda bounds, dimension: ss.formula_problem("sum(x_i^2)", bounds, dimension),
    lambda bounds, dimension: ProblemChoice.from_table(
        {"id": "sphere", "dimension": dimension, "bounds": bounds}
    ).build(),
]


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize(
    ("bounds", "pairs"),
    [
        ((np.array([-5, -5]), np.array([5, 5])), [[-5, 5], [-5, 5]]),
        ([[-5, -5], [5, 5]], [[-5, 5], [-5, 5]]),
        (([0, -5], [10, 5]), [[0, 10], [-5, 5]]),
        (([0, 1, 2], [3, 4, 5]), [[0, 3], [1, 4], [2, 5]]),
        (Bounds([0, 1], [2, 3]), [[0, 2], [1, 3]]),
        (Bounds([1, 2], [1, 2]), [[1, 1], [2, 2]]),
        ([(0, 1), (2, 3)], [[0, 1], [2, 3]]),
        ([[0, 1], [2, 3]], [[0, 1], [2, 3]]),
        (((0, 0), (2, 3)), [[0, 0], [2, 3]]),
        (np.array([[0, 1], [2, 3]]), [[0, 1], [2, 3]]),
        (([-5, 5], [-5, 5]), [[-5, 5], [-5, 5]]),
    ],
)
def test_bounds(read, bounds, pairs):
    assert read(bounds, len(pairs)).bounds.tolist() == pairs


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize(
    ("bounds", "message"),
    [
        ((np.array([0, 1]), np.array([2, 3])), r"ambiguous.*\[\(0, 2\), \(1, 3\)\] if .* lows"),
        (([0, 0], [5, 10]), "bounds are ambiguous"),
        ([(-1e308, 1e308)] * 2, "at most 1.79e308 apart, or the width overflows"),
    ],
)
def test_bad_bounds_are_explained(read, bounds, message):
    with pytest.raises(ValueError, match=message):
        read(bounds, 2)


def test_typed_ranges_are_always_pairs():
    assert ss.formula_problem("x + y", "1..1; 2..2").bounds.tolist() == [[1, 1], [2, 2]]
