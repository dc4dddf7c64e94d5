"""From a file to `Results`: which kind of file, which sheet, and which shape of table."""

import os
from pathlib import Path

from swarmscope.core.checks import InputError
from swarmscope.study.importing.delimited import text_sheet
from swarmscope.study.importing.headings import role_of
from swarmscope.study.importing.layout import Layout, find_layout
from swarmscope.study.importing.long_table import OUTCOMES, long_records
from swarmscope.study.importing.records import results_of
from swarmscope.study.importing.sheet import MAX_BYTES
from swarmscope.study.importing.wide_table import wide_records
from swarmscope.study.importing.workbook import workbook_sheets
from swarmscope.study.results import Results
from swarmscope.study.text_files import decode_text, read_bytes


def read_results(
    path: str | os.PathLike[str],
    *,
    maximize: bool = False,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Results:
    """Reads a wide or a long table from delimited text or xlsx.

    `maximize` holds where the file does not say. `decimal` and `encoding` answer an
    `AmbiguityError`.
    """
    if decimal not in (None, ".", ","):
        raise InputError(f"decimal must be '.' or ',', not {decimal!r}")
    path = Path(path)
    layout = _layout_in(path, encoding)
    if layout is None:
        raise InputError(
            f"{path.name} holds no table of results; it needs a header such as "
            "'problem, DE, PSO' or 'algorithm, problem, run, best', with figures below"
        )
    roles = set(map(role_of, layout.header))
    if "algorithm" in roles and not roles.isdisjoint({"problem", *OUTCOMES}):
        records = long_records(layout, path.stem, decimal)
    else:
        records = wide_records(layout, decimal)
    return results_of(records, path, maximize)


def _layout_in(path: Path, encoding: str | None) -> Layout | None:
    content = read_bytes(path, MAX_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{path.name} is an old .xls or a password-protected workbook; "
            "save it as plain xlsx or CSV"
        )
    if content.startswith(b"PK\x03\x04"):
        return _workbook_layout(content, path.name)
    text = decode_text(content, path.name, encoding)
    if not text.strip():
        raise InputError(f"{path.name} is empty")
    return find_layout(text_sheet(text, path.name))


def _workbook_layout(content: bytes, name: str) -> Layout | None:
    """The first table that names its problems or algorithms, or else the widest."""
    layouts = []
    for sheet in workbook_sheets(content, name):
        if layout := find_layout(sheet):
            if layout.is_named and len(layout.header) > 2:
                return layout
            layouts.append(layout)
    return max(layouts, key=lambda layout: (len(layout.header), layout.is_named), default=None)
