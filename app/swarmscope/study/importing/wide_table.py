"""A wide table: a row for each problem, or each run of it, and a column for each algorithm."""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from swarmscope.core.arrays import Floats
from swarmscope.core.checks import InputError
from swarmscope.study.importing import numbers
from swarmscope.study.importing.columns import Columns, label_of
from swarmscope.study.importing.headings import (
    CENTRES,
    heading_key,
    is_aside,
    is_numbered_problem,
    is_statistic,
    role_of,
)
from swarmscope.study.importing.layout import Layout
from swarmscope.study.importing.records import MAX_RUN, Records, blank_runs
from swarmscope.study.importing.sheet import UNCALCULATED

_DESCRIBING = ("problem", "algorithm", "dimension", "run", "seed", "optimum", "statistic")
_ERRORS = re.compile(r"(?<!standard )\berrors?\b", re.IGNORECASE)
_SUFFIXED = re.compile(r"(.+?)[\s_.(-]+(\w+)\)?")


def wide_records(layout: Layout, decimal: str | None) -> Records:
    sheet = layout.sheet
    roles = _describing_columns(layout)
    label = roles["problem"]
    candidates = _candidate_columns(layout, roles)
    columns = Columns(sheet, layout.body([label], candidates), [], decimal)
    for column in candidates[:2]:
        if all(map(is_statistic, columns.texts(column))):
            roles["statistic"] = column
    names = _algorithm_columns(layout, columns, candidates)
    carried = not {"run", "statistic", "dimension", "seed"}.isdisjoint(roles)
    labels = dict(zip(columns.rows, columns.labels(label, "problem", carried=carried), strict=True))
    if not layout.is_named and all(map(_is_fraction, set(labels.values()))):
        raise columns.error(0, label, "this is a figure; add a column that names the problems")
    dimensions = _dimensions(columns, roles, labels)
    caption = f"{layout.title} {layout.header[label]} {' '.join(layout.subheader)}"
    if "statistic" in roles:
        columns = _central_rows(columns, roles["statistic"], labels, dimensions)
        caption += f" {columns.texts(roles['statistic'])[0]}"
    columns = replace(columns, figure_columns=list(names))
    problems = [(labels[row], dimensions[row]) for row in columns.rows]
    values = np.column_stack([columns.figures(column) for column in names])
    failed = _failures(columns, list(names), values, problems)
    _refuse_row_of_ranks(columns, label, values)

    indices, which = np.nonzero(~np.isnan(values) | failed)
    errors_only = bool(_ERRORS.search(caption))
    runs = blank_runs(len(indices))
    runs["error" if errors_only else "best"] = values[indices, which]
    runs["failed"] = failed[indices, which]
    run_numbers: list[int | None] = [None] * len(problems)
    if "run" in roles:
        run_numbers = columns.whole_numbers(roles["run"], "run", 0, MAX_RUN)
    headings = list(names.values())
    across, down = [headings[index] for index in which], [problems[index][0] for index in indices]
    if _is_turned(layout, label, down):
        across, down = down, across
    return Records(
        sheet,
        [columns.rows[index] for index in indices],
        across,
        down,
        [problems[index][1] for index in indices],
        [run_numbers[index] for index in indices],
        runs,
        errors_only,
    )


def _describing_columns(layout: Layout) -> dict[str, int]:
    found = layout.columns_by_role(_DESCRIBING)
    if set(map(role_of, layout.header)) & {"feasible", "evaluations"}:
        raise InputError(
            f"{layout.sheet.name}, row {layout.header_row + 1}: no column names the algorithm "
            "of each run; head one with 'algorithm'"
        )
    if "problem" not in found:
        rows = layout.sheet.rows[layout.first_row :]
        filled = (
            column
            for column in range(len(layout.header))
            if column not in found.values() and any(any(row[column : column + 1]) for row in rows)
        )
        found["problem"] = found["algorithm"] if "algorithm" in found else next(filled, 0)
    # Among algorithms A, B, C and D, the last is not the dimension.
    dimension = found.get("dimension")
    if dimension and heading_key(layout.header[dimension]) == "d":
        earlier = range(found["problem"] + 1, dimension)
        if any(
            column not in found.values() and not is_aside(layout.header[column])
            for column in earlier
        ):
            del found["dimension"]
    return found


def _candidate_columns(layout: Layout, roles: dict[str, int]) -> list[int]:
    """Left of the problems' names, a column more often numbers or groups them."""
    below = list(range(layout.first_row, len(layout.sheet.rows)))

    def may_hold_results(column: int, heading: str) -> bool:
        if heading and not layout.subheader and is_aside(heading):
            return False
        if column > roles["problem"]:
            return True
        figures = list(filter(numbers.is_figure, layout.sheet.column(column, below)))
        return bool(heading) and figures != [str(n + 1) for n in range(len(figures))]

    return [
        column
        for column, heading in enumerate(layout.header)
        if column not in roles.values() and may_hold_results(column, heading)
    ]


