"""A grid of cells, from a text file or a workbook, and the limits on its size."""

from dataclasses import dataclass
from string import ascii_uppercase

from swarmscope.core.checks import InputError

MAX_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 200_000_000
MAX_ROWS = 500_000
MAX_COLUMNS = 16_384
MAX_CELLS = 10_000_000

# What stands in a workbook's cell for a formula that was never calculated.
UNCALCULATED = "=(no value)"


@dataclass(frozen=True)
class Sheet:
    """Rows and columns count from 0 here, and as in a spreadsheet in messages."""

    name: str
    rows: list[list[str]]  # trimmed, with no empty cell at the end
    delimiter: str = ""  # none in a workbook

    def place(self, row: int, column: int) -> str:
        return f"{self.name}, row {row + 1}, column {column_letters(column)}"

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def column(self, column: int, rows: list[int]) -> list[str]:
        chosen = map(self.rows.__getitem__, rows)
        return [cells[column] if column < len(cells) else "" for cells in chosen]


def column_letters(column: int) -> str:
    higher, last = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + ascii_uppercase[last]


def trimmed(cells: list[str]) -> list[str]:
    cells = [cell.strip().strip("\ufeff\u200b") for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def check_size(name: str, rows: int, columns: int = 0, cells: int = 0) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or cells > MAX_CELLS:
        raise InputError(
            f"{name} is beyond the limit of {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns "
            f"or {MAX_CELLS:,} cells; keep only the final result of each run"
        )
