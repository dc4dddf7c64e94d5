"""Finding the table in a sheet: its header, and its rows among titles, totals and notes."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice

from swarmscope.core.checks import InputError
from swarmscope.study.importing.headings import (
    HEADINGS,
    heading_key,
    is_numbered_problem,
    is_statistic,
    is_summary,
    role_of,
)
from swarmscope.study.importing.numbers import is_date, is_failure, is_figure, is_missing
from swarmscope.study.importing.sheet import UNCALCULATED, Sheet, column_letters

_SEARCHED_ROWS = 100
_NOTE = re.compile(r"#\s|[*†©]|(notes?|sources?|generated|exported)\b", re.IGNORECASE)
_TALLY = re.compile(r"\d+ ?/ ?\d+ ?/ ?\d{1,3}")


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    header_row: int
    header: list[str]
    subheader: list[str]  # the statistics below the algorithms' names, if any
    first_row: int
    is_named: bool  # whether the header names a column of problems or of algorithms

    @property
    def title(self) -> str:
        return " ".join(" ".join(cells) for cells in self.sheet.rows[: self.header_row])

    def columns_by_role(self, roles: Collection[str] = HEADINGS) -> dict[str, int]:
        found: dict[str, list[int]] = {}
        for column, text in enumerate(self.header):
            if (role := role_of(text)) and role in roles:
                found.setdefault(role, []).append(column)
        return {role: self._most_telling(role, columns) for role, columns in found.items()}

    def body(self, label_columns: list[int], figure_columns: list[int]) -> list[int]:
        """The rows of results."""
        sheet = self.sheet
        rows = [
            row
            for row, cells in enumerate(sheet.rows[self.first_row :], self.first_row)
            if cells
            and cells != sheet.rows[self.header_row]
            and (len(cells) - cells.count("") > 1 or not self._is_caption(row, label_columns[0]))
        ]
        for column in label_columns:
            labels = sheet.column(column, rows)
            doubtful = {text for text in set(labels) if is_summary(text) or _NOTE.match(text)}
            rows = [
                row
                for row, label in zip(rows, labels, strict=True)
                if label not in doubtful or self._is_result(row, label_columns, figure_columns)
            ]
        while rows and self._is_footnote(rows[-1], figure_columns):
            rows.pop()
        if not rows:
            raise InputError(f"{sheet.name} has no results below row {self.header_row + 1}")
        self._check_widths(rows)
        return rows

    def _is_caption(self, row: int, label_column: int) -> bool:
        """For a row of one cell, which may also be a problem that lacks its figures."""
        text, following = self.sheet.rows[row][-1], self.sheet.rows[row + 1 : row + 2]
        if len(self.sheet.rows[row]) - 1 != label_column:
            return not is_figure(text)
        is_continued = any(
            len(cells) > label_column and not cells[label_column] for cells in following
        )
        return not (is_continued or is_numbered_problem(text))

    def _is_result(self, row: int, label_columns: list[int], figure_columns: list[int]) -> bool:
        """For a row that is labelled like a total or a note."""
        labels = [self.sheet.cell(row, column) for column in label_columns]
        if len(labels) > 1:
            return all(labels) and any(map(is_figure, self.sheet.rows[row]))
        figures = [self.sheet.cell(row, column) for column in figure_columns]
        return not is_summary(labels[0]) and all(map(_holds_result, figures))

    def _is_footnote(self, row: int, figure_columns: list[int]) -> bool:
        cells = self.sheet.rows[row]
        figures = [self.sheet.cell(row, column) for column in figure_columns]
        if any(map(_TALLY.fullmatch, figures)) and not any(map(is_figure, figures)):
            return True
        if any(map(_holds_result, figures)) or sum(map(is_figure, cells)) > 1:
            return False
        is_prose = any(cell.count(" ") > 1 for cell in cells)
        return is_prose or not self.sheet.rows[row - 1]

    def _check_widths(self, rows: list[int]) -> None:
        sheet, width = self.sheet, len(self.header)
        for row in rows:
            cells = sheet.rows[row]
            if len(cells) > width and (sheet.delimiter or any(map(is_figure, cells[width:]))):
                raise InputError(
                    f"{sheet.place(row, len(cells) - 1)}: {cells[-1][:40]!r} has no heading; add "
                    f"one in row {self.header_row + 1}, or quote any cell that holds the delimiter"
                )

    def _most_telling(self, role: str, columns: list[int]) -> int:
        keys = [heading_key(self.header[column]) for column in columns]
        order = [
            HEADINGS[role].index(key) if key in HEADINGS[role] else len(HEADINGS[role])
            for key in keys
        ]
        chosen = order.index(min(order))
        if keys.count(keys[chosen]) > 1:
            raise self.repeated(columns[chosen], columns[keys.index(keys[chosen], chosen + 1)])
        return columns[chosen]

    def repeated(self, first: int, second: int) -> InputError:
        return InputError(
            f"{self.sheet.place(self.header_row, second)}: {self.header[second]!r} also heads "
            f"column {column_letters(first)}; rename or remove one of them"
        )


def find_layout(sheet: Sheet) -> Layout | None:
    """The header is the fullest row of words that has results just below it."""
    rows = list(islice((row for row, cells in enumerate(sheet.rows) if cells), _SEARCHED_ROWS))
    has_results = [any(map(_holds_result, sheet.rows[row][1:])) for row in rows]
    candidates = []
    for index, row in enumerate(rows):
        cells = sheet.rows[row]
        is_named = any(role_of(cell) in ("problem", "algorithm") for cell in cells)
        is_words = is_named or not any(map(is_figure, cells))
        if len(cells) > 1 and is_words and any(has_results[index + 1 : index + 4]):
            candidates.append((is_named, len(cells) - cells.count(""), -index))
    if not candidates:
        return None
    is_named, _, earliness = max(candidates)
    row, below = rows[-earliness], rows[1 - earliness]
    header, second = sheet.rows[row], sheet.rows[below]
    if has_results[1 - earliness] or len(second) < 2 or any(second[: _indent(header) + 1]):
        return Layout(sheet, row, header, [], row + 1, is_named)
    # A header of two rows: statistics below merged names, or names below a merged caption.
    header = header + [""] * (len(second) - len(header))
    if all(is_statistic(cell) for cell in second if cell):
        return Layout(sheet, row, header, second, below + 1, is_named)
    names = [sheet.cell(below, column) or above for column, above in enumerate(header)]
    return Layout(sheet, below, names, [], below + 1, is_named)


def _indent(cells: list[str]) -> int:
    return next(column for column, cell in enumerate(cells) if cell)


def _holds_result(text: str) -> bool:
    """Whether a cell holds a figure, or something that stands in the place of one."""
    stands_in = is_failure(text) or is_missing(text) or is_date(text) or text == UNCALCULATED
    return bool(text) and (stands_in or is_figure(text))
