"""A row per run. It sorts, copies and exports, and a double-click replays a row."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication, QTableView

from swarmscope.core.checks import InputError
from swarmscope.core.number_text import show_number
from swarmscope.core.result import NO_VALUE
from swarmscope.files.csv_text import table_text, write_csv
from swarmscope.gui.plots.run_plots import run_colour
from swarmscope.gui.widgets.commands import Command
from swarmscope.gui.widgets.dialogs import ask_save_path, confirm
from swarmscope.gui.widgets.labels import plain_tip
from swarmscope.scenes.playback import Progress
from swarmscope.scenes.run_log import LoggedRun, RunLog, run_table
from swarmscope.scenes.scene import Scene

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_WIDEST_COLUMN = 260
_ROWS_MEASURED = 20
_REFRESH_MILLISECONDS = 300


class _Column(NamedTuple):
    title: str
    text: Callable[[LoggedRun], str]
    order: Callable[[LoggedRun], Any] | None = None  # for numbers; words sort as they read


def _best_text(run: LoggedRun) -> str:
    if run.result.lacks_value:
        return NO_VALUE
    return show_number(run.result.fun) + ("" if run.result.feasible else " infeasible")


def _error_text(run: LoggedRun) -> str:
    error = run.result.error
    return show_number(error, 3) if error is not None and run.result.feasible else "–"


def _evaluations_text(run: LoggedRun) -> str:
    unfinished = {"finished": "", "running": "…"}.get(run.status, f" ({run.status})")
    return f"{run.result.nfev:,}{unfinished}"


def _standing(run: LoggedRun, figure: float | None) -> tuple[float, float]:
    """Infeasible runs come after feasible ones, and a missing figure after any other."""
    return run.result.violation, math.inf if figure is None or math.isnan(figure) else figure


def _cost(run: LoggedRun) -> float:
    return -run.result.fun if run.problem.maximize else run.result.fun


COLUMNS = (
    _Column("Run", lambda run: str(run.number), lambda run: run.number),
    _Column("Algorithm", lambda run: run.scene.algorithm),
    _Column("Problem", lambda run: run.scene.problem.describe()),
    _Column("Best", _best_text, lambda run: _standing(run, _cost(run))),
    _Column("Error", _error_text, lambda run: _standing(run, run.result.error)),
    _Column("Evaluations", _evaluations_text, lambda run: run.result.nfev),
    _Column("Time", lambda run: f"{run.seconds:.2f} s", lambda run: run.seconds),
    _Column("Seed", lambda run: str(run.scene.seed), lambda run: run.scene.seed),
    _Column("Parameters", LoggedRun.parameter_text),
)


class _Model(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.runs: list[LoggedRun] = []
        self._sorted_by, self._descending = 0, True

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.runs)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Horizontal:
            if role == Qt.ItemDataRole.DisplayRole:
                arrow = " ▾" if self._descending else " ▴"
                return COLUMNS[section].title + (arrow if section == self._sorted_by else "")
            if role == Qt.ItemDataRole.TextAlignmentRole:
                return _alignment(COLUMNS[section])
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        run, column = self.runs[index.row()], COLUMNS[index.column()]
        if role == Qt.ItemDataRole.DisplayRole:
            return column.text(run)
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return _alignment(column)
        if role == Qt.ItemDataRole.DecorationRole and index.column() == 0:
            return QColor(run_colour(run.number))
        if role == Qt.ItemDataRole.ToolTipRole:
            lines = [f"{each.title}: {each.text(run)}" for each in COLUMNS]
            return plain_tip("\n".join([*lines, "Double-click to replay."]))
        return None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self.show_runs(self.runs)

    def show_runs(self, runs: list[LoggedRun]) -> None:
        column = COLUMNS[self._sorted_by]
        runs = sorted(runs, key=column.order or column.text, reverse=self._descending)
        if [run.number for run in runs] == [run.number for run in self.runs]:
            self.runs = runs  # the same rows, so the selection can stay
            self.dataChanged.emit(self.index(0, 0), self.index(len(runs) - 1, len(COLUMNS) - 1))
        else:
            self.beginResetModel()
            self.runs = runs
            self.endResetModel()


def _alignment(column: _Column) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignRight if column.order else Qt.AlignmentFlag.AlignLeft
    return side | Qt.AlignmentFlag.AlignVCenter


class ResultsTable(QTableView):
    replay_wanted = Signal(Scene, float)  # with its best value; NaN unless the run finished
    cleared = Signal()
    refused = Signal(str)

    def __init__(self, log: RunLog) -> None:
        super().__init__()
        self._log = log
        self._running: Progress | None = None
        self._throttle = QTimer(self, singleShot=True, interval=_REFRESH_MILLISECONDS)
        self._throttle.timeout.connect(self.refresh)
        self._model = _Model(self)
        self.setModel(self._model)
        self.setAccessibleName("Results")
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setIconSize(QSize(10, 10))
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMinimumSectionSize(30)
        self.horizontalHeader().setDefaultSectionSize(30)
        self.setSortingEnabled(True)
        self.sortByColumn(0, Qt.SortOrder.DescendingOrder)

        self.copy = Command(self, "Copy results", "Ctrl+C", "content-copy", self._copy)
        self.copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.replay = Command(self, "Replay", "Return; Enter", run=self._replay)
        self.replay.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.export = Command(
            self, "Export results as CSV…", "Ctrl+E", "tray-arrow-down", self._export
        )
        self.clear = Command(self, "Clear results", glyph="trash-can-outline", run=self._clear)
        self.addActions([self.replay, self.copy, self.clear])
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.doubleClicked.connect(self._replay)
        self.refresh()

    def show_progress(self, progress: Progress) -> None:
        self._running = progress
        if not self._throttle.isActive():
            self._throttle.start()

    def refresh(self) -> None:
        self._model.show_runs(self._log.with_running(self._running))
        for index, column in enumerate(COLUMNS):
            texts = [f"{column.title} ▾", *map(column.text, self._model.runs[:_ROWS_MEASURED])]
            width = max(map(self.fontMetrics().horizontalAdvance, texts)) + 10
            if width > self.columnWidth(index):
                self.setColumnWidth(index, min(width, self._widest(column)))
        self.clear.setEnabled(bool(self._log.runs))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            for index in range(len(COLUMNS)):
                self.setColumnWidth(index, self.horizontalHeader().minimumSectionSize())
            self._throttle.start()
        super().changeEvent(event)

    def _widest(self, column: _Column) -> int:
        """Names give way to the figures beside them; the tooltip has them in full."""
        return max(self.width() // 4, 100) if column in COLUMNS[1:3] else _WIDEST_COLUMN

    def _replay(self) -> None:
        if self.currentIndex().isValid():
            run = self._model.runs[self.currentIndex().row()]
            best = run.result.fun if run.status == "finished" else math.nan
            self.replay_wanted.emit(run.scene, best)

    def _copy(self) -> None:
        rows = sorted(index.row() for index in self.selectionModel().selectedRows())
        runs = [self._model.runs[row] for row in rows] or self._model.runs
        QApplication.clipboard().setText(table_text(run_table(runs), delimiter="\t"))

    def _export(self) -> None:
        if path := ask_save_path(self, "Export results", "results.csv", "CSV (*.csv)"):
            try:
                write_csv(path, run_table(self._model.runs))
            except InputError as error:
                self.refused.emit(str(error))

    def _clear(self) -> None:
        if confirm(self, "Clear results", "Remove every row and its curves?"):
            self._log.runs.clear()
            self.refresh()
            self.cleared.emit()
