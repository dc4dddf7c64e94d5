"""What `problem(x)` costs beside the bare numpy expression, on 30 points of 30 variables."""

from functools import partial
from timeit import timeit

import numpy as np
from numpy import cos, exp, pi, sin, sqrt

from swarmscope import get_problem

i = np.arange(1, 31)
BARE = {
    "sphere": lambda x: np.sum(x**2, axis=1),
    "rosenbrock": lambda x: np.sum(
        100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (x[:, :-1] - 1) ** 2, axis=1
    ),
    "rastrigin": lambda x: np.sum(x**2 - 10 * cos(2 * pi * x) + 10, axis=1),
    "ackley": lambda x: (
        20 + np.e - 20 * exp(-0.2 * sqrt(np.mean(x**2, 1))) - exp(np.mean(cos(2 * pi * x), 1))
    ),
    "griewank": lambda x: 1 + np.sum(x**2, axis=1) / 4000 - np.prod(cos(x / sqrt(i)), axis=1),
    "salomon": lambda x: 1 - cos(2 * pi * (r := np.linalg.norm(x, axis=1))) + 0.1 * r,
    "schwefel": lambda x: 418.9828872724338 * 30 - np.sum(x * sin(sqrt(abs(x))), axis=1),
    "styblinski-tang": lambda x: np.sum(x**4 - 16 * x**2 + 5 * x, axis=1) / 2,
    "michalewicz": lambda x: -np.sum(sin(x) * sin(i * x**2 / pi) ** 20, axis=1),
}


def main():
    print(f"{'':16} {'bare, µs':>9} {'usual':>7} {'shifted':>8} {'rotated':>8}")
    for problem_id, bare in BARE.items():
        problems = [get_problem(problem_id, 30, *seeds) for seeds in ((), (1,), (1, 1))]
        x = problems[0].box.sample(np.random.default_rng(0), 30)
        np.testing.assert_allclose(problems[0](x), bare(x))
        calls = [partial(function, x) for function in (bare, *problems)]
        rounds = [[timeit(call, number=50) / 50 for call in calls] for _ in range(30)]
        base, *costs = np.min(rounds, axis=0)
        ratios = " ".join(f"{cost / base:7.2f}x" for cost in costs)
        print(f"{problem_id:16} {base * 1e6:9.1f}{ratios}")


if __name__ == "__main__":
    main()
