"""The Live tab: it holds the panel and the views, and wires them to the player."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from swarmscope.core.checks import InputError
from swarmscope.gui.controls.player import Player
from swarmscope.gui.controls.transport import Transport
from swarmscope.gui.landscape.view import LandscapeView
from swarmscope.gui.live.controller import LiveController
from swarmscope.gui.live.docks import Docks
from swarmscope.gui.live.extras import BEST_POINT, add_extras
from swarmscope.gui.live.replay_check import ReplayCheck
from swarmscope.gui.plots.run_plots import RunPlots
from swarmscope.gui.setup.panel import SetupPanel
from swarmscope.gui.setup.python_files import PythonOpener, may_run
from swarmscope.gui.views.results_table import ResultsTable
from swarmscope.gui.widgets.commands import Command, button
from swarmscope.gui.widgets.dialogs import ask_open_path
from swarmscope.gui.widgets.labels import Notice
from swarmscope.scenes.playback import Progress
from swarmscope.scenes.run_log import RunLog
from swarmscope.scenes.scene import Scene


class LiveTab(QMainWindow):
    """An extra dock's widget gets `show_progress(progress)` while it is visible, and `stop()`."""

    def __init__(self) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.log = RunLog()
        self.player = Player(self)
        self.panel = SetupPanel()
        self.controller = LiveController(self, self.panel, self.player)
        self.landscape = LandscapeView()
        restart = Command(self, "Restart", "R", "restart", self.controller.restart)
        self.transport = Transport(self.player, self.landscape.follow, restart)
        self.plots = RunPlots(self)
        self.table = ResultsTable(self.log)
        self.notice = Notice()
        self.python_files = PythonOpener(self)
        self.replay_check = ReplayCheck(self, self.player)
        self.docks = Docks(self)
        self.draw_start = Command(
            self, "Draw where the swarm starts", "B", run=self.landscape.pointer.start_drawing_box
        )
        self.start_anywhere = Command(
            self, "Start anywhere", "Shift+B", run=lambda: self.panel.start_in(None)
        )
        self._constrained = False
        self._lay_out()
        self._connect()

    def scene(self) -> Scene:
        """What replays the run on show, with all that was changed on the way."""
        return self.player.scene or self.panel.scene()

    def open_scene(self, scene: Scene, play: bool, iteration: int | None = None) -> None:
        """With `iteration`, it skips ahead to the end of that one."""
        self.controller.open(scene, play, iteration)

    def open_untrusted_scene(self, scene: Scene, play: bool) -> bool:
        """For a scene from a file: it asks before running code, and tells what is wrong."""
        try:
            if agreed := may_run(self, scene.code_files()):
                self.open_scene(scene, play)
        except InputError as error:
            self.notice.tell(str(error))
            return False
        return agreed

    def begin(self, progress: Progress) -> None:
        self.notice.hide()
        self._show_views(True)
        self.landscape.begin(progress)
        self.panel.problem.show_problem(progress.problem)
        if (constrained := bool(progress.problem.constraints)) != self._constrained:
            self._constrained = constrained
            self.docks.show(BEST_POINT) if constrained else self.docks.extras[BEST_POINT].close()
        self.plots.compare_with(self.log.comparable(progress.scene))

    def show_progress(self, progress: Progress, seconds: float) -> None:
        self.landscape.show_progress(progress, seconds)
        views: list[Any] = [self.plots, self.transport, self.table, *self.docks.visible_extras()]
        for view in views:
            view.show_progress(progress)

    def record(self, progress: Progress) -> None:
        self.log.add(progress)
        self.table.refresh()

    def clear_the_stage(self) -> None:
        """For presenting, hide what only the presenter would need."""
        for title in ("Algorithm", "Diversity", "Results"):
            self.docks.usual[title].hide()

    def set_magnification(self, factor: float) -> None:
        self.landscape.canvas.magnification = factor

    def stop(self) -> None:
        for part in (self.controller, self.python_files, self.landscape.canvas):
            part.stop()
        for view in self.docks.built.values():
            view.stop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.oldSize().isValid() and self.isVisible():
            self.docks.follow_width(event.oldSize().width(), event.size().width())

    def _lay_out(self) -> None:
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.notice)
        column.addWidget(self.landscape, stretch=1)
        column.addWidget(self.transport)
        self.setCentralWidget(centre)
        docks, plots, table = self.docks, self.plots, self.table
        docks.add("Algorithm", self.panel)
        docks.usual["Algorithm"].toggleViewAction().setText("Set-up panel")
        docks.add("Convergence", plots.convergence, plots.x_axis, plots.y_axis)
        docks.add("Diversity", plots.diversity, plots.diversity_axis)
        docks.add("Results", table, *map(button, (table.copy, table.export, table.clear)))
        add_extras(self)

    def _connect(self) -> None:
        player, pointer = self.player, self.landscape.pointer
        player.waiting.connect(self._show_nothing)
        player.began.connect(self.begin)
        player.progressed.connect(self.show_progress)
        player.left.connect(self.record)
        player.failed.connect(self.notice.tell)
        for part in (self.panel, self.table, self.python_files):
            part.refused.connect(self.notice.tell)
        self.panel.changed.connect(self.notice.hide)
        self.panel.algorithm.tuned.connect(self.notice.hide)
        self.panel.problem.file_wanted.connect(self._ask_for_python_file)
        self.python_files.opened.connect(self._adopt)
        self.table.replay_wanted.connect(self._replay)
        self.replay_check.differs.connect(self.notice.tell)
        self.table.cleared.connect(lambda: self.plots.compare_with(()))
        self.plots.iteration_clicked.connect(player.seek)
        self.docks.extra_shown.connect(self._catch_up)
        pointer.optimum_dragged.connect(self.panel.problem.move_optimum)
        pointer.box_drawn.connect(self.panel.start_in)

    def _replay(self, scene: Scene) -> None:
        for run in self.log.runs:
            if run.scene is scene and run.status == "finished":
                self.replay_check.expect(scene, run.result.fun)
        self.open_scene(scene, play=True)

    def _show_nothing(self, reason: str) -> None:
        """What is left of the last run would pass for this one."""
        self.notice.hide()
        self.landscape.show_nothing(reason)
        self.transport.show_nothing()
        self.panel.problem.range.setPlaceholderText("its own")
        self._show_views(False)

    def _show_views(self, shown: bool) -> None:
        for view in (self.plots.convergence, self.plots.diversity, *self.docks.built.values()):
            policy = view.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            view.setSizePolicy(policy)
            view.setVisible(shown)

    def _catch_up(self, view: Any) -> None:
        if self.player.progress is not None:
            view.show_progress(self.player.progress)

    def _ask_for_python_file(self) -> None:
        if path := ask_open_path(self, "Open a problem or an algorithm", "Python (*.py)"):
            self.python_files.open(path)

    def _adopt(self, algorithm: str | None, problem: str | None) -> None:
        scene = self.panel.scene().choosing(algorithm, problem)
        self.panel.algorithm.chooser.refill()
        self.open_scene(scene, play=True)
