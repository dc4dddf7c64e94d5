"""The map: terrain, marks and agents, animated between Frames."""

import numpy as np
from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from swarmscope.core.arrays import Floats
from swarmscope.core.frame import Frame
from swarmscope.core.phases import Role
from swarmscope.gui.base.glyphs import stamp
from swarmscope.gui.base.theme import look, scaled_font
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
from swarmscope.gui.landscape.animator import Animator
from swarmscope.gui.landscape.camera import Camera, Region
from swarmscope.gui.landscape.ground_painter import paint_ground, paint_start_box
from swarmscope.gui.landscape.inset import Inset
from swarmscope.gui.landscape.margins import margins, paint_axes
from swarmscope.gui.landscape.mark_painter import MarkColours, paint_mark
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.terrain_loader import (
    TerrainLoader,
    TerrainRequest,
    terrain_request_for,
)
from swarmscope.gui.landscape.viewport import Viewport

_TICK_MILLISECONDS = 16
_SHORTEST_GLIDE = 0.05  # seconds; quicker than this, agents simply appear
_INSET_FROM_SPAN = 0.8
_LABEL_SCALE = 0.9


class Canvas(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(200, 150)
        self.setAccessibleName("Landscape")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.camera = Camera()
        self.terrain_loader = TerrainLoader(self)
        self.terrain_loader.drawn.connect(self.update)
        self.mark_colours = MarkColours()
        self.plane: Plane | None = None
        self.frame: Frame | None = None
        self.motion: AgentMotion | None = None
        self._anchor: Floats | None = None  # the point that the slice goes through
        self.following = True
        self.held = False  # by a gesture, during which the camera keeps still
        self.filmed = False  # then it keeps no clock and orders no terrain: the film does both
        self.magnification = 1.0  # of the glyphs
        self.start_box: Region | None = None
        self.tracked: int | None = None  # the identity of an agent whose path is shown
        self.earlier_positions: tuple[Floats, ...] = ()  # a row per agent, in order of identity
        self._roles: tuple[Role, ...] = ()
        self._inset = Inset()
        self._area = QRectF(self.rect())
        self._animator = Animator(self, _TICK_MILLISECONDS, self.camera, lambda: [self.motion])
        self._animator.moved.connect(self.refresh)
        look.changed.connect(self.refresh)

    def begin(self, plane: Plane, roles: tuple[Role, ...]) -> None:
        """Get ready for the first Frame of a run, or for another view of this one."""
        if plane is not self.plane or self.following:
            self.camera.show_all()
            self.camera.arrive()
        self.plane, self.frame, self.motion, self._anchor = plane, None, None, None
        self._roles, self.tracked = roles, None
        self.mark_colours = MarkColours()

    def clear(self) -> None:
        self.stop()
        self.plane = self.frame = self.motion = self._anchor = None
        self.update()

    def show_ground(self, plane: Plane) -> None:
        """The landscape alone, sliced through the middle of the box."""
        self.begin(plane, ())
        self._anchor = plane.problem.bounds.mean(axis=1)
        self.refresh()

    def show_frame(self, frame: Frame, glide_seconds: float, backwards: bool = False) -> None:
        if self.plane is None:
            return
        self._animator.give_way()
        places = self.plane.project(frame.positions)
        if self.motion is not None and self.motion.can_reach(frame):
            self.motion.head_for(frame, places, backwards)
        else:
            self.motion = AgentMotion(frame, places)
        if glide_seconds < _SHORTEST_GLIDE:
            self.motion.glide(1.0)
        self.frame, self._anchor = frame, frame.best_position
        self._animator.glide_seconds = glide_seconds
        self.set_following(self.following)

    def set_following(self, following: bool) -> None:
        self.following = following
        if following and not self.held and self.plane and self.frame and self.motion:
            best, row = self.plane.project(self.frame.best_position), self._tracked_row()
            self.camera.follow(
                self.motion.goals, best, None if row is None else self.motion.goals[row]
            )
        self.refresh()

    def track(self, identity: int | None) -> None:
        self.tracked = identity
        self.set_following(self.following)

    def show_whole(self) -> None:
        """At once, and until the gesture under way ends."""
        self.held = True
        self.camera.show_all()
        self.camera.arrive()
        self.refresh()

    def refresh(self) -> None:
        """Repaint, and go on repainting while anything moves."""
        if self.filmed:
            return
        self._animator.start()
        if self.isVisible() and (terrain_request := self.terrain_request()):
            self.terrain_loader.want(terrain_request, self.camera.moving)
        self.update()

    def settle(self) -> None:
        """End all motion and draw the terrain at once, for a picture."""
        self._measure()
        self._animator.finish()
        if terrain_request := self.terrain_request():
            self.terrain_loader.draw_now(terrain_request)

    def stop(self) -> None:
        self._animator.stop()
        self.terrain_loader.stop()

    def viewport(self) -> Viewport:
        return Viewport(self._area, self.camera, self.terrain_loader.detail)

    def terrain_request(self) -> TerrainRequest | None:
        if self.plane is None or self._anchor is None:
            return None
        return terrain_request_for(
            self.plane, self._anchor, self.viewport(), self.devicePixelRatioF()
        )

    def glyph_size(self) -> float:
        area = self._area
        agents = len(self.frame.roles) if self.frame else 1
        return self.magnification * glyph_size(min(area.width(), area.height()), agents)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._measure()
        self.refresh()

    def showEvent(self, event: object) -> None:
        self.refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(look.theme.surface))
            if self.plane is None:
                return
            viewport, few = self.viewport(), self.frame is None or len(self.frame.roles) <= CROWD
            painter.setFont(scaled_font(self.font(), _LABEL_SCALE))
            paint_axes(painter, viewport, self.plane)
            paint_ground(painter, viewport, self.terrain_loader, smooth=few)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, few)
            if self.frame and self.motion:
                self._paint_run(painter, viewport, self.plane, self.frame, self.motion)

    def _paint_run(
        self, painter: QPainter, viewport: Viewport, plane: Plane, frame: Frame, motion: AgentMotion
    ) -> None:
        size = self.glyph_size()
        if self.start_box is not None:
            paint_start_box(painter, viewport, self.start_box)
        if (row := self._tracked_row()) is None:
            paint_trails(painter, viewport, motion, size)
        else:
            rank = np.count_nonzero(frame.identities < frame.identities[row])
            path = [plane.project(positions[rank]) for positions in self.earlier_positions]
            paint_path(painter, viewport, path, motion, row, size)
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
            self._inset.paint(painter, viewport, overview, motion.places, optimum)

    def _tracked_row(self) -> int | None:
        if self.frame is None or self.tracked is None:
            return None
        rows = np.flatnonzero(self.frame.identities == self.tracked)
        return int(rows[0]) if len(rows) else None

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange and self.isVisible():
            self._measure()
            self.refresh()

    def _measure(self) -> None:
        metrics = QFontMetricsF(scaled_font(self.font(), _LABEL_SCALE))
        self._area = QRectF(self.rect().marginsRemoved(margins(metrics).toMargins()))
        self.camera.reshape(max(self._area.width(), 1), max(self._area.height(), 1))
