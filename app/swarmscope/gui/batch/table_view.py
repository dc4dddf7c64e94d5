"""Shows any Table, with its winners marked. It sorts and copies."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from swarmscope.files.csv_text import table_text
from swarmscope.gui.base.theme import look, scaled_font, tint
from swarmscope.gui.widgets.commands import Command
from swarmscope.gui.widgets.labels import plain_tip
from swarmscope.gui.widgets.table import Column, SortedTable
from swarmscope.study.table import Cell, Table, cell_text

_ROWS_MEASURED = 60
_WIDEST_COLUMN = 420
_MOST_PADDING = 50
_SCROLL_BAR = 20
_HEADING_LETTERS = 16  # on a line
_FIRST_FIGURES = ("mean", "std", "rank")  # of the summary, which is wider than a window
_INDENT = "\N{EM SPACE}" * 2
_TITLES = {
    "a12": "A12",
    "kendall_w": "Kendall's W",
    "p_holm": "p after Holm",
    "p_value": "p",
    "result_holm": "After Holm",
}


def _column(table: Table, place: int, titles: Mapping[str, str]) -> Column:
    def is_text(at: int) -> bool:
        return at < table.label_columns or bool(table.rows and isinstance(table.rows[0][at], str))

    # Or "1" and "tie" in neighbouring columns would read as "1 tie".
    indent = _INDENT if place and is_text(place) and not is_text(place - 1) else ""

    def text(row: Sequence[Cell]) -> str:
        cell = row[place]
        return indent + (titles.get(cell, cell) if isinstance(cell, str) else cell_text(cell))

    title = table.headings[place]
    if table.key == "overview":  # its headings are the user's labels
        title = textwrap.fill(titles.get(title, title), _HEADING_LETTERS) if place else "Problem"
    else:
        title = indent + (_TITLES.get(title) or title.replace("_", " ").capitalize())
    return Column(
        title,
        text,
        lambda row: _sort_key(row[place]),
        is_numeric=not is_text(place),
    )


def _sort_key(cell: Cell) -> tuple[int, Any]:
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return 2, 0
    return (1, cell) if isinstance(cell, str) else (0, cell)


class TableView(SortedTable):
    """One of a study's tables, with the winners marked."""

    def __init__(self) -> None:
        super().__init__("Table of results", row_padding=7)
        self.table = Table("", "", "", (), ())
        self.setAlternatingRowColors(True)
        self.copy = Command(self, "Copy", "Ctrl+C", run=self._copy)
        self.copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(self.copy)

    def decoration(self, row: int, column: int, role: int) -> Any:
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tip(cell_text(self.table.rows[row][column], 15))
        if (row, column) in self.table.winners:
            if role == Qt.ItemDataRole.FontRole:
                return scaled_font(QApplication.font(), 1, bold=True)
            if role == Qt.ItemDataRole.BackgroundRole:
                return tint(look.theme.accent, 0.16)
        return None

    def show_table(self, table: Table, titles: Mapping[str, str]) -> None:
        """`titles` stand in for ids. A newer version of a table keeps its place and its order."""
        bars = self.horizontalScrollBar(), self.verticalScrollBar()
        same = table.key == self.table.key
        offsets, current = [bar.value() * same for bar in bars], self.currentIndex().row()
        if not same:
            self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
            self.selectionModel().clear()
        self.table, columns = (
            table,
            [_column(table, place, titles) for place in range(len(table.header))],
        )
        self._model.fill(columns, table.rows)
        self._order_columns()
        self.setAccessibleName(table.title)
        advance = self.fontMetrics().horizontalAdvance
        sample = table.rows[:: len(table.rows) // _ROWS_MEASURED + 1]
        widths = []
        for column in columns:
            longest = max(map(column.text, sample), key=len, default="")
            heading = max(map(advance, f"{column.title} ▾".split("\n")))
            width = max(heading, round(1.1 * advance(longest))) + 14
            widths.append(min(width, _WIDEST_COLUMN))
        spare = (self.width() - _SCROLL_BAR - sum(widths)) // max(len(widths), 1)
        for place, width in enumerate(widths):
            self.setColumnWidth(place, width + min(max(spare, 0), _MOST_PADDING))
        if same and current >= 0:
            self.selectRow(current)
        self.updateGeometries()
        for bar, offset in zip(bars, offsets, strict=True):
            bar.setValue(offset)

    def _order_columns(self) -> None:
        table, header = self.table, self.horizontalHeader()
        first = [*range(table.label_columns)]
        if table.key == "summary":
            first += [table.header.index(key) for key in _FIRST_FIGURES if key in table.header]
        order = sorted(range(len(table.header)), key=lambda at: [*first, at].index(at))
        for shown_at, place in enumerate(order):
            header.moveSection(header.visualIndex(place), shown_at)

    def _copy(self) -> None:
        rows = [self.table.header, *self.sorted_rows(only_selected=True)]
        QApplication.clipboard().setText(table_text(rows, delimiter="\t"))
