"""The algorithms of a study: tick them, set their parameters, or enter one twice."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from swarmscope.algorithms import algorithm_ids, get_algorithm
from swarmscope.gui.widgets.commands import Command
from swarmscope.gui.widgets.labels import label, plain_tip, sentence
from swarmscope.gui.widgets.parameter_form import ParameterForm
from swarmscope.study.plan import Contender

_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class ContenderDialog(QDialog):
    def __init__(self, parent: QWidget, contender: Contender) -> None:
        super().__init__(parent)
        algorithm = get_algorithm(contender.id)
        self.setWindowTitle(algorithm.title)
        self.setMinimumWidth(380)
        self._id = contender.id
        self.label = QLineEdit(contender.label, placeholderText=contender.id)
        self.form = ParameterForm(algorithm.parameter_class)
        self.form.set_values(dict(contender.parameters))
        self._mistake = label(tone="danger", wrap=True)
        self.form.refused.connect(lambda reason: self._mistake.setText(sentence(reason)))
        self.form.edited.connect(self._mistake.clear)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel | standard.Reset)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.button(standard.Reset).clicked.connect(self._reset)
        rows = QFormLayout(self)
        rows.addRow("Label", self.label)
        for widget in (self.form, self._mistake, buttons):
            rows.addRow(widget)

    def contender(self) -> Contender:
        return Contender(self.label.text().strip() or self._id, self._id, self.form.values())

    def accept(self) -> None:
        if not self._mistake.text():
            super().accept()

    def _reset(self) -> None:
        self.form.set_values({})
        self._mistake.clear()


class AlgorithmList(QListWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Algorithms")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._contenders: list[Contender] = []
        self.tune = Command(self, "Parameters and label…", glyph="tune-variant", run=self._tune)
        self.duplicate = Command(
            self,
            "Enter it again with other parameters…",
            glyph="content-duplicate",
            run=self._duplicate,
        )
        self.addActions([self.tune, self.duplicate])
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.itemChanged.connect(self.changed)
        self.itemDoubleClicked.connect(self._tune)

    def entries(self) -> list[Any]:
        """The ticked algorithms, as a study file lists them."""
        return [
            _entry(contender)
            for row, contender in enumerate(self._contenders)
            if self.item(row).checkState() == _TICKED
        ]

    def set_contenders(self, ticked: tuple[Contender, ...]) -> None:
        self.clear()
        self._contenders = []
        for contender in ticked:
            self._insert(self.count(), contender, _TICKED)
        self.offer_new_algorithms()
        self.setCurrentRow(0)

    def offer_new_algorithms(self) -> None:
        listed = {contender.id for contender in self._contenders}
        for each in algorithm_ids():
            if each not in listed:
                self._insert(self.count(), Contender(each, each), _UNTICKED)

    def _insert(self, row: int, contender: Contender, state: Qt.CheckState) -> None:
        algorithm = get_algorithm(contender.id)
        settings = ", ".join(f"{name}={value}" for name, value in contender.parameters.items())
        name = algorithm.title if contender.label == contender.id else contender.label
        item = QListWidgetItem(f"{name}  ({settings})" if settings else name)
        item.setToolTip(plain_tip(f"{contender.id}: {algorithm.summary}\n{settings}".strip()))
        item.setCheckState(state)
        self._contenders.insert(row, contender)
        self.insertItem(row, item)

    def _tune(self) -> None:
        row = self.currentRow()
        if edited := self._edited(self._contenders[row]):
            self.takeItem(row)
            del self._contenders[row]
            self._adopt(row, edited)

    def _duplicate(self) -> None:
        row = self.currentRow()
        original = self._contenders[row]
        number = 1 + sum(contender.id == original.id for contender in self._contenders)
        copy = Contender(f"{original.id} {number}", original.id, original.parameters)
        if edited := self._edited(copy):
            self._adopt(row + 1, edited)

    def _adopt(self, row: int, contender: Contender) -> None:
        self._insert(row, contender, _TICKED)
        self.setCurrentRow(row)
        self.changed.emit()

    def _edited(self, contender: Contender) -> Contender | None:
        dialog = ContenderDialog(self, contender)
        edited = dialog.contender() if dialog.exec() else None
        dialog.deleteLater()
        return edited


def _entry(contender: Contender) -> Any:
    named = {} if contender.label == contender.id else {"label": contender.label}
    details = {**named, **contender.parameters}
    return {"id": contender.id, **details} if details else contender.id
