"""Many lines or sprites in one call to Qt, straight from an array."""

from typing import TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter, QPixmap
from shiboken6 import Shiboken

from swarmscope.core.arrays import Floats

T = TypeVar("T")

_FEW = 6  # so few sprites are quicker one by one


def draw_lines(painter: QPainter, lines: Floats) -> None:
    """A row is x1, y1, x2, y2, as in a QLineF. Rows of NaN are left out."""
    drawn = np.ascontiguousarray(lines[~np.isnan(lines[:, 0])], dtype=np.float64)
    if len(drawn):
        painter.drawLines(_first(drawn, QLineF), len(drawn))


def draw_sprites(painter: QPainter, sprite: QPixmap, centres: ArrayLike) -> None:
    """A square `sprite` at each (x, y)."""
    places, scale = np.asarray(centres), 1 / sprite.devicePixelRatio()
    if len(places) <= _FEW:
        half = sprite.width() * scale / 2
        for x, y in places.tolist():
            painter.drawPixmap(QPointF(x - half, y - half), sprite)
        return
    fragments = np.empty((len(places), 10))  # a row holds the fields of a PixmapFragment
    fragments[:, :2] = places
    fragments[:, 2:] = 0, 0, sprite.width(), sprite.height(), scale, scale, 0, 1
    painter.drawPixmapFragments(_first(fragments, QPainter.PixmapFragment), len(places), sprite)


def _first(rows: Floats, kind: type[T]) -> T:
    """The first row as a Qt object, from which Qt reads on. `rows` must outlive it."""
    return cast(T, Shiboken.wrapInstance(rows.ctypes.data, kind))
