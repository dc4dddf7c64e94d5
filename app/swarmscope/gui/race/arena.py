"""The lanes' maps, which share one camera, one terrain and one clock."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QMarginsF, QObject, QRectF, QSize
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPixmap

from swarmscope.core.arrays import Floats
from swarmscope.gui.base.theme import look, scaled_font
from swarmscope.gui.landscape.agent_painter import CROWD
from swarmscope.gui.landscape.animator import Animator
from swarmscope.gui.landscape.camera import Camera
from swarmscope.gui.landscape.canvas import Canvas
from swarmscope.gui.landscape.ground_painter import paint_ground
from swarmscope.gui.landscape.margins import paint_axes
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.terrain_loader import (
    TerrainLoader,
    TerrainRequest,
    terrain_request_for,
)
from swarmscope.gui.landscape.viewport import Viewport

_TICK_MILLISECONDS = 20
_LABEL_SCALE = 0.85


class Arena(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.camera = Camera()
        self.terrain_loader = TerrainLoader(self)
        self.canvases: list[LaneCanvas] = []
        self.plane: Plane | None = None
        self._anchor: Floats | None = None  # the point that the slice goes through
        self.area = QRectF(0, 0, 1, 1)  # of each canvas, inside its axes
        self.following = False
        self.filmed = False  # as for a Canvas
        self._backdrop = QPixmap()
        self._backdrop_of: tuple[object, ...] = ()
        self._gathering = False
        self._animator = Animator(
            self, _TICK_MILLISECONDS, self.camera, lambda: [each.motion for each in self.canvases]
        )
        self._animator.moved.connect(self.refresh)
        self.terrain_loader.drawn.connect(self._repaint)

    def set_following(self, following: bool) -> None:
        """The camera frames all the swarms as one, with each lane's best point."""
        self.following = following
        shown = [(each.motion, each.frame) for each in self.canvases if each.motion and each.frame]
        if following and shown and self.plane and not any(each.held for each in self.canvases):
            agents = np.vstack([motion.goals for motion, _ in shown])
            bests = self.plane.project(np.array([frame.best_position for _, frame in shown]))
            bests = bests[np.isfinite(bests).all(axis=1)]
            if len(bests):
                self.camera.follow(agents, np.median(bests, axis=0), bests)
        self.refresh()

    def measure(self) -> None:
        first = self.canvases[0]
        line = _LABEL_SCALE * first.fontMetrics().height()
        self.area = QRectF(first.rect()).marginsRemoved(
            QMarginsF(1.5 * line, 0.7 * line, 0.7 * line, 1.4 * line)  # agents overhang the map
        )
        self.camera.reshape(max(self.area.width(), 1), max(self.area.height(), 1))

    def viewport(self) -> Viewport:
        return Viewport(self.area, self.camera, self.terrain_loader.detail)

    def backdrop(self, plane: Plane) -> QPixmap:
        """The axes and the terrain, painted once for all the lanes."""
        first, maps = self.canvases[0], self.terrain_loader
        ratio, font = first.devicePixelRatioF(), scaled_font(first.font(), _LABEL_SCALE)
        size = (first.size() + QSize(2, 2)) * ratio  # another lane may be a pixel wider
        terrain = [each and each.image.cacheKey() for each in (maps.detail, maps.overview)]
        shown = plane, self.camera.region, terrain, maps.failure, look.theme, size, font
        if shown != self._backdrop_of:
            self._backdrop_of, viewport = shown, self.viewport()
            if self._backdrop.size() != size:
                self._backdrop = QPixmap(size)
            self._backdrop.setDevicePixelRatio(ratio)
            self._backdrop.fill(QColor(look.theme.surface))
            with QPainter(self._backdrop) as painter:
                painter.setFont(font)
                paint_axes(painter, viewport, plane)
                painter.setClipRect(viewport.frame)  # colour bars would crowd the maps
                paint_ground(painter, viewport, maps, smooth=not self.camera.moving)
        return self._backdrop

    def refresh(self) -> None:
        """Repaint, and go on repainting while anything moves."""
        if self._gathering or self.filmed:
            return
        self._animator.start()
        if self.canvases[0].isVisible() and (terrain_request := self.terrain_request()):
            self.terrain_loader.want(terrain_request, self.camera.moving)
        self._repaint()

    @contextmanager
    def new_frames(self, anchor: Floats, seconds: float) -> Iterator[None]:
        """The canvases get their Frames in this block. One painting then shows them all."""
        self._animator.give_way()
        self._anchor, self._animator.glide_seconds, self._gathering = anchor, seconds, True
        try:
            yield
        finally:
            self._gathering = False
        self.set_following(self.following)

    def set_ground(self, plane: Plane | None, anchor: Floats | None) -> None:
        self.plane, self._anchor = plane, anchor

    def settle(self) -> None:
        """End all motion and draw the terrain at once, for a picture."""
        self.measure()
        self._animator.finish()
        if terrain_request := self.terrain_request():
            self.terrain_loader.draw_now(terrain_request)
        self._repaint()

    def stop(self) -> None:
        self._animator.stop()
        self.terrain_loader.stop()

    def terrain_request(self) -> TerrainRequest | None:
        if self.plane is None or self._anchor is None:
            return None
        ratio = self.canvases[0].devicePixelRatioF()
        return terrain_request_for(self.plane, self._anchor, self.viewport(), ratio)

    def _repaint(self) -> None:
        for canvas in self.canvases:
            canvas.update()


class LaneCanvas(Canvas):
    """Paints its own agents, and leaves the camera, the terrain and the clock to the arena."""

    def __init__(self, arena: Arena) -> None:
        super().__init__()
        self.setMinimumSize(120, 120)
        self._arena, self.camera, self.terrain_loader = arena, arena.camera, arena.terrain_loader
        self.following = False
        arena.canvases.append(self)

    def refresh(self) -> None:
        self._arena.refresh()

    def viewport(self) -> Viewport:
        return self._arena.viewport()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.plane is None:
                painter.fillRect(self.rect(), QColor(look.theme.surface))
                return
            painter.drawPixmap(0, 0, self._arena.backdrop(self.plane))
            if self.frame and self.motion:
                painter.setFont(scaled_font(self.font(), _LABEL_SCALE))
                few = len(self.frame.roles) <= CROWD
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, few)
                self._paint_run(painter, self.viewport(), self.plane, self.frame, self.motion)

    def _measure(self) -> None:
        self._arena.measure()
        for canvas in self._arena.canvases:
            canvas._area = self._arena.area
