"""Smooth bowls whose axes are those of the variables."""

from functools import lru_cache, partial

import numpy as np
from numpy.random import Generator

from swarmscope.core.arrays import Floats, frozen_copy
from swarmscope.problems.classic.function import ZERO_AT_ORIGIN, ClassicFunction, Optimum
from swarmscope.problems.classic.sums import indices, sphere, total, weighted
from swarmscope.problems.definition import FROM_TWO

SPHERE = ClassicFunction(
    id="sphere",
    title="Sphere",
    formula="Σ xᵢ²",
    function=sphere,
    range=(-100, 100),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


def step_no_floor(x: Floats) -> Floats:
    return sphere(x + 0.5)


STEP_NO_FLOOR = ClassicFunction(
    id="step-no-floor",
    title="Step without the floor",
    formula="Σ (xᵢ + 0.5)²",
    function=step_no_floor,
    range=(-100, 100),
    optimum=Optimum(0.0, -0.5),
    unimodal=True,
    separable=True,
)


def ellipsoidal(x: Floats) -> Floats:
    return sphere(x - indices(x))


# The paper's ±100 would exclude the optimum beyond 100 variables, so the range grows from there.
ELLIPSOIDAL = ClassicFunction(
    id="ellipsoidal",
    title="Ellipsoidal",
    formula="Σ (xᵢ − i)²",
    function=ellipsoidal,
    range=lambda dimension: (-max(100, dimension), max(100, dimension)),
    optimum=lambda dimension: Optimum(0.0, np.arange(1, dimension + 1)),
    unimodal=True,
    separable=True,
)


def sum_squares(x: Floats) -> Floats:
    return weighted(x * x, indices(x))


SUM_SQUARES = ClassicFunction(
    id="sum-squares",
    title="Sum of squares",
    formula="Σ i·xᵢ²",
    function=sum_squares,
    range=(-10, 10),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


def schwefel_1_2_separable(x: Floats) -> Floats:
    return weighted(x * x, x.shape[1] + 1 - indices(x))


SCHWEFEL_1_2_SEPARABLE = ClassicFunction(
    id="schwefel-1-2-separable",
    title="Schwefel 1.2, separable",
    formula="Σ (D − i + 1)·xᵢ²",
    function=schwefel_1_2_separable,
    range=(-100, 100),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


@lru_cache(maxsize=32)
def _elliptic_weights(dimension: int) -> Floats:
    return frozen_copy(np.logspace(0, 6, dimension))


def elliptic(x: Floats) -> Floats:
    return weighted(x * x, _elliptic_weights(x.shape[1]))


ELLIPTIC = ClassicFunction(
    id="elliptic",
    title="Elliptic",
    formula="Σ 10^(6(i − 1)/(D − 1))·xᵢ²",
    function=elliptic,
    range=(-100, 100),
    dimensions=FROM_TWO,
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


@lru_cache(maxsize=32)
def _first_and_others(first: float, others: float, dimension: int) -> Floats:
    return frozen_copy(np.r_[first, np.full(dimension - 1, others)])


def tablet(x: Floats) -> Floats:
    return weighted(x * x, _first_and_others(1e6, 1, x.shape[1]))


TABLET = ClassicFunction(
    id="tablet",
    title="Tablet",
    formula="10⁶x₁² + x₂² + x₃² + …",
    function=tablet,
    range=(-5, 5),
    dimensions=FROM_TWO,
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


def cigar(x: Floats, factor: float) -> Floats:
    return weighted(x * x, _first_and_others(1.0, factor, x.shape[1]))


CIGAR_1E4 = ClassicFunction(
    id="cigar-1e4",
    title="Cigar, factor 10⁴",
    formula="x₁² + 10⁴(x₂² + x₃² + …)",
    function=partial(cigar, factor=1e4),
    range=(-10, 10),
    dimensions=FROM_TWO,
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


CIGAR_1E5 = ClassicFunction(
    id="cigar-1e5",
    title="Cigar, factor 10⁵",
    formula="x₁² + 10⁵(x₂² + x₃² + …)",
    function=partial(cigar, factor=1e5),
    range=(-10, 10),
    dimensions=FROM_TWO,
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


def quartic(x: Floats) -> Floats:
    squares = x * x
    return weighted(squares * squares, indices(x))


QUARTIC = ClassicFunction(
    id="quartic",
    title="Quartic",
    formula="Σ i·xᵢ⁴",
    function=quartic,
    range=(-1.28, 1.28),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


def uniform_noise(rng: Generator, count: int) -> Floats:
    return rng.random(count)


NOISY_QUARTIC = ClassicFunction(
    id="noisy-quartic",
    title="Noisy quartic",
    formula="Σ i·xᵢ⁴ + uniform[0, 1)",
    function=quartic,
    range=(-1.28, 1.28),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
    noise=uniform_noise,
)


def schumer_steiglitz(x: Floats) -> Floats:
    return sphere(x * x)


SCHUMER_STEIGLITZ = ClassicFunction(
    id="schumer-steiglitz",
    title="Schumer-Steiglitz",
    formula="Σ xᵢ⁴",
    function=schumer_steiglitz,
    range=(-100, 100),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


def schwefel_2_23(x: Floats) -> Floats:
    squares = x * x
    return sphere(squares * squares * x)


SCHWEFEL_2_23 = ClassicFunction(
    id="schwefel-2-23",
    title="Schwefel 2.23",
    formula="Σ xᵢ¹⁰",
    function=schwefel_2_23,
    range=(-10, 10),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


@np.errstate(over="ignore")  # once moved, in many variables
def different_powers(x: Floats) -> Floats:
    return total(np.abs(x) ** (indices(x) + 1))


DIFFERENT_POWERS = ClassicFunction(
    id="different-powers",
    title="Sum of different powers",
    formula="Σ |xᵢ|ⁱ⁺¹",
    function=different_powers,
    range=(-1, 1),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
    separable=True,
)


def chung_reynolds(x: Floats) -> Floats:
    return sphere(x) ** 2


CHUNG_REYNOLDS = ClassicFunction(
    id="chung-reynolds",
    title="Chung Reynolds",
    formula="(Σ xᵢ²)²",
    function=chung_reynolds,
    range=(-100, 100),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
)


def exponential(x: Floats) -> Floats:
    return -np.exp(-0.5 * sphere(x))


EXPONENTIAL = ClassicFunction(
    id="exponential",
    title="Exponential",
    formula="−exp(−½ Σ xᵢ²)",
    function=exponential,
    range=(-1, 1),
    optimum=Optimum(-1.0, 0.0),
    unimodal=True,
)


def exponential_zero(x: Floats) -> Floats:
    return 1 - np.exp(-0.5 * sphere(x))


EXPONENTIAL_ZERO = ClassicFunction(
    id="exponential-zero",
    title="Exponential, minimum 0",
    formula="1 − exp(−½ Σ xᵢ²)",
    function=exponential_zero,
    range=(-1, 1),
    optimum=ZERO_AT_ORIGIN,
    unimodal=True,
)
