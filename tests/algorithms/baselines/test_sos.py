from collections import Counter

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import swarmscope as ss
from swarmscope.algorithms.baselines.sos import commensal, mutual

PAIR, BEST = np.array([[1.0, 2.0], [5.0, -2.0]]), np.array([7.0, 4.0])


def test_mutualism_by_hand():
    # The midpoint is (3, 0), so the gaps are (4, 4) and (1, 4).
    r = np.array([[0.5, 0.25], [1.0, 0.5]])
    assert_allclose(mutual(PAIR, BEST, np.array([1, 2]), r), [[3, 3], [6, 0]])


def test_commensalism_by_hand():
    assert_allclose(commensal(*PAIR, BEST, np.array([0.5, -0.5])), [2, -1])


def test_a_parasite_redraws_from_one_to_all_coordinates():
    flat = ss.Problem(lambda x: np.zeros(len(x)), [(0, 1)] * 4, vectorized=True)
    first, *_, last = ss.steps(flat, "sos", iterations=1, seed=1, population=1000)
    bold, rest = last.marks
    parasites = np.vstack([bold.points, rest.points])
    counts = Counter((parasites != first.positions).sum(axis=1).tolist())
    assert counts == pytest.approx(dict.fromkeys((1, 2, 3, 4), 250), abs=50)


def test_a_replaced_host_is_better_and_leaves_no_trail():
    *_, before, after = ss.steps(ss.get_problem("rastrigin", 2), "sos", iterations=1, seed=1)
    assert after.jumped.any()
    assert_array_equal(after.jumped, after.values < before.values)
