"""The shapes of the designs that can be drawn. Each function takes one number per variable."""

import math
from itertools import pairwise

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.drawing import Dimension, Drawing, Load, Shape, Site, rectangle

_BAR_MAGNIFICATION = 10  # a bar is a hundred times as long as it is thick
_SPRING_TRAVEL = 0.5  # in: the least deflection that the first constraint asks for


def draw_truss(outer: float, middle: float) -> Drawing:
    """The load pulls in line with the left bar."""
    bars = (
        Shape(
            "part", np.array([(x, 100), (0, 0)]), _BAR_MAGNIFICATION * 2 * (area / math.pi) ** 0.5
        )
        for x, area in ((0, middle), (-100, outer), (100, outer))
    )
    return Drawing(
        unit="cm",
        sheet=(250, 122),
        shapes=(*bars, rectangle("support", -112, 112, 100, 110)),
        dimensions=(Dimension(0, "left", ((-75, 75),)), Dimension(1, "above", ((0, 85),))),
        # The second constraint is the right bar's, and the third the middle bar's.
        sites=(Site((-40, 40), (-1, -1), 2), Site((55, 55), (1, -1), 2), Site((0, 70), (1, 0), 2)),
        loads=(Load("2 kN", (0, 0), (1, -1)),),
        note=f"Round bars, drawn {_BAR_MAGNIFICATION} times as thick",
    )


def draw_welded_beam(weld: float, length: float, height: float, thickness: float) -> Drawing:
    """From the side, and to the right of that from the end."""
    top, tip, end = height / 2, 14, 17
    return Drawing(
        unit="in",
        sheet=(27, 12),
        shapes=(
            rectangle("support", -length - 0.8, 0, -top - weld - 0.6, top + weld + 0.6),
            rectangle("part", -length, tip, -top, top),
            rectangle("solid", -length, 0, top, top + weld),
            rectangle("solid", -length, 0, -top - weld, -top),
            rectangle("part", end, end + thickness, -top, top),
        ),
        dimensions=(
            Dimension(0, "left", ((-length, top), (-length, top + weld))),
            Dimension(1, "above", ((-length, top + weld), (0, top + weld))),
            Dimension(2, "right", ((end + thickness, -top), (end + thickness, top))),
            Dimension(3, "above", ((end, top), (end + thickness, top))),
        ),
        sites=(
            Site((0, -top - weld / 2), (1, -0.6), 13600),
            Site((0, top), (1, -0.8), 30000),
            Site((-length / 2, top + weld / 2), (-0.2, -1), thickness),
            Site((8, 0), (0, 0), 5),
            Site((-length, -top - weld / 2), (-1, -1), 0.125),
            Site((tip, top), (-1, -1), 0.25),
            Site((8, -top), (0.4, -1), 6000),
        ),
        loads=(Load("6,000 lb", (tip, -top), (0, -1)),),
    )


def draw_spring(wire: float, coil: float, turns: float) -> Drawing:
    """Unloaded, with a closed coil at each end, and gaps that add up to its least deflection."""
    radius, outside, total = coil / 2, (coil + wire) / 2, turns + 2

    def along(turn: Floats | float) -> Floats:
        return np.asarray(np.interp(turn, (0, 1, turns + 1, total), stations))

    length = total * wire + _SPRING_TRAVEL
    stations = (0, wire, length - wire, length)
    halves = [np.linspace(*ends, 13) for ends in pairwise([*np.arange(0, total, 0.5), total])]
    rods = [np.column_stack([along(turn), radius * np.cos(2 * np.pi * turn)]) for turn in halves]
    middle = round(total / 2)
    return Drawing(
        unit="in",
        sheet=(1.8, 0.8),
        shapes=(
            *(Shape("behind", rod, wire) for rod in rods[1::2]),
            Shape("axis", np.array([(-wire - 0.05, 0), (length + wire + 0.05, 0)]), 0),
            *(Shape("part", rod, wire) for rod in rods[::2]),
        ),
        dimensions=(
            Dimension(0, "above", ((-wire / 2, radius), (wire / 2, radius))),
            Dimension(1, "left", ((0, -radius), (0, radius))),
            Dimension(2, "below", ((wire, -outside), (length - wire, -outside))),
        ),
        sites=(
            Site((length + wire / 2, 0), (1, 0), 1),
            Site((float(along(int(turns) + 1)), radius - wire / 2), (1, 1), 1),
            Site((float(along(middle + 0.25)), 0), (1, -0.5), 1),
            Site((length, -outside), (1, -0.3), 1),
        ),
    )


def draw_vessel(shell: float, head: float, radius: float, length: float) -> Drawing:
    """Cut along its axis."""
    half, angles = length / 2, np.linspace(0, np.pi, 49)
    arc = np.column_stack([np.sin(angles), np.cos(angles)])
    inside = radius * arc + (half, 0)
    cap = np.vstack([inside, (radius + head) * arc[::-1] + (half, 0)])
    pole, slant = half + radius, (radius + head / 2) / math.sqrt(2)
    return Drawing(
        unit="in",
        sheet=(310, 170),
        shapes=(
            Shape("part", np.vstack([inside, -inside])),
            Shape("axis", np.array([(-pole - head - 6, 0), (pole + head + 6, 0)]), 0),
            Shape("solid", cap),
            Shape("solid", -cap),
            rectangle("solid", -half, half, radius, radius + shell),
            rectangle("solid", -half, half, -radius - shell, -radius),
        ),
        dimensions=(
            Dimension(0, "right", ((half, radius), (half, radius + shell))),
            Dimension(1, "below", ((pole, 0), (pole + head, 0))),
            Dimension(2, "left", ((-half, 0), (-half, radius))),
            Dimension(3, "above", ((-half, radius + shell), (half, radius + shell))),
        ),
        sites=(
            Site((-half / 2, -radius - shell / 2), (0, -1), 0.0193 * radius),
            Site((-half - slant, -slant), (-1, -1), 0.00954 * radius),
            Site((0, radius / 2), (0, 0), 1296000),
            Site((half, -radius), (-1, 1), 240),
        ),
    )
