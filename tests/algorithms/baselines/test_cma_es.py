"""CMA-ES."""

import copy

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import swarmscope as ss
from swarmscope.algorithms.baselines.cma_es import CmaSearch, mirrored


def test_mirroring_by_hand():
    assert_allclose(
        mirrored(np.array([0.3, -0.2, 1.1, 2.4, -1.25, 1])), [0.3, 0.2, 0.9, 0.4, 0.75, 1]
    )


def test_the_mean_moves_to_the_weighted_better_half():
    cloud = CmaSearch(np.array([0.5]), 0.3, 4, np.random.default_rng(1))
    cloud.adapt(np.array([[0.9], [0.2], [0.7], [0.4]]), np.array([np.inf, 5, 1e286, -1]))
    # The weights are ln 2.5 and ln 1.25, scaled to 0.804163 and 0.195837.
    assert_allclose(cloud.mean, 0.804163 * 0.4 + 0.195837 * 0.2, atol=1e-6)


@pytest.mark.parametrize("dimension", [5, 101])
def test_a_copied_cloud_goes_on_exactly_alike(dimension):
    def generations(cloud):
        for _ in range(3):
            samples = cloud.draw()
            cloud.adapt(samples, samples.sum(axis=1))
            assert not cloud.stalled
        return samples

    cloud = CmaSearch(np.full(dimension, 0.5), 0.3, 8, np.random.default_rng(1))
    generations(cloud)
    twin = copy.deepcopy(cloud)
    assert_array_equal(generations(cloud), generations(twin))


@pytest.mark.parametrize(
    "function",
    [lambda x: 0.0, lambda x: np.nan, lambda x: x[0], lambda x: (x[0] - 0.3) ** 2 + 100],
    ids=["flat", "undefined", "slope", "bowl"],
)
def test_a_stalled_search_restarts(function):
    problem = ss.Problem(function, [(0, 1), (2, 2)])
    *_, last = ss.steps(problem, "cmaes", iterations=250, seed=1, population=6)
    assert "Restart" in {milestone.text for milestone in last.milestones}


def test_the_scale_of_the_objective_does_not_matter():
    def best(scale):
        problem = ss.Problem(lambda x: scale * ((x - 0.3) ** 2).sum(), [(-1, 1)] * 2)
        return ss.minimize(problem, "cmaes", budget=700, seed=1).x

    assert_array_equal(best(1), best(2.0**-100))


@pytest.mark.parametrize(("dimension", "most"), [(100, 2000), (101, 505)])
def test_a_population_that_the_package_cannot_bear_is_refused(dimension, most):
    with pytest.raises(ValueError, match=f"population must be at most {most} for CMA-ES"):
        ss.minimize(ss.get_problem("sphere", dimension), "cmaes", budget=1, population=most + 1)
