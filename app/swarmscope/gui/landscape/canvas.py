"""A run painted over the backdrop: its trails, marks and agents."""

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent

from swarmscope.core.arrays import Floats
from swarmscope.core.frame import Frame
from swarmscope.core.history import Places
from swarmscope.core.phases import Role
from swarmscope.gui.base.theme import look
from swarmscope.gui.landscape.agent_motion import AgentMotion
from swarmscope.gui.landscape.agent_painter import (
    CROWD,
    glyph_size,
    paint_path,
    paint_trails,
)
from swarmscope.gui.landscape.camera import Region, swarm_core
from swarmscope.gui.landscape.corners import TOP_RIGHT
from swarmscope.gui.landscape.hint import paint_hint
from swarmscope.gui.landscape.inset import inset_corner, paint_inset
from swarmscope.gui.landscape.loupe import Loupe
from swarmscope.gui.landscape.mark_painter import paint_start_box
from swarmscope.gui.landscape.mark_style import MarkStyles
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.shared_map import SharedMap, SwarmWidget, bold_points
from swarmscope.gui.landscape.swarm_picture import SwarmPicture
from swarmscope.gui.landscape.viewport import Viewport
from swarmscope.scenes.loaded import loaded_algorithm
from swarmscope.scenes.playback import Progress
from swarmscope.scenes.scene import Scene

_INSET_FROM_SPAN = 0.8
_MOST_DRIFT = 0.12  # of the view: a moving camera carries a layout this far before it is redone
_BOLD_WEIGHT = 4  # a loupe would as soon hide this many agents as one bold mark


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
        self.inset_corner = TOP_RIGHT
        self.start_box: Region | None = None
        self.earlier_positions: tuple[Places, ...] = ()
        self._roles: tuple[Role, ...] = ()
        self._pictures: list[SwarmPicture] = []  # for the map, and for any loupe
        self._pictures_of: tuple[object, ...] = ()

    @property
    def plane(self) -> Plane | None:
        return self.map.plane

    def begin(self, scene: Scene) -> None:
        """Get ready for the first Frame of a run, once the map has its plane."""
        plane, pairs = self.plane, scene.steering.start_box
        self.start_box = plane.project_box(np.array(pairs)) if plane and pairs else None
        self._roles, self.mark_styles = loaded_algorithm(scene.algorithm).roles, MarkStyles()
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
        if self.map.rushed:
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
            path = [
                plane.project(position)
                for identities, positions in self.earlier_positions
                for position in positions[identities == self.tracked]
            ]
            paint_path(painter, viewport, path, motion, rows[0], size)
        elif (self.map.hurried or not frame.marks) and not (self.map.rushed and self._is_thin()):
            paint_trails(painter, viewport, motion, size, self._is_thin())
        viewport = self._lay_out(viewport, plane, frame, motion)
        self._pictures[0].paint(painter, viewport)
        overview = self.terrain_loader.overview if self.camera.span < _INSET_FROM_SPAN else None
        if overview is not None:
            paint_inset(
                painter, viewport, self.inset_corner, overview, motion.places, plane.optimum
            )
        if self.loupe is not None:
            self.loupe.paint_ground(painter)
            painter.setClipRect(self.loupe.viewport.frame.toRect().adjusted(1, 1, -1, -1))
            self._pictures[1].paint(painter, self.loupe.viewport)
            self.loupe.paint_label(painter)
            painter.setClipping(False)
        if self.hint:
            paint_hint(painter, viewport.frame, self.hint, self.loupe and self.loupe.viewport.frame)

    def _is_thin(self) -> bool:
        """Whether trails and faint lines are hairlines: in a crowd, counting all the lanes."""
        frames = filter(None, (canvas.frame for canvas in self.map.canvases))
        return sum(len(each.roles) for each in frames) > CROWD

    def _lay_out(
        self, viewport: Viewport, plane: Plane, frame: Frame, motion: AgentMotion
    ) -> Viewport:
        """Only when more has changed than the moment of the animation. Gives the view to paint."""
        size, hurried = self.glyph_size(), self.map.hurried
        carries = viewport.moving and not plane.is_line
        view = self.map.area.getRect() if carries else (viewport.region, viewport.frame)
        profile = self.terrain_loader.detail if plane.is_line else None
        shown = frame, motion, view, viewport.moving, self.map.held, size, hurried, look.theme
        if (*shown, profile) == self._pictures_of:
            if not carries:
                return self._pictures[0].viewport  # the same view, with its strokes ready
            if viewport.drift(self._pictures[0].viewport) < _MOST_DRIFT:
                self.loupe = self.loupe and self.loupe.carried(viewport)
                return viewport
        self._pictures_of, styles = (*shown, profile), None if hurried else self.mark_styles
        if self.camera.span < _INSET_FROM_SPAN and not (hurried or viewport.moving):
            bold = _not_to_hide(frame, plane)
            self.inset_corner = inset_corner(viewport, self.inset_corner, bold, size)
        self.loupe = self._find_loupe(viewport, plane, frame, motion)
        self._pictures = [
            SwarmPicture(each, plane, frame, motion, self._roles, styles, size, self._is_thin())
            for each in ([viewport, self.loupe.viewport] if self.loupe else [viewport])
        ]
        return viewport

    def _find_loupe(
        self, viewport: Viewport, plane: Plane, frame: Frame, motion: AgentMotion
    ) -> Loupe | None:
        """On the phase's example, or else on a swarm that the camera has left as a dot."""
        if plane.is_line or self.map.held:
            return None
        size, hurried = self.glyph_size(), self.map.hurried
        subjects = [] if hurried or frame.close_up is None else [plane.project(frame.close_up)]
        if not (self.map.following and self.camera.moving):
            subjects.append(swarm_core(motion.goals, plane.project(frame.best_position)))

        def busy() -> Floats:
            """In a hurry nothing is avoided, or the loupe would hop from corner to corner."""
            if hurried:
                return motion.goals[:0]
            return np.vstack([motion.goals, *[_not_to_hide(frame, plane)] * _BOLD_WEIGHT])

        taken = self.inset_corner if self.camera.span < _INSET_FROM_SPAN else None
        loupes = (Loupe.over(viewport, each, size, busy, taken) for each in subjects)
        return next(filter(None, loupes), None)


def _not_to_hide(frame: Frame, plane: Plane) -> Floats:
    """The bold marks, with the middles of their lines, and the optimum."""
    lines = [mark for mark in frame.marks if not mark.faint]
    middles = [(mark.points + mark.ends) / 2 for mark in lines if mark.ends is not None]
    optimum = plane.problem.optimum_position
    points = [bold_points(frame), *middles, *([] if optimum is None else [optimum])]
    return plane.project(np.vstack(points))
