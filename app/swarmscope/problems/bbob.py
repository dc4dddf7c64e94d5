"""The 24 noiseless BBOB functions (Hansen, Finck, Ros and Auger 2009), as ioh computes them."""

import importlib.util
import threading
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.packages import how_to_install
from swarmscope.core.problem import Problem
from swarmscope.problems.definition import Placement, ProblemDefinition
from swarmscope.problems.transform import placed_box

_RANGE = (-5.0, 5.0)
_INSTANCE = 1
_DIMENSIONS = range(2, 101)  # setting up grows as D³, and takes seconds by D = 640

# An ioh problem keeps the point under evaluation in itself, and the window calls from two threads.
_IOH_LOCK = threading.Lock()


@lru_cache(maxsize=64)
def _ioh_problem(number: int, dimension: int) -> Any:
    import ioh

    return ioh.get_problem(number, _INSTANCE, dimension, ioh.ProblemClass.BBOB)


@dataclass(frozen=True)
class _Function:
    """A BBOB function by its number. It holds no ioh object, so it can go to another process."""

    number: int

    def __call__(self, x: Floats) -> Floats:
        with _IOH_LOCK:
            return np.array(_ioh_problem(self.number, x.shape[1])(x.tolist()))


@dataclass(frozen=True, kw_only=True)
class BbobDefinition(ProblemDefinition):
    """A function of the BBOB suite, computed by the `ioh` package."""

    number: int

    def unavailable(self) -> str | None:
        if importlib.util.find_spec("ioh") is None:
            return f"To get it, {how_to_install('ioh')}"
        return None

    def tags(self, dimension: int) -> tuple[str, ...]:
        holds = {
            "unimodal": self.number in (1, 2, 5, 6, 7, 10, 11, 12, 13, 14),
            "separable": self.number <= 5,
        }
        return tuple(tag for tag in holds if holds[tag])

    def build(self, dimension: int, placement: Placement) -> Problem:
        box = placed_box(_RANGE if placement.bounds is None else placement.bounds, dimension)
        with _IOH_LOCK:
            optimum = _ioh_problem(self.number, dimension).optimum
            value, position = optimum.y, np.array(optimum.x)
        known = (None, None) if box.outside(position).any() else (value, position)
        source = f"BBOB instance {_INSTANCE}"
        return self.benchmark(_Function(self.number), box, *known, source=source)


_DESCRIPTIONS = {
    "Sphere": "A round bowl",
    "Separable Ellipsoid": "A bowl along the axes, with condition number 10⁶",
    "Separable Rastrigin": "A regular grid of local minima along the axes",
    "Büche-Rastrigin": "A lopsided grid of local minima along the axes",
    "Linear Slope": "A plane that is lowest in a corner of the box",
    "Attractive Sector": "A bowl that is shallow in one cone only",
    "Step Ellipsoid": "A rotated bowl made of plateaus",
    "Rosenbrock": "A long, bent valley",
    "Rotated Rosenbrock": "A long, bent valley, rotated",
    "Ellipsoid": "A rotated bowl with condition number 10⁶",
    "Discus": "A rotated bowl with one very steep direction",
    "Bent Cigar": "A smooth, very narrow valley",
    "Sharp Ridge": "A valley with a crease along its floor",
    "Different Powers": "A bowl whose directions differ ever more toward the bottom",
    "Rastrigin": "A rotated, distorted grid of local minima",
    "Weierstrass": "A rugged, repeating landscape with several global minima",
    "Schaffer F7": "Rings of varying height and spacing",
    "Ill-Conditioned Schaffer F7": "Stretched rings of varying height and spacing",
    "Griewank-Rosenbrock": "A bent valley covered in ripples",
    "Schwefel": "Deep minima far apart, near the corners",
    "Gallagher 101 Peaks": "101 Gaussian basins at random places",
    "Gallagher 21 Peaks": "21 narrow Gaussian basins at random places",
    "Katsuura": "A very rugged, repeating landscape with many global minima",
    "Lunacek Bi-Rastrigin": "Two rippled funnels, of which the wider misleads",
}

BBOB_FUNCTIONS = tuple(
    BbobDefinition(
        id=f"bbob-f{number}",
        title=f"BBOB f{number}: {name}",
        formula=description,
        dimensions=_DIMENSIONS,
        family="BBOB",
        movable=False,
        number=number,
    )
    for number, (name, description) in enumerate(_DESCRIPTIONS.items(), 1)
)
