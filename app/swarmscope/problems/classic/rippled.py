"""One large basin, covered in local minima."""

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.problems.classic.bowls import sphere
from swarmscope.problems.classic.function import ZERO_AT_ORIGIN, ClassicFunction, Optimum


def rastrigin(x: Floats) -> Floats:
    return (x * x - 10 * np.cos(2 * np.pi * x) + 10).sum(axis=1)


RASTRIGIN = ClassicFunction(
    id="rastrigin",
    title="Rastrigin",
    formula="Σ [xᵢ² − 10 cos(2πxᵢ) + 10]",
    function=rastrigin,
    range=(-5.12, 5.12),
    optimum=ZERO_AT_ORIGIN,
    separable=True,
)


def ackley(x: Floats) -> Floats:
    dimension = x.shape[1]
    funnel = np.exp(-0.2 * np.sqrt(sphere(x) / dimension))
    ripples = np.exp(np.cos(2 * np.pi * x).sum(axis=1) / dimension - 1)
    return 20 * (1 - funnel) + np.e * (1 - ripples)  # grouped so that the optimum is exactly 0


ACKLEY = ClassicFunction(
    id="ackley",
    title="Ackley",
    formula="20 + e − 20 exp(−0.2 √(Σ xᵢ²/D)) − exp(Σ cos(2πxᵢ)/D)",
    function=ackley,
    range=(-32, 32),
    optimum=ZERO_AT_ORIGIN,
)


def griewank(x: Floats) -> Floats:
    i = np.arange(1, x.shape[1] + 1)
    return sphere(x) / 4000 - np.cos(x / np.sqrt(i)).prod(axis=1) + 1


GRIEWANK = ClassicFunction(
    id="griewank",
    title="Griewank",
    formula="1 + Σ xᵢ²/4000 − Π cos(xᵢ/√i)",
    function=griewank,
    range=(-600, 600),
    optimum=ZERO_AT_ORIGIN,
)


def levy(x: Floats) -> Floats:
    w = 1 + (x - 1) / 4
    head, last = w[:, :-1], w[:, -1]
    return (
        np.sin(np.pi * w[:, 0]) ** 2
        + ((head - 1) ** 2 * (1 + 10 * np.sin(np.pi * head + 1) ** 2)).sum(axis=1)
        + (last - 1) ** 2 * (1 + np.sin(2 * np.pi * last) ** 2)
    )


LEVY = ClassicFunction(
    id="levy",
    title="Levy",
    formula=(
        "sin²(πw₁) + Σᵢ₌₁…ₙ₋₁ (wᵢ − 1)²[1 + 10 sin²(πwᵢ + 1)] + (wₙ − 1)²[1 + sin²(2πwₙ)], "
        "w = 1 + (x − 1)/4, n = D"
    ),
    function=levy,
    range=(-10, 10),
    optimum=Optimum(0.0, 1.0),
    separable=True,
)


def salomon(x: Floats) -> Floats:
    radius = np.sqrt(sphere(x))
    return 1 - np.cos(2 * np.pi * radius) + 0.1 * radius


SALOMON = ClassicFunction(
    id="salomon",
    title="Salomon",
    formula="1 − cos(2π‖x‖) + 0.1‖x‖",
    function=salomon,
    range=(-100, 100),
    optimum=ZERO_AT_ORIGIN,
)