def _is_fraction(text: str) -> bool:
    return numbers.is_figure(text) and not text.isdigit()


def _algorithm_columns(layout: Layout, columns: Columns, candidates: list[int]) -> dict[int, str]:
    """The name of each column of results. Of an algorithm's statistics, the most central."""
    sheet = layout.sheet
    found: dict[str, dict[str, tuple[int, str]]] = {}
    name = ""
    suffixed = _has_suffixes([layout.header[column] for column in candidates])
    for column in candidates:
        heading, texts = layout.header[column], set(columns.texts(column))
        below = "".join(layout.subheader[column : column + 1])
        name = heading or (name if below else "")
        if _is_prose(texts) or (not heading and texts == {""}):
            continue
        if not name or name == UNCALCULATED:
            place = sheet.place(layout.header_row, column)
            raise InputError(f"{place}: the column has no heading; type its algorithm's name")
        if suffixed and (parts := _SUFFIXED.fullmatch(name)) and is_statistic(parts[2]):
            name, below = parts[1], parts[2]
        statistics = found.setdefault("".join(name.casefold().split()), {})
        if (statistic := heading_key(below) or "mean") in statistics:
            raise layout.repeated(statistics[statistic][0], column)
        statistics[statistic] = (column, label_of(name, sheet))
    names = dict(
        next(statistics[centre] for centre in CENTRES if centre in statistics)
        for statistics in found.values()
        if not statistics.keys().isdisjoint(CENTRES)
    )
    if not names:
        raise InputError(f"{sheet.name}, row {layout.header_row + 1}: no column holds results")
    return names


def _has_suffixes(headings: list[str]) -> bool:
    """Whether headings run like "DE mean", "DE std". "DE-best" alone is an algorithm."""
    suffixes = {heading_key(parts[2]) for parts in map(_SUFFIXED.fullmatch, headings) if parts}
    return not suffixes.isdisjoint({"std", "sd", "stdev", "stddev"})


def _is_prose(texts: set[str]) -> bool:
    if UNCALCULATED in texts or any(map(numbers.is_failure, texts)):
        return False
    words = [text for text in texts if not numbers.is_missing(text)]
    return bool(words) and not any(re.search(r"\d|^#|^[+-]?inf|∞", text, re.I) for text in words)


def _dimensions(
    columns: Columns, roles: dict[str, int], labels: dict[int, str]
) -> dict[int, int | None]:
    if "dimension" not in roles:
        return dict.fromkeys(columns.rows)
    given = columns.whole_numbers(roles["dimension"], "dimension", 1, MAX_RUN)
    latest: dict[str, int | None] = {}
    found = {}
    for row, dimension in zip(columns.rows, given, strict=True):
        found[row] = latest[labels[row]] = dimension or latest.get(labels[row])
    return found


def _central_rows(
    columns: Columns, column: int, labels: dict[int, str], dimensions: dict[int, int | None]
) -> Columns:
    """Of rows such as Mean, Std and Best, those of the most central statistic."""
    keys = [heading_key(text) for text in columns.texts(column)]
    centre = next((centre for centre in CENTRES if centre in keys), None)
    kept = [row for row, key in zip(columns.rows, keys, strict=True) if key == centre]
    covered = {(labels[row], dimensions[row]) for row in kept}
    for index, row in enumerate(columns.rows):
        if (labels[row], dimensions[row]) not in covered:
            message = f"{labels[row]} has no row for the {centre or 'mean'}; add one"
            raise columns.error(index, column, message)
    return replace(columns, rows=kept)


def _failures(
    columns: Columns, places: list[int], values: Floats, problems: list[tuple[str, int | None]]
) -> NDArray[np.bool_]:
    """Which cells say "failed". An empty cell passes only among other runs that have figures."""
    failed = np.zeros(values.shape, dtype=bool)
    gaps = np.argwhere(np.isnan(values)).tolist()
    if gaps:
        filled = {
            (problems[index], which) for index, which in np.argwhere(~np.isnan(values)).tolist()
        }
        for index, which in gaps:
            text = columns.sheet.cell(columns.rows[index], places[which])
            failed[index, which] = numbers.is_failure(text)
            if not failed[index, which] and (text or (problems[index], which) not in filled):
                raise columns.error(index, places[which], numbers.complaint(text))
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


def _is_turned(layout: Layout, label: int, row_labels: list[str]) -> bool:
    """Whether the rows are algorithms. "Algorithm" in the corner may also head the header."""
    says_so = layout.columns_by_role(("algorithm",)).get("algorithm") == label
    return says_so and not any(map(is_numbered_problem, set(row_labels)))
