import numpy as np
import pytest
from numpy.testing import assert_allclose

import swarmscope as ss
from swarmscope.algorithms.baselines.hho import besiege, dive, perch

HAWKS, RABBIT = np.array([[1.0], [5.0]]), np.array([4.0])
ENERGY, JUMP = np.array([[-0.75], [0.25]]), np.array([[1.25], [0.5]])


def test_perching_by_hand():
    other, spot, q, r1, r2 = np.array([[7, 7], [-8, -8], [0.9, 0.1], [0.5, 0.5], [0.5, 0.5]])[
        ..., None
    ]
    # 7 - 0.5 |7 - 1|, and (4 - 3) + 0.5 * 8.
    assert_allclose(perch(HAWKS, other, RABBIT, spot, q, r1, r2), [[4], [5]])


def test_soft_and_hard_besieging_by_hand():
    # (4 - 1) + 0.75 |5 - 1|, and 4 - 0.25 |4 - 5|.
    assert_allclose(besiege(HAWKS, RABBIT, ENERGY, JUMP), [[6], [3.75]])


def test_soft_and_hard_diving_by_hand():
    # 4 + 0.75 |5 - 1|, and from the flock's mean, 4 - 0.25 |2 - 3|.
    assert_allclose(dive(HAWKS, RABBIT, ENERGY, JUMP), [[7], [3.75]])


def test_only_a_failed_dive_costs_more_and_no_diver_worsens():
    frames = list(ss.steps(ss.get_problem("rastrigin", 5, shift=1), "hho", iterations=9, seed=1))
    for aiming, pouncing, swerving in zip(frames[1::3], frames[2::3], frames[3::3], strict=True):
        diving = np.array(aiming.roles) == "diving hawk"
        failed = diving & (pouncing.values == aiming.values)
        assert pouncing.evaluations - aiming.evaluations == 30
        assert swerving.evaluations - pouncing.evaluations == failed.sum()
        assert (swerving.values <= aiming.values)[diving].all()
    assert frames[-1].evaluations > 30 * 10


@pytest.mark.parametrize(
    "limits",
    [{"budget": 20_000}, {"iterations": 70}, {"budget": 10**6, "iterations": 70}],
    ids=str,
)
def test_perching_ends_half_way_through_the_run(limits):
    problem = ss.get_problem("rastrigin", 5, shift=1)
    frames = list(ss.steps(problem, "hho", seed=1, population=200, **limits))
    last = [frame for frame in frames if "perching hawk" in frame.roles][-1]
    assert 0.42 < last.evaluations / frames[-1].evaluations < 0.53
