"""One Frame's agents and marks, laid out once and painted at each moment of its animation."""

from collections.abc import Sequence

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
    ) -> None:
        """With no `styles` there are no marks, and no agent stands out."""
        self._motion, self._size = motion, size
        actors = None if styles is None else frame.actors
        self._agents = AgentPainter(viewport, motion, frame.roles, roles, actors, size)
        optimum = plane.problem.optimum_position
        self._optimum = [] if optimum is None else viewport.places(plane.project(optimum))
        self._best = viewport.places(plane.project(frame.best_position))
        self._context: list[Layer] = []
        self._lines: list[Layer] = []
        self._behind: list[Layer] = []
        self._in_front: list[Layer] = []
        if styles is not None:
            marks = MarkPainter(viewport, plane, size, self._agents.goals)
            for mark in sorted(frame.marks, key=lambda mark: not mark.faint):
                lines, symbols = marks.layers(mark, styles(mark))
                (self._context if mark.faint else self._lines).extend(lines)
                (self._behind if _lies_behind(mark) else self._in_front).extend(symbols)

    def paint(self, painter: QPainter) -> None:
        progress, places = self._motion.progress, self._agents.places()
        for layer in self._context:
            layer(painter, progress)
        self._agents.paint(painter, places, acting=False)
        for layer in (*self._lines, *self._behind):
            layer(painter, progress)
        stamp(painter, paint_optimum, self._optimum, max(1.2 * self._size, 24))
        self._agents.paint(painter, places, acting=True)
        self._agents.paint_covered(painter, places)
        stamp(painter, paint_best, self._best, max(0.55 * self._size, 14))
        for layer in self._in_front:
            layer(painter, progress)


def _lies_behind(mark: Mark) -> bool:
    """Whether actors cover its symbols. They never cover a verdict."""
    is_context = mark.faint and mark.kind not in VERDICT_COLOURS
    return is_context or mark.kind in (MarkKind.GHOST, MarkKind.RING)
