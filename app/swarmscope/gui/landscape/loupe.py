"""A corner of the map that magnifies points which lie too close together to read."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from swarmscope.core.arrays import Floats
from swarmscope.core.number_text import show_number
from swarmscope.gui.base.lettering import Lettering
from swarmscope.gui.base.theme import look, tint
from swarmscope.gui.landscape.corners import corner_centres, count_hidden
from swarmscope.gui.landscape.viewport import Viewport

_READABLE = 2.6  # in glyph sizes: points that spread farther than this need no loupe
_LEAST_ZOOM, _MOST_ZOOM = 3.0, 1e13


class Loupe(NamedTuple):
    """A magnified part of the map, and where it is shown."""

    viewport: Viewport
    source: QRectF  # on the map
    zoom: float
    middle: Floats  # of what it magnifies, in the unit square

    @classmethod
    def over(
        cls,
        viewport: Viewport,
        points: Floats,
        size: float,
        busy: Callable[[], Floats],
        taken: int | None,
    ) -> "Loupe | None":
        """For `points` of the unit square, in the corner that hides the fewest of `busy`.

        The inset may have `taken` one of the corners.
        """
        frame, middle = viewport.frame, (points.min(axis=0) + points.max(axis=0)) / 2
        spread, place = np.ptp(points, axis=0) * abs(viewport.scale), viewport.pixels(middle)
        if not (0 < spread.max() < _READABLE * size and viewport.shows(place)):
            return None
        sides = np.minimum([0.42 * frame.width(), 0.48 * frame.height()], [9.5 * size, 7.5 * size])
        sides = np.minimum(sides, 1.3 * sides[::-1])
        zoom = float(((sides - 2.3 * size) / np.maximum(spread, 1e-300)).min())
        if not _LEAST_ZOOM <= zoom < _MOST_ZOOM:
            return None
        step = 10 ** np.floor(np.log10(zoom))
        zoom = float(zoom // step * step)  # a round figure, so that the label is exact
        centres = corner_centres(frame, sides)
        hidden = count_hidden(viewport.pixels(busy()), centres, sides + size)
        hides_source = count_hidden(place[None], centres, sides + 2 * size)
        remoteness = np.hypot(*(place - centres).T) / sides[0]
        cost = hidden + 2 * remoteness + 1e6 * hides_source
        if taken is not None:
            cost[taken] = np.inf
        lens = _rectangle(centres[cost.argmin()], sides)
        source = _rectangle(place, np.maximum(sides / zoom, 1.5 * size))
        return cls(viewport.magnified(middle, zoom, lens), source, zoom, middle)

    def carried(self, viewport: Viewport) -> "Loupe":
        """The same lens, on a map that has moved a little."""
        source = _rectangle(viewport.pixels(self.middle), np.array(self.source.size().toTuple()))
        lens = viewport.magnified(self.middle, self.zoom, self.viewport.frame)
        return self._replace(viewport=lens, source=source)

    def paint_ground(self, painter: QPainter) -> None:
        """The lens, and a shadow from the place that it magnifies."""
        lens, source, theme = self.viewport.frame, self.source, look.theme
        # Of the four lines between like corners, two touch the rectangles without entering them.
        corners = (QRectF.topLeft, QRectF.topRight, QRectF.bottomRight, QRectF.bottomLeft)
        rays = [QLineF(corner(source), corner(lens)) for corner in corners]
        outer = [ray for turn, ray in enumerate(rays) if (-1) ** turn * ray.dx() * ray.dy() <= 0]
        painter.save()
        # A shadow, since lines would be taken for marks.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(tint(theme.text, 0.075))
        painter.drawPolygon([*(ray.p1() for ray in outer), *(ray.p2() for ray in outer[::-1])])
        painter.fillRect(lens, QColor(theme.window))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(QColor(theme.text), 2, j=Qt.PenJoinStyle.MiterJoin))
        painter.drawRects([source, lens])
        painter.restore()

    def paint_label(self, painter: QPainter) -> None:
        lettering, lens = Lettering(painter.font()), self.viewport.frame
        text = f"close-up ×{show_number(self.zoom, 4)}"
        if lettering.width(text) + 12 > lens.width():
            text = text.removeprefix("close-up ")
        tab = QRectF(lens.left(), lens.top(), lettering.width(text) + 12, lettering.height + 2)
        painter.fillRect(tab, QColor(look.theme.text))
        painter.setPen(QColor(look.theme.surface))
        lettering.draw(painter, text, tab.left() + 6, tab.center().y())


def _rectangle(centre: Floats, sides: Floats) -> QRectF:
    return QRectF(QPointF(*(centre - sides / 2).round()), QPointF(*(centre + sides / 2).round()))
