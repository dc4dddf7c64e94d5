"""A run painted over the backdrop: its trails, marks and agents."""

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent

from swarmscope.algorithms import get_algorithm
from swarmscope.core.arrays import Floats
from swarmscope.core.frame import Frame
from swarmscope.core.phases import Role
from swarmscope.gui.base.glyphs import stamp
from swarmscope.gui.base.theme import look
from swarmscope.gui.landscape.agent_motion import AgentMotion
from swarmscope.gui.landscape.agent_painter import (
    CROWD,
    glyph_size,
    paint_agents,
    paint_best,
    paint_optimum,
    paint_path,
    paint_trails,
)
from swarmscope.gui.landscape.camera import Region
from swarmscope.gui.landscape.inset import paint_inset
from swarmscope.gui.landscape.mark_painter import MarkColours, paint_mark, paint_start_box
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.shared_map import SharedMap, SwarmWidget
from swarmscope.gui.landscape.viewport import Viewport
from swarmscope.scenes.playback import Progress
from swarmscope.scenes.scene import Scene

_SHORTEST_GLIDE = 0.05  # seconds; quicker than this, agents simply appear
_INSET_FROM_SPAN = 0.8


class Canvas(SwarmWidget):
    """Paints one run on a map, which is its own unless it is given one to share."""

    def __init__(self, shared: SharedMap | None = None) -> None:
        super().__init__()
        self.setMinimumSize(200, 150)
        self.setAccessibleName("Landscape")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.map = shared or SharedMap(self)
        self.map.canvases.append(self)
        self.camera, self.terrain_loader = self.map.camera, self.map.terrain_loader
        self.viewport, self.stop = self.map.viewport, self.map.stop
        self.mark_colours = MarkColours()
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
        self._roles, self.tracked = get_algorithm(scene.algorithm).roles, None
        self.mark_colours = MarkColours()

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
        if not (rows := self.tracked_rows()):
            paint_trails(painter, viewport, motion, size)
        else:
            rank = np.count_nonzero(frame.identities < frame.identities[rows[0]])
            path = [plane.project(positions[rank]) for positions in self.earlier_positions]
            paint_path(painter, viewport, path, motion, rows[0], size)
        for mark in frame.marks:
            paint_mark(painter, viewport, plane, mark, self.mark_colours(mark), size)
        paint_agents(painter, viewport, motion, frame.roles, self._roles, size)
        optimum = plane.problem.optimum_position
        if optimum is not None:
            optimum = plane.project(optimum)
            stamp(painter, paint_optimum, viewport.places(optimum), max(size * 1.3, 24))
        best = viewport.places(plane.project(frame.best_position))
        stamp(painter, paint_best, best, max(size * 0.7, 14))
        overview = self.terrain_loader.overview
        if overview is not None and self.camera.span < _INSET_FROM_SPAN:
            paint_inset(painter, viewport, overview, motion.places, optimum)
