import numpy as np

from swarmscope.algorithms.baselines.trials import partners_of


def test_a_partner_is_any_other_row():
    rows = np.repeat(np.arange(4), 50)
    pairs = set(zip(rows, partners_of(np.random.default_rng(1), rows, 4), strict=True))
    assert pairs == {(i, j) for i in range(4) for j in range(4) if i != j}
