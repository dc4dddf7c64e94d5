"""Above the lanes: what they all share."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QMenu,
    QToolButton,
    QWidget,
    QWidgetAction,
)

from swarmscope.gui.setup.problem_section import ProblemSection
from swarmscope.gui.widgets.boxes import row
from swarmscope.gui.widgets.commands import Command, button
from swarmscope.gui.widgets.fields import whole_number_field
from swarmscope.gui.widgets.labels import label
from swarmscope.scenes.model import SceneEvent, SceneModel

_GAP = 14


class ProblemRow(ProblemSection):
    """The Live tab's controls in one row, with the rarer ones in a drop-down."""

    def _lay_out(self) -> None:
        rare = QWidget()
        rare.setMinimumWidth(260)
        grid = QGridLayout(rare)
        grid.addWidget(self._formula, 0, 0, 1, 2)
        grid.addWidget(self._range_label, 1, 0)
        grid.addWidget(self.range, 1, 1)
        grid.setColumnStretch(0, 1)
        for place, widget in enumerate((self.rotation, self._source, self.data), 2):
            grid.addWidget(widget, place, 0, 1, 2)
        menu = QMenu(self)
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(rare)
        menu.addAction(holder)
        menu.aboutToShow.connect(lambda: menu.addAction(holder))  # makes it measure itself again
        more = Command(self, "More about the problem", glyph="dots-horizontal")
        more.setMenu(menu)
        self.more_button = button(more)
        self.more_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)

        self.chooser.setMinimumContentsLength(14)
        choice = self.chooser, button(self.type_formula), self.more_button
        row(self, *choice, _GAP, label("Dimension"), self.dimension, _GAP, self.shift, spacing=4)


class SetupBar(QWidget):
    """Shows and edits the problem, seed and budget of the race."""

    refused = Signal(str)

    def __init__(self, model: SceneModel) -> None:
        super().__init__()
        self._model = model
        self.problem = ProblemRow(model)
        self.seed = whole_number_field("Seed", 0)
        self.seed.setToolTip("The same seed gives the same race.")
        self.new_seed = Command(self, "New seed", "N", "dice-5-outline", model.roll_seed)
        self.budget = whole_number_field("Budget", 1)
        self.budget.setToolTip("How many times each lane may evaluate the objective.")
        self.add_lane = Command(self, "Add a lane", glyph="plus", run=model.add_lane)
        self.add_button = button(self.add_lane, 16, with_text=True)

        seed = label("Seed"), button(self.new_seed), self.seed
        parts = self.problem, _GAP, *seed, _GAP, label("Budget"), self.budget
        box = row(self, *parts, margins=(10, 4, 6, 5), spacing=4)
        box.addStretch(1)
        box.addWidget(self.add_button)

        self.problem.refused.connect(self.refused)
        self.problem.file_wanted.connect(
            lambda: self.refused.emit("open a Python file on the Live tab, then choose Run > Race")
        )
        for field in (self.seed, self.budget):
            field.refused.connect(self.refused)
        self.seed.edited.connect(lambda: model.edit(seed=self.seed.value))
        self.budget.edited.connect(
            lambda: model.edit(stopping=replace(model.scene.stopping, budget=self.budget.value))
        )
        model.listen(self._show, SceneEvent.OPENED, SceneEvent.EDITED)
        self._show()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Beside a lesson, the button gives up its text so that the other controls keep theirs."""
        self.add_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        if self.sizeHint().width() > self.width():
            self.add_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)

    def _show(self) -> None:
        first = self._model.lanes()[0]
        self.seed.set_value(first.seed)
        self.budget.set_value(first.stopping.budget)
