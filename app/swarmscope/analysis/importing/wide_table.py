"""The figures of a wide table, whose headings name algorithms, problems or runs."""

import re

import numpy as np

from swarmscope.analysis.importing import numbers
from swarmscope.analysis.importing.columns import Columns
from swarmscope.analysis.importing.records import Records, blank_runs
from swarmscope.analysis.importing.rows import Rows
from swarmscope.analysis.importing.skipped import skipped_rows
from swarmscope.core.arrays import Bools, Floats


def wide_records(rows: Rows, errors_only: bool) -> Records:
    columns, roles = rows.columns, rows.roles
    values = np.column_stack([columns.figures(column) for column in roles.values])
    failed = _failures(rows, values)
    if roles.across == "algorithms" and "problem" in roles.named:
        _refuse_row_of_ranks(columns, roles.named["problem"], values)
    indices, which = np.nonzero(~np.isnan(values) | failed)
    runs = blank_runs(len(indices))
    runs["error" if errors_only else "best"] = values[indices, which]
    runs["failed"] = failed[indices, which]
    keys = {role: [key[index] for index in indices] for role, key in rows.keys.items()}
    if roles.across == "runs":
        # Rows that repeat an algorithm and a problem then claim the same runs, and are refused.
        keys["run"] = (which + 1).tolist()
    else:
        names = list(roles.values.values())
        keys["problem" if roles.across == "problems" else "algorithm"] = [names[k] for k in which]
    return Records(
        columns.sheet,
        [columns.rows[index] for index in indices],
        keys["algorithm"],
        keys["problem"],
        keys["dimension"],
        keys["run"],
        runs,
        errors_only,
    )


def _failures(rows: Rows, values: Floats) -> Bools:
    """Which cells say "failed". An empty cell passes only among other runs that have figures."""
    columns, places = rows.columns, list(rows.roles.values)
    failed = np.zeros(values.shape, dtype=bool)
    if not (gaps := np.argwhere(np.isnan(values)).tolist()):
        return failed
    groups = rows.groups("algorithm", "problem", "dimension")
    is_split = rows.roles.across != "runs"
    filled = {(groups[index], which * is_split) for index, which in np.argwhere(~np.isnan(values))}
    empty: dict[int, list[int]] = {}
    for index, which in gaps:
        text = columns.sheet.cell(columns.rows[index], places[which])
        if numbers.is_failure(text):
            failed[index, which] = True
        elif text or (groups[index], which * is_split) not in filled:
            raise columns.error(index, places[which], numbers.complaint(text))
        else:
            empty.setdefault(places[which], []).append(columns.rows[index])
    for column, lacking in empty.items():
        reason = f"empty under {rows.layout.name(column)}, so there are fewer runs"
        rows.skipped.append(skipped_rows(columns.sheet, lacking, (), reason))
    return failed


def _refuse_row_of_ranks(columns: Columns, label: int, values: Floats) -> None:
    """Mean ranks under a label that we do not know, perhaps in another language."""
    count = values.shape[1]
    in_range = ((values >= 1) & (values <= count)).all(axis=1)
    if count < 3 or len(values) < 5 or not in_range[-1] or in_range[:-1].any():
        return
    text = columns.sheet.cell(columns.rows[-1], label)
    if abs(values[-1].mean() - (count + 1) / 2) < 0.01 and not re.search(r"\d", text):
        message = f"{text!r} seems to hold ranks; drop the row, or move it up if it is a problem"
        raise columns.error(len(values) - 1, label, message)
