"""Shows any Table, with its winners marked. It sorts and copies."""

import math
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QApplication, QTableView

from swarmscope.files.csv_text import table_text
from swarmscope.gui.base.theme import look, scaled_font, tint
from swarmscope.gui.widgets.commands import Command
from swarmscope.gui.widgets.labels import plain_tip
from swarmscope.study.table import Cell, Table, cell_text

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_ROWS_MEASURED = 60
_WIDEST_COLUMN = 420
_MOST_PADDING = 50
_SCROLL_BAR = 20
_INDENT = "\N{EM SPACE}" * 2
_TITLES = {
    "a12": "A12",
    "kendall_w": "Kendall's W",
    "p_holm": "p after Holm",
    "p_value": "p",
    "result_holm": "After Holm",
}
_EMPTY = Table("", "", "", (), ())


class _Model(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.table = _EMPTY
        self.order: list[int] = []
        self._sorted_by, self._descending = -1, False

    def show_table(self, table: Table) -> None:
        self.beginResetModel()
        self.table, column = table, self._sorted_by
        self.order = list(range(len(table.rows)))
        if 0 <= column < len(table.header):
            keys = [_sort_key(row[column]) for row in table.rows]
            self.order.sort(key=keys.__getitem__, reverse=self._descending)
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self.show_table(self.table)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.table.header)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Horizontal and section < len(self.table.header):
            if role == Qt.ItemDataRole.DisplayRole:
                arrow = " ▾" if self._descending else " ▴"
                return self.title(section) + (arrow if section == self._sorted_by else "")
            if role == Qt.ItemDataRole.TextAlignmentRole:
                return self._alignment(section)
        return None

    def title(self, column: int) -> str:
        name = self.table.headings[column]
        if self.table.key == "overview":  # its headings are the user's labels
            return name
        title = _TITLES.get(name) or name.replace("_", " ").capitalize()
        return self._indented(title, column)

    def data(self, index: Index, role: int = 0) -> Any:
        row, column = self.order[index.row()], index.column()
        if role == Qt.ItemDataRole.DisplayRole:
            return self._indented(cell_text(self.table.rows[row][column]), column)
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self._alignment(column)
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tip(cell_text(self.table.rows[row][column], 15))
        if (row, column) in self.table.winners:
            if role == Qt.ItemDataRole.FontRole:
                return scaled_font(QApplication.font(), 1, bold=True)
            if role == Qt.ItemDataRole.BackgroundRole:
                return tint(look.theme.accent, 0.16)
        return None

    def _is_text(self, column: int) -> bool:
        rows = self.table.rows
        return column < self.table.label_columns or bool(rows and isinstance(rows[0][column], str))

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignLeft if self._is_text(column) else Qt.AlignmentFlag.AlignRight
        return side | Qt.AlignmentFlag.AlignVCenter

    def _indented(self, text: str, column: int) -> str:
        """Or "1" and "tie" in neighbouring columns would read as "1 tie"."""
        follows_numbers = column and self._is_text(column) and not self._is_text(column - 1)
        return _INDENT + text if follows_numbers else text


def _sort_key(cell: Cell) -> tuple[int, Any]:
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return 2, 0
    return (1, cell) if isinstance(cell, str) else (0, cell)


class TableView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Table of results")
        self._model = _Model(self)
        self.setModel(self._model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)
        self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.copy = Command(self, "Copy", "Ctrl+C", run=self._copy)
        self.copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(self.copy)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    @property
    def table(self) -> Table:
        return self._model.table

    def current_row(self) -> int | None:
        """In the table's own order, however it is sorted here."""
        index = self.currentIndex()
        return self._model.order[index.row()] if index.isValid() else None

    def show_table(self, table: Table) -> None:
        """A newer version of the same table keeps its place and its order."""
        bars = self.horizontalScrollBar(), self.verticalScrollBar()
        same = table.key == self.table.key
        places, current = [bar.value() * same for bar in bars], self.currentIndex().row()
        if not same:
            self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self._model.show_table(table)
        self.setAccessibleName(table.title)
        advance = self.fontMetrics().horizontalAdvance
        sample = table.rows[:: len(table.rows) // _ROWS_MEASURED + 1]
        widths = []
        for column in range(len(table.header)):
            title = self._model.title(column)
            longest = max((cell_text(row[column]) for row in sample), key=len, default="")
            longest += _INDENT * title.startswith(_INDENT)
            width = max(advance(f"{title} ▾"), round(1.1 * advance(longest))) + 14
            widths.append(min(width, _WIDEST_COLUMN))
        spare = (self.width() - _SCROLL_BAR - sum(widths)) // max(len(widths), 1)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width + min(max(spare, 0), _MOST_PADDING))
        if same and current >= 0:
            self.selectRow(current)
        self.updateGeometries()
        for bar, place in zip(bars, places, strict=True):
            bar.setValue(place)

    def _copy(self) -> None:
        chosen = sorted(index.row() for index in self.selectionModel().selectedRows())
        order = [self._model.order[row] for row in chosen] or self._model.order
        rows = [self.table.header, *(self.table.rows[row] for row in order)]
        QApplication.clipboard().setText(table_text(rows, delimiter="\t"))
