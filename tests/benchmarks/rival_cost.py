"""What an evaluation costs in `de` and `pso`, beside SciPy and pyswarms (install it first).

All four minimize the same 30-D Rastrigin function with 30 agents.
"""

import contextlib
import tempfile
from timeit import timeit

import numpy as np
from scipy.optimize import differential_evolution

import swarmscope as ss

AGENTS, ITERATIONS = 30, 200
BUDGET = AGENTS * ITERATIONS
PROBLEM = ss.get_problem("rastrigin", 30)


def ours(algorithm):
    return lambda: ss.minimize(PROBLEM, algorithm, budget=BUDGET, seed=1, population=AGENTS)


def scipy_de():
    differential_evolution(
        lambda x: PROBLEM(x.T),
        PROBLEM.bounds,
        strategy="rand1bin",
        maxiter=ITERATIONS - 1,
        init=PROBLEM.box.sample(np.random.default_rng(1), AGENTS),
        mutation=0.5,
        recombination=0.9,
        tol=0,
        polish=False,
        updating="deferred",
        vectorized=True,
    )


def pyswarms_pso():
    from pyswarms.single import GlobalBestPSO

    options = {"w": 0.729, "c1": 1.49445, "c2": 1.49445}
    swarm = GlobalBestPSO(AGENTS, PROBLEM.dimension, options, bounds=tuple(PROBLEM.bounds.T))
    swarm.optimize(PROBLEM, ITERATIONS, verbose=False)


def main():
    for algorithm, peer in (("de", scipy_de), ("pso", pyswarms_pso)):
        rounds = [[timeit(call, number=1) for call in (ours(algorithm), peer)] for _ in range(20)]
        own, other = np.min(rounds, axis=0) / BUDGET * 1e6
        print(
            f"{algorithm:4} {own:5.2f} µs  {peer.__name__:13} {other:5.2f} µs  {other / own:.2f}x"
        )


if __name__ == "__main__":
    # pyswarms leaves a log in the working directory.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        main()
