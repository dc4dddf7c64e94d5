import itertools
import math
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from swarmscope.analysis.report import TABLES
from swarmscope.analysis.statistics.significance import holm, multiple_sign_test, sign_test


def test_holm_by_hand():
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    assert holm([0.6, 0.7]) == [1, 1]


@pytest.mark.parametrize("runs", [5, 30])
def test_rank_sum_a12_and_kruskal_wallis_match_scipy(results_of, records, runs):
    rng = np.random.default_rng(runs)
    cells = [rng.normal(shift, 1, runs + more) for shift, more in [(0, 0), (3, 0), (-3, 2), (0, 0)]]
    if runs > 5:  # with few runs, SciPy only approximates where there are ties
        cells.append(cells[1].round())
    results = results_of([[cell.tolist() for cell in cells]])
    rows = records(TABLES["rank_sum"].build(results, 0))
    p_values = [stats.mannwhitneyu(cells[0], rival).pvalue for rival in cells[1:]]
    assert [row["p_value"] for row in rows] == pytest.approx(p_values, rel=1e-9, abs=0)
    assert [row["p_holm"] for row in rows] == pytest.approx(holm(p_values), rel=1e-9, abs=0)
    chances = [np.mean(cells[0][:, None] < rival) for rival in cells[1:]]
    assert [row["a12"] for row in rows] == pytest.approx(chances)
    totals = TABLES["win_tie_loss"].build(results, 0).rows
    assert [row[1:4] for row in totals[:3]] == [[1, 0, 0], [0, 0, 1], [0, 1, 0]]
    (row,) = records(TABLES["kruskal_wallis"].build(results, 0))
    expected = tuple(stats.kruskal(*cells))
    assert (row["h"], row["p_value"]) == pytest.approx(expected, abs=0, rel=1e-9)


def test_runs_are_ordered_feasible_then_infeasible_then_failed(results_of, records):
    cells = [[(5, 1.0)] * 2, [math.inf] * 2, [(9, 0.5)] * 2, [(0, 2.0)] * 2, ["failed"] * 2]
    rows = records(TABLES["rank_sum"].build(results_of([cells]), 0))
    assert [row["a12"] for row in rows] == [0, 0, 1, 1]


def test_three_runs_are_never_significant(results_of, records):
    table = TABLES["rank_sum"].build(results_of([[[0] * 3, [1] * 3]]), 0)
    (row,) = records(table)
    assert (row["p_value"], row["result"]) == (
        pytest.approx(2 / math.comb(6, 3)),
        "not significant",
    )
    assert "too few" in table.explanation


@pytest.mark.parametrize("problems", [9, 20, 60])
def test_signed_rank_and_sign_match_scipy(results_of, records, problems):
    means = np.random.default_rng(problems).normal([0, 0.7, -0.7], 1, (problems, 3))
    means[:2, 2] = means[:2, 0]
    results = results_of(means)
    for rival in (1, 2):
        gaps = means[:, rival] - means[:, 0]
        row = records(TABLES["signed_rank"].build(results, 0))[rival - 1]
        expected = stats.wilcoxon(gaps[gaps != 0], method="exact")
        assert row["p_value"] == pytest.approx(expected.pvalue)
        assert min(row["ranks_for"], row["ranks_against"]) == expected.statistic
        row = records(TABLES["sign"].build(results, 0))[rival - 1]
        wins, losses = int(sum(gaps > 0)), int(sum(gaps < 0))
        tail = sum(math.comb(wins + losses, k) for k in range(min(wins, losses) + 1))
        assert (row["wins"], row["losses"]) == (wins, losses)
        assert row["p_value"] == pytest.approx(min(1, 2 * tail / 2 ** (wins + losses)))


def test_a_lead_in_feasibility_outranks_any_gap_in_cost(results_of, records):
    results = results_of([[5, (0, 1.0)], [1e300, 0], [0, 1]])
    (row,) = records(TABLES["signed_rank"].build(results, 0))
    assert (row["ranks_for"], row["ranks_against"]) == (3 + 1, 2)


def exact_multiple_sign(problems, rivals):
    """The chance of each least count of wins or losses, over every order on every problem."""
    orders = list(itertools.permutations(range(rivals + 1)))
    signs = Counter(tuple(place > order[0] for place in order[1:]) for order in orders)
    chances = np.zeros((problems + 1,) * rivals)
    chances[(0,) * rivals] = 1
    for _ in range(problems):
        steps = (np.roll(chances, wins, range(rivals)) * count for wins, count in signs.items())
        chances = sum(steps) / len(orders)
    wins = np.indices(chances.shape)
    return np.bincount(np.minimum(wins, problems - wins).min(axis=0).ravel(), chances.ravel())


@pytest.mark.parametrize(("problems", "rivals"), [(8, 2), (8, 5), (12, 4), (20, 3), (30, 3)])
def test_multiple_sign_is_close_to_enumeration(problems, rivals):
    for losses, exact in enumerate(np.cumsum(exact_multiple_sign(problems, rivals))):
        found = multiple_sign_test(problems - losses, losses, rivals)
        assert found == pytest.approx(exact, rel=0.03)


def test_multiple_sign_with_one_rival_is_the_sign_test():
    assert multiple_sign_test(15, 5, 1) == sign_test(15, 5)
    assert multiple_sign_test(500, 0, 4) == pytest.approx(4 * 2.0**-499, rel=1e-6, abs=0)
