"""The marks that are lines: dashes, ties, arrows, arcs and cones. Pixels are complex numbers."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from swarmscope.core.arrays import Floats
from swarmscope.core.marks import MarkKind
from swarmscope.gui.base.theme import tint
from swarmscope.gui.landscape.agent_painter import CROWD
from swarmscope.gui.landscape.mark_style import MarkStyle, faint_ink, halo

Pixels: TypeAlias = NDArray[np.complex128]
Clipper: TypeAlias = Callable[[Floats, Floats], list[QLineF]]

MOVES = (MarkKind.ARROW, MarkKind.LEAP)
_WIDTHS = {MarkKind.BOND: 0.2, MarkKind.LINK: 0.12, MarkKind.LEVEL: 0.1}  # in glyph sizes
_MOVE_WIDTH, _FAINT_WIDTH = 0.15, 0.06
_HALO = 2.6
_ARC_PIECES = 16
_FARTHEST = 1e4  # pixels; Qt cannot fill shapes that reach much farther


def as_complex(pixels: Floats) -> Pixels:
    return np.asarray(pixels[..., 0] + 1j * pixels[..., 1])


def as_pairs(pixels: Pixels) -> Floats:
    return np.column_stack([pixels.real.ravel(), pixels.imag.ravel()])


def along(kind: MarkKind, starts: Pixels, ends: Pixels, shares: Floats, size: float) -> Pixels:
    """The points at `shares` of the way, a row for each share. A leap bows upwards."""
    way = ends - starts
    straight = starts + shares * way
    if kind is not MarkKind.LEAP:
        return straight
    up = np.where(way.real < 0, 1j, -1j) * _direction(way)
    return np.asarray(straight + up * np.minimum(abs(way), 9 * size) * shares * (1 - shares))


def paint_strokes(
    painter: QPainter,
    clip: Clipper,
    style: MarkStyle,
    starts: Pixels,
    ends: Pixels,
    size: float,
    reach: Floats,
) -> None:
    """`reach` is the share of its way that each move has come."""
    kind, crowded = style.kind, len(starts) > CROWD
    width = size * (_FAINT_WIDTH if style.faint else _WIDTHS.get(kind, _MOVE_WIDTH))
    width = max(width, 1.5)
    heads: Pixels = np.empty((0, 3), complex)
    if kind is MarkKind.BEAM and not crowded:
        _paint_cones(painter, style, starts, ends, size)
        return
    if kind in MOVES:
        lengths = np.maximum(abs(ends - starts), 1e-9)
        head = np.minimum(2.4 * width + 5, 0.7 * lengths * reach)
        pieces = 1 if kind is MarkKind.ARROW else _ARC_PIECES // (2 if style.faint else 1)
        shares = np.linspace(0, 1, pieces + 1)[:, None] * (reach - 0.8 * head / lengths)
        spine = along(kind, starts, ends, shares, size)
        tips = along(kind, starts, ends, reach, size)
        back = _direction(spine[-1] - tips) * head
        heads = (tips[:, None] + np.outer(back, [0, 1 + 0.52j, 1 - 0.52j]))[head > 3]
        heads = heads[abs(heads[:, 0]) < _FARTHEST]
        starts, ends = spine[:-1], spine[1:]
    lines = clip(as_pairs(starts), as_pairs(ends))
    if crowded:  # Qt draws hairlines ten times faster
        painter.setPen(QPen(faint_ink(style.colour), 0))
        painter.drawLines(lines)
        return
    dashed = kind in (MarkKind.LINK, MarkKind.LEVEL)
    layers = [(halo(style.colour), _HALO / (2 if dashed else 1)), (QColor(style.colour), 0.0)]
    for ink, extra in [(faint_ink(style.colour), 0.0)] if style.faint else layers:
        overlapping = kind is MarkKind.LEAP and not style.faint  # or its pieces would show
        cap = Qt.PenCapStyle.SquareCap if overlapping else Qt.PenCapStyle.FlatCap
        pen = QPen(ink, width + extra, c=cap)
        if dashed:
            pen.setDashPattern([(width * each + 3) / (width + extra) for each in (2.2, 1.2)])
        painter.setPen(pen)
        painter.drawLines(lines)
        middles = heads.mean(axis=1, keepdims=True)
        _fill(painter, heads + _direction(heads - middles) * extra, ink)


def _paint_cones(
    painter: QPainter, style: MarkStyle, starts: Pixels, ends: Pixels, size: float
) -> None:
    """Each opens from its start, and its round end holds the agent that it falls on."""
    near = (abs(starts) < _FARTHEST) & (abs(ends) < _FARTHEST)
    starts, way = starts[near], (ends - starts)[near]
    radius = np.minimum(size * (0.35 if style.faint else 0.72), 0.45 * abs(way))
    rim = np.outer(_direction(way) * radius, np.exp(1j * np.linspace(-1.7, 1.7, 11)))
    cones = starts[:, None] + np.column_stack([0 * way, way[:, None] + rim])
    edge = None if style.faint else QPen(faint_ink(style.colour), 1)
    _fill(painter, cones, tint(style.colour, 0.16 if style.faint else 0.55), edge)


def _fill(painter: QPainter, shapes: Pixels, ink: QColor, edge: QPen | None = None) -> None:
    painter.setPen(edge or QPen(Qt.PenStyle.NoPen))
    painter.setBrush(ink)
    for corners in shapes.tolist():
        painter.drawConvexPolygon([QPointF(each.real, each.imag) for each in corners])


def _direction(way: Pixels) -> Pixels:
    return np.asarray(way / np.maximum(abs(way), 1e-9))
