"""The part of the panel that chooses a problem and places its optimum."""

import secrets
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from swarmscope.core.number_text import read_whole_number
from swarmscope.gui.widgets.commands import Command, button
from swarmscope.gui.widgets.fields import Chooser, NumberField, whole_number_field
from swarmscope.gui.widgets.labels import label, plain_tip
from swarmscope.problems import get_entry, problem_ids
from swarmscope.problems.choice import ProblemChoice


class SeededOption(QWidget):
    """A tick box with the seed of what it switches on, and a die for another seed."""

    changed = Signal()

    def __init__(self, text: str, seed_name: str, tip: str) -> None:
        super().__init__()
        self.box = QCheckBox(text)
        self.box.setToolTip(plain_tip(tip))
        self.field = whole_number_field(seed_name, 0)
        self.field.setToolTip(seed_name)
        self.field.set_value(1)
        self.roll = Command(
            self, f"New {seed_name.lower()}", glyph="dice-5-outline", run=self._roll
        )
        self.box.clicked.connect(self._on_toggled)
        self.field.edited.connect(self.changed)
        row = QGridLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setHorizontalSpacing(2)
        row.setColumnStretch(0, 1)
        for column, widget in enumerate((self.box, button(self.roll), self.field)):
            row.addWidget(widget, 0, column)

    @property
    def seed(self) -> int | None:
        return self.field.value if self.box.isChecked() else None

    def set_seed(self, seed: int | None) -> None:
        self.box.setChecked(seed is not None)
        self.field.setEnabled(seed is not None)
        self.field.set_value(self.field.value if seed is None else seed)

    def _on_toggled(self) -> None:
        self.set_seed(self.seed)
        self.changed.emit()

    def _roll(self) -> None:
        self.set_seed(secrets.randbelow(10_000))
        self.changed.emit()


class ProblemSection(QWidget):
    changed = Signal()
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.choice = ProblemChoice("sphere", 2)
        self.chooser = Chooser("Problem", [(get_entry(id).title, id) for id in problem_ids()])
        self.dimension = NumberField("Dimension", self._read_dimension, digits=8)
        self.shift = SeededOption(
            "Move the optimum",
            "Shift seed",
            "Put the optimum at a random place. An algorithm that is drawn to the origin "
            "then loses its head start.",
        )
        self.rotation = SeededOption(
            "Rotate", "Rotation seed", "Turn the landscape, so that the variables interact."
        )
        self._formula = label(tone="muted", wrap=True)
        self.chooser.chosen.connect(self._on_chosen)
        for edited in (self.dimension.edited, self.shift.changed, self.rotation.changed):
            edited.connect(self._on_edited)
        for field in (self.dimension, self.shift.field, self.rotation.field):
            field.refused.connect(self.refused)

        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.chooser, 0, 0, 1, 2)
        grid.addWidget(self._formula, 1, 0, 1, 2)
        grid.addWidget(label("Dimension"), 2, 0)
        grid.addWidget(self.dimension, 2, 1)
        grid.addWidget(self.shift, 3, 0, 1, 2)
        grid.addWidget(self.rotation, 4, 0, 1, 2)

    def set_choice(self, choice: ProblemChoice) -> None:
        entry = get_entry(choice.id)
        self.choice = replace(choice, dimension=entry.checked_dimension(choice.dimension))
        self.chooser.set_value(choice.id)
        self._formula.setText(entry.formula)
        self.dimension.set_value(self.choice.dimension)
        self.dimension.setEnabled(len(entry.dimensions) > 1)
        self.dimension.setToolTip(f"Number of variables: {entry.describe_dimensions()}")
        self.shift.set_seed(choice.shift)
        self.rotation.set_seed(choice.rotation)

    def _read_dimension(self, text: str) -> int:
        return get_entry(self.choice.id).checked_dimension(read_whole_number("dimension", text))

    def _on_chosen(self) -> None:
        self.set_choice(self.choice.switched_to(self.chooser.value))
        self.changed.emit()

    def _on_edited(self) -> None:
        self.choice = replace(
            self.choice,
            dimension=self.dimension.value,
            shift=self.shift.seed,
            rotation=self.rotation.seed,
        )
        self.changed.emit()
