"""One timed run of another library, for speed.py. It runs in that library's own environment.

python peer_runs.py LIBRARY ALGORITHM SEED    prints seconds, evaluations and the best value
"""

import sys
from time import perf_counter

import numpy as np

DIMENSION, AGENTS, BUDGET, EDGE = 30, 30, 30_000, 5.12
LOW, HIGH = np.full(DIMENSION, -EDGE), np.full(DIMENSION, EDGE)
evaluations = 0


def rastrigin(x, axis=-1):
    global evaluations
    evaluations += x.size // DIMENSION
    return np.add.reduce(x * x - 10 * np.cos(2 * np.pi * x), axis) + 10 * DIMENSION


def scipy(algorithm, seed, budget):
    from scipy.optimize import differential_evolution

    return differential_evolution(
        lambda x: rastrigin(x, 0),
        list(zip(LOW, HIGH, strict=True)),
        strategy="rand1bin",
        maxiter=budget // AGENTS - 1,
        init=np.random.default_rng(seed).uniform(LOW, HIGH, (AGENTS, DIMENSION)),
        mutation=0.5,
        recombination=0.9,
        seed=seed,
        tol=0,
        polish=False,
        updating="deferred",
        vectorized=True,
    ).fun


def pyswarms(algorithm, seed, budget):
    from pyswarms.single import GlobalBestPSO

    np.random.seed(seed)  # noqa: NPY002  (it has no generator of its own)
    options = {"w": 0.729, "c1": 1.49445, "c2": 1.49445}
    swarm = GlobalBestPSO(AGENTS, DIMENSION, options, bounds=(LOW, HIGH))
    return swarm.optimize(rastrigin, budget // AGENTS, verbose=False)[0]


def mealpy(algorithm, seed, budget):
    """It takes one point a call, and has no vectorized form."""
    from mealpy import CSA, DE, PSO, SPBO, FloatVar

    kind, settings = {
        "pso": (PSO.OriginalPSO, {"w": 0.729, "c1": 1.49445, "c2": 1.49445}),
        "de": (DE.OriginalDE, {"wf": 0.5, "cr": 0.9}),
        "cuckoo": (CSA.OriginalCSA, {"p_a": 0.25}),
        "spbo": (SPBO.OriginalSPBO, {}),
    }[algorithm]
    problem = {"obj_func": rastrigin, "bounds": FloatVar(LOW, HIGH), "log_to": None}
    optimizer = kind(epoch=budget // AGENTS, pop_size=AGENTS, **settings)
    return optimizer.solve(problem, termination={"max_fe": budget}, seed=seed).target.fitness


if __name__ == "__main__":
    library, algorithm, seed = globals()[sys.argv[1]], sys.argv[2], int(sys.argv[3])
    library(algorithm, seed, 10 * AGENTS)  # so that importing is not timed
    evaluations, began = 0, perf_counter()
    best = library(algorithm, seed, BUDGET)
    print(perf_counter() - began, evaluations, float(best))
