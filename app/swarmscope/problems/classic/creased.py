"""Cones, ridges and staircases: functions that are not smooth."""

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.problems.classic.function import ZERO_AT_ORIGIN, ClassicFunction, Optimum
from swarmscope.problems.classic.sums import sphere, total
from swarmscope.problems.definition import FROM_TWO


def schwefel_2_20(x: Floats) -> Floats:
    return total(np.abs(x))


SCHWEFEL_2_20 = ClassicFunction(
    id="schwefel-2-20",
    title="Schwefel 2.20",
    formula="Σ |xᵢ|",
    function=schwefel_2_20,
    range=(-100, 100),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


def schwefel_2_21(x: Floats) -> Floats:
    return np.abs(x).max(axis=1)


SCHWEFEL_2_21 = ClassicFunction(
    id="schwefel-2-21",
    title="Schwefel 2.21",
    formula="max |xᵢ|",
    function=schwefel_2_21,
    range=(-100, 100),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
)


_SHORT_PRODUCT = 100  # factors; so few cannot overflow while each is below 1000


def schwefel_2_22(x: Floats) -> Floats:
    sizes = np.abs(x)
    if x.shape[1] <= _SHORT_PRODUCT:
        return total(sizes) + sizes.prod(axis=1)
    # A running product could overflow, then meet a zero. Logarithms cannot.
    with np.errstate(over="ignore", divide="ignore"):
        return total(sizes) + np.exp(total(np.log(sizes)))


SCHWEFEL_2_22 = ClassicFunction(
    id="schwefel-2-22",
    title="Schwefel 2.22",
    formula="Σ |xᵢ| + Π |xᵢ|",
    function=schwefel_2_22,
    range=(-10, 10),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
)


def ridge(x: Floats) -> Floats:
    return x[:, 0] + np.sqrt(sphere(x[:, 1:]))


RIDGE = ClassicFunction(
    id="ridge",
    title="Ridge",
    formula="x₁ + √(x₂² + x₃² + …)",
    function=ridge,
    range=(-5, 5),
    dimensions=FROM_TWO,
    optimum=lambda dimension: Optimum(-5.0, np.r_[-5, np.zeros(dimension - 1)]),
    unimodal=True,
    confined=20.0,  # steeper than the ridge, so that no mirror image is a minimum
)


def happy_cat(x: Floats) -> Floats:
    dimension = x.shape[1]
    # The last two terms are one square, which rounding cannot take below zero.
    return np.abs(sphere(x) - dimension) ** 0.25 + sphere(x + 1) / (2 * dimension)


HAPPY_CAT = ClassicFunction(
    id="happy-cat",
    title="Happy cat",
    formula="|‖x‖² − D|^¼ + (½‖x‖² + Σ xᵢ)/D + ½",
    function=happy_cat,
    range=(-2, 2),
    optimum=Optimum(0.0, -1.0),
)


def alpine_1(x: Floats) -> Floats:
    return total(np.abs(x * (np.sin(x) + 0.1)))


ALPINE_1 = ClassicFunction(
    id="alpine-1",
    title="Alpine N.1",
    formula="Σ |xᵢ sin xᵢ + 0.1xᵢ|",
    function=alpine_1,
    range=(0, 10),
    optimum=ZERO_AT_ORIGIN,
    separable=True,
)


def quintic(x: Floats) -> Floats:
    return total(np.abs(((((x - 3) * x + 4) * x + 2) * x - 10) * x - 4))


QUINTIC = ClassicFunction(
    id="quintic",
    title="Quintic",
    formula="Σ |xᵢ⁵ − 3xᵢ⁴ + 4xᵢ³ + 2xᵢ² − 10xᵢ − 4|",
    function=quintic,
    range=(-10, 10),
    optimum=Optimum(0.0, -1.0),
    separable=True,
)


def step(x: Floats) -> Floats:
    return sphere(np.floor(x + 0.5))


STEP = ClassicFunction(
    id="step",
    title="Step",
    formula="Σ ⌊xᵢ + 0.5⌋²",
    function=step,
    range=(-100, 100),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


def step_abs(x: Floats) -> Floats:
    return total(np.floor(np.abs(x)))


STEP_ABS = ClassicFunction(
    id="step-abs",
    title="Step of absolute values",
    formula="Σ ⌊|xᵢ|⌋",
    function=step_abs,
    range=(-100, 100),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


def stepint(x: Floats) -> Floats:
    return 25 + total(np.floor(x))


# The lowest step runs from the lower bound to just below −5.
STEPINT = ClassicFunction(
    id="stepint",
    title="Stepint",
    formula="25 + Σ ⌊xᵢ⌋",
    function=stepint,
    range=(-5.12, 5.12),
    optimum=lambda dimension: Optimum(25.0 - 6 * dimension, -5.06),
    unimodal=True,
    separable=True,
    confined=22.0,
)
