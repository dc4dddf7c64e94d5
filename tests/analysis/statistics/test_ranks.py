import csv
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from swarmscope.analysis.report import TABLES, default_reference
from swarmscope.analysis.statistics import critical_difference, mean_ranks, rank_matrix
from swarmscope.analysis.statistics.friedman import friedman_test


def test_the_cobsa_paper(results_of, records):
    header, *rows = csv.reader(Path(__file__).with_name("cobsa_table1.csv").read_text().split())
    results = results_of([list(map(float, row[1:])) for row in rows], names=header[1:])
    test = friedman_test(results)
    assert test.statistic == pytest.approx(78.2185, abs=5e-5)
    assert test.kendall_w == pytest.approx(0.48887, abs=5e-6)
    assert test.p_value == pytest.approx(1.116e-13, rel=1e-3, abs=0)
    expected = [5.475, 8.5, 5.725, 4.35, 4.625, 6.175, 5.1, 3.55, 1.5]
    assert mean_ranks(results) == pytest.approx(expected)
    assert default_reference(results) == 8
    signs = records(TABLES["sign"].build(results, 8))
    assert [row["losses"] for row in signs] == [2, 1, 0, 2, 2, 1, 1, 1]


@pytest.mark.parametrize(("algorithms", "q"), [(2, 1.960), (4, 2.569), (10, 3.164)])
def test_critical_difference_follows_demsars_table(results_of, algorithms, q):
    expected = q * math.sqrt(algorithms * (algorithms + 1) / (6 * 14))
    found = critical_difference(results_of(np.zeros((14, algorithms))))
    assert found == pytest.approx(expected, rel=3e-4)


def test_ranks_and_friedman_match_scipy_on_the_means(results_of):
    values = np.random.default_rng(1).integers(0, 3, (12, 5, 4)).astype(float)
    results, means = results_of(values), values.mean(axis=2)
    assert rank_matrix(results).tolist() == stats.rankdata(means, axis=1).tolist()
    assert friedman_test(results)[:2] == pytest.approx(tuple(stats.friedmanchisquare(*means.T)))


def test_holm_post_hoc_by_hand(results_of, records):
    # Mean ranks 1, 2 and 3 over 8 problems: the standard error is sqrt(12 / 48) = 0.5.
    second, third = records(TABLES["holm"].build(results_of([[1, 2, 3]] * 8), 0))
    assert (second["z"], third["z"]) == (2, 4)
    # Only one order in six puts a given two at the ends, either way round; and Holm doubles it.
    assert third["p_holm"] == pytest.approx(2 * 2 / 6**8)
    assert (second["result"], third["result"]) == ("not significant", "win")


def test_holm_post_hoc_is_normal_on_a_large_table(results_of, records):
    table = [[1, 2]] * 840 + [[2, 1]] * 760  # a gap of 0.05, with a standard error of 1 / 40
    (row,) = records(TABLES["holm"].build(results_of(table), 0))
    assert row["p_value"] == pytest.approx(2 * stats.norm.sf(2))


@pytest.mark.parametrize("maximize", [False, True])
def test_feasibility_counts_before_cost(results_of, maximize):
    good = 9 if maximize else -9
    cells = [
        [0, 0],
        [good, (good, 0.1)],
        [good, (good, 0.2)],
        [good, "failed"],
        [(0, 1), (0, 1)],
        [(good, 2), (good, 2)],
        ["failed", math.nan],
    ]
    assert rank_matrix(results_of([cells], maximize)).tolist() == [[1, 2, 3, 4, 5, 6, 7]]


def test_empty_cells_are_left_out_and_named(results_of):
    results = results_of([[1, 2, 3, []], [1, 3, 2, []], [9, [], 1, []]])
    np.testing.assert_equal(rank_matrix(results)[2], [2, np.nan, 1, np.nan])
    np.testing.assert_equal(mean_ranks(results), [1, 2.5, 2.5, np.nan])
    explanation = TABLES["friedman"].build(results, 0).explanation
    assert "no runs: D" in explanation
    assert "1 problem (p2)" in explanation
