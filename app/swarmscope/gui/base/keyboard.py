"""Shares Space and the arrow keys between the run's shortcuts and the control in focus."""

from collections.abc import Container

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QSlider, QTabBar, QWidget

_ARROWS = (Qt.Key.Key_Left, Qt.Key.Key_Right)
_OWN_KEYS = (
    (QAbstractButton, (Qt.Key.Key_Space,)),
    (QComboBox, (Qt.Key.Key_Space,)),
    (QSlider, _ARROWS),
    (QTabBar, _ARROWS),
)


class FocusKeys(QObject):
    """Lets a control reached with Tab keep its own keys, unlike one that was clicked."""

    def __init__(self, application: QApplication) -> None:
        super().__init__(application)
        self._tabbed = False
        application.focusChanged.connect(self._watch)

    def _watch(self, old: QWidget | None, new: QWidget | None) -> None:
        if new is not None and isinstance(new, tuple(kind for kind, _ in _OWN_KEYS)):
            self._tabbed = new.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
            new.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.MouseButtonPress:
            self._tabbed = False
        elif event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = next((keys for kind, keys in _OWN_KEYS if isinstance(watched, kind)), ())
            if self._tabbed and is_bare(event, keys):
                event.accept()
        return False


def is_bare(event: QKeyEvent, keys: Container[int]) -> bool:
    """One of `keys` without Ctrl or Shift, with which it belongs to the run."""
    held = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
    return event.key() in keys and not event.modifiers() & held
