"""How much sooner two workers finish a run whose objective computes for 50 ms. The aim is 1.7."""

import time

import swarmscope as ss

BUDGET, SECONDS = 600, 0.05


def slow_bowl(x):
    end = time.process_time() + SECONDS  # it needs a core, as a sleep would not
    while time.process_time() < end:
        pass
    return x @ x


def timed(workers):
    problem, start = ss.Problem(slow_bowl, [(-5, 5)] * 5), time.perf_counter()
    result = ss.minimize(problem, "de", budget=BUDGET, seed=1, population=30, workers=workers)
    return time.perf_counter() - start, result.x.tolist()


if __name__ == "__main__":
    (alone, best), (shared, same_best) = timed(1), timed(2)
    assert best == same_best
    print(f"{alone:.1f} s alone, {shared:.1f} s with two workers: {alone / shared:.2f} times")
