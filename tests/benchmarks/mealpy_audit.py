"""A small centre-bias audit of every optimizer in mealpy, for docs/other-libraries.md.

`python mealpy_audit.py` measures for a few minutes, writes the CSV beside it and prints the table.
With `--table` it only prints.
"""

import csv
import signal
import statistics
import sys
from itertools import pairwise
from pathlib import Path

import numpy as np

import swarmscope as ss
from swarmscope.algorithms.foreign.libraries import library_titles
from swarmscope.analysis.audit import BIAS_THRESHOLD, ERROR_FLOOR

RESULTS = Path(__file__).with_suffix(".csv")
DIMENSION, BUDGET, POPULATION, SEEDS = 5, 400, 20, (1, 2, 3)
SECONDS_EACH = 1.2  # of processor time


class OutOfTime(BaseException):
    """One optimizer has had its share."""


def give_up(*_):
    raise OutOfTime


def median_error(algorithm, shifted):
    errors = []
    for seed in SEEDS:
        problem = ss.get_problem("sphere", dimension=DIMENSION, shift=seed if shifted else None)
        result = ss.minimize(problem, algorithm, budget=BUDGET, seed=seed, population=POPULATION)
        errors.append(max(result.error, ERROR_FLOOR))
    return f"{statistics.median(errors):.3g}"


def measure():
    import mealpy  # noqa: F401  (outside the first optimizer's time)

    signal.signal(signal.SIGVTALRM, give_up)
    with RESULTS.open("w", newline="", buffering=1) as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["algorithm", "at the origin", "shifted", "not measured because"])
        for algorithm in (each for each in library_titles() if each.startswith("mealpy:")):
            signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_EACH)
            try:
                row = [median_error(algorithm, False), median_error(algorithm, True), ""]
            except OutOfTime:
                row = ["", "", "out of time"]
            except ValueError as error:
                row = ["", "", str(error).partition("failed: ")[2] or str(error)]
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            table.writerow([algorithm, *row])


def print_table():
    with RESULTS.open() as file:
        rows = [row for row in csv.DictReader(file) if row["shifted"]]
    origin, shifted = np.array([[row["at the origin"], row["shifted"]] for row in rows], float).T
    ratios = shifted / origin
    print("ratio, optimizers, median error at the origin, median error when shifted")
    for low, high in pairwise((0, BIAS_THRESHOLD, 1e3, 1e6, np.inf)):
        band = (low < ratios) & (ratios <= high)
        errors = (f"{np.median(each[band]):.2g}" for each in (origin, shifted))
        print(f"{low:g} to {high:g}", band.sum(), *errors, sep=", ")


if __name__ == "__main__":
    if "--table" not in sys.argv:
        measure()
    print_table()
