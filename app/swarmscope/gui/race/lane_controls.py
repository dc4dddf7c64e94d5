"""In a lane's heading: its algorithm, its parameters, and a button to remove it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from swarmscope.algorithms import algorithm_ids
from swarmscope.gui.base.theme import look
from swarmscope.gui.race.colours import lane_colour
from swarmscope.gui.setup.algorithm_dialog import AlgorithmDialog
from swarmscope.gui.setup.algorithm_section import AlgorithmChooser
from swarmscope.gui.widgets.commands import Command, button
from swarmscope.study.plan import AlgorithmEntry


class LaneControls(QWidget):
    edited = Signal(AlgorithmEntry)  # whose label is empty unless the user has given one

    def __init__(self, lane: int) -> None:
        super().__init__()
        self._lane = lane
        self._contender = AlgorithmEntry("", "")
        self.chooser = AlgorithmChooser()
        self.chooser.setAccessibleName(f"Algorithm of lane {lane + 1}")
        self.chooser.chosen.connect(self._choose)
        self.tune = Command(self, f"Tune lane {lane + 1}…", glyph="tune-variant", run=self._tune)
        self.remove = Command(self, f"Remove lane {lane + 1}", glyph="close")
        self.tune_button, self.remove_button = button(self.tune, 16), button(self.remove, 16)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(2)
        for widget in (self.chooser, self.tune_button, self.remove_button):
            row.addWidget(widget, stretch=widget is self.chooser)
        look.changed.connect(self._recolour)
        self._recolour()

    def show_contender(self, contender: AlgorithmEntry) -> None:
        self._contender = contender
        if any(self.chooser.findData(each) < 0 for each in (*algorithm_ids(), contender.id)):
            self.chooser.refill(contender.id)
        self.chooser.set_value(contender.id)

    def _choose(self) -> None:
        if self.chooser.value != self._contender.id:
            self.edited.emit(AlgorithmEntry("", self.chooser.value))

    def _tune(self) -> None:
        dialog = AlgorithmDialog(self, self._contender)
        dialog.label.setPlaceholderText(self.chooser.currentText())
        if dialog.exec():
            name = dialog.label.text().strip()
            self.edited.emit(AlgorithmEntry(name, self._contender.id, dialog.form.values()))
        dialog.deleteLater()

    def _recolour(self) -> None:
        self.chooser.setStyleSheet(
            f"QComboBox:!on {{ color: {lane_colour(self._lane)}; font-weight: 600; }}"
        )
