"""Painting the marks that explain a phase, on the map and in the legend."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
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


Layer: TypeAlias = Callable[[QPainter, float], None]  # paints a moment of the phase, from 0 to 1


@dataclass(frozen=True)
class MarkPainter:
    """Lays marks out in one viewport."""

    viewport: Viewport
    plane: Plane
    size: float  # of an agent's glyph
    agents: Floats  # the pixels at which they come to rest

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
        strokes = Strokes(style, starts, ends, size, reach, self.viewport.lines)
        frame = self.viewport.frame.toRect()

        def paint(painter: QPainter, progress: float) -> None:
            painter.save()
            painter.setClipRect(frame)
            strokes.paint(painter, progress)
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
        rows = np.flatnonzero(self.viewport.shows(pixels))
        clear = uncovered(pixels[rows], 0.4 * drawn).tolist()
        shifted = self._on_agent(ends[rows]).tolist() if style.kind in VERDICT_COLOURS else None
        alike = defaultdict(list)
        for index, row in enumerate(rows.tolist()):
            alike[1.0 if clear[index] else 0.55, bool(shifted and shifted[index])].append(row)
        at_rest = pixels.tolist()

        def paint(painter: QPainter, progress: float) -> None:
            places = at_rest
            if style.kind in MOVES and progress < 1:
                on_the_way = as_pairs(along(style.kind, starts, ends, np.array(progress), size))
                places = np.where(
                    self.viewport.shows(on_the_way)[:, None], on_the_way, -size
                ).tolist()
            faded = (1 - _GHOST_OPACITY) * progress if style.kind is MarkKind.GHOST else 0.0
            painter.setOpacity((1 - faded) * (_FAINT_OPACITY if style.faint else 1.0))
            for (scale, on_agent), chosen in sorted(alike.items()):
                stamp(
                    painter,
                    draw_point,
                    [places[row] for row in chosen],
                    scale * drawn,
                    style,
                    on_agent,
                )
            painter.setOpacity(1.0)

        return paint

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


def _unclipped(starts: Floats, ends: Floats) -> list[QLineF]:
    return [QLineF(*line) for line in np.hstack([starts, ends]).tolist()]
