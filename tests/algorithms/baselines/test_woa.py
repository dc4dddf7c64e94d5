import numpy as np
import pytest
from numpy.testing import assert_allclose

import swarmscope as ss
from swarmscope.algorithms.baselines.woa import spiral


def test_the_spiral_by_hand():
    # With b = ln 4, half a turn gives 2 cos(pi) = -2, and a turn back gives 1/4.
    x, prey, turns = np.array([1.0, 5.0]), np.array([4.0, 1.0]), np.array([[0.5], [-1.0]])
    assert_allclose(spiral(x, prey, np.log(4), turns), [[-2, -7], [4.75, 2]])


def test_half_spiral_and_searching_ends_at_half_time():
    frames = list(
        ss.steps(ss.get_problem("sphere", 2), "woa", iterations=4, seed=1, population=4000)
    )
    searching = [frame.roles.count("searching whale") / 4000 for frame in frames[1::2]]
    spiralling = [frame.roles.count("spiralling whale") / 4000 for frame in frames[1::2]]
    # Half of the chance that |A| >= 1, for a = 2, 1.5, 1 and 0.5.
    assert searching == pytest.approx([1 / 4, 1 / 6, 0, 0], abs=0.03)
    assert spiralling == pytest.approx([0.5] * 4, abs=0.03)
