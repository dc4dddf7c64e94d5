"""The main window: the Live, Batch and Race tabs and what passes between them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QTabBar, QWidget

from swarmscope.gui.live.tab import LiveTab
from swarmscope.gui.window.documents import Documents
from swarmscope.gui.window.exports import Exports
from swarmscope.gui.window.lessons import Lessons
from swarmscope.gui.window.menus import build_menus
from swarmscope.gui.window.presentation import Presentation
from swarmscope.scenes.scene import Scene

if TYPE_CHECKING:
    from swarmscope.gui.batch.tab import BatchTab
    from swarmscope.gui.race.tab import RaceTab
    from swarmscope.gui.sweep.dialog import SweepDialog
    from swarmscope.study.results import Results

DEFAULT_SIZE = QSize(1280, 720)
LIVE, BATCH, RACE = range(3)


class Window(QMainWindow):
    live_shown = Signal(bool)
    race_shown = Signal(bool)
    race_built = Signal(object)  # its page

    def __init__(self, size: QSize = DEFAULT_SIZE) -> None:
        super().__init__()
        self.setWindowTitle("SwarmScope")
        self.resize(size)
        self.live = LiveTab()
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
        self.documents = Documents(self)
        self.presentation = Presentation(self, self.live)
        self.race_built.connect(self.presentation.add_race)
        self.lessons = Lessons(self)
        self.exports = Exports(self)
        build_menus(self)
        self.live.docks.reset()
        self.live.landscape.canvas.setFocus()

    def batch(self) -> "BatchTab":
        """Turn to the Batch tab. It is built on first use, so that the window opens sooner."""
        if self._batch is None:
            from swarmscope.gui.batch.tab import BatchTab

            batch = self._batch = BatchTab()
            batch.pane.replay_wanted.connect(lambda scene: self._replay(scene, batch.pane.results))
            batch.form.add_live.triggered.connect(
                lambda: batch.form.problems.tick(self.live.panel.scene().problem.to_table())
            )
            self._pages.addWidget(batch)
        self.tabs.setCurrentIndex(BATCH)
        return self._batch

    def race(
        self, scenes: Sequence[Scene] | None = None, play: bool = False, names: Sequence[str] = ()
    ) -> "RaceTab":
        """Turn to the Race tab. Without `scenes`, the Live tab's scene meets some rivals."""
        from swarmscope.gui.race.tab import RaceTab
        from swarmscope.scenes.race import check_race

        if scenes is not None:
            check_race(scenes)
        if self._race is None:
            self._race = RaceTab()
            self._pages.addWidget(self._race)
            self.tabs.addTab("Race")
            self.menuBar().setCornerWidget(self.tabs, Qt.Corner.TopRightCorner)  # it has grown
            self.race_built.emit(self._race)
        if scenes is None:
            self._race.enter(self.live.scene(), self.live.player.progress, play)
        else:
            self._race.open_scenes(scenes, play, names)
        self.tabs.setCurrentIndex(RACE)
        return self._race

    def race_on_show(self) -> "RaceTab | None":
        return self._race if self._race is not None and self._race.isVisible() else None

    def sweep(self) -> "SweepDialog":
        if self._sweep is None:
            from swarmscope.gui.sweep.dialog import SweepDialog

            self._sweep = SweepDialog(self.live)
        self._sweep.follow_live()
        self._sweep.show()
        self._sweep.activateWindow()
        return self._sweep

    def show_live(self) -> None:
        self.tabs.setCurrentIndex(LIVE)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.presentation.end()
        self.exports.stop()
        self.live.stop()
        if self._sweep is not None:
            self._sweep.stop()
        if self._batch is not None:
            self._batch.stop()
        if self._race is not None:
            self._race.stop()

    def _turn_to(self, tab: int) -> None:
        page: QWidget = self.live
        if tab != LIVE:
            self.live.player.pause()
        if tab == BATCH:
            page = batch = self.batch()
            batch.form.algorithms.offer_new_algorithms()
        if self._race is not None and tab == RACE:
            page = self._race
        elif self._race is not None:
            self._race.pause()
        self._pages.setCurrentWidget(page)
        self.race_shown.emit(tab == RACE)
        self.live_shown.emit(tab == LIVE)

    def _replay(self, scene: Scene, results: "Results | None") -> None:
        if results is not None:
            runs = results.runs
            for run in runs[(runs["seed"] == scene.seed) & ~runs["failed"]]:
                if results.scene(*run[["algorithm", "problem", "run"]].tolist()) == scene:
                    self.live.replay_check.expect(scene, float(run["best"]))
        self.show_live()
        self.live.open_untrusted_scene(scene, play=True)
