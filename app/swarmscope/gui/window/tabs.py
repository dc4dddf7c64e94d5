"""The Live, Batch and Race tabs and the sweep dialog, and what passes between them."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QTabBar, QWidget

from swarmscope.gui.live.tab import LiveTab
from swarmscope.scenes.model import SceneModel
from swarmscope.scenes.scene import Scene

if TYPE_CHECKING:
    from swarmscope.gui.batch.tab import BatchTab
    from swarmscope.gui.race.tab import RaceTab
    from swarmscope.gui.sweep.dialog import SweepDialog

LIVE, BATCH, RACE = range(3)


class TabbedWindow(QMainWindow):
    """Owns the scene model and the tabs that show it. All but Live are built on first use."""

    live_shown = Signal(bool)
    race_shown = Signal(bool)
    race_built = Signal(object)  # its tab

    def __init__(self) -> None:
        super().__init__()
        self.model = SceneModel()
        self.live = LiveTab(self.model)
        self._batch: BatchTab | None = None
        self._sweep: SweepDialog | None = None
        self._race: RaceTab | None = None
        self._pages = QStackedWidget()
        self._pages.addWidget(self.live)
        self.setCentralWidget(self._pages)

        self.tabs = QTabBar(drawBase=False)
        self.tabs.setObjectName("pages")
        self.tabs.setAccessibleName("Pages")
        for name in ("Live", "Batch"):
            self.tabs.addTab(name)
        self.tabs.currentChanged.connect(self._turn_to)
        self.menuBar().setNativeMenuBar(False)  # a native one has no corner for the tabs
        self.menuBar().setCornerWidget(self.tabs, Qt.Corner.TopRightCorner)

    def show_live(self) -> None:
        self.tabs.setCurrentIndex(LIVE)

    def batch(self) -> "BatchTab":
        """Turn to the Batch tab."""
        if self._batch is None:
            from swarmscope.gui.batch.tab import BatchTab

            batch = self._batch = BatchTab()
            batch.pane.replay_wanted.connect(self._replay)
            batch.form.add_live.triggered.connect(
                lambda: batch.form.problems.tick(self.model.scene.problem.to_table())
            )
            self._pages.addWidget(batch)
        self.tabs.setCurrentIndex(BATCH)
        return self._batch

    def race(self) -> "RaceTab":
        """Turn to the Race tab."""
        if self._race is None:
            from swarmscope.gui.race.tab import RaceTab

            self._race = RaceTab(self.model)
            self._pages.addWidget(self._race)
            self.tabs.addTab("Race")
            self.menuBar().setCornerWidget(self.tabs, Qt.Corner.TopRightCorner)  # it has grown
            self.race_built.emit(self._race)
        self.tabs.setCurrentIndex(RACE)
        return self._race

    def race_on_show(self) -> "RaceTab | None":
        return self._race if self.tabs.currentIndex() == RACE else None

    def sweep(self) -> "SweepDialog":
        if self._sweep is None:
            from swarmscope.gui.sweep.dialog import SweepDialog

            self._sweep = SweepDialog(self, self.model)
        self._sweep.follow_live()
        self._sweep.show()
        self._sweep.activateWindow()
        return self._sweep

    def closeEvent(self, event: QCloseEvent) -> None:
        for part in (self.live, self._sweep, self._batch, self._race):
            if part is not None:
                part.stop()

    def _turn_to(self, tab: int) -> None:
        page: QWidget = self.live
        if tab == BATCH:
            page = batch = self.batch()
            batch.form.algorithms.offer_new_algorithms()
        elif tab == RACE:
            page = self.race()
        self.live.controller.set_active(tab == LIVE)
        if self._race is not None:
            self._race.controller.set_active(tab == RACE)
        self._pages.setCurrentWidget(page)
        self.race_shown.emit(tab == RACE)
        self.live_shown.emit(tab == LIVE)

    def _replay(self, scene: Scene, best: float) -> None:
        self.show_live()
        self.live.replay_check.expect(scene, best)
        self.live.open_untrusted_scene(scene, play=True)
