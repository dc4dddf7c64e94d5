"""A LaTeX file for each table, and a main file that sets them all."""

import re
from collections.abc import Iterator
from pathlib import Path

from swarmscope.analysis.export.latex_text import FALLBACK, cell_source, escaped, printed_length
from swarmscope.analysis.export.readable import DEFAULT_TITLE, is_numeric, readable_tables
from swarmscope.analysis.export.writers import Checkpoint, carry_on, make_folder
from swarmscope.files.writing import write_text
from swarmscope.study.results import Results
from swarmscope.study.table import Table, cell_text

# Widths are in characters of the tables' type.
_EM_PER_CHARACTER = 0.56
_PAGE = 104
_COLUMN_GAP = 2
_LABELS = 46  # for all the columns that name a row
_TEXT = 46
_HEADER = 16  # the most that a header widens its column to

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[margin=18mm]{geometry}
\IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}
\usepackage{array,booktabs,longtable}
\setlength{\LTcapwidth}{\textwidth}
"""


def write_latex(
    results: Results, folder: Path, reference: int | None = None, checkpoint: Checkpoint = carry_on
) -> None:
    make_folder(folder)
    tables = readable_tables(results, reference, checkpoint)
    for table in tables:
        checkpoint()
        write_text(folder / f"{table.key}.tex", table_source(table))
    lines = [
        _PREAMBLE + FALLBACK,
        r"\begin{document}",
        rf"\section*{{{escaped(results.title or DEFAULT_TITLE)}}}",
        *(rf"\input{{{table.key}.tex}}" for table in tables),
        "\\end{document}\n",
    ]
    write_text(folder / "main.tex", "\n".join(lines))


def table_source(table: Table) -> str:
    """A table too wide for the page is set in parts, each with the columns that name the rows."""
    lines = [r"% Needs \usepackage{array,booktabs,longtable}.", FALLBACK]
    caption = escaped(f"{table.title}. {table.explanation}")
    if not table.rows:
        return "\n".join([*lines, rf"\par\medskip\noindent {caption}\par", ""])
    widths = _widths(table)
    parts = list(_parts(widths, table.label_columns))
    lines.append(r"\begingroup\footnotesize\setlength{\tabcolsep}{4pt}")
    for number, columns in enumerate(parts, 1):
        if number > 1:
            caption = escaped(f"{table.title}, part {number} of {len(parts)}.")
        lines += _longtable(table, {column: widths[column] for column in columns}, caption)
    return "\n".join([*lines, r"\endgroup", ""])


def _widths(table: Table) -> list[int]:
    """Headers wrap between words, and so does text that is too long."""
    widths = []
    for column, name in enumerate(table.header):
        texts = [cell_text(row[column]) for row in table.rows]
        has_powers = is_numeric(table, column) and any("e" in text for text in texts)
        body = max(map(printed_length, texts)) + (4 if has_powers else 1)
        longest_word = max(map(printed_length, re.split(r"[\s-]", name)))
        header = min(max(longest_word, printed_length(name) // 2) + 1, _HEADER)
        widths.append(min(max(body, header), _TEXT))
    while sum(labels := widths[: table.label_columns]) > _LABELS:
        widths[labels.index(max(labels))] -= 1
    return widths


def _parts(widths: list[int], label_count: int) -> Iterator[list[int]]:
    labels = list(range(label_count))
    part: list[int] = []
    for column in range(label_count, len(widths)):
        if part and sum(widths[c] + _COLUMN_GAP for c in (*labels, *part, column)) > _PAGE:
            yield labels + part
            part = []
        part.append(column)
    yield labels + part


def _longtable(table: Table, widths: dict[int, int], caption: str) -> Iterator[str]:
    layout = "".join(
        rf">{{\ragged{'left' if is_numeric(table, column) else 'right'}\arraybackslash}}"
        f"p{{{width * _EM_PER_CHARACTER:.1f}em}}"
        for column, width in widths.items()
    )
    names = " & ".join(rf"\hspace{{0pt}}{escaped(table.header[column])}" for column in widths)
    header = rf"\toprule {names} \\ \midrule"
    yield rf"\begin{{longtable}}{{{layout}}}"
    yield rf"\caption[{{{escaped(table.title)}}}]{{{caption}}} \\"
    yield rf"{header} \endfirsthead"
    yield rf"{header} \endhead"
    yield r"\bottomrule \endfoot"
    for row, cells in enumerate(table.rows):
        sources = (cell_source(cells[column], (row, column) in table.winners) for column in widths)
        yield " & ".join(sources) + r" \\"
    yield r"\end{longtable}"
