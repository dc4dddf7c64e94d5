"""The Live tab: it lays out the panel and the views, and wires them to the player."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from swarmscope.core.checks import InputError
from swarmscope.gui.landscape.view import LandscapeView
from swarmscope.gui.live.design_view import DesignView
from swarmscope.gui.live.player import Player
from swarmscope.gui.live.python_files import PythonOpener, may_run
from swarmscope.gui.live.results_table import ResultsTable
from swarmscope.gui.live.setup_panel import SetupPanel
from swarmscope.gui.live.transport import Transport
from swarmscope.gui.plots.run_plots import RunPlots
from swarmscope.gui.widgets.commands import button
from swarmscope.gui.widgets.dialogs import ask_open_path
from swarmscope.gui.widgets.dock import dock
from swarmscope.gui.widgets.labels import Notice
from swarmscope.study.playback import Progress
from swarmscope.study.run_log import RunLog
from swarmscope.study.scene import Scene

_SETTLE_MILLISECONDS = 40  # a dragged slider restarts the run at most this often


def _side_widths(window_width: int) -> list[int]:
    """For the left and the right, so that the landscape between them is nearly square."""
    return [round(190 + 0.075 * window_width), round(0.385 * window_width - 100)]


class LiveTab(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.log = RunLog()
        self.player = Player(self)
        self.panel = SetupPanel()
        self.landscape = LandscapeView()
        self.transport = Transport(self.player, self.landscape.follow)
        self.plots = RunPlots(self)
        self.table = ResultsTable(self.log)
        self.design = DesignView()
        self.notice = Notice()
        self.python_files = PythonOpener(self)
        self._restarter = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)
        self._constrained = False
        self._lay_out()
        self._connect()

    def open_scene(self, scene: Scene, play: bool) -> None:
        self._restarter.stop()
        self.panel.set_scene(scene)
        self.player.load(self.panel.scene(), play)

    def open_untrusted_scene(self, scene: Scene, play: bool) -> None:
        """For a scene from a file: it asks before running code, and tells what is wrong."""
        try:
            if may_run(self, scene.code_files()):
                self.open_scene(scene, play)
        except InputError as error:
            self.notice.tell(str(error))

    def ask_for_python_file(self) -> None:
        if path := ask_open_path(self, "Open a problem or an algorithm", "Python (*.py)"):
            self.python_files.open(path)

    def begin(self, progress: Progress) -> None:
        self.notice.hide()
        self.landscape.begin(progress)
        self.panel.problem.show_problem(progress.problem)
        constrained = bool(progress.problem.constraints)
        if constrained != self._constrained:
            self._constrained = constrained
            self._design_dock.setVisible(constrained)
        self.plots.compare_with(self.log.comparable(progress.scene))

    def show_progress(self, progress: Progress, seconds: float) -> None:
        self.landscape.show_progress(progress, seconds)
        self.plots.show_progress(progress)
        self.transport.show_progress(progress)
        self.table.show_progress(progress)
        self.design.show_progress(progress)

    def record(self, progress: Progress) -> None:
        self.log.add(progress)
        self.table.refresh()

    def reset_layout(self) -> None:
        left, right = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
        panel, *views = self.docks
        for each in self.docks:
            self.addDockWidget(left if each is panel else right, each)
            each.setVisible(each is not self._design_dock or self._constrained)
        size = self.window().size()
        self.resizeDocks([panel, views[0]], _side_widths(size.width()), Qt.Orientation.Horizontal)
        heights = [round(share * size.height()) for share in (0.41, 0.3, 0.45, 0.29)]
        self.resizeDocks(views, heights, Qt.Orientation.Vertical)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Qt would give or take all the width at the landscape's expense."""
        if event.oldSize().isValid() and self.isVisible():
            before, after = (_side_widths(size.width()) for size in (event.oldSize(), event.size()))
            shown = [each for each in self.docks if each.isVisible() and each.x() >= 0]
            sides = [int(each.x() > 0) for each in shown]
            widths = [
                each.width() + after[side] - before[side]
                for each, side in zip(shown, sides, strict=True)
            ]
            self.resizeDocks(shown, widths, Qt.Orientation.Horizontal)

    def stop(self) -> None:
        self._restarter.stop()
        self.player.stop()
        self.python_files.stop()
        self.landscape.canvas.stop()

    def _lay_out(self) -> None:
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.notice)
        column.addWidget(self.landscape, stretch=1)
        column.addWidget(self.transport)
        self.setCentralWidget(centre)
        plots, table = self.plots, self.table
        self._design_dock = dock("Best point", self.design)
        self.docks = [
            dock("Algorithm", self.panel),
            dock("Convergence", plots.convergence, plots.x_axis, plots.y_axis),
            dock("Diversity", plots.diversity, plots.diversity_axis),
            self._design_dock,
            dock("Results", table, *map(button, (table.copy, table.export, table.clear))),
        ]
        self.docks[0].toggleViewAction().setText("Set-up panel")

    def _connect(self) -> None:
        self.player.began.connect(self.begin)
        self.player.progressed.connect(self.show_progress)
        self.player.left.connect(self.record)
        self.player.failed.connect(self.notice.tell)
        for part in (self.panel, self.table, self.python_files):
            part.refused.connect(self.notice.tell)
        self.panel.problem.file_wanted.connect(self.ask_for_python_file)
        self.python_files.opened.connect(self._adopt)
        self.panel.changed.connect(self._restart_soon)
        self._restarter.timeout.connect(self._follow_panel)
        self.table.replay_wanted.connect(lambda scene: self.open_scene(scene, play=True))
        self.table.cleared.connect(lambda: self.plots.compare_with(()))

    def _adopt(self, algorithm: str | None, problem: str | None) -> None:
        scene = self.panel.scene().choosing(algorithm, problem)
        self.panel.algorithm.chooser.refill()
        self.open_scene(scene, play=True)

    def _restart_soon(self) -> None:
        self.notice.hide()
        if not self._restarter.isActive():
            self._restarter.start()

    def _follow_panel(self) -> None:
        player, scene = self.player, self.panel.scene()
        if scene != player.scene:
            # Only a run that the user paused is followed by one that waits.
            paused = not player.playing and not player.at_end
            player.load(scene, play=not paused)
