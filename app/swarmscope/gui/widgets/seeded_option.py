"""An option that is switched on together with a seed."""

import secrets

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from swarmscope.gui.widgets.commands import Command, button
from swarmscope.gui.widgets.fields import whole_number_field
from swarmscope.gui.widgets.labels import plain_tip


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
        self._roll_button = button(self.roll)
        row = QGridLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setHorizontalSpacing(2)
        row.setColumnStretch(0, 1)
        for column, widget in enumerate((self.box, self._roll_button, self.field)):
            row.addWidget(widget, 0, column)

    @property
    def seed(self) -> int | None:
        return self.field.value if self.box.isChecked() else None

    def set_seed(self, seed: int | None) -> None:
        self.box.setChecked(seed is not None)
        self.field.setEnabled(seed is not None)
        self.field.set_value(self.field.value if seed is None else seed)

    def show_seed(self, shown: bool) -> None:
        for widget in (self._roll_button, self.field):
            widget.setVisible(shown)

    def _on_toggled(self) -> None:
        self.set_seed(self.seed)
        self.changed.emit()

    def _roll(self) -> None:
        self.set_seed(secrets.randbelow(10_000))
        self.changed.emit()
