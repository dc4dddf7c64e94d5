"""`args`, `x0` and `callback`, and the constrained problems that SciPy tests its own DE on.

Those are nine from the CEC 2006 report (Liang and others), with the optima that SciPy lists.
"""

from dataclasses import dataclass

import numpy as np
import pytest
from numpy import inf, pi, sin
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, rosen
from scipy.sparse import csr_array

import swarmscope as ss
from swarmscope.authoring import Optimizer, Parameters, Phase, parameter

SPHERE = ss.get_problem("sphere")


def g01():
    matrix = np.zeros((9, 13))
    for i, (one, other) in enumerate([(0, 1), (0, 2), (1, 2)]):
        matrix[i, [one, other, 9 + one, 9 + other]] = 2, 2, 1, 1
        matrix[3 + i, [i, 9 + i]] = -8, 1
        matrix[6 + i, [3 + 2 * i, 4 + 2 * i, 9 + i]] = -2, -1, 1
    return ss.Problem(
        lambda x: 5 * x[:4] @ (1 - x[:4]) - x[4:].sum(),
        Bounds(0, [1] * 9 + [100] * 3 + [1]),
        LinearConstraint(csr_array(matrix), ub=[10] * 3 + [0] * 6),
        optimum=-15,
    )


def g04():
    def limited(x):
        a, b, c, d, e = x
        return (
            85.334407 + 0.0056858 * b * e + 0.0006262 * a * d - 0.0022053 * c * e,
            80.51249 + 0.0071317 * b * e + 0.0029955 * a * b + 0.0021813 * c * c,
            9.300961 + 0.0047026 * c * e + 0.0012547 * a * c + 0.0019085 * c * d,
        )

    return ss.Problem(
        lambda x: 5.3578547 * x[2] ** 2 + x[0] * (0.8356891 * x[4] + 37.293239) - 40792.141,
        Bounds([78, 33, 27, 27, 27], [102, 45, 45, 45, 45]),
        NonlinearConstraint(limited, [0, 90, 20], [92, 110, 25]),
        optimum=-30665.537578,
    )


def g05():
    def balances(x):
        a, b, c, d = x
        sines = sin(np.array([[-c, -d], [c, c - d], [d, d - c]]) - 0.25)
        return 1000 * sines.sum(axis=1) + (894.8 - a, 894.8 - b, 1294.8)

    return ss.Problem(
        lambda x: 3 * x[0] + 2 * x[1] + 1e-6 * (x[0] ** 3 + 2 / 3 * x[1] ** 3),
        [(0, 1200)] * 2 + [(-0.55, 0.55)] * 2,
        [LinearConstraint([0, 0, 1, -1], -0.55, 0.55), NonlinearConstraint(balances, -1e-3, 1e-3)],
        optimum=5126.4981,
    )


def g06():
    return ss.Problem(
        lambda x: ((x - (10, 20)) ** 3).sum(),
        [(13, 100), (0, 100)],
        NonlinearConstraint(
            lambda x: ((x - [(5, 5), (6, 5)]) ** 2).sum(axis=1), [100, -inf], [inf, 82.81]
        ),
        optimum=-6961.814744,
    )


def g07():
    def cost(x):
        squares = (x[2:] - (10, 5, 3, 1, 0, 11, 10, 7)) ** 2 @ (1, 4, 1, 2, 5, 7, 2, 1)
        return x[0] * (x[0] + x[1] - 14) + x[1] * (x[1] - 16) + squares + 45

    def limited(x):
        a, b, c, d, e, f, _, _, i, j = x
        return (
            3 * (a - 2) ** 2 + 4 * (b - 3) ** 2 + 2 * c * c - 7 * d,
            5 * a * a + 8 * b + (c - 6) ** 2 - 2 * d,
            a * a + 2 * (b - 2) ** 2 - 2 * a * b + 14 * e - 6 * f,
            (a - 8) ** 2 / 2 + 2 * (b - 4) ** 2 + 3 * e * e - f,
            6 * b - 3 * a + 12 * (i - 8) ** 2 - 7 * j,
        )

    matrix = np.zeros((3, 10))
    matrix[:, [0, 1, 6, 7, 8, 9]] = (
        (4, 5, -3, 9, 0, 0),
        (10, -8, -17, 2, 0, 0),
        (-8, 2, 0, 0, 5, -2),
    )
    limits = LinearConstraint(matrix, ub=[105, 0, 12])
    curved = NonlinearConstraint(limited, -inf, [120, 40, 0, 30, 0])
    return ss.Problem(cost, [(-10, 10)] * 10, (limits, curved), optimum=24.3062091)


def g08():
    return ss.Problem(
        lambda x: -(sin(2 * pi * x[0]) ** 3) * sin(2 * pi * x[1]) / x[0] ** 3 / x.sum(),
        [(0, 10)] * 2,
        NonlinearConstraint(lambda x: (x[1] - x[0] ** 2, x[0] - (x[1] - 4) ** 2), 1, inf),
        optimum=-0.095825,
    )


