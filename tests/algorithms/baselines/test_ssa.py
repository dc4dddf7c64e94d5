from numpy.testing import assert_allclose

import swarmscope as ss


def test_a_follower_ends_halfway_to_the_new_place_of_the_salp_ahead():
    # Late in the run no salp meets a wall.
    frames = list(ss.steps(ss.get_problem("sphere", 2), "ssa", iterations=9, seed=1, population=6))
    before, after = frames[-2].positions, frames[-1].positions
    assert_allclose(after[3:], (before[3:] + after[2:-1]) / 2)
    assert frames[-1].roles.count("leading salp") == 3
