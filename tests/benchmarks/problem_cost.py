"""What `problem(x)` costs beside the bare numpy expression, on 30 points of 30 variables.

Functions of a fixed dimension get 30 points of that dimension. The target is 1.5 for "usual".
"""

from functools import partial
from timeit import timeit

import numpy as np
from numpy import cos, exp, floor, pi, sin, sqrt

from swarmscope import get_problem
from swarmscope.problems import get_definition

TARGET = 1.5
i = np.arange(1, 31)
j = np.arange(1, 6)
k = np.arange(21)
rng = np.random.default_rng(0)
p, q = (axis.ravel() for axis in np.meshgrid(*[np.arange(-32.0, 33, 16)] * 2))
holes = np.arange(1, 26)
centres = np.array([[4.0] * 4, [1] * 4, [8] * 4, [6] * 4, [3, 7, 3, 7]])
widths = np.array([0.1, 0.2, 0.2, 0.4, 0.4])


def rastrigin(x):
    return np.sum(x**2 - 10 * cos(2 * pi * x) + 10, 1)


def penalized_2(x):
    chain = np.sum((x[:, :-1] - 1) ** 2 * (1 + sin(3 * pi * x[:, 1:]) ** 2), 1)
    last = (x[:, -1] - 1) ** 2 * (1 + sin(2 * pi * x[:, -1]) ** 2)
    walls = np.sum(100 * np.maximum(abs(x) - 5, 0) ** 4, 1)
    return 0.1 * (sin(3 * pi * x[:, 0]) ** 2 + chain + last) + walls


def levy(x):
    w = 1 + (x - 1) / 4
    middle = np.sum((w[:, :-1] - 1) ** 2 * (1 + 10 * sin(pi * w[:, :-1] + 1) ** 2), 1)
    last = (w[:, -1] - 1) ** 2 * (1 + sin(2 * pi * w[:, -1]) ** 2)
    return sin(pi * w[:, 0]) ** 2 + middle + last


