"""From the unit square to pixels, for one painting."""

from copy import copy

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from swarmscope.core.arrays import Bools, Floats
from swarmscope.gui.landscape.camera import Camera, Region
from swarmscope.gui.landscape.terrain import Terrain

_PROFILE_MARGIN = 0.1


class Viewport:
    """Turns points of the unit square into pixels. In 1-D, points ride on the profile."""

    def __init__(self, area: QRectF, camera: Camera, terrain: Terrain | None) -> None:
        self._middle = np.array([area.center().x(), area.center().y()])
        self._centre = camera.centre
        self.scale = np.array([area.width(), -area.height()]) / (camera.aspect * camera.span)
        self._terrain = terrain
        self.region, self.moving = camera.region, camera.moving
        self.frame = self.rectangle(self.region)  # the part of `area` that the box fills
        self._limits = _limits(self.frame)

    def magnified(self, centre: Floats, zoom: float, frame: QRectF) -> "Viewport":
        """The surroundings of `centre`, `zoom` times as large, in `frame`."""
        lens = copy(self)
        lens._middle, lens._centre = np.array(frame.center().toTuple()), centre
        lens.scale, lens.frame, lens._limits = self.scale * zoom, frame, _limits(frame)
        return lens

    def pixels(self, unit_points: Floats) -> Floats:
        pixels = self._middle + (unit_points - self._centre) * self.scale
        terrain = self._terrain
        if terrain is not None and terrain.profile is not None:
            places = np.linspace(terrain.region.left, terrain.region.right, len(terrain.profile))
            heights = np.interp(unit_points[..., 0], places, terrain.profile)
            share = _PROFILE_MARGIN + (1 - 2 * _PROFILE_MARGIN) * heights
            pixels[..., 1] = self.frame.bottom() - share * self.frame.height()
        return pixels

    def unit_point(self, pixel: QPointF) -> Floats:
        return self._centre + (np.array([pixel.x(), pixel.y()]) - self._middle) / self.scale

    def rectangle(self, region: Region) -> QRectF:
        corners = np.array([[region.left, region.top], [region.right, region.bottom]])
        first, second = self._middle + (corners - self._centre) * self.scale
        return QRectF(QPointF(*first), QPointF(*second))

    def shows(self, pixels: Floats) -> Bools:
        low, high = self._limits
        return np.asarray(((pixels >= low) & (pixels <= high)).all(axis=-1))

    def places(self, unit_points: Floats) -> list[list[float]]:
        """The (x, y) pixels of those points that are in view."""
        pixels = self.pixels(np.atleast_2d(unit_points))
        return pixels[self.shows(pixels)].tolist()

    def lines(self, starts: Floats, ends: Floats) -> list[QLineF]:
        """The visible parts of segments in pixels. Zoomed in, they may be far too long to draw."""
        low, high = self._limits
        if self.shows(starts).all() and self.shows(ends).all():
            drawn = np.hstack([starts, ends])[np.abs(ends - starts).max(axis=1) > 1]
            return [QLineF(*line) for line in drawn.tolist()]
        along = ends - starts
        with np.errstate(all="ignore"):
            to_low, to_high = (low - starts) / along, (high - starts) / along
            enters = np.maximum(np.fmin(to_low, to_high).max(axis=1), 0)[:, None]
            leaves = np.minimum(np.fmax(to_low, to_high).min(axis=1), 1)[:, None]
            visible = (enters < leaves)[:, 0] & (np.abs(along).max(axis=1) > 1)
            clipped = np.hstack([starts + enters * along, starts + leaves * along])[visible]
        return [QLineF(*line) for line in clipped.tolist()]


def _limits(frame: QRectF) -> tuple[Floats, Floats]:
    return np.array(frame.topLeft().toTuple()) - 1, np.array(frame.bottomRight().toTuple()) + 1