def g09():
    def cost(x):
        powers = (x - (10, 12, 0, 11, 0, 0, 0)) ** (2, 2, 4, 2, 6, 2, 4) @ (1, 5, 1, 3, 10, 7, 1)
        return powers - 4 * x[5] * x[6] - 10 * x[5] - 8 * x[6]

    def limited(x):
        a, b, c, d, e, f, g = x
        return (
            2 * a * a + 3 * b**4 + c + 4 * d * d + 5 * e,
            7 * a + 3 * b + 10 * c * c + d - e,
            23 * a + b * b + 6 * f * f - 8 * g,
            4 * a * a + b * b - 3 * a * b + 2 * c * c + 5 * f - 11 * g,
        )

    limits = NonlinearConstraint(limited, -inf, [127, 282, 196, 0])
    return ss.Problem(cost, [(-10, 10)] * 7, limits, optimum=680.63006)


def g10():
    def limited(x):
        a, b, c, d, e, f, g, h = x
        return a * (f - 100) - 833.33252 * d, b * (g - d) - 1250 * (e - d), c * (h - e) + 2500 * e

    matrix = np.pad([(1, 0, 1, 0, 0), (-1, 1, 0, 1, 0), (0, -1, 0, 0, 1)], [(0, 0), (3, 0)])
    return ss.Problem(
        lambda x: x[:3].sum(),
        Bounds([100, 1000, 1000] + [10] * 5, [10_000] * 3 + [1000] * 5),
        [
            LinearConstraint(matrix, ub=[400, 400, 100]),
            NonlinearConstraint(limited, [-83333.333, 0, 1_250_000], inf),
        ],
        optimum=7049.248,
    )


def g11():
    return ss.Problem(
        lambda x: x[0] ** 2 + (x[1] - 1) ** 2,
        [(-1, 1)] * 2,
        {"type": "eq", "fun": lambda x, power: x[1] - x[0] ** power, "args": (2,)},
        tolerance=1e-3,
        optimum=0.749,  # 0.75 on the curve itself, less the tolerance
    )


@pytest.mark.parametrize(
    ("make", "budget"),
    [(g06, 6000), (g08, 2000)]
    + [
        pytest.param(g, 100_000, marks=pytest.mark.slow)
        for g in (g01, g04, g05, g07, g09, g10, g11)
    ],
)
def test_the_known_optimum_is_reached(make, budget):
    problem = make()
    result = ss.minimize(problem, "lshade", budget=budget, seed=1)
    assert result.feasible
    assert result.fun == pytest.approx(problem.optimum, rel=1e-3)


def test_an_impossible_constraint_gives_the_least_violating_point():
    problem = ss.Problem(rosen, Bounds([0, 0], [2, 2]), NonlinearConstraint(sum, -inf, -1))
    result = ss.minimize(problem, "de", budget=6000, seed=1)
    assert (result.feasible, result.violation) == (False, pytest.approx(1, abs=1e-3))


@pytest.mark.parametrize("args", [(2, 3), [2, 3]])
def test_args_go_to_the_objective_alone(args):
    constraints = [
        lambda x: x[0] - 9,
        NonlinearConstraint(lambda x: x[0], 0, 9),
        {"type": "ineq", "fun": lambda x, most: most - x[0], "args": (1,)},
    ]
    problem = ss.Problem(lambda x, a, b: a * x[0] + b, [(0, 9)], constraints, args=args)
    assert (problem([5]), problem.violation([5])) == (13, 4)


def test_a_lone_array_is_one_argument():
    assert ss.Problem(np.dot, [(0, 9)] * 2, args=np.array([2, 3]))([1, 1]) == 5


@pytest.mark.parametrize("x0", [[1], [[1, 1], [2, 2]], [1, 1e9], [1, np.nan], "here"])
def test_a_bad_x0_is_named(x0):
    with pytest.raises(ValueError, match="x0 must"):
        ss.minimize(SPHERE, "de", x0=x0)


def test_the_callback_sees_each_iteration_and_leaves_the_run_alone():
    noisy, seen = ss.Problem(lambda x: x @ x + np.random.rand(), [(-1, 1)]), []  # noqa: NPY002

    def note(result):
        seen.append((result.nit, result.nfev, result.fun))
        return np.random.rand()  # noqa: NPY002

    ss.minimize(noisy, "de", iterations=3, seed=1, callback=note)
    plain = [ss.minimize(noisy, "de", iterations=count, seed=1) for count in (1, 2, 3)]
    assert seen == [(each.nit, each.nfev, each.fun) for each in plain]


@pytest.mark.parametrize("callback", [lambda r: r.nit == 2, lambda r: next(iter(range(2 - r.nit)))])
def test_the_callback_stops_the_run(callback):
    result = ss.minimize(SPHERE, "de", seed=1, population=10, callback=callback)
    assert (result.nit, result.nfev, result.message) == (2, 30, "stopped by the callback")


def test_an_algorithm_keeps_its_own_parameters_of_these_names():
    @dataclass(frozen=True)
    class Settings(Parameters):
        x0: float = parameter(0.0, 0, 9, "")
        callback: int = parameter(0, 0, 9, "")
        workers: int = parameter(0, 0, 9, "")

    class Colony(Optimizer[Settings]):
        def iterate(self):
            seen.append(self.parameters)
            self.evaluate(self.swarm.positions)
            yield Phase("rest", "")

    seen = []
    ss.minimize(SPHERE, Colony, iterations=1, x0=1.5, callback=2, workers=0)
    assert seen[-1] == Settings(x0=1.5, callback=2, workers=0)
