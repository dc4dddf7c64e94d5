"""Painting the marks that explain a phase, on the map and in the legend."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from swarmscope.core.arrays import Bools, Floats
from swarmscope.core.marks import Mark, MarkKind
from swarmscope.gui.base.glyphs import stamp
from swarmscope.gui.base.theme import look, tint
from swarmscope.gui.landscape.agent_painter import uncovered
from swarmscope.gui.landscape.camera import Region
from swarmscope.gui.landscape.mark_style import MarkStyle, draw_point
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.strokes import MOVES, along, as_complex, as_pairs, paint_strokes
from swarmscope.gui.landscape.viewport import Viewport

_MOST_PER_MARK = 100  # more would explain nothing further
_FEW = 5  # a mark with more points than this is drawn smaller
_FAINT_SIZE, _FAINT_OPACITY = 0.68, 0.8
_GHOST_OPACITY = 0.68


@dataclass(frozen=True)
class MarkPainter:
    """Paints marks through one viewport, at one moment of a phase's animation."""

    painter: QPainter
    viewport: Viewport
    plane: Plane
    size: float  # of an agent's glyph
    progress: float  # from 0 to 1
    agents: Floats  # the pixels at which they come to rest

    def paint_lines(self, mark: Mark, style: MarkStyle) -> None:
        starts = self._pixels(mark.points)
        if mark.ends is not None:
            ends = self._pixels(mark.ends)
        elif mark.kind is MarkKind.LEVEL and mark.axis in self.plane.axes:
            far = (0.0, 1e6) if mark.axis == self.plane.axes[0] else (1e6, 0.0)
            starts, ends = starts - far, starts + far
        else:
            return
        # A move stops short of whatever stands on its end, so that its head shows.
        gap = 0.62 * self.size * (bool(style.glyph) | self._on_agent(ends))
        first, last = as_complex(starts), as_complex(ends)
        reach = self.progress * np.maximum(1 - gap / np.maximum(abs(last - first), 1), 0.65)
        size = self._size_among(len(starts))
        self.painter.save()
        self.painter.setClipRect(self.viewport.frame.toRect())
        paint_strokes(self.painter, self.viewport.lines, style, first, last, size, reach)
        self.painter.restore()

    def paint_symbols(self, mark: Mark, style: MarkStyle) -> None:
        """A mark's points, or the glyphs that its lines carry."""
        if mark.kind is MarkKind.LEVEL or (mark.ends is not None and not style.glyph):
            return
        pixels = self._pixels(mark.points)
        size = 1.25 * self.size if mark.kind is MarkKind.RING else self._size_among(len(pixels))
        if mark.ends is not None:
            starts, ends = as_complex(pixels), as_complex(self._pixels(mark.ends))
            share = np.array(self.progress if mark.kind in MOVES else 0.5)
            places = along(mark.kind, starts, ends, share, size)
            if mark.kind not in MOVES:
                size *= 0.85
                places -= 0.8j * size * (abs(ends - starts) < 2 * size)  # no room in between
            pixels = as_pairs(places)
        pixels = pixels[self.viewport.shows(pixels)]
        opacity = 1 - (1 - _GHOST_OPACITY) * self.progress if mark.kind is MarkKind.GHOST else 1
        if style.faint:
            opacity *= _FAINT_OPACITY
            size *= _FAINT_SIZE
        self.painter.setOpacity(opacity)
        clear, on_agent = uncovered(pixels, 0.4 * size), self._on_agent(pixels)
        for chosen, scale in ((~clear, 0.55), (clear, 1.0)):
            for there in (False, True):
                places_px = pixels[chosen & (on_agent == there)].tolist()
                stamp(self.painter, draw_point, places_px, scale * size, style, there)
        self.painter.setOpacity(1.0)

    def _pixels(self, points: Floats) -> Floats:
        return self.viewport.pixels(self.plane.project(points[:_MOST_PER_MARK]))

    def _size_among(self, count: int) -> float:
        return self.size * max(min((_FEW / count) ** 0.22, 1.0), 0.7)

    def _on_agent(self, pixels: Floats) -> Bools:
        distances = abs(as_complex(pixels)[:, None] - as_complex(self.agents[:_MOST_PER_MARK]))
        return np.asarray((distances < 2).any(axis=1))


def paint_start_box(painter: QPainter, viewport: Viewport, box: Region) -> None:
    shown = viewport.rectangle(box).intersected(viewport.frame)
    if not (shown.isEmpty() or box.covers(viewport.region)):
        painter.setPen(QPen(QColor(look.theme.accent), 1.5, Qt.PenStyle.DashLine))
        painter.setBrush(tint(look.theme.accent, 0.08))
        painter.drawRect(shown)
        painter.drawText(shown.topLeft() + QPointF(5, painter.fontMetrics().height()), "start")


def draw_key(painter: QPainter, at: QPointF, size: float, style: MarkStyle, is_line: bool) -> None:
    """A sample of a mark, for the legend."""
    if not is_line:
        painter.setOpacity(_GHOST_OPACITY if style.kind is MarkKind.GHOST else 1.0)
        scale = 0.62 if style.kind is MarkKind.RING else 1.0 if style.glyph else 1.2
        draw_point(painter, at, scale * size, style)
        return
    is_move = style.kind in MOVES
    middle = np.array([complex(at.x(), at.y())])
    is_short = style.kind is MarkKind.BEAM or (is_move and style.glyph)
    end = middle + size * (0.3 if is_short else 0.8)
    paint_strokes(painter, _unclipped, style, middle - 0.8 * size, end, size, np.ones(1))
    if style.glyph:
        draw_point(painter, at + QPointF(0.48 * size * is_move, 0), 0.85 * size, style)


def _unclipped(starts: Floats, ends: Floats) -> list[QLineF]:
    return [QLineF(*line) for line in np.hstack([starts, ends]).tolist()]
