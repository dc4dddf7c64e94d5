from itertools import pairwise

import numpy as np
from numpy.testing import assert_allclose

import swarmscope as ss
from swarmscope.algorithms.baselines.tlbo import compared, taught

X, OTHER, MEAN, R = np.array([[1.0, 2.0], [5, -2], [3, 2], [0.5, 0.25]])


def test_teaching_by_hand():
    assert_allclose(taught(X, OTHER, MEAN, 1, R), [2, 1])
    assert_allclose(taught(X, OTHER, MEAN, 2, R), [0.5, 0.5])


def test_learning_from_a_classmate_by_hand():
    assert_allclose(compared(X, OTHER, False, R), [3, 1])
    assert_allclose(compared(X, OTHER, True, R), [-1, 3])


def test_no_learner_worsens_and_the_mean_keeps_up():
    frames = list(ss.steps(ss.get_problem("rastrigin", 4, shift=1), "tlbo", iterations=4, seed=1))
    assert all((after.values <= before.values).all() for before, after in pairwise(frames))
    for frame in frames[1::2]:
        assert_allclose(frame.marks[0].points[0], frame.positions.mean(axis=0))
