"""A table ready for any medium: the terminal, the window, CSV, Excel, LaTeX or HTML."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from swarmscope.core.number_text import show_number

Cell: TypeAlias = str | bool | int | float | None  # None where there is nothing to say


@dataclass(frozen=True, eq=False)
class Table:
    """Rows of cells under a header, with a title and an explanation for the reader."""

    key: str  # names its file and its sheet, such as "summary"
    title: str
    explanation: str  # in plain words: what it shows, or why it has no rows
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    winners: frozenset[tuple[int, int]] = frozenset()  # (row, column) of cells to mark
    label_columns: int = 1  # how many leading columns name the row
    shown_as: Mapping[str, str] = field(default_factory=dict)  # where a column's key would mislead

    @property
    def headings(self) -> list[str]:
        """For people. Programs go by `header`."""
        return [self.shown_as.get(name, name) for name in self.header]


def cell_text(cell: Cell, digits: int = 4) -> str:
    """A cell for reading. Exports keep the number itself."""
    if cell is None or (isinstance(cell, float) and math.isnan(cell)):
        return "–"
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    return show_number(cell, digits) if isinstance(cell, float) else str(cell)


def known(number: float) -> float | None:
    """A number as a cell: NaN becomes None."""
    return None if math.isnan(number) else number
