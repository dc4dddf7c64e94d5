"""The middle half of some runs, among which a run that found nothing counts as the worst."""

from typing import NamedTuple

import numpy as np

from swarmscope.core.arrays import Floats


class Quartiles(NamedTuple):
    """The median and its two neighbours; NaN where one falls among runs that found nothing."""

    better: Floats
    median: Floats
    worse: Floats


def quartiles(values: Floats, higher_is_better: bool = False) -> Quartiles:
    """Over the first axis, as numpy interpolates them, but next to infinity and NaN too."""
    sense = -1.0 if higher_is_better else 1.0
    ordered = sense * np.sort(sense * values, axis=0)  # NaN sorts last

    def at(share: float) -> Floats:
        index, weight = divmod(share * (len(ordered) - 1), 1)
        below = ordered[int(index)]
        with np.errstate(invalid="ignore"):
            return (1 - weight) * below + weight * ordered[int(index) + 1] if weight else below

    return Quartiles(at(0.25), at(0.5), at(0.75))
