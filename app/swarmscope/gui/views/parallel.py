"""Parallel coordinates: an upright axis per variable, and a line across them per agent."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollBar

from swarmscope.core.arrays import Floats
from swarmscope.core.box import Box
from swarmscope.core.number_text import show_number
from swarmscope.core.phases import Colour, Role
from swarmscope.core.problem import Problem
from swarmscope.gui.base.glyphs import stamp
from swarmscope.gui.base.theme import look, tint
from swarmscope.gui.landscape.agent_painter import paint_best, paint_optimum
from swarmscope.gui.landscape.axis_ticks import axis_ticks
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.views.painted import Key, PaintedView
from swarmscope.gui.widgets.boxes import SLACK, column
from swarmscope.scenes.loaded import loaded_algorithm
from swarmscope.scenes.playback import Progress

_LEAST_PITCH = 0.65  # between axes, in lines of text
_MOST_SMOOTH_SEGMENTS = 1500  # Qt draws rough lines ten times faster
_MOST_AGENTS = 1000  # of one role; more would hide each other anyway


def shares(points: Floats, box: Box) -> Floats:
    """Each coordinate from 0 at its lower bound to 1 at its upper. A fixed one is in the middle."""
    free = box.width > 0
    return np.where(free, (points - box.low) / np.where(free, box.width, 1.0), 0.5)


def _ink(role: Role) -> QColor:
    """Lines have no outline, so pale colours are darkened on a pale ground."""
    colour = QColor(look.theme.muted if role.colour is Colour.WHITE else role.colour.value)
    on_pale = QColor(look.theme.surface).lightnessF() > 0.5
    return colour.darker(125) if on_pale and role.colour is Colour.YELLOW else colour


class ParallelCoordinates(PaintedView):
    """Each agent as a line across one axis per variable, scrolling if they do not fit."""

    def __init__(self) -> None:
        super().__init__("Parallel coordinates")
        self.scroll_bar = QScrollBar(Qt.Orientation.Horizontal)
        self.scroll_bar.setAccessibleName("First variable shown")
        self.scroll_bar.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.scroll_bar.valueChanged.connect(lambda _: self.update())
        column(self, SLACK, self.scroll_bar)
        self.scroll_bar.hide()
        look.changed.connect(self._fit_scroll_bar)

    @property
    def variables(self) -> range:
        """Those on show."""
        first = self.scroll_bar.value()
        return range(first, first + self.scroll_bar.pageStep())

    def show_progress(self, progress: Progress) -> None:
        self.progress = progress
        self._fit_scroll_bar()
        super().show_progress(progress)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bar()

    def wheelEvent(self, event: QWheelEvent) -> None:
        QApplication.sendEvent(self.scroll_bar, event)

    def pixels(self, points: Floats, box: Box) -> Floats:
        """For (n, D) points, (n, axes, 2) places. A lone axis stands in the middle."""
        area, count = self._area(), len(self.variables)
        across = np.linspace(0, 1, count) if count > 1 else np.array([0.5])
        x = area.left() + across * area.width()
        y = area.bottom() - shares(points, box)[:, self.variables] * area.height()
        return np.stack(np.broadcast_arrays(x, y), axis=-1)

    def paint(self, painter: QPainter, progress: Progress) -> None:
        problem, line = progress.problem, self.lettering.height
        self._paint_axes(painter, problem)
        self._paint_agents(painter, progress)
        size = min(line, 0.85 * self._area().width() / len(self.variables))
        keys: list[Key] = [(paint_best, "best so far")]
        best = self._places(progress.frame.best_position[None], problem)
        self._paint_lines(painter, best, QPen(QColor(look.theme.text), line / 10))
        if problem.optimum_position is not None:
            optimum = self._places(problem.optimum_position[None], problem)
            stamp(painter, paint_optimum, optimum[0].tolist(), 1.3 * size)
            keys.append((paint_optimum, "optimum"))
        stamp(painter, paint_best, best[0].tolist(), 0.85 * size)
        self._paint_scales(painter, problem)
        self.paint_keys(painter, keys, 8, 0.8 * line)
        if len(shown := self.variables) < problem.dimension:
            text = f"{shown.start + 1}–{shown.stop} of {problem.dimension}"
            self.lettering.draw(painter, text, self.width() - 8, 0.8 * line, align=1)

    def _places(self, points: Floats, problem: Problem) -> Floats:
        return self.pixels(problem.space.to_search(points), problem.box)

    def _paint_scales(self, painter: QPainter, problem: Problem) -> None:
        """The choices and the powers of ten, beside the axes that have them."""
        area, lettering, box = self._area(), self.lettering, problem.box
        places = self.pixels(box.low[None], box)[0, :, 0].tolist()
        room = area.width() / len(places) - lettering.height
        most = max(int(area.height() / lettering.height / 2), 2)
        painter.setPen(QColor(look.theme.text))
        for index, x in zip(self.variables, places, strict=True):
            variable, (low, high) = problem.variables[index], box.bounds[index].tolist()
            if not (variable.log or variable.labels) or high == low:
                continue
            offset, ticks = axis_ticks(variable, low, high, most)
            side = -1 if x > area.center().x() else 1
            for share, text in [] if offset else ticks[:: len(ticks) // (2 * most) + 1]:
                shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(room))
                y = area.bottom() - share * area.height()
                lettering.draw(painter, shown, x + side * 0.6 * lettering.height, y, align=side < 0)

    def _area(self) -> QRectF:
        line = self.lettering.height
        bar = 0 if self.scroll_bar.isHidden() else self.scroll_bar.sizeHint().height()
        return QRectF(self.rect()).adjusted(3.1 * line, 2 * line, -1.2 * line, -1.8 * line - bar)

    def _fit_scroll_bar(self) -> None:
        if self.progress is not None:
            dimension = self.progress.problem.dimension
            room = int(self._area().width() / (_LEAST_PITCH * self.lettering.height)) + 1
            count = min(max(room, 2), dimension)
            self.scroll_bar.setPageStep(count)
            self.scroll_bar.setMaximum(dimension - count)
            self.scroll_bar.setVisible(count < dimension)

    def _paint_axes(self, painter: QPainter, problem: Problem) -> None:
        area, lettering, box = self._area(), self.lettering, problem.box
        places = self.pixels(box.low[None], box)[0, :, 0].tolist()
        painter.setPen(QColor(look.theme.line))
        painter.drawLines([QLineF(x, area.top(), x, area.bottom()) for x in places])
        painter.setPen(QColor(look.theme.muted))
        is_cube = problem.space.is_plain and (box.bounds == box.bounds[0]).all()
        ends = [show_number(end, 3) for end in box.bounds[0]] if is_cube else ["min", "max"]
        for text, y in zip(ends, (area.bottom(), area.top()), strict=True):
            lettering.draw(painter, text, area.left() - 0.6 * lettering.height, y, align=1)

        pitch = area.width() / max(len(places) - 1, 1)
        longest = round(max(pitch - 6, 5 * lettering.height))
        elided = self.fontMetrics().elidedText
        names = [
            elided(Plane(problem, (each, each)).axis_name(0), Qt.TextElideMode.ElideRight, longest)
            for each in self.variables
        ]
        stride = math.ceil((max(map(lettering.width, names)) + 6) / pitch)
        for name, x in list(zip(names, places, strict=True))[::stride]:
            half = lettering.width(name) / 2 + 2
            x = min(max(x, half), self.width() - half)
            lettering.draw(painter, name, x, area.bottom() + lettering.height, align=0.5)

    def _paint_agents(self, painter: QPainter, progress: Progress) -> None:
        frame = progress.frame
        pixels, played = self._places(frame.positions, progress.problem), np.array(frame.roles)
        few = len(pixels) * len(self.variables) <= _MOST_SMOOTH_SEGMENTS
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, few)
        for role in sorted(loaded_algorithm(progress.scene.algorithm).roles, key=lambda r: r.size):
            if len(lines := pixels[played == role.name][:_MOST_AGENTS]):
                opacity = float(np.clip(4 / math.sqrt(len(lines)), 0.2, 1))
                self._paint_lines(painter, lines, QPen(tint(_ink(role).name(), opacity), 0))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _paint_lines(self, painter: QPainter, lines: Floats, pen: QPen) -> None:
        if lines.shape[1] == 1:  # with nothing to join, a dash across the axis
            lines = lines + np.array([[-1, 0], [1, 0]]) * self.lettering.height
        joined = np.ones(lines.shape[:2], dtype=bool)
        joined[:, -1] = False
        x, y = lines.reshape(-1, 2).T
        painter.strokePath(pg.arrayToQPath(x, y, connect=joined.ravel()), pen)
