"""The part of the panel that chooses an algorithm and sets its parameters."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from swarmscope.algorithms import algorithm_ids, get_algorithm
from swarmscope.core.optimizer import Group
from swarmscope.core.parameters import Parameters, Value
from swarmscope.gui.base.theme import scaled_font
from swarmscope.gui.widgets.commands import Command, button
from swarmscope.gui.widgets.fields import Chooser
from swarmscope.gui.widgets.labels import label
from swarmscope.gui.widgets.parameter_form import ParameterForm


class AlgorithmChooser(Chooser):
    def __init__(self) -> None:
        super().__init__("Algorithm")
        self.setSizeAdjustPolicy(Chooser.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.refill()

    def refill(self, *further_ids: str) -> None:
        self.clear()
        algorithms = {each: get_algorithm(each) for each in (*algorithm_ids(), *further_ids)}
        for group in Group:
            members = [(cls.title, each) for each, cls in algorithms.items() if cls.group is group]
            if members:
                self.add_heading(group.value)
                self.add_options(members)
        self.setCurrentIndex(1)


class AlgorithmSection(QWidget):
    """It remembers each algorithm's parameters while another is chosen."""

    changed = Signal()  # in a way that needs a new run
    tuned = Signal(str, object)  # a parameter that a run can take up, and its value
    grabbed = Signal()  # a parameter's slider, which has not moved yet
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.chooser = AlgorithmChooser()
        self.form = ParameterForm(Parameters)
        self.reset = Command(self, "Reset", glyph="backup-restore", run=self._reset)
        self.reset.setToolTip("Reset to the paper's values")
        self._summary = label(wrap=True)
        self._citation = label(tone="muted", wrap=True)
        self._citation.setFont(scaled_font(self.font(), 0.9))
        self._remembered: dict[str, dict[str, Value]] = {}
        self.chooser.chosen.connect(self._on_chosen)

        heading = QHBoxLayout()
        heading.addWidget(label("Parameters", "heading"), stretch=1)
        heading.addWidget(button(self.reset, 15, with_text=True))
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(4)
        for widget in (self.chooser, self._summary, self._citation):
            self._column.addWidget(widget)
        self._column.addSpacing(4)
        self._column.addLayout(heading)
        self._column.addWidget(self.form)

    def set_algorithm(self, algorithm_id: str, parameters: dict[str, Value]) -> None:
        algorithm = get_algorithm(algorithm_id)
        algorithm.parameter_class.from_mapping(parameters)  # refuses before anything has changed
        if self.chooser.findData(algorithm_id) < 0:
            self.chooser.refill(algorithm_id)
        self.chooser.set_value(algorithm_id)
        self._summary.setText(algorithm.summary)
        self._citation.setText(algorithm.citation)
        self._citation.setVisible(bool(algorithm.citation))
        old, self.form = self.form, ParameterForm(algorithm.parameter_class)
        self._column.replaceWidget(old, self.form)
        old.hide()
        old.deleteLater()
        self.form.set_values(parameters)
        self.form.edited.connect(self._on_edited)
        self.form.grabbed.connect(self.grabbed)
        self.form.refused.connect(self.refused)
        self._remember()

    def show_values(self, values: dict[str, Value]) -> None:
        self.form.set_values(values)
        self._remember()

    def _remember(self) -> None:
        self._remembered[self.chooser.value] = self.form.values()
        self.reset.setEnabled(bool(self.form.values()))

    def _on_chosen(self) -> None:
        self.set_algorithm(self.chooser.value, self._remembered.get(self.chooser.value, {}))
        self.changed.emit()

    def _on_edited(self, name: str) -> None:
        self._remember()
        declaration = self.form.declarations[name]
        if declaration.needs_restart:
            self.changed.emit()
        else:
            self.tuned.emit(name, self.form.values().get(name, declaration.default))

    def _reset(self) -> None:
        edited = self.form.values()
        self.form.set_values({})
        for name in edited:
            self._on_edited(name)
