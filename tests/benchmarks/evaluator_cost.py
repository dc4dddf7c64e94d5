"""What a run adds to the cost of a problem's own functions."""

import timeit

import numpy as np

import swarmscope as ss
from swarmscope.problems.engineering import DESIGNS

BUDGET, POPULATION = 15_000, 30


def microseconds(action):
    return min(timeit.repeat(action, number=1, repeat=3)) / BUDGET * 1e6


def report(name, problem):
    points = problem.box.sample(np.random.default_rng(1), POPULATION)
    arguments = ([points] if problem.vectorized else list(points)) * (BUDGET // POPULATION)
    functions = (problem.function, *problem.constraints)
    bare = microseconds(lambda: [function(x) for x in arguments for function in functions])
    run = microseconds(
        lambda: ss.minimize(problem, "random", budget=BUDGET, seed=1, population=POPULATION)
    )
    print(f"{name:30}{bare:6.2f} µs alone{run:6.2f} µs in a run{run / bare:6.1f} times")


if __name__ == "__main__":
    for design in DESIGNS:
        report(design.id, ss.get_problem(design.id))
    report("point by point", ss.Problem(lambda x: x @ x, [(-1, 1)] * 5))
    report("point by point, constrained", ss.Problem(lambda x: x @ x, [(-1, 1)] * 5, [np.sum]))
