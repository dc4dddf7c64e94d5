"""Opening and saving files: scenes, recent files, and whatever is dropped on the window."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMenu

from swarmscope.core.checks import InputError
from swarmscope.gui.widgets.commands import Command
from swarmscope.gui.widgets.dialogs import ask_open_path, ask_save_path
from swarmscope.scenes.scene_format import SUFFIX, read_scene, save_scene

if TYPE_CHECKING:
    from swarmscope.gui.window.main_window import Window

_MOST_RECENT = 8
_TABLES = (".csv", ".tsv", ".txt", ".xlsx")
_FILTERS = (
    f"Everything that opens (*{SUFFIX} *.py *.toml *{' *'.join(_TABLES)});;"
    f"Scenes (*{SUFFIX});;Problems and algorithms (*.py);;Studies and lessons (*.toml)"
)


class Documents(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        self.recent: list[Path] = []
        self.open = Command(self, "Open…", "Ctrl+O", run=self._ask_to_open)
        self.save = Command(self, "Save the scene…", "Ctrl+S", run=self._ask_to_save)
        self.recent_menu = QMenu("Open recent", window)
        self.recent_menu.aboutToShow.connect(self._list_recent)
        window.setAcceptDrops(True)
        window.installEventFilter(self)

    def open_path(self, path: Path, play: bool = False) -> None:
        window, suffix = self._window, path.suffix.lower()
        if path.is_dir():
            window.batch().files.open_folder(path)
        elif suffix in _TABLES:
            window.batch().files.import_results(path)
        elif suffix == ".toml":
            from swarmscope.scenes.lessons import is_lesson

            if not is_lesson(path):
                window.batch().files.open_study(path)
            elif not window.lessons.open(path):
                return
        else:
            window.show_live()
            if suffix == ".py":
                window.live.python_files.open(path)
            elif not self._open_scene(path, play):
                return
        self._remember(path)

    def open_soon(self, path: Path) -> None:
        """So that a question about running code does not hold up the caller, such as a drag."""
        QTimer.singleShot(0, self, partial(self.open_path, path))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if watched is not self._window:
            return False
        if isinstance(event, QDragEnterEvent) or event.type() == QEvent.Type.Drop:
            assert isinstance(event, QDropEvent)
            files = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
            event.setAccepted(bool(files))
            if files and event.type() == QEvent.Type.Drop:
                self.open_soon(Path(files[0]))
            return True
        return False

    def _open_scene(self, path: Path, play: bool) -> bool:
        try:
            return self._window.live.open_untrusted_scene(read_scene(path), play)
        except InputError as error:
            self._window.live.notice.tell(str(error))
            return False

    def _ask_to_open(self) -> None:
        if path := ask_open_path(self._window, "Open", _FILTERS):
            self.open_path(path)

    def _ask_to_save(self) -> None:
        live = self._window.live
        if path := ask_save_path(live, "Save the scene", f"scene{SUFFIX}", f"Scenes (*{SUFFIX})"):
            try:
                save_scene(live.scene(), path)
                self._remember(path)
            except InputError as error:
                live.notice.tell(str(error))

    def _remember(self, path: Path) -> None:
        self.recent = list(dict.fromkeys([path.absolute(), *self.recent]))[:_MOST_RECENT]

    def _list_recent(self) -> None:
        self.recent_menu.clear()
        for path in self.recent:
            self.recent_menu.addAction(str(path).replace("&", "&&"), partial(self.open_path, path))
        if not self.recent:
            self.recent_menu.addAction("No recent files").setEnabled(False)
