"""Painting the marks that explain a phase, on the map and in the legend."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from swarmscope.core.arrays import Floats
from swarmscope.core.marks import Mark, MarkKind
from swarmscope.gui.base.glyphs import stamp
from swarmscope.gui.base.theme import DARK, Theme, look, tint
from swarmscope.gui.landscape.agent_painter import line_width
from swarmscope.gui.landscape.camera import Region
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.viewport import Viewport

_MOST_PER_MARK = 100  # more would explain nothing further
_ON_LIGHT = ("#0b4f9e", "#a63d00", "#7b2d8e", "#1b232c")
_ON_DARK = ("#8fd0ff", "#ffb86b", "#eaa6f5", "#e7ebf0")


def mark_palette(theme: Theme) -> tuple[str, ...]:
    return _ON_DARK if theme is DARK else _ON_LIGHT


class MarkColours:
    """Gives each label a colour that it keeps for the whole run."""

    def __init__(self) -> None:
        self._labels: dict[str, int] = {}

    def __call__(self, mark: Mark) -> str:
        colours = mark_palette(look.theme)
        if mark.kind in (MarkKind.ACCEPTED, MarkKind.REJECTED):
            return colours[mark.kind is MarkKind.REJECTED]
        return colours[self._labels.setdefault(mark.label, len(self._labels)) % len(colours)]


def paint_mark(
    painter: QPainter, viewport: Viewport, plane: Plane, mark: Mark, colour: str, size: float
) -> None:
    pixels = viewport.pixels(plane.project(mark.points[:_MOST_PER_MARK]))
    if mark.ends is not None:
        ends = viewport.pixels(plane.project(mark.ends[:_MOST_PER_MARK]))
        painter.setPen(_line_pen(mark.kind, colour, size, len(pixels)))
        lines = viewport.lines(pixels, ends)
        if mark.kind in (MarkKind.ARROW, MarkKind.LEAP):
            arrived = viewport.shows(ends)
            lines += _arrowheads(pixels[arrived], ends[arrived], size * 0.33)
        painter.drawLines(lines)
    elif mark.kind is MarkKind.LEVEL:
        if mark.axis in plane.axes:
            reach = np.array([[0.0, 1e6]] if mark.axis == plane.axes[0] else [[1e6, 0.0]])
            painter.setPen(_line_pen(mark.kind, colour, size, 1))
            painter.drawLines(viewport.lines(pixels - reach, pixels + reach))
    else:
        places = pixels[viewport.shows(pixels)].tolist()
        stamp(painter, _paint_point, places, size, mark.kind, colour)


def paint_start_box(painter: QPainter, viewport: Viewport, box: Region) -> None:
    shown = viewport.rectangle(box).intersected(viewport.frame)
    if not (shown.isEmpty() or box.covers(viewport.region)):
        painter.setPen(QPen(QColor(look.theme.accent), 1.5, Qt.PenStyle.DashLine))
        painter.setBrush(tint(look.theme.accent, 0.08))
        painter.drawRect(shown)
        painter.drawText(shown.topLeft() + QPointF(5, painter.fontMetrics().height()), "start")


def paint_key(mark: Mark, colour: str, painter: QPainter, cell: QRectF) -> None:
    """A sample of the mark, for the legend."""
    size, middle = cell.height(), cell.center()
    if mark.ends is None and mark.kind is not MarkKind.LEVEL:
        size *= 0.5 if mark.kind is MarkKind.RING else 0.9
        stamp(painter, _paint_point, [(middle.x(), middle.y())], size, mark.kind, colour)
        return
    start, end = np.array([[cell.left(), middle.y()]]), np.array([[cell.right(), middle.y()]])
    heads = _arrowheads(start, end, size * 0.33) if mark.kind in (MarkKind.ARROW, MarkKind.LEAP) else []
    painter.setPen(_line_pen(mark.kind, colour, size, 1))
    painter.drawLines([QLineF(*start[0], *end[0]), *heads])


def _line_pen(kind: MarkKind, colour: str, size: float, count: int) -> QPen:
    if kind is MarkKind.LINK:
        pen = QPen(tint(colour, 0.7), 0)
        pen.setDashPattern([5, 4])
        return pen
    if kind is MarkKind.LEVEL:
        return QPen(QColor(colour), size / 14, Qt.PenStyle.DashLine)
    return QPen(tint(colour, 0.9), line_width(size / (9 if kind is MarkKind.BOND else 15), count))


def _arrowheads(starts: Floats, ends: Floats, length: float) -> list[QLineF]:
    back = (starts - ends) @ np.array([1, 1j])
    long_enough = np.abs(back) > length
    back, tips = back[long_enough], ends[long_enough]
    barbs = np.outer(back / np.abs(back) * length, np.exp([0.45j, -0.45j]))
    return [
        QLineF(x, y, x + barb.real, y + barb.imag)
        for (x, y), pair in zip(tips.tolist(), barbs.tolist(), strict=True)
        for barb in pair
    ]


def _paint_point(painter: QPainter, at: QPointF, size: float, kind: MarkKind, colour: str) -> None:
    painter.setPen(QPen(QColor(colour), max(size / 13, 1.3), c=Qt.PenCapStyle.RoundCap))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    radius = size * 0.19
    match kind:
        case MarkKind.RING | MarkKind.ACCEPTED:
            painter.setBrush(tint(colour, 0.25 if kind is MarkKind.ACCEPTED else 0.0))
            radius = size * (0.78 if kind is MarkKind.RING else 0.5)
            painter.drawEllipse(at, radius, radius)
        case MarkKind.REJECTED:
            for arm in (QPointF(radius, radius) * 0.8, QPointF(radius, -radius) * 0.8):
                painter.drawLine(at - arm, at + arm)
        case MarkKind.CENTRE:
            painter.setPen(QPen(QColor(colour), size / 7, c=Qt.PenCapStyle.RoundCap))
            for arm in (QPointF(size * 0.4, 0), QPointF(0, size * 0.4)):
                painter.drawLine(at - arm, at + arm)
        case MarkKind.GHOST:
            painter.setPen(QPen(tint(colour, 0.7), 1.2))
            painter.drawEllipse(at, radius * 1.2, radius * 1.2)
        case _:
            painter.setBrush(tint(colour, 0.55))
            painter.drawEllipse(at, radius * 0.8, radius * 0.8)
