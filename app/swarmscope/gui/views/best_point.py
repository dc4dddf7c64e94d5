"""The best point in detail: each variable, and each constraint's margin."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QShowEvent
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from swarmscope.core.number_text import show_number
from swarmscope.gui.base.theme import look, scaled_font
from swarmscope.gui.views.throttle import Throttle
from swarmscope.gui.widgets.labels import plain_tip
from swarmscope.scenes.playback import Progress

_MOST_ROWS = 100  # of each kind; the exported results have every variable


class DesignView(QTreeWidget):
    """Lists the variables and constraints at the best point."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Best point")
        self.setColumnCount(3)
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setFrameShape(QTreeWidget.Shape.NoFrame)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self._progress: Progress | None = None
        self._throttle = Throttle(self, self._fill)
        look.changed.connect(self._fill)

    def show_progress(self, progress: Progress) -> None:
        changed = self._progress is None or progress.design is not self._progress.design
        self._progress = progress
        if changed:
            self._throttle.request()

    def stop(self) -> None:
        self._throttle.stop()

    def showEvent(self, event: QShowEvent) -> None:
        self._fill()

    def _fill(self) -> None:
        scrolled = self.verticalScrollBar().value()
        self.clear()
        if self._progress is None or (design := self._progress.design) is None:
            return
        problem, result = self._progress.problem, self._progress.result
        verdict = "Best value" if result.feasible else "Infeasible: the least violating point"
        if result.lacks_value:
            verdict = "No point had a value"
        self._add(verdict, result.fun, problem.unit, heading=True, bad=not result.feasible)
        for variable in design.variables[:_MOST_ROWS]:
            limits = f"from {show_number(variable.low, 6)} to {show_number(variable.high, 6)}"
            tip = ", ".join(filter(None, (variable.name, limits, variable.kind)))
            self._add(variable.name, variable.value, variable.unit, tip=tip)
        if design.constraints:
            self._add("Margins of the constraints", None, "", heading=True)
        for constraint in design.constraints[:_MOST_ROWS]:
            verdict = "holds" if constraint.holds else "violated"
            self._add(constraint.name, constraint.margin, verdict, bad=not constraint.holds)
        if problem.source:
            self._add(problem.source, None, "")
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def _add(
        self,
        name: str,
        number: float | None,
        note: str,
        *,
        tip: str = "",
        heading: bool = False,
        bad: bool = False,
    ) -> None:
        item = QTreeWidgetItem(self, [name, "" if number is None else show_number(number, 7), note])
        item.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        item.setToolTip(0, plain_tip(tip or name))
        item.setFirstColumnSpanned(number is None)
        for column, colour in enumerate((look.theme.text, look.theme.text, look.theme.muted)):
            item.setForeground(column, QColor(look.theme.danger if bad else colour))
            item.setFont(column, scaled_font(self.font(), 1, bold=heading))
