"""A design as simple shapes, in its own unit of length, with y upwards."""

import math
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from swarmscope.core.arrays import Floats

Point: TypeAlias = tuple[float, float]
Side: TypeAlias = Literal["above", "below", "left", "right"]
Material: TypeAlias = Literal["part", "behind", "solid", "support", "axis"]


class Shape(NamedTuple):
    """A polygon, or with a `width` a round rod along the points."""

    material: Material
    points: Floats  # (n, 2)
    width: float | None = None


class Dimension(NamedTuple):
    """Where a variable is measured: between two points, or at one."""

    variable: int
    side: Side
    points: tuple[Point, ...]


class Load(NamedTuple):
    """A force that pulls at a point."""

    text: str
    at: Point
    direction: Point


class Site(NamedTuple):
    """Where a constraint acts."""

    at: Point
    direction: Point  # in which there is room for its mark
    limit: float  # the size of what it allows, in the unit of its g


class Drawing(NamedTuple):
    """One design, with a site for each of its constraints in order."""

    unit: str
    sheet: Point  # the width and height that set the scale; alike for all designs of a problem
    shapes: tuple[Shape, ...]  # from the back to the front
    dimensions: tuple[Dimension, ...]
    sites: tuple[Site, ...]
    loads: tuple[Load, ...] = ()
    note: str = ""

    def extent(self) -> tuple[Floats, Floats]:
        """The lowest and the highest corner of a box around the shapes."""
        corners = np.vstack(
            [
                shape.points + sign * (shape.width or 0) / 2
                for shape in self.shapes
                for sign in (-1, 1)
            ]
        )
        return corners.min(axis=0), corners.max(axis=0)

    def reduction(self) -> int:
        """1 if the design fits its sheet, or else the least of 2, 4, 8... that makes it fit."""
        low, high = self.extent()
        return 1 << math.ceil(math.log2(max(*(high - low) / self.sheet, 1)))


def rectangle(material: Material, left: float, right: float, bottom: float, top: float) -> Shape:
    return Shape(material, np.array([(left, bottom), (right, bottom), (right, top), (left, top)]))
