"""Below the map: the roles with their counts, the best point, the optimum and the marks."""

from collections import Counter
from collections.abc import Callable, Hashable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from swarmscope.core.frame import Frame
from swarmscope.core.number_text import show_number
from swarmscope.core.phases import Role
from swarmscope.core.problem import Problem
from swarmscope.gui.base.glyphs import draw_role, stamp
from swarmscope.gui.base.lettering import Lettering
from swarmscope.gui.base.theme import look
from swarmscope.gui.landscape.agent_painter import paint_best, paint_optimum
from swarmscope.gui.landscape.mark_painter import MarkColours, paint_key

_MARGIN = 14
_WIDEST_VALUE = "-8.8888e-88"


class _Key(NamedTuple):
    """One entry of the legend: a symbol and its words."""

    paint: Callable[[QPainter, QRectF], None]
    text: str
    widest_text: str  # room is kept for this, so that nothing shifts as the numbers change
    present: bool = True


class Legend(QWidget):
    """The key to the agents and marks on the map."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName("Legend")
        self._roles: tuple[Role, ...] = ()
        self._lasting: list[_Key] = []
        self._passing: list[_Key] = []

    def begin(self, roles: tuple[Role, ...]) -> None:
        self._roles = roles

    def show_frame(self, frame: Frame, problem: Problem, colours: MarkColours) -> None:
        counts, widest = Counter(frame.roles), "8" * len(str(len(frame.roles)))
        self._lasting = [
            _Key(
                _symbol(draw_role, role),
                f"{role.name} {counts[role.name]}",
                f"{role.name} {widest}",
                counts[role.name] > 0,
            )
            for role in self._roles
        ]
        best = f"best so far {show_number(frame.best_value, 5)}"
        if not frame.feasible:
            best = "nothing feasible yet"
        self._lasting.append(_Key(_symbol(paint_best), best, f"best so far {_WIDEST_VALUE}"))
        if problem.optimum is not None and problem.optimum_position is not None:
            name = "best known" if problem.constraints else "true optimum"
            text = f"{name} {show_number(problem.optimum, 5)}"
            self._lasting.append(_Key(_symbol(paint_optimum), text, text))
        if problem.constraints:
            self._lasting.append(_Key(_paint_hatching, "infeasible", "infeasible"))
        self._passing = [
            _Key(partial(paint_key, mark, colours(mark)), label, label)
            for label, mark in {mark.label: mark for mark in frame.marks}.items()
        ]
        self.setAccessibleDescription(", ".join(key.text for key in self._lasting))
        self._fit_height()
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_height()

    def paintEvent(self, event: QPaintEvent) -> None:
        lettering = Lettering(self.font())
        lasting = self._flow(self._lasting, 0)
        passing = self._flow(self._passing, lasting[-1].bottom() if lasting else 0, wrap=False)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(look.theme.surface))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for key, cell in zip(self._lasting + self._passing, lasting + passing, strict=False):
                painter.setOpacity(1.0 if key.present else 0.45)
                key.paint(painter, cell.adjusted(2, 2, -2, -2))
                painter.setPen(QColor(look.theme.text))
                lettering.draw(painter, key.text, cell.right() + 3, cell.center().y())

    def _flow(self, keys: list[_Key], top: float, wrap: bool = True) -> list[QRectF]:
        """The square for each key's symbol."""
        lettering = Lettering(self.font())
        side, left, right = self._row_height(), float(_MARGIN), self.width() - 4
        cells = []
        for key in keys:
            width = side + 3 + lettering.width(key.widest_text)
            if left + width > right and left > _MARGIN:
                if not wrap:
                    break
                left, top = _MARGIN, top + side
            cells.append(QRectF(left, top, side, side))
            left += width + 0.4 * side
        return cells

    def _row_height(self) -> int:
        return round(1.4 * self.fontMetrics().height())

    def _fit_height(self) -> None:
        cells = self._flow(self._lasting, 0)
        height = round(cells[-1].bottom() if cells else 0) + self._row_height() + 2
        if height != self.maximumHeight():
            self.setFixedHeight(height)


def _paint_hatching(painter: QPainter, cell: QRectF) -> None:
    painter.setPen(QColor(look.theme.muted))
    painter.setBrush(QBrush(QColor(look.theme.muted), Qt.BrushStyle.BDiagPattern))
    painter.drawRect(cell.adjusted(1, 1, -1, -1))


def _symbol(paint: Callable[..., None], *details: Hashable) -> Callable[[QPainter, QRectF], None]:
    def paint_in(painter: QPainter, cell: QRectF) -> None:
        middle = cell.center()
        stamp(painter, paint, [(middle.x(), middle.y() + 1)], 0.85 * cell.height(), *details)

    return paint_in
