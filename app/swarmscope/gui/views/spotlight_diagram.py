"""One move, magnified: its parts as arrows from head to tail."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from swarmscope.core.arrays import Floats
from swarmscope.gui.base.lettering import Lettering
from swarmscope.gui.base.theme import look, scaled_font

_FLAT = 0.08  # a chain whose breadth is less than this share of its length lies on one line


def paint_number(painter: QPainter, number: int, colour: str, centre: QPointF, line: float) -> None:
    """The disc that ties an arrow to its row of the table."""
    painter.save()
    painter.setPen(QPen(QColor(look.theme.surface), 0.08 * line))
    painter.setBrush(QColor(colour))
    painter.drawEllipse(centre, 0.5 * line, 0.5 * line)
    painter.setPen(QColor("black" if QColor(colour).lightnessF() > 0.42 else "white"))
    lettering = Lettering(scaled_font(painter.font(), 0.8, bold=True))
    lettering.draw(painter, str(number), centre.x(), centre.y(), 0.5)
    painter.restore()


def paint_end(painter: QPainter, colour: str | None, centre: QPointF, line: float) -> None:
    """A ring for where the move starts, and with a colour a dot for where it ends."""
    painter.setPen(QPen(QColor(colour or look.theme.text), 0.13 * line))
    painter.setBrush(QColor(colour or look.theme.surface))
    painter.drawEllipse(centre, 0.26 * line, 0.26 * line)


def arrows_within(shifts: Floats, area: QRectF, spacing: float) -> tuple[Floats, Floats]:
    """Tails and heads in pixels, at one scale. Parts that would hide each other are set apart."""
    corners = np.vstack([np.zeros(2), np.cumsum(shifts / np.abs(shifts).max(), axis=0)])
    _, (length, breadth), (along, across) = np.linalg.svd(corners - corners.mean(axis=0))
    runs = np.diff(corners @ along)
    turns_back = breadth < _FLAT * length and runs.min() < 0 < runs.max()
    room = np.array([area.width(), area.height()])
    lanes = np.cumsum(runs != 0) * turns_back
    spacing = min(spacing, 0.5 * room.min() / len(shifts))
    offsets = spacing * np.outer(lanes - (lanes.min() + lanes.max()) / 2, across)
    extent = np.ptp(corners, axis=0)
    scale = ((room - np.ptp(offsets, axis=0)) / np.maximum(extent, 1e-9)).min()
    pixels = (corners - corners.min(axis=0) - extent / 2) * scale + area.center().toTuple()
    return pixels[:-1] + offsets, pixels[1:] + offsets


def paint_diagram(
    painter: QPainter, shifts: Floats, colours: Sequence[str], end_colour: str, area: QRectF
) -> None:
    """`shifts` has a row per part, in the screen's directions; not all are zero."""
    line = Lettering(painter.font()).height
    inner = area.adjusted(0.8 * line, 0.8 * line, -0.8 * line, -0.8 * line)
    tails, heads = (
        [QPointF(*p) for p in side] for side in arrows_within(shifts, inner, 1.2 * line)
    )
    painter.setPen(QPen(QColor(look.theme.muted), 0.1 * line, Qt.PenStyle.DotLine))
    for head, tail in zip([tails[0], *heads], [heads[-1], *tails[1:]], strict=False):
        painter.drawLine(head, tail)
    paint_end(painter, end_colour, heads[-1], 1.3 * line)
    for tail, head, colour in zip(tails, heads, colours, strict=True):
        _paint_arrow(painter, tail, head, colour, line)
    paint_end(painter, None, tails[0], 1.3 * line)
    for number, (tail, head, colour) in enumerate(zip(tails, heads, colours, strict=True), 1):
        step = head - tail
        if (length := math.hypot(step.x(), step.y())) > 0.3 * line:
            beside = QPointF(step.y(), -step.x()) * (0.8 * line / length) * (length < 2.8 * line)
            paint_number(painter, number, colour, tail + step * 0.45 + beside, line)


def _paint_arrow(painter: QPainter, tail: QPointF, head: QPointF, colour: str, line: float) -> None:
    step = head - tail
    if (length := math.hypot(step.x(), step.y())) < 1:
        return
    back = step * min(0.8 * line / length, 0.7)
    neck, side = head - back, QPointF(back.y(), -back.x()) * 0.45
    painter.setPen(QPen(QColor(colour), 0.22 * line, c=Qt.PenCapStyle.RoundCap))
    painter.drawLine(tail, neck)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon(QPolygonF([head, neck + side, neck - side]))
