"""Smooth bowls and valleys."""

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.problems.classic.function import ZERO_AT_ORIGIN, ClassicFunction, Optimum
from swarmscope.problems.entry import FROM_TWO


def sphere(x: Floats) -> Floats:
    return np.einsum("ij,ij->i", x, x)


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


def rosenbrock(x: Floats) -> Floats:
    head, tail = x[:, :-1], x[:, 1:]
    return 100 * sphere(tail - head * head) + sphere(head - 1)


# Often listed as unimodal, but from four variables on it has a second minimum near x₁ = −1.
ROSENBROCK = ClassicFunction(
    id="rosenbrock",
    title="Rosenbrock",
    formula="Σ [100(xᵢ₊₁ − xᵢ²)² + (xᵢ − 1)²]",
    function=rosenbrock,
    range=(-30, 30),
    dimensions=FROM_TWO,
    optimum=Optimum(0.0, 1.0),
)
