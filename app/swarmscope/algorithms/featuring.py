"""Picking a few telling examples to draw bold, while everyone else's mark stays faint."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from swarmscope.core.arrays import Bools, Floats, Ints, frozen_copy
from swarmscope.core.marks import Mark


def clearest(among: Bools, *places: Floats, count: int = 1) -> Ints:
    """The rows whose places lie farthest apart, so that their marks do not cover each other."""
    rows = among.nonzero()[0]
    gaps = [
        np.abs(a - b)[rows].sum(axis=1) for a, b in combinations(np.broadcast_arrays(*places), 2)
    ]
    spread = np.log(np.maximum(gaps, np.finfo(float).tiny)).sum(axis=0)
    return rows[(-spread).argsort(kind="stable")[:count]]


def featured(mark: Mark, among: Bools, examples: Ints) -> list[Mark]:
    """From a mark with a row per agent, the rows `among`: the examples bold and the rest faint."""
    bold = np.isin(np.arange(len(among)), examples)
    return [
        replace(
            mark,
            points=frozen_copy(mark.points[rows]),
            ends=None if mark.ends is None else frozen_copy(mark.ends[rows]),
            faint=faint,
        )
        for rows, faint in ((among & bold, False), (among & ~bold, True))
    ]
