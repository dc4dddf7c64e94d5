import numpy as np
import pytest

import swarmscope as ss


def problem(seen, limit=1, **options):
    def objective(x):
        seen.extend(np.atleast_2d(x).sum(axis=1))
        return (x**2).sum(axis=-1)

    return ss.Problem(objective, [(-3, 3)] * 2, [lambda x: limit - x.sum(axis=-1)], **options)


@pytest.mark.parametrize("options", [{}, {"vectorized": True}, {"maximize": True}])
@pytest.mark.parametrize("algorithm", ["de", "cobsa", "cmaes"])
def test_it_is_the_same_run_without_the_infeasible_calls(algorithm, options):
    every, some = [], []
    full = ss.minimize(problem(every, **options), algorithm, budget=300, seed=1)
    lean = ss.minimize(
        problem(some, skip_infeasible=True, **options), algorithm, budget=300, seed=1
    )
    assert (lean.x.tolist(), lean.fun, lean.nfev) == (full.x.tolist(), full.fun, 300)
    assert some == [total for total in every if total >= 1] != every


def test_with_nothing_feasible_the_least_violating_point_is_kept():
    seen = []
    impossible = problem(seen, limit=7, skip_infeasible=True)
    result = ss.minimize(impossible, "gwo", budget=300, seed=1)
    assert (result.feasible, result.fun, result.violation) == (False, np.inf, 1)
    assert impossible.values(np.zeros((1, 2))).tolist() == [np.inf]  # as the map asks
    assert seen == []


def test_a_rule_that_needs_the_values_is_refused():
    with pytest.raises(ValueError, match="epsilon needs the objective at infeasible points"):
        ss.minimize(problem([], skip_infeasible=True), "de", constraint_handling="epsilon")


def test_a_file_can_ask_for_it(tmp_path):
    path = tmp_path / "root.py"
    path.write_text(
        "import math\ndef f(x): return math.sqrt(x[0])\nbounds = [(-1, 1)]\n"
        "constraints = [lambda x: -x[0]]\nskip_infeasible = True\n"
    )
    assert ss.minimize(ss.get_problem(str(path)), "de", budget=300, seed=1).feasible
