"""Painting the marks that explain a phase, on the map and in the legend."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from swarmscope.core.arrays import Bools, Floats
from swarmscope.core.marks import Mark, MarkKind
from swarmscope.gui.base.glyphs import stamp
from swarmscope.gui.base.theme import look, tint
from swarmscope.gui.landscape.agent_painter import uncovered
from swarmscope.gui.landscape.camera import Region
from swarmscope.gui.landscape.mark_style import VERDICT_COLOURS, MarkStyle, draw_point
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.strokes import MOVES, Pixels, Strokes, along, as_complex, as_pairs
from swarmscope.gui.landscape.viewport import Viewport

_MOST_PER_MARK = 100  # more would explain nothing further
_SHORTEST_LINE = 0.25  # in glyph sizes; the glyph on its end would hide a shorter one
_FEW = 5  # a mark with more points than this is drawn smaller
_FAINT_SIZE, _FAINT_OPACITY = 0.68, 0.8
_GHOST_OPACITY = 0.68


# Paints a moment of the phase, from 0 to 1, through a viewport near the one it was laid out in.
Layer: TypeAlias = Callable[[QPainter, float, Viewport], None]


@dataclass(frozen=True)
class MarkPainter:
    """Lays marks out in one viewport."""

    viewport: Viewport
    plane: Plane
    size: float  # of an agent's glyph
    agents: Floats  # the pixels at which they come to rest
    thin: bool  # whether faint lines are hairlines, and there at once instead of growing

    def layers(self, mark: Mark, style: MarkStyle) -> tuple[list[Layer], list[Layer]]:
        """The mark's lines, if it has any, and its symbols."""
        starts = self._pixels(mark.points)
        size = self.size * max(min((_FEW / len(starts)) ** 0.22, 1.0), 0.7)
        if mark.kind is MarkKind.LEVEL:
            far = 1e6j if mark.axis == self.plane.axes[0] else 1e6
            is_shown = mark.axis in self.plane.axes
            return [self._lines(style, starts - far, starts + far, size)] if is_shown else [], []
        if mark.ends is None:
            size = 1.25 * self.size if mark.kind is MarkKind.RING else size
            return [], [self._symbols(style, starts, starts, size)]
        ends = self._pixels(mark.ends)
        seen = abs(ends - starts) > _SHORTEST_LINE * self.size
        lines = [self._lines(style, starts[seen], ends[seen], size)] if seen.any() else []
        if not style.glyph:
            return lines, []
        if mark.kind not in MOVES:
            lift = 0.9j * size * (abs(ends - starts) < 2.2 * size)  # with no room in between
            starts = ends = (starts + ends) / 2 - lift
        return lines, [self._symbols(style, starts, ends, size)]

    def _lines(self, style: MarkStyle, starts: Pixels, ends: Pixels, size: float) -> Layer:
        reach = np.ones(len(starts))
        if style.kind in MOVES:  # stop short of whatever stands on the end, so that the head shows
            gap = 0.62 * self.size * (bool(style.glyph) | self._on_agent(ends))
            reach = np.maximum(1 - gap / np.maximum(abs(ends - starts), 1), 0.65)
            if not style.faint:
                reach = np.minimum(reach, self._share_in_view(style.kind, starts, ends, size))

        @lru_cache(maxsize=1)
        def strokes(viewport: Viewport) -> Strokes:
            now = self._carried(starts, viewport), self._carried(ends, viewport)
            return Strokes(style, *now, size, reach, viewport.lines, self.thin)

        def paint(painter: QPainter, progress: float, viewport: Viewport) -> None:
            painter.save()
            painter.setClipRect(viewport.frame.toRect())
            strokes(viewport).paint(painter, self._grown(style, progress))
            painter.restore()

        return paint

    def _share_in_view(self, kind: MarkKind, starts: Pixels, ends: Pixels, size: float) -> Floats:
        """Of each move's way. One that leaves the view has its head at the edge."""
        shows, frame = self.viewport.shows, self.viewport.frame
        leaves = shows(as_pairs(starts)) & ~shows(as_pairs(ends))
        if not leaves.any():
            return np.ones(len(starts))
        farthest = np.hypot(frame.width(), frame.height()) / np.maximum(abs(ends - starts), 1)
        shares = np.linspace(0, 1, 200)[:, None] * np.minimum(farthest, 1)
        seen = shows(as_pairs(along(kind, starts, ends, shares, size))).reshape(shares.shape)
        return np.where(leaves, (shares * seen).max(axis=0), 1.0)

    def _symbols(self, style: MarkStyle, starts: Pixels, ends: Pixels, size: float) -> Layer:
        """Those of a move travel with it. Any that lie under another are small."""
        drawn = size * (_FAINT_SIZE if style.faint else 1.0)
        pixels = as_pairs(ends)
        rows, clear = np.flatnonzero(self.viewport.shows(pixels)), np.ones(len(ends), dtype=bool)
        clear[rows] = uncovered(pixels[rows], 0.4 * drawn)
        shifted = self._on_agent(ends) if style.kind in VERDICT_COLOURS else np.zeros_like(clear)
        codes = 2 * clear + shifted
        alike = [(*divmod(code, 2), codes == code) for code in sorted(set(codes.tolist()))]

        @lru_cache(maxsize=1)
        def placed(viewport: Viewport, share: float) -> list[Floats]:
            places = viewport.carried(pixels, self.viewport)
            seen = viewport.shows(places)
            if share < 1:
                way = self._carried(starts, viewport), as_complex(places)
                places = as_pairs(along(style.kind, *way, np.array(share), size))
                seen &= viewport.shows(places)
            return [places[chosen & seen] for _, _, chosen in alike]

        def paint(painter: QPainter, progress: float, viewport: Viewport) -> None:
            groups = placed(viewport, self._grown(style, progress) if style.kind in MOVES else 1.0)
            faded = (1 - _GHOST_OPACITY) * progress if style.kind is MarkKind.GHOST else 0.0
            painter.setOpacity((1 - faded) * (_FAINT_OPACITY if style.faint else 1.0))
            for (is_clear, on_agent, _), places in zip(alike, groups, strict=True):
                scaled = drawn * (1.0 if is_clear else 0.55)
                stamp(painter, draw_point, places, scaled, style, bool(on_agent))
            painter.setOpacity(1.0)

        return paint

    def _grown(self, style: MarkStyle, progress: float) -> float:
        return 1.0 if self.thin and style.faint else progress

    def _carried(self, pixels: Pixels, viewport: Viewport) -> Pixels:
        if viewport is self.viewport:
            return pixels
        return as_complex(viewport.carried(as_pairs(pixels), self.viewport))

    def _pixels(self, points: Floats) -> Pixels:
        return as_complex(self.viewport.pixels(self.plane.project(points[:_MOST_PER_MARK])))

    def _on_agent(self, pixels: Pixels) -> Bools:
        distances = abs(pixels[:, None] - as_complex(self.agents[:_MOST_PER_MARK]))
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
    Strokes(style, middle - 0.8 * size, end, size, np.ones(1), _unclipped).paint(painter, 1.0)
    if style.glyph:
        draw_point(painter, at + QPointF(0.48 * size * is_move, 0), 0.85 * size, style)


def _unclipped(starts: Floats, ends: Floats) -> Floats:
    return np.hstack([starts, ends])
