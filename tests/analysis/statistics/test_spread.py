import math
import statistics

import numpy as np
import pytest

from swarmscope.analysis.statistics.spread import mean_of, spread_of


@pytest.mark.parametrize("scale", [1e-300, 1e-180, 1, 1e300, 1.7e308])
@pytest.mark.parametrize("count", [2, 7, 30])
def test_matches_exact_arithmetic_at_any_scale(scale, count):
    values = (np.random.default_rng(count).uniform(0.5, 1, count) * scale).tolist()
    middle = [statistics.median_low(values), statistics.median_high(values)]
    means = statistics.mean(values), statistics.mean(middle)
    expected = (min(values), max(values), *means, statistics.stdev(values))
    assert spread_of(values) == pytest.approx(expected, rel=1e-13, abs=0)


def test_equal_values_have_that_mean_whatever_their_count():
    for count in range(2, 60):
        assert spread_of([0.1] * count) == (0.1, 0.1, 0.1, 0.1, 0)


def test_infinity_counts_and_nan_does_not():
    spread = spread_of([1, math.inf, math.nan, 2])
    assert spread[:4] == (1, math.inf, math.inf, 2)
    assert math.isnan(spread.deviation)
    assert math.isnan(mean_of([-math.inf, math.inf]))
    assert math.isnan(mean_of([math.nan]))
