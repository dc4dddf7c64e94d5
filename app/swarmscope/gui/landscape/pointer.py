"""What the mouse does on the map: drag to pan, wheel to zoom, hover to ask."""

import html

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from swarmscope.core.frame import Frame
from swarmscope.core.number_text import show_number
from swarmscope.gui.landscape.canvas import Canvas

_ZOOM_PER_NOTCH = 1.3
_MOST_COORDINATES = 6


class Pointer(QObject):
    took_over = Signal()  # the user is steering the camera
    whole_view_wanted = Signal()

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._grip: QPointF | None = None
        self._dragging = False
        canvas.setMouseTracking(True)
        canvas.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        canvas.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent):
            self.zoom(_ZOOM_PER_NOTCH ** (event.angleDelta().y() / 120), event.position())
            return True
        if isinstance(event, QMouseEvent):
            match event.type():
                case QEvent.Type.MouseButtonPress:
                    self._grip, self._dragging = event.position(), False
                case QEvent.Type.MouseButtonRelease:
                    self._grip = None
                case QEvent.Type.MouseButtonDblClick:
                    self.whole_view_wanted.emit()
                case QEvent.Type.MouseMove if self._grip is not None:
                    self._drag(self._grip, event.position())
                case QEvent.Type.MouseMove:
                    self._hover(event)
        return False

    def zoom(self, factor: float, pixel: QPointF | None = None) -> None:
        canvas = self._canvas
        self.took_over.emit()
        pivot = canvas.camera.centre if pixel is None else canvas.viewport().unit_point(pixel)
        canvas.camera.zoom(factor, pivot)
        canvas.refresh()

    def agent_at(self, pixel: QPointF) -> int | None:
        canvas = self._canvas
        if canvas.troupe is None:
            return None
        offsets = canvas.viewport().pixels(canvas.troupe.places) - (pixel.x(), pixel.y())
        distances = np.hypot(*offsets.T)
        return int(distances.argmin()) if distances.min() < 0.7 * canvas.glyph_size() else None

    def _drag(self, grip: QPointF, pixel: QPointF) -> None:
        self._dragging |= (pixel - grip).manhattanLength() >= QApplication.startDragDistance()
        if self._dragging:
            self.took_over.emit()
            viewport = self._canvas.viewport()
            self._canvas.camera.pan(viewport.unit_point(grip) - viewport.unit_point(pixel))
            self._canvas.refresh()
            self._grip = pixel

    def _hover(self, event: QMouseEvent) -> None:
        canvas, row = self._canvas, self.agent_at(event.position())
        if row is None or canvas.frame is None or canvas.plane is None:
            QToolTip.hideText()
            return
        text = describe_agent(canvas.frame, row, canvas.plane.axes)
        QToolTip.showText(event.globalPosition().toPoint(), text, canvas)


def describe_agent(frame: Frame, row: int, axes: list[int]) -> str:
    position = frame.positions[row]
    shown = range(len(position)) if len(position) <= _MOST_COORDINATES else axes
    lines = [f"<b>{html.escape(frame.roles[row])}</b>"]
    lines += [f"x<sub>{axis + 1}</sub> = {show_number(position[axis], 7)}" for axis in shown]
    lines.append(f"value {show_number(frame.values[row], 7)}")
    if frame.violations[row] > 0:
        lines.append(f"infeasible by {show_number(frame.violations[row])}")
    return f"<p style='white-space:pre'>{'<br>'.join(lines)}</p>"
