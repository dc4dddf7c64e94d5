"""A short message that floats over the window and leaves by itself."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from swarmscope.gui.base.theme import look
from swarmscope.gui.widgets.labels import label

_MILLISECONDS = 3500


def show_toast(window: QWidget, text: str) -> None:
    toast, theme = label(text), look.theme
    toast.setParent(window)
    toast.setObjectName("toast")
    toast.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    toast.setStyleSheet(
        f"background: {theme.text}; color: {theme.surface}; padding: 8px 14px; border-radius: 6px"
    )
    toast.adjustSize()
    toast.move((window.width() - toast.width()) // 2, window.height() - 3 * toast.height())
    toast.show()
    QTimer.singleShot(_MILLISECONDS, toast, toast.deleteLater)
