"""Ant colony optimization for continuous domains."""

import numpy as np
from numpy.testing import assert_allclose

import swarmscope as ss
from swarmscope.algorithms.baselines.aco import mean_distances, rank_chances


def test_rank_chances_by_hand():
    # q k = 1, so the weights are 1, exp(-1/2), exp(-2) and exp(-9/2), which add up to 1.752975.
    assert_allclose(rank_chances(4, 0.25), [0.570459, 0.346001, 0.077203, 0.006337], atol=1e-6)


def test_mean_distances_by_hand():
    archive = np.array([[0.0, 1.0], [2.0, 1.0], [6.0, -3.0]])
    assert_allclose(mean_distances(archive, archive[:2]), [[4, 2], [3, 2]])


def test_ants_scatter_round_the_best_mark_as_widely_as_declared():
    problem = ss.Problem(lambda x: abs(x[0] - 3), [(-7, 13)])
    first, foraging, _ = ss.steps(problem, "aco", iterations=1, seed=1, ants=1000, search_width=0.2)
    paths = foraging.marks[1]  # all but the few bold ones
    assert (paths.points == first.best_position).all()
    width = 0.2 * abs(first.positions - first.best_position).sum() / 49
    assert_allclose((paths.ends - paths.points).std(), width, rtol=0.1)
