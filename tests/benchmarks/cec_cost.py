"""What the CEC functions cost, and how much of that is the price of repeatable rounding.

Run with: OMP_NUM_THREADS=1 python tests/benchmarks/cec_cost.py
"""

import time
import timeit
from unittest.mock import patch

import numpy as np

import swarmscope as ss
from swarmscope.problems.cec import CEC_FUNCTIONS, engine

POPULATION = 30


def microseconds(problem):
    """Per evaluation, in processor time so that other programs matter little."""
    points = problem.box.sample(np.random.default_rng(1), POPULATION)
    times = timeit.repeat(lambda: problem.function(points), timer=time.process_time, number=5)
    return min(times) / 5 / POPULATION * 1e6


def main():
    print("D: fastest / median / slowest function in µs; median and worst ratio to a BLAS product")
    for dimension in (10, 30, 100):
        costs, ratios = [], []
        for entry in CEC_FUNCTIONS:
            if dimension in entry.dimensions and not entry.unavailable():
                problem = ss.get_problem(entry.id, dimension)
                costs.append(microseconds(problem))
                with patch.object(engine, "_rotated", lambda y, matrix: y @ matrix.T):
                    ratios.append(costs[-1] / microseconds(problem))
        print(
            f"{dimension}: {min(costs):.1f} / {np.median(costs):.1f} / {max(costs):.1f}; "
            f"{np.median(ratios):.2f}, {max(ratios):.2f}"
        )


if __name__ == "__main__":
    main()
