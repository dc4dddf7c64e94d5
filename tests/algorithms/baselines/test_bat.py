import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import swarmscope as ss
from swarmscope.algorithms.baselines.bat import steer

SLOPE = ss.Problem(lambda x: x[0], [(-100, 100)])


def test_steering_by_hand():
    velocity, x, best = np.array([[1.0, -1.0], [2, 6], [4, 2]])
    assert_allclose(steer(velocity, x, best, 1.5), [4, -7])


def test_at_frequency_one_loud_bats_land_on_the_best_place():
    settings = {"lowest_frequency": 1, "highest_frequency": 1, "pulse_rate": 1, "loudness": 1}
    first, _, last = ss.steps(SLOPE, "bat", iterations=1, seed=1, **settings)
    assert_allclose(last.values, first.best_value)


def test_silent_bats_stay_while_each_probe_builds_on_the_last():
    settings = {"pulse_rate": 0, "loudness": 0, "population": 100, "probe_length": 1e-6}
    first, _, last = ss.steps(SLOPE, "bat", iterations=1, seed=1, **settings)
    assert_array_equal(last.positions, first.positions)
    # 100 probes in turn gain 100 / sqrt(2 pi) = 40 lengths; together they would gain 2.5.
    assert 20 < (first.best_value - last.best_value) / 1e-6 < 60
