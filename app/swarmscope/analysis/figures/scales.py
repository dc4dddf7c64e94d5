"""Axes that turn numbers into positions, including those a plain logarithm cannot take."""

import math
from abc import ABC, abstractmethod

import numpy as np
from matplotlib.ticker import MaxNLocator

from swarmscope.core.arrays import Floats
from swarmscope.core.number_text import show_number

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LOG_SPREAD = 100  # the ratio of magnitudes from which a logarithm reads better
_LARGEST_LINEAR = 1e150  # beyond it, and below its inverse, matplotlib's arithmetic overflows
_PADDING = 0.04


class Scale(ABC):
    """`low` and `high` are the positions at the ends of the axis."""

    low: float
    high: float

    @abstractmethod
    def _transform(self, values: Floats) -> Floats: ...

    @abstractmethod
    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Positions with their labels."""

    def place(self, values: Floats) -> Floats:
        """What is off the scale, such as infinity, lands just beyond its end."""
        beyond = self.high - self.low
        return np.clip(self._transform(values), self.low - beyond, self.high + beyond)

    def share(self, position: float) -> float:
        return (position - self.low) / (self.high - self.low)


class LinearScale(Scale):
    def __init__(self, low: float, high: float, padding: float = _PADDING) -> None:
        span, size = high - low, max(abs(low), abs(high))
        margin = span * padding if span > 1e-11 * size else 0.01 * size or 1
        self.low, self.high = low - margin, high + margin

    def _transform(self, values: Floats) -> Floats:
        return values

    def ticks(self, most: int) -> list[tuple[float, str]]:
        locator = MaxNLocator(min(max(most, 2), 8), steps=[1, 2, 5, 10])
        size = 10.0 ** math.floor(math.log10(self.high - self.low))  # the locator wants it near 1
        places = np.asarray(locator.tick_values(self.low / size, self.high / size)) * size
        step = places[1] - places[0]
        digits = math.ceil(math.log10(np.abs(places).max() / step)) + 1
        return [
            (place, show_number(place, max(digits, 4)) if abs(place) > step / 2 else "0")
            for place in places.tolist()
            if -1e-9 <= self.share(place) <= 1 + 1e-9
        ]


class LogScale(Scale):
    """Decades on either side of zero, which has a place of its own beyond the smallest."""

    def __init__(self, values: Floats, padding: float = _PADDING) -> None:
        exponents = np.log10(np.abs(values[values != 0]))
        self._first, self._last = math.floor(exponents.min()), math.ceil(exponents.max())
        self._gap = max(1, (self._last - self._first) / 10)
        positions = self._transform(values)
        low, high = float(positions.min()), float(positions.max())
        if high - low < 2:  # so that there are decades to label
            low, high = min(math.floor(low), math.ceil(high) - 1), math.ceil(high)
        margin = (high - low) * padding
        self.low, self.high = low - margin, high + margin

    def _transform(self, values: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            decades = np.log10(np.abs(values)) - self._first + self._gap
        return np.sign(values) * np.maximum(decades, 0)

    def ticks(self, most: int) -> list[tuple[float, str]]:
        least = (self.high - self.low) / max(most, 3)
        stride = next(s for s in (1, 2, 4, 5, 10, 20, 25, 50, 100, 200, 500) if s >= least)
        ticks = [(0.0, "0")]
        for exponent in range(self._first, self._last + 1):
            position = exponent - self._first + self._gap
            is_clear_of_zero = self.low > 0 or self.high < 0 or position >= 0.7 * least
            if exponent % stride == 0 and is_clear_of_zero:
                text = f"10{str(exponent).translate(_SUPERSCRIPTS)}"
                ticks += [(position, text), (-position, f"-{text}")]
        return sorted(tick for tick in ticks if -1e-9 <= self.share(tick[0]) <= 1 + 1e-9)


def scale_for(values: Floats, maximize: bool = False) -> Scale:
    """Logarithmic if the finite values shrink a lot as they improve."""
    values = values[np.isfinite(values)]
    costs = -values if maximize else values
    sizes = np.abs(values[values != 0])
    if not len(sizes):
        return LinearScale(0, 0)
    best = abs(costs.min()) or sizes.min()
    is_extreme = not 1 / _LARGEST_LINEAR < sizes.max() < _LARGEST_LINEAR
    if is_extreme or costs.max() / _LOG_SPREAD > best:
        return LogScale(values)
    return LinearScale(float(values.min()), float(values.max()))
