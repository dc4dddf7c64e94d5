"""The tests themselves, on plain numbers. All are two-sided, and lower numbers are better."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from swarmscope.core.arrays import Floats, Ints
from swarmscope.study.statistics.ranks import ALPHA

_EXACT_SAMPLE = 8  # SciPy's rank-sum test is exact up to this size, when nothing ties
_SIGN_CORRELATION = 1 / 3  # of two rivals' signs against one control, when all three are alike


class Omnibus(NamedTuple):
    """A test of whether several algorithms differ at all."""

    statistic: float
    p_value: float


class RankSum(NamedTuple):
    a12: float  # the chance that a run of the reference is the better one, ties counting half
    p_value: float


class SignedRanks(NamedTuple):
    for_reference: float
    for_rival: float
    p_value: float


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's step-down correction (1979), in the order given."""
    order = np.argsort(p_values)
    corrected = np.empty(len(order))
    corrected[order] = np.maximum.accumulate(np.sort(p_values) * np.arange(len(order), 0, -1))
    return np.minimum(corrected, 1).tolist()


def verdict(p_value: float, advantage: float) -> str:
    """From the reference's side, whose `advantage` is positive when it is ahead."""
    if p_value >= ALPHA or advantage == 0:
        return "tie"
    return "win" if advantage > 0 else "loss"


def friedman(ranks: Floats) -> Omnibus:
    """Chi-square with the tie correction, for problems by algorithms."""
    from scipy import stats

    if np.ptp(ranks.sum(axis=0)) == 0:
        return Omnibus(0.0, 1.0)
    return Omnibus(*map(float, stats.friedmanchisquare(*ranks.T)))


def kruskal_wallis(samples: Sequence[Ints]) -> Omnibus:
    from scipy import stats

    if np.ptp(np.concatenate(samples)) == 0:
        return Omnibus(0.0, 1.0)
    statistic, p_value = map(float, stats.kruskal(*samples))
    return Omnibus(statistic, p_value) if statistic > 0 else Omnibus(0.0, 1.0)  # rounding, below 0


def rank_sum_can_decide(runs: int, other_runs: int) -> bool:
    """Whether even a clean sweep would be significant."""
    return math.comb(runs + other_runs, min(runs, other_runs, _EXACT_SAMPLE)) > 2 / ALPHA


def rank_sums(reference: Ints, rivals: Sequence[Ints]) -> list[RankSum]:
    """Wilcoxon's rank-sum (Mann-Whitney) test against each rival."""
    from scipy import stats

    # Like samples share a call, as SciPy spends far longer on a call than on a sample.
    groups = defaultdict(list)
    for index, rival in enumerate(rivals):
        groups[len(rival), _rank_sum_method(reference, rival)].append(index)
    found = {}
    for (size, method), members in groups.items():
        samples = np.array([rivals[index] for index in members])
        test = stats.mannwhitneyu(samples, reference[np.newaxis], method=method, axis=1)
        for index, wins, p_value in zip(members, test.statistic, test.pvalue, strict=True):
            a12 = float(wins) / (size * len(reference))
            found[index] = RankSum(a12, 1.0 if a12 == 0.5 else float(p_value))
    return [found[index] for index in range(len(rivals))]


def signed_ranks(advantages: Floats) -> SignedRanks:
    """Wilcoxon's signed-rank test. Zeros are dropped, and an infinite advantage ranks highest."""
    from scipy import stats

    differs = advantages != 0
    ranks = np.zeros(len(advantages))
    ranks[differs] = np.sign(advantages[differs]) * stats.rankdata(np.abs(advantages[differs]))
    ahead, behind = float(ranks[ranks > 0].sum()), abs(float(ranks[ranks < 0].sum()))
    if ahead == behind:
        return SignedRanks(ahead, behind, 1.0)
    return SignedRanks(ahead, behind, float(stats.wilcoxon(ranks).pvalue))


def sign_test(wins: int, losses: int) -> float:
    from scipy import stats

    return 1.0 if wins == losses else float(stats.binomtest(wins, wins + losses).pvalue)


def multiple_sign_test(wins: int, losses: int, rivals: int) -> float:
    """The chance that any of `rivals` equal algorithms has so lopsided a record (Steel, 1959).

    One record's chance is exact. The records are joined as correlated normal variables, which
    are independent once the luck of the control is given.
    """
    from scipy import special

    single = sign_test(wins, losses)
    if single in (0, 1):
        return single
    limit = -special.ndtri(single / 2)
    luck, step = np.linspace(-30, 30, 1201, retstep=True)
    centre, width = math.sqrt(_SIGN_CORRELATION) * luck, math.sqrt(1 - _SIGN_CORRELATION)
    one_beyond = special.ndtr((centre - limit) / width) + special.ndtr((-centre - limit) / width)
    any_beyond = -special.expm1(rivals * special.log1p(-np.minimum(one_beyond, 1)))
    chance = float(any_beyond @ np.exp(-(luck**2) / 2) * step) / math.sqrt(2 * math.pi)
    return min(max(chance, single), rivals * single, 1.0)


def _rank_sum_method(reference: Ints, rival: Ints) -> str:
    """SciPy's own choice, but never an approximation that calls too few runs significant."""
    if not rank_sum_can_decide(len(reference), len(rival)):
        return "exact"
    if min(len(reference), len(rival)) > _EXACT_SAMPLE:
        return "asymptotic"
    has_ties = len({*reference.tolist(), *rival.tolist()}) < len(reference) + len(rival)
    return "asymptotic" if has_ties else "exact"
