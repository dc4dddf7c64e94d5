"""Each vectorized function against a plain loop over its formula as the papers print it."""

from itertools import pairwise, product
from math import copysign, cos, e, exp, floor, hypot, pi, prod, sin, sqrt

import numpy as np
import pytest

from swarmscope import get_problem
from swarmscope.problems.classic import FUNCTIONS


def each(term):
    """The sum of term(i, xᵢ)."""
    return lambda x: sum(term(i, v) for i, v in enumerate(x, 1))


def neighbours(term):
    """The sum of term(xᵢ, xᵢ₊₁)."""
    return lambda x: sum(term(a, b) for a, b in pairwise(x))


def table(text):
    return [[float(number) for number in row.split()] for row in text.split(";")]


squares = each(lambda i, v: v**2)
sizes = each(lambda i, v: abs(v))
rastrigin = each(lambda i, v: v**2 - 10 * cos(2 * pi * v) + 10)
schwefel = each(lambda i, v: -v * sin(sqrt(abs(v))))
chain = neighbours(lambda a, b: (a - 1) ** 2 * (1 + sin(3 * pi * b) ** 2))


def u(x, a):
    return sum(100 * (v - a) ** 4 if v > a else 100 * (-v - a) ** 4 if v < -a else 0 for v in x)


def ackley(x):
    ripples = sum(cos(2 * pi * v) for v in x)
    return -20 * exp(-0.2 * sqrt(squares(x) / len(x))) - exp(ripples / len(x)) + 20 + e


def griewank(x, divisor):
    return 1 + squares(x) / divisor - prod(cos(v / sqrt(i)) for i, v in enumerate(x, 1))


def zakharov(x):
    s = sum(0.5 * i * v for i, v in enumerate(x, 1))
    return squares(x) + s**2 + s**4


