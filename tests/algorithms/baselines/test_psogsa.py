import numpy as np
from numpy.testing import assert_allclose

from swarmscope.algorithms.baselines.psogsa import attraction, masses_of


def test_masses_by_hand():
    assert_allclose(masses_of(np.array([1.0, 4.0, 5.0, np.inf])), [4, 1, 0, 0])
    assert_allclose(masses_of(np.array([2.0, 2.0])), [2.5, 2.5])


def test_a_pull_is_half_the_mass_on_average_at_any_distance():
    x = np.array([[0.0], [1.0], [100.0]]).repeat(30_000, axis=1)
    pulls = attraction(x, np.array([4.0, 1.0, 0.0]), np.random.default_rng(1))
    assert_allclose(pulls.mean(axis=1), [0.5, -2, -2.5], atol=0.03)
