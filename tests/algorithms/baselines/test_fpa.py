import numpy as np
import pytest
from numpy.testing import assert_allclose

import swarmscope as ss
from swarmscope.algorithms.baselines import fpa

PROBLEM = ss.get_problem("sphere", 2, shift=1)


def test_a_flight_by_hand(monkeypatch):
    monkeypatch.setattr(fpa, "levy_steps", lambda rng, shape, exponent: np.full(shape, -25.0))
    first, _, last = ss.steps(PROBLEM, "fpa", iterations=1, seed=1, switch_probability=0)
    # 0.01 * -25 is a quarter of the way to the best flower, which on a bowl is never worse.
    assert_allclose(last.positions, 0.75 * first.positions + 0.25 * first.best_position)


def test_pollen_drifts_from_its_last_place_along_a_share_of_a_gap():
    frames = list(ss.steps(PROBLEM, "fpa", iterations=3, seed=1, switch_probability=1))
    pollen = frames[0].positions
    for frame in frames[1::2]:
        pair, drift, rest = sorted(frame.marks, key=lambda mark: mark.faint)
        assert_allclose(np.sort([*rest.points, *drift.points], axis=0), np.sort(pollen, axis=0))
        pollen = [*rest.ends, *drift.ends]
        inside = ~np.isin(drift.ends, PROBLEM.bounds).any(axis=1)
        shares = ((drift.ends - drift.points) / (pair.points - pair.ends))[inside]
        assert_allclose(shares[:, 0], shares[:, 1])
        assert 0 < shares.min() <= shares.max() < 1


def test_insects_visit_a_fifth_of_the_flowers():
    *_, last = ss.steps(PROBLEM, "fpa", iterations=1, seed=1, population=4000)
    assert last.roles.count("visited flower") / 4000 == pytest.approx(0.2, abs=0.03)
