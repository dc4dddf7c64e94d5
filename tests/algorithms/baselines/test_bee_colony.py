"""The artificial bee colony."""

import numpy as np
from numpy.testing import assert_allclose

import swarmscope as ss
from swarmscope.algorithms.baselines.bee_colony import onlooker_chances


def test_onlooker_chances_by_hand():
    # The nectar is 1, 1/4, 2.75 and next to nothing.
    chances = onlooker_chances(np.array([0, 3, -1.75, 1e286, np.inf]))
    assert_allclose(chances, [0.25, 0.0625, 0.6875, 0, 0], atol=1e-12)


def test_a_bee_changes_one_variable_by_at_most_the_gap_to_the_other_source():
    problem = ss.get_problem("sphere", 4, shift=1)
    for seed in range(20):
        first, working, *_ = ss.steps(problem, "abc", iterations=1, seed=seed, population=2)
        for tried in np.vstack([mark.points for mark in working.marks if mark.ends is None]):
            [step] = [step for step in tried - first.positions if np.count_nonzero(step) == 1]
            assert (abs(step) <= np.ptp(first.positions, axis=0)).all()


def test_one_scout_an_iteration_leaves_once_a_source_is_past_the_limit():
    flat = ss.Problem(lambda x: 0.0, [(0, 1)] * 4)
    frames = ss.steps(flat, "abc", iterations=21, seed=1, population=5)
    ends = [frame for frame in frames if frame.phase == "Scouting"]
    scouts = [frame.roles.count("scout") for frame in ends]
    # The limit is 20 failures, and a source has 1 to 6 in an iteration.
    assert scouts[:3] == [0, 0, 0]
    assert max(scouts) == 1
    assert ends[-1].evaluations == 5 + 21 * 10 + sum(scouts)
