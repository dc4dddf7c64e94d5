"""Fields for numbers and choices. Each signals only what the user does."""

from collections.abc import Callable, Iterable
from typing import Any

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QSlider, QStyle

from swarmscope.core.checks import InputError, whole_number
from swarmscope.core.number_text import read_whole_number, show_number

_EDITING_KEYS = (Qt.Key.Key_A, Qt.Key.Key_C, Qt.Key.Key_V, Qt.Key.Key_X, Qt.Key.Key_Y, Qt.Key.Key_Z)


class NumberField(QLineEdit):
    """A field for a number, whose `value` is the last good one that was typed.

    `read` turns the text into a number or raises InputError.
    A field with a placeholder text may be left blank, which gives None.
    """

    edited = Signal()
    refused = Signal(str)

    def __init__(
        self,
        name: str,
        read: Callable[[str], Any],
        digits: int = 8,
        write: Callable[[Any], str] | None = None,
    ) -> None:
        super().__init__()
        self._write = write or _number_text
        self.setAccessibleName(name)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.make_room(digits)
        self.value: Any = None
        self._read = read
        self.editingFinished.connect(self._commit)

    def make_room(self, digits: int) -> None:
        self._digits = digits
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("8" * digits) + 14)

    def set_value(self, value: Any) -> None:
        self.value = value
        self.setText("" if value is None else self._write(value))
        self.setCursorPosition(0)
        self._mark(invalid=False)

    def event(self, event: QEvent) -> bool:
        """A number has no words to jump over, so Ctrl+Right and its like stay with the window."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            with_control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            if with_control and event.key() not in _EDITING_KEYS:
                return False
        return super().event(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:  # as when presenting begins or ends
            self.make_room(self._digits)
        super().changeEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.set_value(self.value)
        super().keyPressEvent(event)
        leaves = (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if event.key() in leaves and not self.property("invalid"):
            self.window().setFocus()  # so that Space plays and pauses again

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self.property("invalid") and event.reason() != Qt.FocusReason.ActiveWindowFocusReason:
            self.set_value(self.value)  # what is shown must be what runs

    def _commit(self) -> None:
        if not self.isModified():
            return
        try:
            blank = self.placeholderText() and not self.text().strip()
            value = None if blank else self._read(self.text())
        except InputError as error:
            self._mark(invalid=True)
            self.refused.emit(str(error))
        else:
            self.set_value(value)
            self.edited.emit()

    def _mark(self, invalid: bool) -> None:
        if bool(self.property("invalid")) != invalid:
            self.setProperty("invalid", invalid)
            self.style().polish(self)


def _number_text(value: float) -> str:
    return show_number(value, 12) if isinstance(value, float) else str(value)


def whole_number_field(name: str, low: int, high: int | None = None) -> NumberField:
    def read(text: str) -> int:
        return whole_number(name.lower(), read_whole_number(name.lower(), text), low, high)

    return NumberField(name, read)


class Slider(QSlider):
    """Jumps to a click, and leaves the wheel to the panel that scrolls around it."""

    def __init__(self, name: str, steps: int) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setAccessibleName(name)
        self.setRange(0, steps)
        self.setPageStep(max(steps // 10, 1))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def set_quietly(self, position: int, steps: int | None = None) -> None:
        self.blockSignals(True)
        if steps is not None:
            self.setMaximum(steps)
            self.setPageStep(max(steps // 10, 1))
        self.setValue(position)
        self.blockSignals(False)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.setSliderDown(True)
            self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.isSliderDown():
            handle = 14
            along, span = round(event.position().x() - handle / 2), self.width() - handle
            self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), along, span))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.setSliderDown(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Chooser(QComboBox):
    """A drop-down of (text, value) options."""

    chosen = Signal()

    def __init__(self, name: str, options: Iterable[tuple[str, Any]] = ()) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMaxVisibleItems(32)
        self.add_options(options)
        self.activated.connect(self.chosen)

    @property
    def value(self) -> Any:
        return self.currentData()

    def set_value(self, value: Any) -> None:
        if (index := self.findData(value)) >= 0:
            self.setCurrentIndex(index)

    def add_options(self, options: Iterable[tuple[str, Any]]) -> None:
        for text, value in options:
            self.addItem(text, value)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
