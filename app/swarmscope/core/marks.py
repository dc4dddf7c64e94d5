"""Marks: points and lines that explain a phase. Views draw them by kind."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from swarmscope.core.arrays import Bools, Floats, frozen_copy


class MarkKind(Enum):
    """What a mark stands for, which decides how it is drawn."""

    LINK = auto()  # a faint dashed line: who looks to whom
    BOND = auto()  # a firm line: a lasting tie
    ARROW = auto()  # a move, made or proposed
    TRIAL = auto()  # a candidate that awaits its value
    ACCEPTED = auto()
    REJECTED = auto()
    GHOST = auto()  # a remembered or imagined point
    CENTRE = auto()  # a centroid or mean
    RING = auto()  # draws the eye to an agent
    LEVEL = auto()  # a line across the landscape where one variable has one value


@dataclass(frozen=True)
class Mark:
    """Points or lines that explain a phase. `label` names them in the legend, in a few words."""

    kind: MarkKind
    label: str
    points: Floats  # (n, D)
    ends: Floats | None = None  # (n, D), for the kinds that are lines
    axis: int | None = None  # for LEVEL


def _lines(kind: MarkKind, label: str, starts: Floats, ends: Floats) -> Mark:
    starts, ends = np.broadcast_arrays(np.atleast_2d(starts), np.atleast_2d(ends))
    return Mark(kind, label, frozen_copy(starts), frozen_copy(ends))


def _points(kind: MarkKind, label: str, points: Floats, axis: int | None = None) -> Mark:
    return Mark(kind, label, frozen_copy(np.atleast_2d(points)), axis=axis)


def links(label: str, starts: Floats, ends: Floats) -> Mark:
    """Either side may be a single point, as in `bonds` and `arrows`."""
    return _lines(MarkKind.LINK, label, starts, ends)


def bonds(label: str, starts: Floats, ends: Floats) -> Mark:
    return _lines(MarkKind.BOND, label, starts, ends)


def arrows(label: str, starts: Floats, ends: Floats) -> Mark:
    return _lines(MarkKind.ARROW, label, starts, ends)


def trials(label: str, points: Floats) -> Mark:
    return _points(MarkKind.TRIAL, label, points)


def ghosts(label: str, points: Floats) -> Mark:
    return _points(MarkKind.GHOST, label, points)


def centre(label: str, point: Floats) -> Mark:
    return _points(MarkKind.CENTRE, label, point)


def rings(label: str, points: Floats) -> Mark:
    return _points(MarkKind.RING, label, points)


def level(label: str, point: Floats, axis: int) -> Mark:
    return _points(MarkKind.LEVEL, label, point, axis)


def verdicts(candidates: Floats, accepted: Bools) -> list[Mark]:
    """The outcome of a selection."""
    return [
        _points(MarkKind.ACCEPTED, "accepted", candidates[accepted]),
        _points(MarkKind.REJECTED, "rejected", candidates[~accepted]),
    ]
