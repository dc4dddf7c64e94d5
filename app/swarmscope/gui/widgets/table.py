"""The one kind of table: it is read only, and a click on a heading sorts it."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class Column(NamedTuple):
    """A column's heading, and how it shows and sorts a row."""

    title: str
    text: Callable[[Any], str]
    sort_key: Callable[[Any], Any] | None = None  # without it, cells sort as they read
    is_numeric: bool = True

    @property
    def alignment(self) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.is_numeric else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter


class _Model(QAbstractTableModel):
    """Hands rows to Qt in sorted order."""

    def __init__(self, view: "SortedTable") -> None:
        super().__init__(view)
        self._view = view
        self.columns: Sequence[Column] = ()
        self.rows: Sequence[Any] = ()
        self.order: list[int] = []
        self._sorted_by, self._descending = -1, False

    def fill(self, columns: Sequence[Column], rows: Sequence[Any]) -> None:
        order = list(range(len(rows)))
        if 0 <= self._sorted_by < len(columns):
            key = columns[self._sorted_by].sort_key or columns[self._sorted_by].text
            order.sort(key=lambda row: key(rows[row]), reverse=self._descending)
        if order and order == self.order and len(columns) == len(self.columns):
            self.columns, self.rows = columns, rows  # nothing moves, so the selection can stay
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(columns) - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)
        else:
            self.beginResetModel()
            self.columns, self.rows, self.order = columns, rows, order
            self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self.fill(self.columns, self.rows)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.columns):
            if role == Qt.ItemDataRole.DisplayRole:
                arrow = " ▾" if self._descending else " ▴"
                return self.columns[section].title + (arrow if section == self._sorted_by else "")
            if role == Qt.ItemDataRole.TextAlignmentRole:
                return self.columns[section].alignment
        return None

    def data(self, index: Index, role: int = 0) -> Any:
        row, column = self.order[index.row()], index.column()
        if role == Qt.ItemDataRole.DisplayRole:
            return self.columns[column].text(self.rows[row])
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self.columns[column].alignment
        return self._view.decoration(row, column, role)


class SortedTable(QTableView):
    """A table whose methods number the rows as they were given, however they are sorted."""

    def __init__(self, name: str, row_padding: int) -> None:
        super().__init__()
        self._model = _Model(self)
        self.setModel(self._model)
        self.setAccessibleName(name)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + row_padding)
        self.horizontalHeader().setHighlightSections(False)
        self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def decoration(self, row: int, column: int, role: int) -> Any:
        """What a cell has besides its text, such as a tooltip or a colour."""
        return None

    def current_row(self) -> int | None:
        index = self.currentIndex()
        return self._model.order[index.row()] if index.isValid() else None

    def sorted_rows(self, only_selected: bool = False) -> list[Any]:
        """From the top down. With nothing selected, all count as selected."""
        model, selected = self._model, self.selectionModel().selectedRows() if only_selected else []
        places = sorted(index.row() for index in selected) or range(len(model.order))
        return [model.rows[model.order[place]] for place in places]
