"""Tables as CSV: numbers at full precision, and text that a spreadsheet will not run."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

from swarmscope.files.writing import write_text

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def table_text(rows: Iterable[Sequence[object]], delimiter: str = ",") -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(
        [_inert(cell) for cell in row] for row in rows
    )
    return text.getvalue()


def write_csv(path: Path, rows: Iterable[Sequence[object]]) -> None:
    text = table_text(rows)
    # Excel needs the byte-order mark to read UTF-8; plain ASCII is better off without it.
    write_text(path, text, "ascii" if text.isascii() else "utf-8-sig")


def _inert(cell: object) -> object:
    is_formula = isinstance(cell, str) and cell.startswith(_FORMULA_STARTS)
    return f"'{cell}" if is_formula else cell