def powell(x):
    a, b, c, d = (x[:, start:28:4] for start in range(4))
    return np.sum((a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4, 1)


def neighbours(term):
    return lambda x: np.sum(term(x[:, :-1], x[:, 1:]), 1)


def planar(expression):
    return lambda x: expression(x[:, 0], x[:, 1])


BARE = {
    "sphere": lambda x: np.sum(x**2, 1),
    "step-no-floor": lambda x: np.sum((x + 0.5) ** 2, 1),
    "ellipsoidal": lambda x: np.sum((x - i) ** 2, 1),
    "sum-squares": lambda x: np.sum(i * x**2, 1),
    "schwefel-1-2-separable": lambda x: np.sum((31 - i) * x**2, 1),
    "elliptic": lambda x: np.sum(1e6 ** ((i - 1) / 29) * x**2, 1),
    "tablet": lambda x: 1e6 * x[:, 0] ** 2 + np.sum(x[:, 1:] ** 2, 1),
    "cigar-1e4": lambda x: x[:, 0] ** 2 + 1e4 * np.sum(x[:, 1:] ** 2, 1),
    "quartic": lambda x: np.sum(i * x**4, 1),
    "noisy-quartic": lambda x: np.sum(i * x**4, 1) + rng.random(len(x)),
    "schumer-steiglitz": lambda x: np.sum(x**4, 1),
    "schwefel-2-23": lambda x: np.sum(x**10, 1),
    "different-powers": lambda x: np.sum(abs(x) ** (i + 1), 1),
    "chung-reynolds": lambda x: np.sum(x**2, 1) ** 2,
    "exponential": lambda x: -exp(-0.5 * np.sum(x**2, 1)),
    "rosenbrock": neighbours(lambda a, b: 100 * (b - a**2) ** 2 + (a - 1) ** 2),
    "schwefel-1-2": lambda x: np.sum(np.cumsum(x, 1) ** 2, 1),
    "zakharov": lambda x: np.sum(x**2, 1) + (s := np.sum(0.5 * i * x, 1)) ** 2 + s**4,
    "trid": lambda x: np.sum((x - 1) ** 2, 1) - np.sum(x[:, 1:] * x[:, :-1], 1),
    "dixon-price": lambda x: (
        (x[:, 0] - 1) ** 2 + np.sum(i[1:] * (2 * x[:, 1:] ** 2 - x[:, :-1]) ** 2, 1)
    ),
    "powell": powell,
    "brown": neighbours(lambda a, b: (a**2) ** (b**2 + 1) + (b**2) ** (a**2 + 1)),
    "schwefel-2-20": lambda x: np.sum(abs(x), 1),
    "schwefel-2-21": lambda x: np.max(abs(x), 1),
    "schwefel-2-22": lambda x: np.sum(abs(x), 1) + np.prod(abs(x), 1),
    "ridge": lambda x: x[:, 0] + sqrt(np.sum(x[:, 1:] ** 2, 1)),
    "happy-cat": lambda x: (
        (((r := np.sum(x**2, 1)) - 30) ** 2) ** 0.125 + (r / 2 + np.sum(x, 1)) / 30 + 0.5
    ),
    "alpine-1": lambda x: np.sum(abs(x * sin(x) + 0.1 * x), 1),
    "quintic": lambda x: np.sum(abs(x**5 - 3 * x**4 + 4 * x**3 + 2 * x**2 - 10 * x - 4), 1),
    "step": lambda x: np.sum(floor(x + 0.5) ** 2, 1),
    "step-abs": lambda x: np.sum(floor(abs(x)), 1),
    "stepint": lambda x: 25 + np.sum(floor(x), 1),
    "rastrigin": rastrigin,
    "rastrigin-noncontinuous": lambda x: rastrigin(np.where(abs(x) < 0.5, x, np.round(2 * x) / 2)),
    "ackley": lambda x: (
        20 + np.e - 20 * exp(-0.2 * sqrt(np.mean(x**2, 1))) - exp(np.mean(cos(2 * pi * x), 1))
    ),
    "ackley-4": neighbours(
        lambda a, b: exp(-0.2) * sqrt(a**2 + b**2) + 3 * (cos(2 * a) + sin(2 * b))
    ),
    "griewank": lambda x: 1 + np.sum(x**2, 1) / 4000 - np.prod(cos(x / sqrt(i)), 1),
    "salomon": lambda x: 1 - cos(2 * pi * (r := np.linalg.norm(x, axis=1))) + 0.1 * r,
    "cosine-mixture": lambda x: 3 + np.sum(x**2 - 0.1 * cos(5 * pi * x), 1),
    "weierstrass": lambda x: np.sum(
        0.5**k * (1 + cos(2 * pi * 3.0**k * (x[..., None] + 0.5))), (1, 2)
    ),
    "schaffer-f7": lambda x: (
        np.mean(sqrt(s := sqrt(x[:, :-1] ** 2 + x[:, 1:] ** 2)) * (sin(50 * s**0.2) + 1), 1) ** 2
    ),
    "csendes": lambda x: np.sum(x**6 * (2 + sin(1 / x)), 1),
    "levy": levy,
    "penalized-2": penalized_2,
    "schwefel": lambda x: 418.9828872724338 * 30 - np.sum(x * sin(sqrt(abs(x))), 1),
    "schwefel-2-26": lambda x: -np.sum(x * sin(sqrt(abs(x))), 1),
    "styblinski-tang": lambda x: np.sum(x**4 - 16 * x**2 + 5 * x, 1) / 2,
    "michalewicz": lambda x: -np.sum(sin(x) * sin(i * x**2 / pi) ** 20, 1),
    "qing": lambda x: np.sum((x**2 - i) ** 2, 1),
    "shubert-3": lambda x: np.sum(j * sin((j + 1) * x[..., None] + j), (1, 2)),
    "deb-1": lambda x: -np.mean(sin(5 * pi * x) ** 6, 1),
    "deb-3": lambda x: -np.mean(sin(5 * pi * (x**0.75 - 0.05)) ** 6, 1),
    "xin-she-yang-2": lambda x: np.sum(abs(x), 1) * exp(-np.sum(sin(x**2), 1)),
    "xin-she-yang-4": lambda x: (
        (np.sum(sin(x) ** 2, 1) - exp(-np.sum(x**2, 1))) * exp(-np.sum(sin(sqrt(abs(x))) ** 2, 1))
    ),
    "himmelblau": planar(lambda a, b: (a**2 + b - 11) ** 2 + (a + b**2 - 7) ** 2),
    "six-hump-camel": planar(
        lambda a, b: (4 - 2.1 * a**2 + a**4 / 3) * a**2 + a * b + (4 * b**2 - 4) * b**2
    ),
    "easom": planar(lambda a, b: -cos(a) * cos(b) * exp(-((a - pi) ** 2) - (b - pi) ** 2)),
    "foxholes": lambda x: (
        1 / (0.002 + np.sum(1 / (holes + (x[:, :1] - p) ** 6 + (x[:, 1:] - q) ** 6), 1))
    ),
    "shekel-5": lambda x: -np.sum(1 / (np.sum((x[:, None] - centres) ** 2, 2) + widths), 1),
}


def main():
    print(f"{'':24} {'bare, µs':>9} {'formula':>8} {'usual':>7} {'shifted':>8} {'rotated':>8}")
    misses = []
    for problem_id, bare in BARE.items():
        dimension = get_definition(problem_id).nearest_dimension(30)
        problems = [get_problem(problem_id, dimension, *seeds) for seeds in ((), (1,), (1, 1))]
        x = problems[0].box.sample(np.random.default_rng(0), 30)
        np.testing.assert_allclose(problems[0](x), bare(x), atol=1 if problems[0].noise else 0)
        calls = [partial(function, x) for function in (bare, problems[0].function, *problems)]
        rounds = [[timeit(call, number=10) / 10 for call in calls] for _ in range(30)]
        base, *costs = np.min(rounds, axis=0)
        ratios = " ".join(f"{cost / base:7.2f}x" for cost in costs)
        print(f"{problem_id:24} {base * 1e6:9.1f} {ratios}")
        if costs[1] > TARGET * base:
            misses.append(problem_id)
    print(f"Above {TARGET}x: {len(misses)} of {len(BARE)}", *misses)


if __name__ == "__main__":
    main()
