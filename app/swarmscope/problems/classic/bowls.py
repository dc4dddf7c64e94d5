"""Smooth bowls whose axes are those of the variables."""

from functools import lru_cache, partial

import numpy as np
from numpy.random import Generator

from swarmscope.core.arrays import Floats, frozen_copy
from swarmscope.problems.classic.function import Family, Optimum
from swarmscope.problems.classic.sums import indices, sphere, total, weighted
from swarmscope.problems.definition import FROM_TWO

FAMILY = Family()

FAMILY.add(
    id="sphere",
    title="Sphere",
    formula="Σ xᵢ²",
    function=sphere,
    range=(-100, 100),
    unimodal=True,
    separable=True,
)


@FAMILY.declare(
    id="step-no-floor",
    title="Step without the floor",
    formula="Σ (xᵢ + 0.5)²",
    range=(-100, 100),
    optimum=Optimum(0.0, -0.5),
    unimodal=True,
    separable=True,
)
def step_no_floor(x: Floats) -> Floats:
    return sphere(x + 0.5)


# The paper's ±100 would exclude the optimum beyond 100 variables, so the range grows from there.
@FAMILY.declare(
    id="ellipsoidal",
    title="Ellipsoidal",
    formula="Σ (xᵢ − i)²",
    range=lambda dimension: (-max(100, dimension), max(100, dimension)),
    optimum=lambda dimension: Optimum(0.0, np.arange(1, dimension + 1)),
    unimodal=True,
    separable=True,
)
def ellipsoidal(x: Floats) -> Floats:
    return sphere(x - indices(x))


@FAMILY.declare(
    id="sum-squares",
    title="Sum of squares",
    formula="Σ i·xᵢ²",
    range=(-10, 10),
    unimodal=True,
    separable=True,
)
def sum_squares(x: Floats) -> Floats:
    return weighted(x * x, indices(x))


@FAMILY.declare(
    id="schwefel-1-2-separable",
    title="Schwefel 1.2, separable",
    formula="Σ (D − i + 1)·xᵢ²",
    range=(-100, 100),
    unimodal=True,
    separable=True,
)
def schwefel_1_2_separable(x: Floats) -> Floats:
    return weighted(x * x, x.shape[1] + 1 - indices(x))


@lru_cache(maxsize=32)
def _elliptic_weights(dimension: int) -> Floats:
    return frozen_copy(np.logspace(0, 6, dimension))


@FAMILY.declare(
    id="elliptic",
    title="Elliptic",
    formula="Σ 10^(6(i − 1)/(D − 1))·xᵢ²",
    range=(-100, 100),
    dimensions=FROM_TWO,
    unimodal=True,
    separable=True,
)
def elliptic(x: Floats) -> Floats:
    return weighted(x * x, _elliptic_weights(x.shape[1]))


@lru_cache(maxsize=32)
def _first_and_others(first: float, others: float, dimension: int) -> Floats:
    return frozen_copy(np.r_[first, np.full(dimension - 1, others)])


@FAMILY.declare(
    id="tablet",
    title="Tablet",
    formula="10⁶x₁² + x₂² + x₃² + …",
    range=(-5, 5),
    dimensions=FROM_TWO,
    unimodal=True,
    separable=True,
)
def tablet(x: Floats) -> Floats:
    return weighted(x * x, _first_and_others(1e6, 1, x.shape[1]))


def cigar(x: Floats, factor: float) -> Floats:
    return weighted(x * x, _first_and_others(1.0, factor, x.shape[1]))


FAMILY.add(
    id="cigar-1e4",
    title="Cigar, factor 10⁴",
    formula="x₁² + 10⁴(x₂² + x₃² + …)",
    function=partial(cigar, factor=1e4),
    range=(-10, 10),
    dimensions=FROM_TWO,
    unimodal=True,
    separable=True,
)


FAMILY.add(
    id="cigar-1e5",
    title="Cigar, factor 10⁵",
    formula="x₁² + 10⁵(x₂² + x₃² + …)",
    function=partial(cigar, factor=1e5),
    range=(-10, 10),
    dimensions=FROM_TWO,
    unimodal=True,
    separable=True,
)


@FAMILY.declare(
    id="quartic",
    title="Quartic",
    formula="Σ i·xᵢ⁴",
    range=(-1.28, 1.28),
    unimodal=True,
    separable=True,
)
def quartic(x: Floats) -> Floats:
    squares = x * x
    return weighted(squares * squares, indices(x))


def uniform_noise(rng: Generator, count: int) -> Floats:
    return rng.random(count)


FAMILY.add(
    id="noisy-quartic",
    title="Noisy quartic",
    formula="Σ i·xᵢ⁴ + uniform[0, 1)",
    function=quartic,
    range=(-1.28, 1.28),
    unimodal=True,
    separable=True,
    noise=uniform_noise,
)


@FAMILY.declare(
    id="schumer-steiglitz",
    title="Schumer-Steiglitz",
    formula="Σ xᵢ⁴",
    range=(-100, 100),
    unimodal=True,
    separable=True,
)
def schumer_steiglitz(x: Floats) -> Floats:
    return sphere(x * x)


@FAMILY.declare(
    id="schwefel-2-23",
    title="Schwefel 2.23",
    formula="Σ xᵢ¹⁰",
    range=(-10, 10),
    unimodal=True,
    separable=True,
)
def schwefel_2_23(x: Floats) -> Floats:
    squares = x * x
    return sphere(squares * squares * x)


@FAMILY.declare(
    id="different-powers",
    title="Sum of different powers",
    formula="Σ |xᵢ|ⁱ⁺¹",
    range=(-1, 1),
    unimodal=True,
    separable=True,
)
@np.errstate(over="ignore")  # once moved, in many variables
def different_powers(x: Floats) -> Floats:
    return total(np.abs(x) ** (indices(x) + 1))


@FAMILY.declare(
    id="chung-reynolds",
    title="Chung Reynolds",
    formula="(Σ xᵢ²)²",
    range=(-100, 100),
    unimodal=True,
)
def chung_reynolds(x: Floats) -> Floats:
    return sphere(x) ** 2


@FAMILY.declare(
    id="exponential",
    title="Exponential",
    formula="−exp(−½ Σ xᵢ²)",
    range=(-1, 1),
    optimum=Optimum(-1.0, 0.0),
    unimodal=True,
)
def exponential(x: Floats) -> Floats:
    return -np.exp(-0.5 * sphere(x))


@FAMILY.declare(
    id="exponential-zero",
    title="Exponential, minimum 0",
    formula="1 − exp(−½ Σ xᵢ²)",
    range=(-1, 1),
    unimodal=True,
)
def exponential_zero(x: Floats) -> Floats:
    return 1 - np.exp(-0.5 * sphere(x))
