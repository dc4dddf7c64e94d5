"""Picking a few telling examples to draw bold, while everyone else's mark stays faint."""

from dataclasses import replace

import numpy as np

from swarmscope.core.arrays import Bools, Floats, Ints, frozen_copy
from swarmscope.core.marks import Mark


def longest(starts: Floats, ends: Floats, among: Bools, count: int) -> Ints:
    """The rows whose lines are easiest to see, longest first."""
    rows = among.nonzero()[0]
    lengths = np.abs(ends[rows] - starts[rows]).sum(axis=1)
    return rows[(-lengths).argsort(kind="stable")[:count]]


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
