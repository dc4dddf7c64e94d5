"""Every test against a plain list of all rearrangements, on small samples full of ties."""

import itertools
import math
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from swarmscope.analysis.export.readable import result_tables
from swarmscope.analysis.report import TABLES
from swarmscope.analysis.statistics import critical_difference
from swarmscope.analysis.statistics.friedman import friedman_test
from swarmscope.cli.table_printing import print_results_table

seeds = pytest.mark.parametrize("seed", range(12))


@pytest.fixture
def rows(results_of, records):
    return lambda key, table: records(TABLES[key].build(results_of(table), 0))


def at_least(statistics, seen):
    return np.mean(np.asarray(statistics) >= seen - 1e-9)


def tied_means(seed, problems, algorithms):
    return np.random.default_rng(seed).integers(0, 3, (problems, algorithms)) + (
        np.arange(algorithms) * (seed % 3)
    )


def shuffles(table):
    return np.array(list(itertools.product(*map(itertools.permutations, table.tolist()))))


@pytest.mark.parametrize("ties", [0, 10, 100])
def test_five_wins_are_not_significant_beside_any_number_of_ties(rows, ties):
    (row,) = rows("signed_rank", [[0, gap] for gap in [1, 2, 3, 4, 5] + [0] * ties])
    assert (row["p_value"], row["result"]) == (0.0625, "not significant")


@seeds
def test_signed_rank_and_sign(rows, seed):
    gaps = np.random.default_rng(seed).integers(-2, 4, 4 + seed)
    signs = np.array(list(itertools.product([-1, 1], repeat=np.count_nonzero(gaps))))
    differing = gaps[gaps != 0]
    for key, weights in [("signed_rank", stats.rankdata(abs(differing))), ("sign", differing**0)]:
        (row,) = rows(key, [[0, gap] for gap in gaps.tolist()])
        expected = at_least(abs(signs @ weights), abs(np.sign(differing) @ weights))
        assert row["p_value"] == pytest.approx(expected)


def test_gaps_that_are_equal_in_print_share_a_rank(rows):
    (row,) = rows("signed_rank", [[0.2, 0.3], [0.2, 0.1], [0, 1]])
    assert (row["ranks_for"], row["ranks_against"]) == (4.5, 1.5)


def test_many_gaps_take_the_normal_approximation_without_the_zeros(rows):
    gaps = np.random.default_rng(0).integers(-5, 7, 400)
    (row,) = rows("signed_rank", [[0, gap] for gap in gaps.tolist()])
    assert row["p_value"] == pytest.approx(stats.wilcoxon(gaps[gaps != 0]).pvalue)


@seeds
def test_rank_sum(rows, seed):
    rng = np.random.default_rng(seed)
    ours, theirs = rng.integers(0, 3, 2 + seed % 7), rng.integers(0, 4, 7) + seed % 2
    ranks = stats.rankdata([*ours, *theirs])
    sums = np.sum(list(itertools.combinations(ranks, len(ours))), axis=1)
    seen = ranks[: len(ours)].sum()
    (row,) = rows("rank_sum", [[ours.tolist(), theirs.tolist()]])
    assert row["p_value"] == pytest.approx(
        min(1, 2 * at_least(sums, seen), 2 * at_least(-sums, -seen))
    )


def test_thirty_runs_that_mostly_hit_zero(rows):
    (row,) = rows("rank_sum", [[[0] * 30, [0] * 25 + [1, 2, 3, 4, 5]]])
    assert row["p_value"] == pytest.approx(2 * math.comb(30, 5) / math.comb(60, 5))  # 0.052
    assert row["result"] == "not significant"


@seeds
def test_kruskal_wallis(rows, seed):
    sizes = [(2, 2, 2), (2, 3, 2), (3, 4)][seed % 3]
    owners = np.repeat(range(len(sizes)), sizes)
    values = np.random.default_rng(seed).integers(0, 3, len(owners)) + owners * (seed % 2)
    ranks = stats.rankdata(values) - (len(values) + 1) / 2
    orders = np.array(list(itertools.permutations(ranks)))  # the first is the data's own
    spreads = sum(orders[:, owners == i].sum(axis=1) ** 2 / size for i, size in enumerate(sizes))
    (row,) = rows("kruskal_wallis", [[values[owners == i].tolist() for i in range(len(sizes))]])
    assert row["p_value"] == pytest.approx(at_least(spreads, spreads[0]))


@seeds
def test_friedman_and_its_post_hoc_tests(results_of, rows, seed):
    means = tied_means(seed, *[(5, 3), (3, 4), (4, 3), (2, 4)][seed % 4])
    mean_ranks = shuffles(stats.rankdata(means, axis=1)).mean(axis=1)
    spreads = mean_ranks.var(axis=1)
    assert friedman_test(results_of(means)).p_exact == pytest.approx(at_least(spreads, spreads[0]))
    for row in rows("holm", means):
        gaps = abs(mean_ranks[:, 0] - mean_ranks[:, "ABCD".index(row["rival"])])
        assert row["p_value"] == pytest.approx(at_least(gaps, gaps[0]))
    assert np.mean(np.ptp(mean_ranks, axis=1) > critical_difference(results_of(means))) < 0.05


@pytest.mark.parametrize(("problems", "behind"), [(4, False), (5, False), (6, True)])
def test_a_sweep_of_two_algorithms_takes_six_problems(rows, problems, behind):
    assert rows("friedman", [[1, 2]] * problems)[1]["significantly_behind"] is behind
    assert (rows("holm", [[1, 2]] * problems)[0]["result"] == "win") is behind


def test_the_exact_p_overrules_friedmans_chi_square(results_of):
    results = results_of([[0, 1, 1]] * 3)
    assert friedman_test(results).p_value == pytest.approx(math.exp(-3))  # 0.0498
    finding = TABLES["friedman"].build(results, 0).explanation
    assert "not significant" in finding
    assert "exact p = 0.1111, not below 0.05" in finding


@seeds
def test_multiple_sign_never_overstates_with_ties(rows, seed):
    means = tied_means(seed, 10, 3)
    records = Counter({(0, 0, 0, 0): 1})  # wins and losses against one rival, then the other
    for problem in means.tolist():
        before, records = records, Counter()
        for a, b, c in itertools.permutations(problem):
            for (w, x, y, z), ways in before.items():
                records[w + (a < b), x + (a > b), y + (a < c), z + (a > c)] += ways

    def sign_p(wins, losses):
        tail = sum(math.comb(wins + losses, k) for k in range(min(wins, losses) + 1))
        return min(1, 2 * tail / 2 ** (wins + losses))

    for row in rows("multiple_sign", means):
        seen = sign_p(row["wins"], row["losses"])
        ways = sum(n for r, n in records.items() if min(sign_p(*r[:2]), sign_p(*r[2:])) <= seen)
        assert row["p_value"] >= ways / 6**10 - 1e-12


def test_a_lead_that_is_not_significant_is_no_tie(results_of, capsys):
    results = results_of([[[1, 2], [3, 4], [5, 6]]] * 2)
    for table in result_tables(results):
        if "result" in table.header or table.key == "win_tie_loss":
            assert "tie" not in [cell for row in table.rows for cell in row]
            assert "p < 0.05" in table.explanation
    totals = TABLES["win_tie_loss"].build(results, 0)
    print_results_table(totals)
    assert "tie" not in capsys.readouterr().out.lower()
    assert totals.header[:4] == ("rival", "wins", "ties", "losses")
