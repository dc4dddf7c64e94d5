"""One Frame's agents and marks, laid out once and painted at each moment of its animation."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtGui import QPainter

from swarmscope.core.frame import Frame
from swarmscope.core.marks import Mark, MarkKind
from swarmscope.core.phases import Role
from swarmscope.gui.base.glyphs import stamp
from swarmscope.gui.landscape.agent_motion import AgentMotion
from swarmscope.gui.landscape.agent_painter import AgentPainter, paint_best, paint_optimum
from swarmscope.gui.landscape.mark_painter import Layer, MarkPainter
from swarmscope.gui.landscape.mark_style import VERDICT_COLOURS, MarkStyles
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.viewport import Viewport


class SwarmPicture:
    """From the back to the front: the context, the bold lines, the actors and the symbols."""

    def __init__(
        self,
        viewport: Viewport,
        plane: Plane,
        frame: Frame,
        motion: AgentMotion,
        roles: Sequence[Role],
        styles: MarkStyles | None,
        size: float,
        thin: bool,
    ) -> None:
        """With no `styles` there are no marks, and no agent stands out."""
        self.viewport, self._motion, self._size = viewport, motion, size
        actors = None if styles is None else frame.actors
        self._agents = AgentPainter(viewport, motion, frame.roles, roles, actors, size)
        optimum = np.full(2, np.nan) if plane.optimum is None else plane.optimum
        self._landmarks = np.array([optimum, plane.project(frame.best_position)])
        self._context: list[Layer] = []
        self._lines: list[Layer] = []
        self._behind: list[Layer] = []
        self._in_front: list[Layer] = []
        if styles is not None:
            marks = MarkPainter(viewport, plane, size, self._agents.goals, thin)
            for mark in sorted(frame.marks, key=lambda mark: not mark.faint):
                lines, symbols = marks.layers(mark, styles(mark))
                (self._context if mark.faint else self._lines).extend(lines)
                (self._behind if _lies_behind(mark) else self._in_front).extend(symbols)

    def paint(self, painter: QPainter, viewport: Viewport) -> None:
        """`viewport` may have drifted a little from the one of the layout."""
        progress = self._motion.progress
        places = viewport.pixels(np.concatenate([self._motion.places, self._landmarks]))
        seen = viewport.shows(places)
        for layer in self._context:
            layer(painter, progress, viewport)
        self._agents.paint(painter, places, seen, acting=False)
        for layer in (*self._lines, *self._behind):
            layer(painter, progress, viewport)
        if seen[-2]:
            stamp(painter, paint_optimum, places[-2:-1], max(1.2 * self._size, 24))
        self._agents.paint(painter, places, seen, acting=True)
        self._agents.paint_covered(painter, places, seen)
        if seen[-1]:
            stamp(painter, paint_best, places[-1:], max(0.55 * self._size, 14))
        for layer in self._in_front:
            layer(painter, progress, viewport)


def _lies_behind(mark: Mark) -> bool:
    """Whether actors cover its symbols. They never cover a verdict."""
    is_context = mark.faint and mark.kind not in VERDICT_COLOURS
    return is_context or mark.kind in (MarkKind.GHOST, MarkKind.RING)
