"""How a classic test function is declared, and how it becomes a Problem."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from swarmscope.core.arrays import Floats
from swarmscope.core.box import Box
from swarmscope.core.problem import Noise, Problem
from swarmscope.problems.entry import Entry, Placement
from swarmscope.problems.transform import (
    BatchFunction,
    Folded,
    Moved,
    destination_of,
    placed_box,
    rotation_of,
)


class Optimum(NamedTuple):
    """The global minimum, or one of several. Either part is None where it is unknown."""

    value: float | None
    position: ArrayLike | None  # a single number stands for every variable


UNKNOWN = Optimum(None, None)
ZERO_AT_ORIGIN = Optimum(0.0, 0.0)


@dataclass(frozen=True, kw_only=True)
class ClassicFunction(Entry):
    function: BatchFunction
    range: tuple[float, float]  # of every variable
    optimum: Optimum | Callable[[int], Optimum]  # a function where it depends on the dimension
    unimodal: bool = False
    separable: bool = False
    noise: Noise | None = None
    # Set for a function that has its optimum's equal or better beyond its range: about the height
    # of its hills in one variable. Once moved, it is mirrored there and rises by that much a width.
    confined: float | None = None

    def optimum_in(self, dimension: int) -> tuple[float | None, Floats | None]:
        value, position = self.optimum(dimension) if callable(self.optimum) else self.optimum
        return value, None if position is None else np.full(dimension, position, dtype=float)

    def tags(self, dimension: int) -> tuple[str, ...]:
        _, position = self.optimum_in(dimension)
        holds = {
            "unimodal": self.unimodal,
            "separable": self.separable,
            "noisy": self.noise is not None,
            "optimum at the centre": position is not None and (position == self._centre).all(),
        }
        return tuple(tag for tag in holds if holds[tag])

    def build(self, dimension: int, placement: Placement) -> Problem:
        box = placed_box(self.range if placement.bounds is None else placement.bounds, dimension)
        destination = destination_of(placement, box)
        rotation = rotation_of(placement, dimension)
        value, position = self.optimum_in(dimension)

        if destination is None and rotation is None:
            function = self.function
            holds = self._has_optimum_in(box, position)
        else:
            # With no known optimum to carry, the middle of the range is carried instead. The
            # optimum may then have left the box, so none is claimed.
            anchor = np.full(dimension, self._centre) if position is None else position
            destination = anchor if destination is None else destination
            function = Moved(self._continued(), anchor, destination, rotation)
            holds = position is not None and not box.outside(destination).any()
            position = destination

        return Problem(
            function,
            box.bounds,
            vectorized=True,
            name=self.id,
            optimum=value if holds else None,
            optimum_position=position if holds else None,
            noise=self.noise,
        )

    @property
    def _centre(self) -> float:
        return sum(self.range) / 2

    def _continued(self) -> BatchFunction:
        """The function with nothing below its optimum anywhere."""
        if self.confined is None:
            return self.function
        return Folded(self.function, *self.range, rise=self.confined)

    def _has_optimum_in(self, box: Box, position: Floats | None) -> bool:
        """Whether the declared optimum is that of the unmoved function over `box`."""
        low, high = self.range
        if self.confined is not None and (box.low.min() < low or box.high.max() > high):
            return False
        if position is None:
            return bool(box.low.max() <= low and box.high.min() >= high)
        return not box.outside(position).any()
