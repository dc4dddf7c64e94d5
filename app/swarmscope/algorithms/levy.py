"""Lévy-distributed steps by Mantegna's method (Physical Review E 49, 1994)."""

import math

import numpy as np
from numpy.random import Generator

from swarmscope.core.arrays import Floats

_SMALLEST_DIVISOR = 1e-30  # keeps a step finite, so that a zero distance times it stays zero


def mantegna_sigma(exponent: float) -> float:
    above = math.gamma(1 + exponent) * math.sin(math.pi * exponent / 2)
    below = math.gamma((1 + exponent) / 2) * exponent * 2 ** ((exponent - 1) / 2)
    return (above / below) ** (1 / exponent)


def levy_steps(rng: Generator, shape: tuple[int, ...], exponent: float) -> Floats:
    """Mostly short steps and a few long ones: the share beyond s falls as s ** -exponent."""
    u, v = rng.standard_normal((2, *shape))
    return mantegna_sigma(exponent) * u / np.maximum(np.abs(v), _SMALLEST_DIVISOR) ** (1 / exponent)
