"""A run painted over the backdrop: its trails, marks and agents."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent

from swarmscope.algorithms import get_algorithm
from swarmscope.core.arrays import Floats
from swarmscope.core.frame import Frame
from swarmscope.core.marks import Mark, MarkKind
from swarmscope.core.phases import Role
from swarmscope.gui.base.glyphs import stamp
from swarmscope.gui.base.theme import look
from swarmscope.gui.landscape.agent_motion import AgentMotion
from swarmscope.gui.landscape.agent_painter import (
    CROWD,
    AgentPainter,
    glyph_size,
    paint_best,
    paint_optimum,
    paint_path,
    paint_trails,
)
from swarmscope.gui.landscape.camera import Region, swarm_core
from swarmscope.gui.landscape.hint import paint_hint
from swarmscope.gui.landscape.inset import paint_inset
from swarmscope.gui.landscape.loupe import Loupe
from swarmscope.gui.landscape.mark_painter import MarkPainter, paint_start_box
from swarmscope.gui.landscape.mark_style import VERDICT_COLOURS, MarkStyles
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.shared_map import SharedMap, SwarmWidget, bold_points
from swarmscope.gui.landscape.viewport import Viewport
from swarmscope.scenes.playback import Progress
from swarmscope.scenes.scene import Scene

_SHORTEST_GLIDE = 0.05  # seconds; quicker than this, agents simply appear
_INSET_FROM_SPAN = 0.8


def _lies_behind(mark: Mark) -> bool:
    """Whether actors cover its symbols. They never cover a verdict."""
    return mark.kind in (MarkKind.GHOST, MarkKind.RING) or (
        mark.faint and mark.kind not in VERDICT_COLOURS
    )


class Canvas(SwarmWidget):
    """Paints one run on a map, which is its own unless it is given one to share."""

    tracked_changed = Signal(object)  # to an agent's identity, or None

    def __init__(self, shared: SharedMap | None = None) -> None:
        super().__init__()
        self.setMinimumSize(200, 150)
        self.setAccessibleName("Landscape")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.map = shared or SharedMap(self)
        self.map.canvases.append(self)
        self.camera, self.terrain_loader = self.map.camera, self.map.terrain_loader
        self.viewport, self.stop = self.map.viewport, self.map.stop
        self.mark_styles = MarkStyles()
        self.hint: tuple[str, ...] = ()
        self.loupe: Loupe | None = None  # as last painted
        self.magnification = 1.0  # of the glyphs
        self.start_box: Region | None = None
        self.earlier_positions: tuple[Floats, ...] = ()  # a row per agent, in order of identity
        self._roles: tuple[Role, ...] = ()

    @property
    def plane(self) -> Plane | None:
        return self.map.plane

    def begin(self, scene: Scene) -> None:
        """Get ready for the first Frame of a run, once the map has its plane."""
        plane, pairs = self.plane, scene.steering.start_box
        self.start_box = plane.project_box(np.array(pairs)) if plane and pairs else None
        self._roles, self.mark_styles = get_algorithm(scene.algorithm).roles, MarkStyles()
        if self.tracked is not None:
            self.track(None)

    def show_progress(self, progress: Progress, backwards: bool) -> None:
        """Call inside the map's `new_frames`."""
        if self.plane is None:
            return
        self.frame, self.earlier_positions = progress.frame, progress.places
        places = self.plane.project(self.frame.positions)
        if self.motion is not None and self.motion.can_reach(self.frame):
            self.motion.head_for(self.frame, places, backwards)
        else:
            self.motion = AgentMotion(self.frame, places)
        if self.map.glide_seconds < _SHORTEST_GLIDE:
            self.motion.glide(1.0)

    def track(self, identity: int | None) -> None:
        self.tracked = identity
        self.map.set_following(self.map.following)
        self.tracked_changed.emit(identity)

    def glyph_size(self) -> float:
        area, agents = self.map.area, len(self.frame.roles) if self.frame else 1
        return self.magnification * glyph_size(min(area.width(), area.height()), agents)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.map.measure()
        self.map.refresh()

    def showEvent(self, event: object) -> None:
        self.map.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange and self.isVisible():
            self.map.measure()
            self.map.refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.plane is None:
                painter.fillRect(self.rect(), QColor(look.theme.surface))
                return
            viewport, backdrop = self.viewport(), self.map.backdrop
            crowded = self.frame is not None and len(self.frame.roles) > CROWD
            backdrop.paint(painter, self, viewport, self.plane, crowded)
            painter.setFont(backdrop.font(self))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, not crowded)
            if self.frame and self.motion:
                self._paint_run(painter, viewport, self.plane, self.frame, self.motion)

    def _paint_run(
        self, painter: QPainter, viewport: Viewport, plane: Plane, frame: Frame, motion: AgentMotion
    ) -> None:
        size = self.glyph_size()
        if self.start_box is not None:
            paint_start_box(painter, viewport, self.start_box)
        if rows := self.tracked_rows():
            rank = np.count_nonzero(frame.identities < frame.identities[rows[0]])
            path = [plane.project(positions[rank]) for positions in self.earlier_positions]
            paint_path(painter, viewport, path, motion, rows[0], size)
        elif self.map.hurried or not frame.marks:
            paint_trails(painter, viewport, motion, size)
        optimum = plane.problem.optimum_position
        optimum = None if optimum is None else plane.project(optimum)
        self._paint_swarm(painter, viewport, plane, frame, motion)
        overview = self.terrain_loader.overview if self.camera.span < _INSET_FROM_SPAN else None
        if overview is not None:
            paint_inset(painter, viewport, overview, motion.places, optimum)
        if self.hint:
            seen = [] if optimum is None else viewport.places(optimum)
            paint_hint(
                painter, viewport.frame, self.hint, QPointF(*seen[0]) if seen else None, size
            )
        self.loupe = self._find_loupe(viewport, plane, frame, motion, overview is not None)
        if self.loupe is not None:
            self.loupe.paint_ground(painter)
            painter.setClipRect(self.loupe.viewport.frame.adjusted(1, 1, -1, -1))
            self._paint_swarm(painter, self.loupe.viewport, plane, frame, motion)
            self.loupe.paint_label(painter)

    def _paint_swarm(
        self, painter: QPainter, viewport: Viewport, plane: Plane, frame: Frame, motion: AgentMotion
    ) -> None:
        """From the back to the front: the context, the bold lines, the actors, the symbols."""
        size, hurried = self.glyph_size(), self.map.hurried
        actors = None if hurried else frame.actors
        agents = AgentPainter(viewport, motion, frame.roles, self._roles, actors, size)
        marks = MarkPainter(painter, viewport, plane, size, motion.progress, agents.goals)
        shown = [] if hurried else sorted(frame.marks, key=lambda m: (not m.faint, m.ends is None))
        styled = [(mark, self.mark_styles(mark)) for mark in shown]
        for mark, style in styled:
            if mark.faint:
                marks.paint_lines(mark, style)
        agents.paint_bystanders(painter)
        for mark, style in styled:
            if not mark.faint:
                marks.paint_lines(mark, style)
            if _lies_behind(mark):
                marks.paint_symbols(mark, style)
        if (optimum := plane.problem.optimum_position) is not None:
            stamp(
                painter, paint_optimum, viewport.places(plane.project(optimum)), max(1.2 * size, 24)
            )
        agents.paint_actors(painter)
        best = viewport.places(plane.project(frame.best_position))
        stamp(painter, paint_best, best, max(size * 0.55, 14))
        for mark, style in styled:
            if not _lies_behind(mark):
                marks.paint_symbols(mark, style)

    def _find_loupe(
        self, viewport: Viewport, plane: Plane, frame: Frame, motion: AgentMotion, has_inset: bool
    ) -> Loupe | None:
        """On the phase's example, or else on a swarm that the camera has left as a dot."""
        if plane.is_line or self.map.held:
            return None
        size, hurried = self.glyph_size(), self.map.hurried
        subjects = [] if hurried or frame.close_up is None else [plane.project(frame.close_up)]
        if not (self.map.following and self.camera.moving):
            subjects.append(swarm_core(motion.goals, plane.project(frame.best_position)))
        # In a hurry the loupe avoids only its subject, or it would hop from corner to corner.
        busy = motion.goals[:1]
        if subjects and not hurried:
            busy = np.vstack([motion.goals, *[plane.project(bold_points(frame))] * 4])
        loupes = (Loupe.over(viewport, each, size, busy, has_inset) for each in subjects)
        return next(filter(None, loupes), None)
