"""Above two dimensions: says that the map is a slice, and lets the user choose its axes."""

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QSpinBox, QWidget

from swarmscope.gui.widgets.boxes import SLACK, row
from swarmscope.gui.widgets.labels import label


class _AxisBox(QSpinBox):
    """Picks the variable along one axis of the map."""

    def event(self, event: QEvent) -> bool:
        """It has no use for letters or Space, so those keys stay with the run."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            return event.text().isdigit() and super().event(event)
        return super().event(event)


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

    def set_dimension(self, dimension: int) -> None:
        self.setVisible(dimension > 2)
        if max(self.axes) >= dimension:
            self.axes = (0, 1)
        self._show_axes(max(dimension, 2))

    def _chooser(self, name: str) -> QSpinBox:
        chooser = _AxisBox(prefix="x", minimum=1)
        chooser.setKeyboardTracking(False)
        chooser.setAccessibleName(name)
        chooser.valueChanged.connect(self._choose)
        return chooser

    def _choose(self) -> None:
        across, up = self.across.value() - 1, self.up.value() - 1
        # Choosing the other axis's variable swaps the two.
        self.axes = self.axes[::-1] if across == up else (across, up)
        self._show_axes(self.across.maximum())
        self.changed.emit()

    def _show_axes(self, dimension: int) -> None:
        for chooser, axis in zip((self.across, self.up), self.axes, strict=True):
            chooser.blockSignals(True)
            chooser.setMaximum(dimension)
            chooser.setValue(axis + 1)
            chooser.blockSignals(False)
