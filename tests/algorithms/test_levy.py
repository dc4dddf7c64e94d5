import numpy as np
import pytest

from swarmscope.algorithms.levy import levy_steps, mantegna_sigma


def test_sigma_has_its_published_value():
    assert mantegna_sigma(1.5) == pytest.approx(0.696575, abs=1e-6)


def test_an_exponent_of_one_gives_the_cauchy_distribution():
    steps = levy_steps(np.random.default_rng(1), (100_000,), 1.0)
    assert np.quantile(steps, [0.25, 0.5, 0.75]) == pytest.approx([-1, 0, 1], abs=0.03)


@pytest.mark.parametrize("exponent", [0.5, 1.5])
def test_the_tail_falls_with_the_exponent(exponent):
    lengths = np.abs(levy_steps(np.random.default_rng(1), (2000, 1000), exponent))
    assert (lengths > 20).sum() / (lengths > 80).sum() == pytest.approx(4**exponent, rel=0.1)
