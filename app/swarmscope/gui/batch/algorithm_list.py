"""The algorithms of a study: tick them, set their parameters, or enter one twice."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QListWidget,
    QListWidgetItem,
)

from swarmscope.algorithms import algorithm_ids, get_algorithm
from swarmscope.gui.setup.algorithm_dialog import AlgorithmDialog
from swarmscope.gui.widgets.commands import Command
from swarmscope.gui.widgets.labels import plain_tip
from swarmscope.study.plan import AlgorithmEntry

_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class AlgorithmList(QListWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Algorithms")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._contenders: list[AlgorithmEntry] = []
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

    def set_contenders(self, ticked: tuple[AlgorithmEntry, ...]) -> None:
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
                self._insert(self.count(), AlgorithmEntry(each, each), _UNTICKED)

    def _insert(self, row: int, contender: AlgorithmEntry, state: Qt.CheckState) -> None:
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
        copy = AlgorithmEntry(f"{original.id} {number}", original.id, original.parameters)
        if edited := self._edited(copy):
            self._adopt(row + 1, edited)

    def _adopt(self, row: int, contender: AlgorithmEntry) -> None:
        self._insert(row, contender, _TICKED)
        self.setCurrentRow(row)
        self.changed.emit()

    def _edited(self, contender: AlgorithmEntry) -> AlgorithmEntry | None:
        dialog = AlgorithmDialog(self, contender)
        edited = dialog.entry() if dialog.exec() else None
        dialog.deleteLater()
        return edited


def _entry(contender: AlgorithmEntry) -> Any:
    named = {} if contender.label == contender.id else {"label": contender.label}
    details = {**named, **contender.parameters}
    return {"id": contender.id, **details} if details else contender.id
