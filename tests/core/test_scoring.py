import numpy as np
import pytest

import swarmscope as ss
from swarmscope.core.scoring import RULES, ConstraintHandling


def scores(handling, costs, violations):
    with np.errstate(all="ignore"):
        return handling.scores(np.array(costs), np.array(violations)).tolist()


def test_under_the_death_penalty_infeasible_points_tie_for_last():
    low, high, near, far = scores(
        ConstraintHandling("death"), [-1e300, 1e300, -1e308, 5], [0, 0, 1e-300, np.inf]
    )
    assert low < high < near == far


def test_the_static_penalty_is_added_per_unit_of_violation():
    handling = ConstraintHandling("static", 10)
    assert scores(handling, [1, -4, np.nan], [0, 0.25, 0]) == [1, -1.5, np.inf]


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("scale", [1e-200, -1, 1e200])
@pytest.mark.parametrize("maximize", [False, True])
def test_the_best_feasible_point_is_reported_under_every_rule(rule, scale, maximize):
    seen = []

    def objective(x):
        seen.append(x[0])
        return scale * x[0]

    problem = ss.Problem(objective, [(-3, 3)], [lambda x: abs(x[0]) - 1], maximize=maximize)
    result = ss.minimize(problem, "de", budget=300, seed=1, constraint_handling=rule, penalty=1e-3)
    assert result.feasible
    assert result.fun == (max if maximize else min)(scale * x for x in seen if abs(x) <= 1)


@pytest.mark.parametrize(("rule", "gathers_at"), [("deb", 1), ("death", 1), ("static", -3)])
def test_a_weak_penalty_draws_the_swarm_out_of_the_feasible_region(rule, gathers_at):
    problem = ss.Problem(lambda x: x[0], [(-3, 3)], [lambda x: 1 - x[0]])
    *_, last = ss.steps(problem, "de", budget=2000, seed=1, constraint_handling=rule, penalty=0.5)
    assert np.median(last.positions) == pytest.approx(gathers_at, abs=0.01)


@pytest.mark.parametrize("rule", RULES)
def test_an_infeasible_result_is_the_least_violating_and_has_no_error(rule):
    problem = ss.Problem(lambda x: x[0], [(0, 1)], [lambda x: 2 - x[0]], optimum=2)
    result = ss.minimize(problem, "random", budget=300, seed=1, constraint_handling=rule)
    assert (result.feasible, result.error) == (False, None)
    assert result.x[0] > 0.95


@pytest.mark.parametrize("options", [{"constraint_handling": "dead"}, {"penalty": 0}])
def test_bad_handling_is_named(options):
    with pytest.raises(ValueError, match=next(iter(options))):
        ss.minimize(ss.get_problem("spring"), "de", **options)
