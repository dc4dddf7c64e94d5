"""Deep minima far apart, with no overall slope toward the best one."""

from functools import lru_cache

import numpy as np

from swarmscope.core.arrays import Floats, frozen_copy
from swarmscope.problems.classic.function import ClassicFunction, Optimum

_SCHWEFEL_POSITION = 420.96874635998205
_SCHWEFEL_DEPTH = 418.9828872724338  # per variable


def schwefel(x: Floats) -> Floats:
    # Subtracting term by term keeps rounding from taking the sum below zero.
    return (_SCHWEFEL_DEPTH - x * np.sin(np.sqrt(np.abs(x)))).sum(axis=1)


SCHWEFEL = ClassicFunction(
    id="schwefel",
    title="Schwefel",
    formula="418.9829·D − Σ xᵢ sin √|xᵢ|",
    function=schwefel,
    range=(-500, 500),
    optimum=Optimum(0.0, _SCHWEFEL_POSITION),
    separable=True,
    confined=2 * _SCHWEFEL_DEPTH,
)


def schwefel_2_26(x: Floats) -> Floats:
    return -(x * np.sin(np.sqrt(np.abs(x)))).sum(axis=1)


SCHWEFEL_2_26 = ClassicFunction(
    id="schwefel-2-26",
    title="Schwefel 2.26",
    formula="−Σ xᵢ sin √|xᵢ|",
    function=schwefel_2_26,
    range=(-500, 500),
    optimum=lambda dimension: Optimum(-_SCHWEFEL_DEPTH * dimension, _SCHWEFEL_POSITION),
    separable=True,
    confined=2 * _SCHWEFEL_DEPTH,
)


def styblinski_tang(x: Floats) -> Floats:
    squares = x * x
    return 0.5 * (squares * (squares - 16) + 5 * x).sum(axis=1)


STYBLINSKI_TANG = ClassicFunction(
    id="styblinski-tang",
    title="Styblinski-Tang",
    formula="½ Σ (xᵢ⁴ − 16xᵢ² + 5xᵢ)",
    function=styblinski_tang,
    range=(-5, 5),
    optimum=lambda dimension: Optimum(-39.16616570377141 * dimension, -2.903534027771177),
    separable=True,
)


def _michalewicz_terms(x: Floats) -> Floats:
    i = np.arange(1, x.shape[1] + 1)
    # Raising the square spares pow its slow path for negative bases.
    return -np.sin(x) * (np.sin(i * x * x / np.pi) ** 2) ** 10


def michalewicz(x: Floats) -> Floats:
    return _michalewicz_terms(x).sum(axis=1)


@lru_cache(maxsize=32)
def _michalewicz_optimum(dimension: int) -> Optimum:
    """Each variable's deepest trench is one of the two that flank π/2."""
    i = np.arange(1, dimension + 1)
    trench = np.maximum(np.floor(i / 4 - 0.5) + np.array([[0], [1]]), 0)
    x = np.pi * np.sqrt((np.minimum(trench, i - 1) + 0.5) / i)
    for _ in range(8):  # Newton's method on the logarithm of the depth
        angle, rate = i * x * x / np.pi, 2 * i * x / np.pi
        slope = 1 / np.tan(x) + 20 * rate / np.tan(angle)
        bend = 20 * (rate / x / np.tan(angle) - (rate / np.sin(angle)) ** 2) - 1 / np.sin(x) ** 2
        x -= slope / bend
    position = x[_michalewicz_terms(x).argmin(axis=0), i - 1]
    return Optimum(float(michalewicz(position[None])[0]), frozen_copy(position))


MICHALEWICZ = ClassicFunction(
    id="michalewicz",
    title="Michalewicz",
    formula="−Σ sin(xᵢ) sin²⁰(i·xᵢ²/π)",
    function=michalewicz,
    range=(0, np.pi),
    optimum=_michalewicz_optimum,
    separable=True,
    confined=1.0,
)
