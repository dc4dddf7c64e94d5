"""Value axes that take any numbers: linear, or logarithmic through zero and below."""

import math
from dataclasses import dataclass

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.number_text import show_number
from swarmscope.gui.base.ticks import round_step, round_ticks

_LARGEST = 1e300  # leaves room to take differences

Ticks = list[tuple[float, str]]


@dataclass(frozen=True)
class LinearScale:
    """Maps `low` to 0 and `high` to 1. Its ends are round, so it seldom changes during a run."""

    low: float
    high: float

    @classmethod
    def around(cls, values: Floats) -> "LinearScale":
        low, high = np.clip([values.min(), values.max()], -_LARGEST, _LARGEST).tolist()
        if high - low <= 1e-12 * abs(high) + 1e-290:
            low, high = low - (abs(low) or 1) / 10, high + (abs(high) or 1) / 10
        step = round_step((high - low) / 6)
        return cls(math.floor(low / step) * step, math.ceil(high / step) * step)

    def heights(self, values: Floats) -> Floats:
        return (np.clip(values, self.low, self.high) - self.low) / (self.high - self.low)

    def ticks(self, most: int) -> Ticks:
        values = round_ticks(self.low, self.high, most)
        digits = max(
            math.ceil(math.log10(max(-self.low, self.high) / (self.high - self.low))) + 3, 5
        )
        labels = [show_number(value, digits) for value in values]
        return list(zip(self.heights(values).tolist(), labels, strict=True))


@dataclass(frozen=True)
class LogScale:
    """Decades of negative values, then zero, then decades of positive ones, as far as each occurs.

    Sizes run from 10^smallest, on both sides, to 10^negative and 10^positive.
    """

    smallest: int
    negative: int | None
    positive: int | None
    has_zero: bool

    @classmethod
    def around(cls, values: Floats) -> "LogScale":
        decades = np.log10(np.abs(values[values != 0]))
        step = max(round(round_step(max(np.ptp(decades), 1) / 8)), 1)
        smallest = math.floor(decades.min() / step) * step

        def reach(sizes: Floats) -> int | None:
            if len(sizes) == 0:
                return None
            return max(math.ceil(math.log10(sizes.max())), smallest + 1)

        negative, positive = reach(-values[values < 0]), reach(values[values > 0])
        both_signs = negative is not None and positive is not None
        return cls(smallest, negative, positive, both_signs or bool((values == 0).any()))

    def heights(self, values: Floats) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore"):
            places = np.sign(values) * self._distance(np.log10(np.abs(values)))
        return self._share(np.where(values == 0, 0.0, places))

    def ticks(self, most: int) -> Ticks:
        sides = [
            (sign, top)
            for sign, top in ((-1, self.negative), (1, self.positive))
            if top is not None
        ]
        step = max(
            round(round_step(max(sum(top - self.smallest for _, top in sides) / most, 1))), 1
        )
        ticks = [(float(self._share(np.float64(0))), "0")] if self.has_zero else []
        for sign, top in sides:
            for decade in range(math.ceil(self.smallest / step) * step, top + 1, step):
                size = f"{10.0**decade:g}" if -3 <= decade <= 3 else f"1e{decade}"
                place = self._share(sign * self._distance(np.float64(decade)))
                ticks.append((float(place), size if sign > 0 else f"-{size}"))
        return ticks

    def _distance(self, decades: Floats | np.float64) -> Floats:
        """From zero's place, which lies a gap short of the smallest decade."""
        tops = [top for top in (self.negative, self.positive) if top is not None]
        gap = sum(top - self.smallest for top in tops) / 7 if self.has_zero else 0.0
        return np.asarray(decades - self.smallest + gap)

    def _share(self, places: Floats | np.float64) -> Floats:
        below, above = (
            0.0 if top is None else float(self._distance(np.float64(top)))
            for top in (self.negative, self.positive)
        )
        return np.asarray((places + below) / (below + above))


Scale = LinearScale | LogScale


def fit_scale(values: Floats, logarithmic: bool) -> Scale:
    """A scale for the finite values. Within a factor of ten, a log scale would show no ticks."""
    finite = values[np.isfinite(values)]
    if len(finite) == 0:
        return LinearScale(0.0, 1.0)
    sizes = np.abs(finite[finite != 0])
    if logarithmic and len(sizes) and sizes.max() / 10 > sizes.min():
        return LogScale.around(finite)
    return LinearScale.around(finite)
