"""Above two dimensions: says that the map is a slice, and lets the user choose its axes."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from swarmscope.gui.widgets.boxes import SLACK, row
from swarmscope.gui.widgets.labels import label


class SliceBar(QWidget):
    """Picks which two variables of a larger problem the map shows."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.across = self._chooser("Variable across the map")
        self.up = self._chooser("Variable up the map")
        self.axes = (0, 1)
        self.setToolTip(
            "The other variables are held at the best point so far.\n"
            "Agents and the optimum are projected onto the slice, so their\n"
            "values differ from the ground that they seem to stand on."
        )
        lead = label("A slice through the best point, along", "muted")
        row(self, lead, self.across, label("and", "muted"), self.up, SLACK, margins=(14, 0, 14, 0))

    def set_variables(self, names: Sequence[str]) -> None:
        self.setVisible(len(names) > 2)
        if max(self.axes) >= len(names):
            self.axes = (0, 1)
        for chooser in (self.across, self.up):
            chooser.clear()
            chooser.addItems(names)
        self._show_axes()

    def _chooser(self, name: str) -> QComboBox:
        chooser = QComboBox()
        chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        chooser.setMinimumWidth(40)  # so that a long name cannot widen the window
        chooser.setAccessibleName(name)
        chooser.activated.connect(self._choose)
        return chooser

    def _choose(self) -> None:
        across, up = self.across.currentIndex(), self.up.currentIndex()
        # Choosing the other axis's variable swaps the two.
        self.axes = self.axes[::-1] if across == up else (across, up)
        self._show_axes()
        self.changed.emit()

    def _show_axes(self) -> None:
        for chooser, axis in zip((self.across, self.up), self.axes, strict=True):
            chooser.setCurrentIndex(axis)
