"""Axes for screen and paper that take any numbers: linear, or logarithmic through zero."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.number_text import show_number

Ticks: TypeAlias = list[tuple[float, str]]

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_DECADES_PER_TICK = (1, 2, 4, 5, 10, 20, 25, 50, 100, 200, 500, 1000)
_LOG_SPREAD = 100  # the ratio of magnitudes from which a logarithm reads better
_LARGEST_LINEAR = 1e150  # beyond it, and below its inverse, matplotlib's arithmetic overflows
_LARGEST = 1e300  # leaves room to take differences
_PADDING = 0.04


def round_step(rough: float) -> float:
    """The smallest of 1, 2 or 5 times a power of ten that is at least `rough`."""
    power = 10.0 ** math.floor(math.log10(max(rough, 1e-300)))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough)


def round_ticks(low: float, high: float, most: int) -> Floats:
    step = round_step(high / most - low / most)
    first, last = math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9)
    return np.arange(first, last + 1, dtype=float) * step


@dataclass(frozen=True)
class Scale(ABC):
    """Turns numbers into positions on an axis, whose ends are the positions `low` and `high`."""

    low: float
    high: float

    @abstractmethod
    def _transform(self, values: Floats) -> Floats: ...

    @abstractmethod
    def ticks(self, most: int, superscripts: bool = False) -> Ticks:
        """Shares of the axis, with their labels."""

    def place(self, values: Floats) -> Floats:
        """Positions. What is off the scale, such as infinity, lands well beyond its end."""
        beyond = self.high - self.low
        return np.clip(self._transform(values), self.low - beyond, self.high + beyond)

    def shares(self, values: Floats) -> Floats:
        """How far along the axis each value lies, from 0 to 1."""
        return np.clip(self._share(self.place(values)), 0, 1)

    def padded(self, padding: float = _PADDING) -> Self:
        span, size = self.high - self.low, max(abs(self.low), abs(self.high))
        margin = span * padding if span > 1e-11 * size else 0.01 * size or 1
        return replace(self, low=self.low - margin, high=self.high + margin)

    def _share(self, positions: Floats) -> Floats:
        return (positions - self.low) / (self.high - self.low)


class LinearScale(Scale):
    """An axis on which a number is its own position."""

    def _transform(self, values: Floats) -> Floats:
        return values

    def ticks(self, most: int, superscripts: bool = False) -> Ticks:
        values = round_ticks(self.low, self.high, min(max(most, 2), 8))
        if len(values) < 2:
            return self.ticks(most + 1)
        digits = math.ceil(math.log10(np.abs(values).max() / (values[1] - values[0]))) + 1
        labels = [show_number(value, max(digits, 4)) for value in values]
        return list(zip(self.shares(values).tolist(), labels, strict=True))


@dataclass(frozen=True)
class LogScale(Scale):
    """An axis of decades on either side of zero, which has a place of its own at position 0."""

    smallest: int  # the exponent of the decade next to zero
    gap: float  # that decade's position

    @classmethod
    def around(cls, values: Floats) -> "LogScale":
        exponents = np.log10(np.abs(values[values != 0]))
        smallest = math.floor(exponents.min())
        gap = max(1, (math.ceil(exponents.max()) - smallest) / 10)
        positions = cls(0, 1, smallest, gap)._transform(values)
        low, high = float(positions.min()), float(positions.max())
        if high - low < 2:  # so that there are decades to label
            low, high = min(math.floor(low), math.ceil(high) - 1), math.ceil(high)
        return cls(low, high, smallest, gap)

    def _transform(self, values: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            decades = np.log10(np.abs(values)) - self.smallest + self.gap
        return np.sign(values) * np.maximum(decades, 0)

    def ticks(self, most: int, superscripts: bool = False) -> Ticks:
        least = (self.high - self.low) / max(most, 3)
        stride = next(each for each in _DECADES_PER_TICK if each >= least)
        ticks = [(0.0, "0")]
        for decade in range(math.ceil(max(-self.low, self.high)) + 1):
            exponent, position = self.smallest + decade, self.gap + decade
            is_clear_of_zero = self.low > 0 or self.high < 0 or position >= 0.7 * least
            if exponent % stride == 0 and is_clear_of_zero:
                text = f"{10.0**exponent:g}" if abs(exponent) <= 3 else f"1e{exponent}"
                text = f"10{str(exponent).translate(_SUPERSCRIPTS)}" if superscripts else text
                ticks += [(position, text), (-position, f"-{text}")]
        shares = ((float(self._share(np.array(position))), text) for position, text in ticks)
        return sorted(tick for tick in shares if -1e-9 <= tick[0] <= 1 + 1e-9)


@dataclass(frozen=True)
class NarrowLogScale(Scale):
    """A logarithmic axis too short for decades, with the ends and ticks of a linear one."""

    linear: LinearScale  # on one side of zero

    def _transform(self, values: Floats) -> Floats:
        low, high = self.linear.low, self.linear.high
        with np.errstate(divide="ignore", over="ignore"):
            return np.log(np.maximum(values / low, 0)) / math.log(high / low)

    def ticks(self, most: int, superscripts: bool = False) -> Ticks:
        shares, labels = zip(*self.linear.ticks(most), strict=True)
        values = np.interp(shares, (0, 1), (self.linear.low, self.linear.high))
        return list(zip(self.shares(values).tolist(), labels, strict=True))


@dataclass(frozen=True)
class ListedScale(Scale):
    """An axis of a few rising numbers, evenly spaced, so that 50 and 100 stand apart from 1000."""

    listed: tuple[int, ...]

    def _transform(self, values: Floats) -> Floats:
        return np.interp(values, self.listed, range(len(self.listed)))

    def ticks(self, most: int, superscripts: bool = False) -> Ticks:
        shown = self.listed[:: math.ceil(len(self.listed) / max(most, 2))]
        return list(zip(self.shares(np.array(shown)).tolist(), map(str, shown), strict=True))


def tight_scale(values: Floats, maximize: bool = False) -> Scale:
    """Just holds the finite values. Logarithmic if they shrink a lot as they improve."""
    values = values[np.isfinite(values)]
    costs = -values if maximize else values
    sizes = np.abs(values[values != 0])
    if not len(sizes):
        return LinearScale(-1, 1)
    best = abs(costs.min()) or sizes.min()
    is_extreme = not 1 / _LARGEST_LINEAR < sizes.max() < _LARGEST_LINEAR
    if is_extreme or costs.max() / _LOG_SPREAD > best:
        return LogScale.around(values).padded()
    return LinearScale(float(values.min()), float(values.max())).padded()


def steady_scale(values: Floats, logarithmic: bool) -> Scale:
    """Holds the finite values between round ends, so that it seldom changes during a run."""
    values = values[np.isfinite(values)]
    if not len(values):
        return LinearScale(0, 1)
    sizes = np.abs(values[values != 0])
    low, high = np.clip([values.min(), values.max()], -_LARGEST, _LARGEST).tolist()
    if high - low <= 1e-12 * abs(high) + 1e-290:
        low, high = low - (abs(low) or 1) / 10, high + (abs(high) or 1) / 10
    step = round_step((high - low) / 6)
    linear = LinearScale(math.floor(low / step) * step, math.ceil(high / step) * step)
    if not logarithmic or not len(sizes):
        return linear
    if sizes.max() / 10 > sizes.min() or linear.low <= 0 <= linear.high:
        return _whole_decades(values, np.log10(sizes))
    return NarrowLogScale(0, 1, linear)


def _whole_decades(values: Floats, exponents: Floats) -> LogScale:
    step = max(round(round_step(np.ptp(exponents) / 8)), 1)
    smallest = math.floor(exponents.min() / step) * step
    below, above = (
        max(math.ceil(math.log10(size)) - smallest, 1) if size > 0 else 0
        for size in (-values.min(), values.max())
    )
    gap = (below + above) / 7
    low = -below - gap if below else gap * bool(values.min())
    high = above + gap if above else -gap * bool(values.max())
    return LogScale(low, high, smallest, gap)
