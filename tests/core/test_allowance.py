import numpy as np
import pytest

import swarmscope as ss
from swarmscope.core.scoring import Allowance
from swarmscope.core.swarm import Swarm


def test_the_allowance_starts_at_a_fifth_of_the_swarm_and_only_shrinks():
    values, violations = [5, 4, 3, 2, 1, 0], [0, 32, 40, 50, 60, 70]
    swarm = Swarm(np.zeros((6, 1)), np.array([[0] * 6, values, violations], dtype=float), 6)
    allowance = Allowance(maximize=False)
    with np.errstate(all="ignore"):
        allowance.score(swarm)
        assert (allowance.size, swarm.best) == (32, 1)
        for progress, size in [(0.4, 1), (0.1, 1), (0.8, 0)]:
            allowance.shrink(progress, [swarm])
            assert (allowance.size, swarm.best, allowance.leader.values[0]) == (size, 0, 5)


@pytest.mark.parametrize("algorithm", ["pso", "de", "cmaes"])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_sphere_on_a_line_ends_at_the_foot_of_the_perpendicular(algorithm, sign):
    problem = ss.formula_problem(
        f"{sign}*(x^2 + y^2)", (-5, 5), constraints=["x + y = 2"], maximize=sign < 0
    )
    result = ss.minimize(problem, algorithm, budget=5000, seed=1, constraint_handling="epsilon")
    assert result.feasible
    assert result.fun == pytest.approx(2 * sign, rel=0.01)


@pytest.mark.slow
def test_most_algorithms_solve_an_equation():
    problem = ss.formula_problem("x^2 + y^2", (-5, 5), constraints=["x + y = 2"])
    results = [
        ss.minimize(problem, algorithm, budget=10_000, seed=1, constraint_handling="epsilon")
        for algorithm in ss.algorithm_ids()
    ]
    assert sum(result.feasible and result.fun < 2.02 for result in results) > len(results) / 2
