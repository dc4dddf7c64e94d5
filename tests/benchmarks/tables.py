"""Times each table on 25 algorithms x 130 problems x 30 runs, against sorting those runs."""

import time
from functools import partial

import numpy as np

from swarmscope.analysis.report import TABLES
from swarmscope.study.results import RUN, ProblemFacts, Results

ALGORITHMS, PROBLEMS, RUNS = 25, 130, 30


def large_results():
    runs = np.zeros(ALGORITHMS * PROBLEMS * RUNS, RUN)
    keys = np.indices((ALGORITHMS, PROBLEMS, RUNS)).reshape(3, -1)
    runs["algorithm"], runs["problem"], runs["run"] = keys[0], keys[1], keys[2] + 1
    runs["best"] = runs["error"] = np.random.default_rng(1).lognormal(keys[0] / 10)
    runs["feasible"], runs["evaluations_to_target"] = True, np.nan
    problems = tuple(ProblemFacts(f"f{index}", 30, optimum=0) for index in range(PROBLEMS))
    return Results(tuple(f"a{index}" for index in range(ALGORITHMS)), problems, runs)


def seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start


if __name__ == "__main__":
    results = large_results()
    sorting = seconds(lambda: sorted(results.runs.tolist(), key=lambda run: run[4]))
    times = {key: seconds(partial(kind.build, results, 0)) for key, kind in TABLES.items()}
    print("The first test includes loading SciPy.")
    for key, taken in (times | {"all": sum(times.values())}).items():
        print(f"{key:16}{taken:6.2f} s {taken / sorting:6.1f} x sorting")
