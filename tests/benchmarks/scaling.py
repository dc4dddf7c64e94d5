"""How time per evaluation and peak memory grow with dimension, population and budget.

Each ratio compares a run with one of these ten times larger to the base run, so linear growth is
at most 10. The problem is the sphere, which is cheap enough to show the algorithm's own cost.
"""

import time
import tracemalloc

import swarmscope as ss
from swarmscope.algorithms import get_algorithm
from swarmscope.core.optimizer import Group

BASE = {"dimension": 100, "population": 30, "budget": 6000}


def cost(algorithm, dimension, **settings):
    """Seconds per evaluation and peak bytes. Tracing slows a run, so they are measured apart."""
    problem = ss.get_problem("sphere", dimension, shift=1)
    seconds = []
    for _ in range(3):
        start = time.process_time()
        result = ss.minimize(problem, algorithm, seed=1, **settings)
        seconds.append((time.process_time() - start) / result.nfev)
    tracemalloc.start()
    ss.minimize(problem, algorithm, seed=1, **settings)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(seconds), peak


def main():
    print(f"{'':14}{'base':>16}" + "".join(f"{name + ' x 10':>18}" for name in BASE))
    print(f"{'':14}{'µs':>8}{'kB':>8}" + f"{'time':>10}{'memory':>8}" * len(BASE))
    for algorithm in ss.algorithm_ids():
        if get_algorithm(algorithm).group is Group.PAPERS:
            seconds, peak = cost(algorithm, **BASE)
            larger = [cost(algorithm, **{**BASE, name: 10 * BASE[name]}) for name in BASE]
            ratios = "".join(f"{slow / seconds:9.1f}x{high / peak:7.1f}x" for slow, high in larger)
            print(f"{algorithm:14}{seconds * 1e6:8.1f}{peak / 1e3:8.0f}{ratios}")


if __name__ == "__main__":
    main()
