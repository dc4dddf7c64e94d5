"""What surrounds the map: its axes and its colour bar."""

import math
from functools import lru_cache

from PySide6.QtCore import QLineF, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from swarmscope.core.arrays import Floats
from swarmscope.core.number_text import show_number
from swarmscope.gui.base.lettering import Lettering
from swarmscope.gui.base.theme import look
from swarmscope.gui.base.ticks import round_step, round_ticks
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.terrain import BANDS, band_colours
from swarmscope.gui.landscape.viewport import Viewport

_MOST_TICK_DIGITS = 5
_LEVEL_DIGITS = (3, 4, 5)


def margins(metrics: QFontMetricsF) -> QMarginsF:
    line = metrics.height()
    labels = metrics.horizontalAdvance("0.000888")
    return QMarginsF(1.5 * line, 0.85 * line, 1.7 * line + labels, 1.4 * line)


def paint_axes(painter: QPainter, viewport: Viewport, plane: Plane) -> None:
    frame, region = viewport.frame, viewport.region
    painter.setPen(QColor(look.theme.muted))
    shares = ((region.left, region.right), (region.bottom, region.top))
    for which in range(1 if plane.is_line else 2):
        low, high = (plane.low[which] + share * plane.width[which] for share in shares[which])
        painter.save()
        painter.translate(frame.bottomLeft())
        painter.rotate(-90 * which)  # labels along the axis take the least room
        length = frame.height() if which else frame.width()
        _paint_axis(painter, plane.axis_name(which), low, high, length, -1 if which else 1)
        painter.restore()


def _paint_axis(
    painter: QPainter, name: str, low: float, high: float, length: float, side: int
) -> None:
    """Along the painter's x axis, with its labels below (`side` 1) or above (-1)."""
    if high <= low:
        return
    lettering = Lettering(painter.font())
    middle = side * (4 + lettering.height / 2)
    step = round_step((high - low) / 7)
    digits = math.ceil(math.log10(max(abs(low), abs(high), step) / step)) + 1
    origin = 0.0
    if digits > _MOST_TICK_DIGITS:
        # Zoomed far in, ticks count from a round point nearby, which the name gives in full.
        origin = round(low / step) * step
        name += f" {'−' if origin > 0 else '+'} {show_number(abs(origin), digits)}"
    name_start = length - lettering.width(name)
    lettering.draw(painter, name, name_start, middle)
    for tick in round_ticks(low - origin, high - origin, max(min(int(length / 75), 7), 2)):
        place = (tick + origin - low) / (high - low) * length
        label = show_number(tick, _MOST_TICK_DIGITS)
        half = lettering.width(label) / 2
        painter.drawLine(QLineF(place, 0, place, 3 * side))
        if place + half + 8 < name_start:
            lettering.draw(painter, label, max(place - half, 0), middle)


def paint_colour_bar(painter: QPainter, frame: QRectF, levels: Floats) -> None:
    """The best band is at the bottom."""
    if len(levels) == 0:
        return
    lettering = Lettering(painter.font())
    line = lettering.height
    bar = QRectF(frame.right() + 0.55 * line, frame.top(), 0.7 * line, frame.height())
    band_height = bar.height() / BANDS
    for band, colour in enumerate(band_colours(look.theme).round().astype(int).tolist()):
        top = bar.bottom() - (band + 1) * band_height
        painter.fillRect(QRectF(bar.left(), top, bar.width(), band_height + 0.5), QColor(*colour))
    painter.setPen(QColor(look.theme.line))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(bar)
    painter.setPen(QColor(look.theme.muted))
    for index, label in enumerate(_level_labels(tuple(levels[::2].tolist()))):
        lettering.draw(painter, label, bar.right() + 4, bar.bottom() - 2 * index * band_height)


@lru_cache(maxsize=8)
def _level_labels(levels: tuple[float, ...]) -> list[str]:
    """Levels too close to tell apart are given as steps from the best one."""
    for digits in _LEVEL_DIGITS:
        labels = [show_number(level, digits) for level in levels]
        if len(set(labels)) == len(set(levels)):
            return labels
    steps = [level - levels[0] for level in levels[1:]]
    return [labels[0], *(f"{'+' if step >= 0 else ''}{show_number(step, 2)}" for step in steps)]
