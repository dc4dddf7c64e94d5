"""Differential evolution and SHADE."""

from collections import Counter
from itertools import permutations

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import swarmscope as ss
from swarmscope.algorithms.baselines.de import binomial_crossover, three_others
from swarmscope.algorithms.baselines.shade import (
    Shade,
    halfway_to_walls,
    scale_factors,
    successful_means,
    two_others,
)
from swarmscope.core.box import Box
from swarmscope.core.run import Run
from swarmscope.core.stopping import Stopping

SPHERE = ss.get_problem("sphere", 3, shift=1)
DESIGNS = {  # the best known costs
    "three-bar-truss": 263.895843376,
    "welded-beam": 1.7248523086,
    "speed-reducer": 2994.47106615,
    "cantilever-beam": 1.3399563606,
    "i-beam": 0.0130741189052,
    "car-side-impact": 22.8429691993,
    "spring": 0.0126652327883,
    "pressure-vessel": 5885.33277362,
    "pressure-vessel-stepped": 6059.71433505,
}


def test_every_choice_of_three_others_is_equally_likely():
    rng = np.random.default_rng(1)
    counts = Counter(
        (row, *others) for _ in range(1000) for row, others in enumerate(three_others(rng, 5).T)
    )
    assert set(counts) == set(permutations(range(5), 4))
    assert stats.chisquare(list(counts.values())).pvalue > 0.001


def test_a_mutant_is_a_base_plus_the_scaled_gap():
    _, mutating, *_ = ss.steps(SPHERE, "de", iterations=1, seed=1, scale_factor=0.7)
    gap, mutation, *_ = mutating.marks
    assert_allclose(mutation.ends, mutation.points + 0.7 * (gap.ends - gap.points))


@pytest.mark.parametrize(("rate", "mean"), [(0.0, 1), (0.5, 5.5), (1.0, 10)])
def test_crossover_takes_one_coordinate_and_a_share_of_the_rest(rate, mean):
    parents = np.zeros((2000, 10))
    taken = binomial_crossover(np.random.default_rng(1), parents, parents + 1, rate).sum(axis=1)
    assert taken.min() >= 1
    assert taken.mean() == pytest.approx(mean, rel=0.02)


def test_shade_draws_distinct_partners_and_only_the_second_from_the_archive():
    rng = np.random.default_rng(1)
    seen = {trio for _ in range(200) for trio in zip(range(4), *two_others(rng, 4, 6), strict=True)}
    assert seen == {trio for trio in permutations(range(6), 3) if max(trio[:2]) < 4}


def test_scale_factors_are_cauchy_redrawn_below_zero_and_cut_at_one():
    drawn = scale_factors(np.random.default_rng(1), np.full(20_000, 0.3))
    cauchy, levels = stats.cauchy(0.3, 0.1), np.array([0, 0.1, 0.3, 0.5, 0.999])
    assert_allclose((drawn > levels[:, None]).mean(1), cauchy.sf(levels) / cauchy.sf(0), atol=0.01)
    assert 0 < drawn.min() < drawn.max() == 1


def test_a_stray_mutant_goes_halfway_to_the_wall():
    parents, mutants = np.array([[2.0, 6.0, 5.0]]), np.array([[-7.0, 30.0, 9.0]])
    assert_array_equal(halfway_to_walls(Box([(0, 10)] * 3), parents, mutants), [[1, 8, 9]])


@pytest.mark.parametrize(
    ("gains", "means"),
    [
        ([1, 3], (0.8125 / 0.875, 0.5)),  # weights 1/4 and 3/4
        ([1, 1e286], (0.9, 1.4 / 3)),  # by rank: 1/3 and 2/3
        ([np.inf, np.inf], (0.625 / 0.75, 0.4)),
    ],
)
def test_successful_means_by_hand(gains, means):
    assert_allclose(successful_means(*np.array([[0.5, 1.0], [0.2, 0.6], gains])), means)


def test_shade_archives_beaten_parents_and_learns_one_pair_a_generation():
    run = Run(SPHERE, Shade, {"initial_crossover": 0.1}, Stopping(iterations=1), 1)
    first, *_, last = run.frames()
    assert_array_equal(
        np.sort(run.optimizer.archive, 0), np.sort(first.positions[last.values < first.values], 0)
    )
    learnt, *untouched = run.optimizer.memory
    assert_array_equal(untouched, [(0.5, 0.1)] * 99)
    assert 0 < abs(learnt[1] - 0.1) < 0.1


@pytest.mark.slow
@pytest.mark.parametrize("design", DESIGNS)
@pytest.mark.parametrize("algorithm", ["de", "shade"])
def test_the_median_design_is_within_one_percent_of_the_best_known(algorithm, design):
    problem = ss.get_problem(design)
    results = [ss.minimize(problem, algorithm, budget=30_000, seed=seed) for seed in range(1, 6)]
    costs = [result.fun if result.feasible else np.inf for result in results]
    assert np.median(costs) == pytest.approx(DESIGNS[design], rel=0.01)
