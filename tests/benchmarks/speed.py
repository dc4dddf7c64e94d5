"""What an evaluation costs beside other libraries, and beside the objective alone.

python tests/benchmarks/speed.py [peers] [objective]

All runs minimize 30-D Rastrigin with 30 agents and 30,000 evaluations. The two sides take turns.
Cost is the least of the seeds and quality their median. The peers are installed under build/.
"""

import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from time import perf_counter

import numpy as np
import peer_runs
from peer_runs import AGENTS, BUDGET, DIMENSION, EDGE

import swarmscope as ss
from swarmscope.algorithms import get_algorithm
from swarmscope.core.optimizer import Group

CHECKOUT = Path(__file__).resolve().parents[2]
PROBLEM = ss.get_problem("rastrigin", DIMENSION, bounds=(-EDGE, EDGE))
SEEDS = range(1, 16)
GOALS = [
    *((algorithm, "mealpy", 15) for algorithm in ("pso", "de", "cuckoo", "spbo")),
    ("pso", "pyswarms", 1.3),
]
ELABORATE = ("bis", "border-collie", "border-collie-herding")


def python_with(library):
    groups = tomllib.loads((CHECKOUT / "pyproject.toml").read_text())["dependency-groups"]
    if library not in groups:
        return sys.executable
    folder = CHECKOUT / "build" / library
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    subprocess.run([python, "-m", "pip", "install", "-q", *groups[library]], check=True)
    return python


def ours(algorithm, seed):
    """Microseconds per evaluation, and the best value."""
    began = perf_counter()
    result = ss.minimize(PROBLEM, algorithm, budget=BUDGET, seed=seed, population=AGENTS)
    return (perf_counter() - began) / result.nfev * 1e6, result.fun


def theirs(python, library, algorithm, seed):
    command = [python, peer_runs.__file__, library, algorithm, str(seed)]
    with tempfile.TemporaryDirectory() as folder:  # pyswarms leaves a log where it runs
        printed = subprocess.check_output(command, cwd=folder)
    seconds, evaluations, best = map(float, printed.split())
    return seconds / evaluations * 1e6, best


def alone(seed):
    """On fresh points all over the box, in batches of a population."""
    batches = np.random.default_rng(seed).uniform(-EDGE, EDGE, (1000, AGENTS, DIMENSION))
    began = perf_counter()
    for points in batches:
        PROBLEM.function(points)
    return (perf_counter() - began) / (len(batches) * AGENTS) * 1e6, np.nan


def summary(rounds):
    """The costs of both sides, then their best values."""
    costs, bests = np.transpose(rounds, (2, 0, 1))
    return *costs.min(axis=0), *np.median(bests, axis=0)


def peers():
    print("ours    peer       our µs  its µs  times lower  goal  our best  its best")
    pythons = {library: python_with(library) for library in {library for _, library, _ in GOALS}}
    for name, library, goal in GOALS:
        rounds = [(ours(name, s), theirs(pythons[library], library, name, s)) for s in SEEDS]
        own, other, own_best, other_best = summary(rounds)
        print(
            f"{name:8}{library:10}{own:7.2f}{other:8.2f}{other / own:13.1f}{goal:6}"
            f"{own_best:10.3g}{other_best:10.3g}"
        )


def objective():
    print("algorithm                  µs   alone   times   goal      best")
    for name in ss.algorithm_ids():
        if get_algorithm(name).group in (Group.PAPERS, Group.VARIANTS):
            own, bare, best, _ = summary([(ours(name, seed), alone(seed)) for seed in SEEDS])
            goal = 12 if name in ELABORATE else 6
            print(f"{name:22}{own:7.2f}{bare:8.2f}{own / bare:8.1f}{goal:7}{best:10.3g}")


if __name__ == "__main__":
    for part in sys.argv[1:] or ("peers", "objective"):
        {"peers": peers, "objective": objective}[part]()
