"""Sobol indices as bars with their confidence intervals."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from swarmscope.batch.tuning.sensitivity import Sensitivity
from swarmscope.core.number_text import show_number
from swarmscope.gui.base.theme import look, tint
from swarmscope.gui.base.ticks import round_ticks

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_CENTRE = Qt.AlignmentFlag.AlignCenter


class IndexPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Sobol indices")
        self.sensitivity: Sensitivity | None = None

    def show_sensitivity(self, sensitivity: Sensitivity | None) -> None:
        self.sensitivity = sensitivity
        rows = zip(sensitivity.names, *sensitivity.indices, strict=True) if sensitivity else ()
        row = "{}: first-order {:.2f} ± {:.2f}, total {:.2f} ± {:.2f}."
        self.setAccessibleDescription(" ".join(row.format(*each) for each in rows))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(look.theme.surface))
            painter.setPen(look.theme.muted)
            if self.sensitivity is None:
                painter.drawText(self.rect(), _CENTRE, "The indices appear when all runs are done.")
            else:
                self._paint(painter, self.sensitivity)

    def _paint(self, painter: QPainter, sensitivity: Sensitivity) -> None:
        theme, metrics, names = look.theme, self.fontMetrics(), sensitivity.names
        line = metrics.height()
        first, first_margin, total, total_margin = sensitivity.indices
        values, margins = np.array([first, total]), np.array([first_margin, total_margin])
        low, high = min(np.nanmin(values - margins), 0), max(np.nanmax(values + margins), 1)
        left = max(map(metrics.horizontalAdvance, names)) + 1.5 * line
        right = metrics.horizontalAdvance("-8.88 ± 8.88") + 1.5 * line
        area = QRectF(self.rect()).adjusted(left, 2.2 * line, -right, -2 * line)

        def across(index: float) -> float:
            return area.left() + (index - low) / (high - low) * area.width()

        for tick in round_ticks(low, high, 7):
            x = across(tick)
            painter.fillRect(QRectF(x, area.top(), 1, area.height()), tint(theme.line, 0.7))
            painter.drawText(
                QRectF(x - 40, area.bottom() + 4, 80, line), _CENTRE, show_number(tick)
            )
        pitch = area.height() / len(names)
        thickness = min(0.38 * pitch, 1.5 * line)
        for kind, (title, colour) in enumerate(
            (("first-order", theme.accent), ("total", theme.second))
        ):
            painter.setPen(colour)
            key = QRectF(area.left() + 6.5 * line * kind, 0, 7 * line, 2 * line)
            painter.drawText(key, _LEFT, f"■ {title}")
            painter.setPen(QPen(QColor(theme.text), 1))
            for row, (value, margin) in enumerate(zip(values[kind], margins[kind], strict=True)):
                y = area.top() + (row + 0.5) * pitch + (kind - 0.5) * thickness
                bar = QRectF(across(0), y - thickness / 2, across(value) - across(0), thickness - 1)
                painter.fillRect(bar.normalized(), tint(colour, 0.7))
                ends = across(value - margin), across(value + margin)
                painter.drawLines([QLineF(x, y - 3, x, y + 3) for x in ends])
                painter.drawLine(QLineF(ends[0], y, ends[1], y))
                figures = QRectF(area.right() + line, y - line, right, 2 * line)
                painter.drawText(figures, _LEFT, f"{round(value, 2) + 0.0:.2f} ± {margin:.2f}")
        for row, name in enumerate(names):
            painter.drawText(QRectF(line / 2, area.top() + row * pitch, left, pitch), _LEFT, name)
