"""The middle half of some runs, among which a run that found nothing counts as the worst."""

from typing import NamedTuple

import numpy as np

from swarmscope.core.arrays import Floats


class Quartiles(NamedTuple):
    """Each is NaN where it falls among the runs that found nothing."""

    better: Floats
    median: Floats
    worse: Floats


def quartiles(values: Floats, higher_is_better: bool) -> Quartiles:
    """Over the first axis, in which NaN stands for a run with no feasible value."""
    sense = -1.0 if higher_is_better else 1.0
    ordered = sense * np.sort(sense * values, axis=0)  # NaN sorts last
    places = np.array([0.25, 0.5, 0.75]) * (len(values) - 1)
    below, above = ordered[np.floor(places).astype(int)], ordered[np.ceil(places).astype(int)]
    shares = (places % 1).reshape(-1, *[1] * (values.ndim - 1))
    with np.errstate(invalid="ignore", over="ignore"):
        return Quartiles(*(below + shares * (above - below)))
