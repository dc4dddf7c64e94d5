"""Painting the terrain that is at hand into the part of the landscape in view."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from swarmscope.gui.base.theme import look, scaled_font, tint
from swarmscope.gui.landscape.camera import Region
from swarmscope.gui.landscape.margins import paint_colour_bar
from swarmscope.gui.landscape.terrain import Terrain
from swarmscope.gui.landscape.terrain_loader import TerrainLoader
from swarmscope.gui.landscape.viewport import Viewport


def paint_ground(painter: QPainter, viewport: Viewport, maps: TerrainLoader, smooth: bool) -> None:
    """`smooth` costs time while the camera moves; at rest the terrain fits pixel for pixel."""
    detail = maps.detail
    if detail is None:
        painter.fillRect(viewport.frame, QColor(look.theme.terrain[-1]))
        note = f"The landscape cannot be drawn: {maps.failure}" if maps.failure else "Mapping…"
        flags = Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap
        painter.save()
        painter.setFont(scaled_font(painter.font(), 1.3))
        painter.drawText(viewport.frame.adjusted(12, 12, -12, -12), flags, note)
        painter.restore()
        return
    paint_colour_bar(painter, viewport.frame, detail.levels)
    if not detail.region.covers(viewport.region):
        _paint_terrain(painter, viewport, maps.overview or detail)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, smooth)
    _paint_terrain(painter, viewport, detail)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, False)
    if detail.profile is not None:
        along = np.linspace(viewport.region.left, viewport.region.right, len(detail.profile))
        curve = viewport.pixels(np.column_stack([along, along]))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(look.theme.text), 0))
        painter.drawPolyline([QPointF(x, y) for x, y in curve.tolist()])


def paint_start_box(painter: QPainter, viewport: Viewport, box: Region) -> None:
    shown = viewport.rectangle(box).intersected(viewport.frame)
    if not (shown.isEmpty() or box.covers(viewport.region)):
        painter.setPen(QPen(QColor(look.theme.accent), 1.5, Qt.PenStyle.DashLine))
        painter.setBrush(tint(look.theme.accent, 0.08))
        painter.drawRect(shown)
        painter.drawText(shown.topLeft() + QPointF(5, painter.fontMetrics().height()), "start")


def _paint_terrain(painter: QPainter, viewport: Viewport, terrain: Terrain) -> None:
    """Only the part in view: zoomed in, the whole image would be too large for Qt to place."""
    whole = viewport.rectangle(terrain.region)
    if terrain.region == viewport.region:
        painter.drawImage(QRectF(whole.topLeft().toPoint(), whole.size().toSize()), terrain.image)
    elif not (shown := whole.intersected(viewport.frame)).isEmpty():
        across = terrain.image.width() / whole.width()
        down = terrain.image.height() / whole.height()
        source = QRectF(
            (shown.left() - whole.left()) * across,
            (shown.top() - whole.top()) * down,
            max(shown.width() * across, 1),
            max(shown.height() * down, 1),
        )
        painter.drawImage(shown, terrain.image, source)