def powell(x):
    blocks = (x[start : start + 4] for start in range(0, len(x) - 3, 4))
    return sum(
        (a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4
        for a, b, c, d in blocks
    )


def levy(x):
    w = [1 + (v - 1) / 4 for v in x]
    middle = sum((v - 1) ** 2 * (1 + 10 * sin(pi * v + 1) ** 2) for v in w[:-1])
    return sin(pi * w[0]) ** 2 + middle + (w[-1] - 1) ** 2 * (1 + sin(2 * pi * w[-1]) ** 2)


def penalized_1(x):
    y = [1 + (v + 1) / 4 for v in x]
    middle = sum((a - 1) ** 2 * (1 + 10 * sin(pi * b) ** 2) for a, b in pairwise(y))
    return pi / len(x) * (10 * sin(pi * y[0]) ** 2 + middle + (y[-1] - 1) ** 2) + u(x, 10)


def penalized_2(x):
    last = (x[-1] - 1) ** 2 * (1 + sin(2 * pi * x[-1]) ** 2)
    return 0.1 * (sin(3 * pi * x[0]) ** 2 + chain(x) + last) + u(x, 5)


def weierstrass(x):
    waves = sum(0.5**k * cos(2 * pi * 3**k * (v + 0.5)) for v in x for k in range(21))
    return waves - len(x) * sum(0.5**k * cos(pi * 3**k) for k in range(21))


def schaffer_f7(x):
    s = [hypot(a, b) for a, b in pairwise(x)]
    return (sum(sqrt(v) * (sin(50 * v**0.2) + 1) for v in s) / (len(x) - 1)) ** 2


def xin_she_yang_4(x):
    well = sum(sin(v) ** 2 for v in x) - exp(-squares(x))
    return well * exp(-sum(sin(sqrt(abs(v))) ** 2 for v in x))


def goldstein_price(x):
    a, b = x
    first = 19 - 14 * a + 3 * a**2 - 14 * b + 6 * a * b + 3 * b**2
    second = 18 - 32 * a + 12 * a**2 + 48 * b - 36 * a * b + 27 * b**2
    return (1 + (a + b + 1) ** 2 * first) * (30 + (2 * a - 3 * b) ** 2 * second)


def foxholes(x):
    holes = enumerate(product((-32, -16, 0, 16, 32), repeat=2), 1)
    return 1 / (1 / 500 + sum(1 / (j + (x[0] - p) ** 6 + (x[1] - q) ** 6) for j, (q, p) in holes))


def kowalik(x):
    rates = (0.1957, 0.1947, 0.1735, 0.16, 0.0844, 0.0627, 0.0456, 0.0342, 0.0323, 0.0235, 0.0246)
    inverses = (1 / v for v in (0.25, 0.5, 1, 2, 4, 6, 8, 10, 12, 14, 16))
    return sum(
        (a - x[0] * (b**2 + b * x[1]) / (b**2 + b * x[2] + x[3])) ** 2
        for a, b in zip(rates, inverses, strict=True)
    )


def hartmann(steepness, centres):
    wells = list(zip((1, 1.2, 3, 3.2), table(steepness), table(centres), strict=True))
    return lambda x: (
        -sum(c * exp(-sum(a[j] * (v - p[j]) ** 2 for j, v in enumerate(x))) for c, a, p in wells)
    )


def shekel(count):
    wells = table(
        "4 4 4 4 .1; 1 1 1 1 .2; 8 8 8 8 .2; 6 6 6 6 .4; 3 7 3 7 .4; 2 9 2 9 .6; 5 5 3 3 .3;"
        "8 1 8 1 .7; 6 2 6 2 .5; 7 3.6 7 3.6 .5"
    )[:count]
    return lambda x: -sum(1 / (sum((v - s[j]) ** 2 for j, v in enumerate(x)) + s[4]) for s in wells)


LOOPS = {
    "sphere": squares,
    "step-no-floor": each(lambda i, v: (v + 0.5) ** 2),
    "ellipsoidal": each(lambda i, v: (v - i) ** 2),
    "sum-squares": each(lambda i, v: i * v**2),
    "schwefel-1-2-separable": lambda x: sum(squares(x[: i + 1]) for i in range(len(x))),
    "elliptic": lambda x: sum(1e6 ** (i / (len(x) - 1)) * v**2 for i, v in enumerate(x)),
    "tablet": lambda x: 1e6 * x[0] ** 2 + squares(x[1:]),
    "cigar-1e4": lambda x: x[0] ** 2 + 1e4 * squares(x[1:]),
    "cigar-1e5": lambda x: x[0] ** 2 + 1e5 * squares(x[1:]),
    "quartic": each(lambda i, v: i * v**4),
    "noisy-quartic": each(lambda i, v: i * v**4),
    "schumer-steiglitz": each(lambda i, v: v**4),
    "schwefel-2-23": each(lambda i, v: v**10),
    "different-powers": each(lambda i, v: abs(v) ** (i + 1)),
    "chung-reynolds": lambda x: squares(x) ** 2,
    "exponential": lambda x: -exp(-squares(x) / 2),
    "exponential-zero": lambda x: 1 - exp(-squares(x) / 2),
    "rosenbrock": neighbours(lambda a, b: 100 * (b - a**2) ** 2 + (a - 1) ** 2),
    "schwefel-1-2": lambda x: sum(sum(x[: i + 1]) ** 2 for i in range(len(x))),
    "zakharov": zakharov,
    "trid": lambda x: sum((v - 1) ** 2 for v in x) - sum(a * b for a, b in pairwise(x)),
    "dixon-price": lambda x: (
        (x[0] - 1) ** 2 + sum(i * (2 * b**2 - a) ** 2 for i, (a, b) in enumerate(pairwise(x), 2))
    ),
    "powell": powell,
    "brown": neighbours(lambda a, b: (a**2) ** (b**2 + 1) + (b**2) ** (a**2 + 1)),
    "schwefel-2-20": sizes,
    "schwefel-2-21": lambda x: max(map(abs, x)),
    "schwefel-2-22": lambda x: sizes(x) + prod(map(abs, x)),
    "ridge": lambda x: x[0] + hypot(*x[1:]),
    "happy-cat": lambda x: (
        ((squares(x) - len(x)) ** 2) ** (1 / 8) + (squares(x) / 2 + sum(x)) / len(x) + 0.5
    ),
    "alpine-1": each(lambda i, v: abs(v * sin(v) + 0.1 * v)),
    "quintic": each(lambda i, v: abs(v**5 - 3 * v**4 + 4 * v**3 + 2 * v**2 - 10 * v - 4)),
    "step": each(lambda i, v: floor(v + 0.5) ** 2),
    "step-abs": each(lambda i, v: floor(abs(v))),
    "stepint": lambda x: 25 + sum(map(floor, x)),
    "rastrigin": rastrigin,
    "rastrigin-noncontinuous": lambda x: rastrigin(
        [v if abs(v) < 0.5 else copysign(int(abs(2 * v) + 0.5), v) / 2 for v in x]
    ),
    "ackley": ackley,
    "ackley-4": neighbours(lambda a, b: exp(-0.2) * hypot(a, b) + 3 * (cos(2 * a) + sin(2 * b))),
    "griewank": lambda x: griewank(x, 4000),
    "griewank-200": lambda x: griewank(x, 200),
    "salomon": lambda x: 1 - cos(2 * pi * hypot(*x)) + 0.1 * hypot(*x),
    "cosine-mixture": each(lambda i, v: 0.1 + v**2 - 0.1 * cos(5 * pi * v)),
    "weierstrass": weierstrass,
    "schaffer-f7": schaffer_f7,
    "csendes": each(lambda i, v: v**6 * (2 + sin(1 / v))),
    "levy": levy,
    "levy-abs": lambda x: (
        sin(3 * pi * x[0]) ** 2 + chain(x) + abs(x[-1] - 1) * (1 + sin(3 * pi * x[-1]) ** 2)
    ),
    "penalized-1": penalized_1,
    "penalized-2": penalized_2,
    "schwefel": lambda x: 418.9828872724338 * len(x) + schwefel(x),
    "schwefel-rounded": lambda x: 418.9829 * len(x) + schwefel(x),
    "schwefel-2-26": schwefel,
    "styblinski-tang": each(lambda i, v: (v**4 - 16 * v**2 + 5 * v) / 2),
    "michalewicz": each(lambda i, v: -sin(v) * sin(i * v**2 / pi) ** 20),
    "qing": each(lambda i, v: (v**2 - i) ** 2),
    "shubert-3": each(lambda i, v: sum(j * sin((j + 1) * v + j) for j in range(1, 6))),
    "shubert-4": each(lambda i, v: sum(j * cos((j + 1) * v + j) for j in range(1, 6))),
    "deb-1": lambda x: -sum(sin(5 * pi * v) ** 6 for v in x) / len(x),
    "deb-3": lambda x: -sum(sin(5 * pi * (v**0.75 - 0.05)) ** 6 for v in x) / len(x),
    "xin-she-yang-2": lambda x: sizes(x) * exp(-sum(sin(v**2) for v in x)),
    "xin-she-yang-4": xin_she_yang_4,
    "himmelblau": lambda x: (x[0] ** 2 + x[1] - 11) ** 2 + (x[0] + x[1] ** 2 - 7) ** 2,
    "six-hump-camel": neighbours(
        lambda a, b: 4 * a**2 - 2.1 * a**4 + a**6 / 3 + a * b - 4 * b**2 + 4 * b**4
    ),
    "beale": lambda x: sum(
        (c - x[0] * (1 - x[1] ** k)) ** 2 for k, c in enumerate((1.5, 2.25, 2.625), 1)
    ),
    "easom": neighbours(lambda a, b: -cos(a) * cos(b) * exp(-((a - pi) ** 2) - (b - pi) ** 2)),
    "goldstein-price": goldstein_price,
    "schaffer-2": neighbours(
        lambda a, b: 0.5 + (sin(a**2 - b**2) ** 2 - 0.5) / (1 + 0.001 * (a**2 + b**2)) ** 2
    ),
    "foxholes": foxholes,
    "kowalik": kowalik,
    "hartmann-3": hartmann(
        "3 10 30; .1 10 35; 3 10 30; .1 10 35",
        ".3689 .117 .2673; .4699 .4387 .747; .1091 .8732 .5547; .03815 .5743 .8828",
    ),
    "hartmann-6": hartmann(
        "10 3 17 3.5 1.7 8; .05 10 17 .1 8 14; 3 3.5 1.7 10 17 8; 17 8 .05 10 .1 14",
        ".1312 .1696 .5569 .0124 .8283 .5886; .2329 .4135 .8307 .3736 .1004 .9991;"
        ".2348 .1451 .3522 .2883 .3047 .665; .4047 .8828 .8732 .5743 .1091 .0381",
    ),
    "shekel-5": shekel(5),
    "shekel-7": shekel(7),
    "shekel-10": shekel(10),
}


@pytest.mark.parametrize("definition", FUNCTIONS, ids=lambda definition: definition.id)
def test_values_match_a_plain_loop(definition):
    for dimension in {definition.nearest_dimension(wanted) for wanted in (1, 9, 101)}:
        problem = get_problem(definition.id, dimension)
        far = problem.box.sample(np.random.default_rng(0), 3)
        # Far out, one large term can hide a wrong small one.
        points = np.vstack([far, 0.99 * problem.optimum_position + 0.01 * far])
        expected = [LOOPS[definition.id](point) for point in points.tolist()]
        assert problem.values(points) == pytest.approx(expected, rel=1e-10, abs=0)
