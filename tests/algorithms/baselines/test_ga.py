"""The genetic algorithm."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import swarmscope as ss
from swarmscope.algorithms.baselines.ga import polynomial_steps, spread_factors

SPHERE = ss.get_problem("sphere", 20, shift=1)


def test_spread_factors_by_hand():
    assert_allclose(spread_factors(np.array([0.125, 0.5, 0.875]), 1), [0.5, 1, 2])


def test_polynomial_steps_by_hand():
    assert_allclose(polynomial_steps(np.array([0, 0.125, 0.5, 0.875]), 1), [-1, -0.5, 0, 0.5])


@pytest.mark.parametrize(
    ("settings", "genes"), [({}, 1), ({"mutation_rate": 0.1, "rate_per_gene": True}, 2)]
)
def test_the_mutation_rate_counts_per_child_or_per_gene(settings, genes):
    _, _, mutating, _ = ss.steps(SPHERE, "ga", iterations=1, seed=1, population=1000, **settings)
    changed = sum((arrows.points != arrows.ends).sum() for arrows in mutating.marks[1:])
    assert changed / 1000 == pytest.approx(genes, rel=0.1)


def test_without_crossover_children_are_copies_of_tournament_winners():
    first, mating, *_ = ss.steps(SPHERE, "ga", iterations=1, seed=1, crossover_rate=0)
    values = SPHERE(np.vstack([children.points for children in mating.marks[1:]]))
    assert set(values) < set(first.values)
    assert (values == first.values.min()).sum() == 2
    assert first.values.max() not in values


def test_the_best_of_parents_and_children_survive():
    first, _, mutating, last = ss.steps(SPHERE, "ga", iterations=1, seed=1)
    everyone = [*first.values, *SPHERE(mutating.marks[0].points)]
    assert_array_equal(sorted(last.values), sorted(everyone)[:100])
