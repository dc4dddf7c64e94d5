"""The main window: the Live tab, the Batch tab and what passes between them."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QTabBar

from swarmscope.gui.documents import Documents
from swarmscope.gui.live.tab import LiveTab
from swarmscope.gui.menus import build_menus
from swarmscope.gui.presentation import Presentation
from swarmscope.study.scene import Scene

if TYPE_CHECKING:
    from swarmscope.gui.batch.tab import BatchTab

DEFAULT_SIZE = QSize(1280, 720)
LIVE, BATCH = range(2)


class Window(QMainWindow):
    live_shown = Signal(bool)

    def __init__(self, size: QSize = DEFAULT_SIZE) -> None:
        super().__init__()
        self.setWindowTitle("SwarmScope")
        self.resize(size)
        self.live = LiveTab()
        self._batch: BatchTab | None = None
        self._pages = QStackedWidget()
        self._pages.addWidget(self.live)
        self.setCentralWidget(self._pages)

        self.tabs = QTabBar(drawBase=False)
        self.tabs.setObjectName("pages")
        self.tabs.setAccessibleName("Live or Batch")
        for name in ("Live", "Batch"):
            self.tabs.addTab(name)
        self.tabs.currentChanged.connect(self._turn_to)
        self.menuBar().setNativeMenuBar(False)  # a native one has no corner for the tabs
        self.menuBar().setCornerWidget(self.tabs, Qt.Corner.TopRightCorner)
        self.documents = Documents(self)
        self.presentation = Presentation(self, self.live)
        build_menus(self)
        self.live.docks.reset()
        self.live.landscape.canvas.setFocus()

    def batch(self) -> "BatchTab":
        """Turn to the Batch tab. It is built on first use, so that the window opens sooner."""
        if self._batch is None:
            from swarmscope.gui.batch.tab import BatchTab

            batch = self._batch = BatchTab()
            batch.pane.replay_wanted.connect(self._replay)
            batch.form.add_live.triggered.connect(
                lambda: batch.form.problems.tick(self.live.panel.scene().problem.to_table())
            )
            self._pages.addWidget(batch)
        self.tabs.setCurrentIndex(BATCH)
        return self._batch

    def show_live(self) -> None:
        self.tabs.setCurrentIndex(LIVE)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.presentation.end()
        self.live.stop()
        if self._batch is not None:
            self._batch.stop()

    def _turn_to(self, tab: int) -> None:
        if tab == BATCH:
            self.live.player.pause()
            self.batch().form.algorithms.offer_new_algorithms()
        self._pages.setCurrentIndex(tab)
        self.live_shown.emit(tab == LIVE)

    def _replay(self, scene: Scene) -> None:
        self.show_live()
        self.live.open_untrusted_scene(scene, play=True)
