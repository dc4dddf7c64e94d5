"""A sweep as a curve with its band, or as a heat map. A click or Enter chooses a setting."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QLinearGradient,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPolygonF,
)
from PySide6.QtWidgets import QWidget

from swarmscope.batch.tuning.response import Response
from swarmscope.core.number_text import show_number
from swarmscope.gui.base.theme import look, tint
from swarmscope.gui.plots.scales import Scale, fit_scale
from swarmscope.gui.widgets.parameter_form import parameter_title
from swarmscope.gui.widgets.parameter_text import show_value
from swarmscope.study.sweep import Factor

_CENTRE = Qt.AlignmentFlag.AlignCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Down: (0, -1),
    Qt.Key.Key_Up: (0, 1),
}


class SweepPlot(QWidget):
    """Settings are numbered as in `Sweep.grid`. The first factor runs across."""

    pointed = Signal(int)
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Sweep. The arrows move between settings, and Enter adopts one")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMouseTracking(True)
        self.setMinimumSize(380, 260)
        self.response: Response | None = None
        self.current: int | None = None
        self._factors: tuple[Factor, ...] = ()

    def clear(self) -> None:
        self.response = self.current = None
        self.update()

    def show_response(self, factors: tuple[Factor, ...], response: Response) -> None:
        self._factors, self.response = factors, response
        self.update()

    def cell(self, setting: int) -> QRectF:
        (columns, rows), area = self._shape(), self._area()
        column, row = divmod(setting, rows)
        width, height = area.width() / columns, area.height() / rows
        return QRectF(
            area.left() + column * width, area.bottom() - (row + 1) * height, width, height
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if (setting := self._setting_at(event.position())) is not None:
            self._point_at(setting)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        setting = self._setting_at(event.position())
        if setting is not None and event.button() == Qt.MouseButton.LeftButton:
            self._point_at(setting)
            self.chosen.emit(setting)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if self.response is None or key not in (*_ARROWS, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
            return
        setting = (self.response.best or 0) if self.current is None else self.current
        if key in _ARROWS:
            shape = self._shape()
            place = np.add(divmod(setting, shape[1]), _ARROWS[key])
            self._point_at(int(np.ravel_multi_index(tuple(place), shape, mode="clip")))
        else:
            self.chosen.emit(setting)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            theme, response = look.theme, self.response
            painter.fillRect(self.rect(), QColor(theme.surface))
            painter.setPen(theme.muted)
            if response is None:
                painter.drawText(self.rect(), _CENTRE, "Results appear here as the runs finish.")
                return
            self._paint_levels(painter)
            if len(self._factors) == 1:
                self._paint_curve(painter, response)
            else:
                self._paint_map(painter, response)

    def _shape(self) -> tuple[int, int]:
        columns, rows, *_ = (*(len(factor.levels) for factor in self._factors), 1)
        return columns, rows

    def _area(self) -> QRectF:
        line = self.fontMetrics().height()
        right = 1 if len(self._factors) == 1 else 5.5
        return QRectF(self.rect()).adjusted(5 * line, 2.2 * line, -right * line, -3 * line)

    def _setting_at(self, point: QPointF) -> int | None:
        settings = range(len(self.response.finals) if self.response else 0)
        return next((each for each in settings if self.cell(each).contains(point)), None)

    def _point_at(self, setting: int) -> None:
        if setting != self.current:
            self.current = setting
            self.pointed.emit(setting)
            self.update()

    def _write(
        self, painter: QPainter, x: float, y: float, side: Qt.AlignmentFlag, text: str
    ) -> None:
        reach = self.width()
        left = x - (reach if side == _RIGHT else reach / 2 if side == _CENTRE else 0)
        painter.drawText(QRectF(left, y - 50, reach, 100), side, text)

    def _paint_levels(self, painter: QPainter) -> None:
        area, metrics, (columns, rows) = self._area(), self.fontMetrics(), self._shape()
        line, across = metrics.height(), self._factors[0]
        texts = [show_value(level) for level in across.levels]
        widest = max(map(metrics.horizontalAdvance, texts)) + 8
        for column in range(0, columns, math.ceil(widest * columns / area.width())):
            x = self.cell(column * rows).center().x()
            self._write(painter, x, area.bottom() + 0.8 * line, _CENTRE, texts[column])
        title = parameter_title(across.name)
        self._write(painter, area.center().x(), area.bottom() + 2.1 * line, _CENTRE, title)
        for name, levels in self._factors[1:]:
            self._write(painter, line / 2, line, _LEFT, parameter_title(name))
            for row in range(0, rows, math.ceil(line * rows / area.height())):
                y = self.cell(row).center().y()
                self._write(painter, area.left() - 6, y, _RIGHT, show_value(levels[row]))

    def _paint_curve(self, painter: QPainter, response: Response) -> None:
        theme, area, line = look.theme, self._area(), self.fontMetrics().height()
        published = response.published - (response.optimum or 0.0)
        published[(published < 0) & (response.optimum is not None)] = np.nan  # rounded too far
        series = np.array([*response.spread, published])
        scale = fit_scale(series.ravel(), logarithmic=True)
        title = f"Median final {response.name}, and the middle half of the runs"
        self._write(painter, line / 2, line, _LEFT, title)
        for share, text in scale.ticks(max(int(area.height() / (2.5 * line)), 3)):
            y = area.bottom() - share * area.height()
            painter.fillRect(QRectF(area.left(), y, area.width(), 1), tint(theme.line, 0.6))
            self._write(painter, area.left() - 6, y, _RIGHT, text)
        if self.current is not None:
            painter.fillRect(self.cell(self.current), tint(theme.muted, 0.12))
        better, median, worse, papers = (
            {
                setting: QPointF(self.cell(setting).center().x(), y)
                for setting, y in enumerate(area.bottom() - scale.heights(values) * area.height())
                if np.isfinite(values[setting])
            }
            for values in series
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for left in median:
            right = left + 1
            if left in worse and right in worse:
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(tint(theme.accent, 0.2))
                corners = [better[left], better[right], worse[right], worse[left]]
                painter.drawPolygon(QPolygonF(corners))
            painter.setPen(QPen(QColor(theme.accent), 2))
            if right in median:
                painter.drawLine(median[left], median[right])
            painter.setBrush(QColor(theme.accent))
            painter.drawEllipse(median[left], 3, 3)
        if response.best is not None:
            self._ring(painter, median[response.best])
        painter.setPen(theme.second)
        for point in papers.values():
            self._write(painter, point.x(), point.y(), _CENTRE, "◆")
        if papers:
            self._write(
                painter, area.right(), self.height() - 0.9 * line, _RIGHT, "◆ published mean"
            )

    def _paint_map(self, painter: QPainter, response: Response) -> None:
        theme, medians = look.theme, response.spread.median
        scale = fit_scale(medians, logarithmic=True)
        colours = [QColor(each) for each in _heat(response.higher_is_better)]
        channels = np.array([(each.red(), each.green(), each.blue()) for each in colours]).T
        stops, metrics = np.linspace(0, 1, len(colours)), self.fontMetrics()
        for setting, (median, share) in enumerate(
            zip(medians, scale.heights(medians), strict=True)
        ):
            cell, text = self.cell(setting).adjusted(0.5, 0.5, -0.5, -0.5), "none"
            colour = QColor(theme.window)
            if np.isfinite(median):
                colour = QColor(*(round(np.interp(share, stops, each)) for each in channels))
                text = show_number(median, 2)
            painter.fillRect(cell, colour)
            fits = cell.width() > metrics.horizontalAdvance("8.8e-88")
            if fits and cell.height() > metrics.height() and len(response.finals[setting]):
                painter.setPen("#ffffff" if colour.lightness() < 125 else "#1b232c")
                painter.drawText(cell, _CENTRE, text)
        self._paint_colour_bar(painter, scale, colours, f"Median final {response.name}")
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for marked, pen in ((response.best, theme.second), (self.current, theme.text)):
            if marked is not None:
                painter.setPen(QPen(QColor(pen), 3 if marked == response.best else 2))
                painter.drawRect(self.cell(marked).adjusted(1, 1, -1, -1))

    def _paint_colour_bar(
        self, painter: QPainter, scale: Scale, colours: list[QColor], title: str
    ) -> None:
        area, line = self._area(), self.fontMetrics().height()
        bar = QRectF(area.right() + 0.7 * line, area.top(), 0.7 * line, area.height())
        gradient = QLinearGradient(bar.bottomLeft(), bar.topLeft())
        for index, colour in enumerate(colours):
            gradient.setColorAt(index / (len(colours) - 1), colour)
        painter.fillRect(bar, gradient)
        painter.setPen(look.theme.muted)
        self._write(painter, self.width() - line / 2, line, _RIGHT, title)
        for share, text in scale.ticks(6):
            self._write(painter, bar.right() + 5, bar.bottom() - share * bar.height(), _LEFT, text)

    def _ring(self, painter: QPainter, centre: QPointF) -> None:
        painter.setPen(QPen(QColor(look.theme.text), 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(centre, 8, 8)


def _heat(higher_is_better: bool) -> tuple[str, ...]:
    """From low values to high ones, with the best in the colour of the landscape's best ground."""
    return look.theme.terrain[:: -1 if higher_is_better else 1]
