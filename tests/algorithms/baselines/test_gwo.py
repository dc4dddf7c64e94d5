import numpy as np
from numpy.testing import assert_allclose

import swarmscope as ss
from swarmscope.algorithms.baselines.gwo import WolfParameters, encircle


def test_encircling_by_hand():
    # A = (1, -1) and C = (0.5, 1.5), so D = (|2 - 1|, |-3 - 5|).
    x, leader, r1, r2 = np.array([[1, 5], [4, -2], [0.75, 0.25], [0.25, 0.75]])
    assert_allclose(encircle(x, leader, 2.0, r1, r2), [3, 6])


def test_the_reach_falls_from_two_to_zero():
    assert [WolfParameters().reach(progress) for progress in (0, 0.25, 1)] == [2, 1.5, 0]


def test_without_reach_the_pack_meets_at_the_mean_of_the_best_three():
    problem = ss.get_problem("sphere", 3, shift=1)
    first, _, last = ss.steps(problem, "gwo", iterations=1, seed=1, first_reach=0)
    best = first.values.argsort()[:3]
    assert [first.roles[row] for row in best] == ["alpha wolf", "beta wolf", "delta wolf"]
    assert_allclose(last.positions, np.tile(first.positions[best].mean(axis=0), (30, 1)))


def test_the_leaders_are_the_three_best_places_so_far():
    problem = ss.get_problem("rastrigin", 3, shift=1)
    first, *frames = ss.steps(problem, "gwo", iterations=10, seed=1)
    seen = list(first.values)
    for frame in frames[1::2]:
        seen.extend(frame.values)
        assert_allclose(problem(frame.marks[0].points), sorted(seen)[:3])
