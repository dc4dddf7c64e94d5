"""Actions with a key and a themed icon, and buttons for them."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolButton

from swarmscope.gui.base.glyphs import icon
from swarmscope.gui.base.theme import look


class Command(QAction):
    """An action for menus and buttons. `keys` holds its shortcuts, separated by "; "."""

    def __init__(
        self,
        parent: QObject,
        text: str,
        keys: str = "",
        glyph: str | None = None,
        run: Callable[[], object] | None = None,
        on_accent: bool = False,
    ) -> None:
        super().__init__(parent)
        self._on_accent = on_accent
        self.setShortcuts(QKeySequence.listFromString(keys) if keys else [])
        self.setIconVisibleInMenu(False)
        self.rename(text, glyph)
        if run is not None:
            self.triggered.connect(lambda: run())
        look.changed.connect(self._recolour)

    def rename(self, text: str, glyph: str | None) -> None:
        key = self.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        self.setText(text)
        self.setToolTip(f"{text} ({key})" if key else text)
        self._glyph = glyph
        self._recolour()

    def _recolour(self) -> None:
        if self._glyph:
            self.setIcon(icon(self._glyph, look.theme.on_accent if self._on_accent else None))


class Fold(Command):
    """Shows and hides controls that are seldom needed."""

    changed_to = Signal(bool)  # whether it is open

    def __init__(self, parent: QObject, opening: str = "More", closing: str = "Less") -> None:
        super().__init__(parent, opening, run=lambda: self.set_open(not self.is_open))
        self._looks = (opening, "chevron-down"), (closing, "chevron-up")
        self.set_open(False)

    def set_open(self, is_open: bool) -> None:
        self.is_open = is_open
        self.rename(*self._looks[is_open])
        self.changed_to.emit(is_open)


def button(command: Command, size: int = 18, with_text: bool = False) -> QToolButton:
    made = QToolButton()
    made.setDefaultAction(command)
    made.setAccessibleName(command.text())
    made.setIconSize(QSize(size, size))
    if with_text:
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return made


def menu_button(command: Command, menu: QMenu, with_text: bool = False) -> QToolButton:
    made = button(command, with_text=with_text)
    made.setMenu(menu)
    made.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    return made
