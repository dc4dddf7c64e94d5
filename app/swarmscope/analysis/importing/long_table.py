"""The figures of a long table, in which a row is one result."""

import re

import numpy as np

from swarmscope.analysis.importing.columns import Columns, is_no, label_of
from swarmscope.analysis.importing.headings import heading_key
from swarmscope.analysis.importing.numbers import complaint, is_failure, is_missing
from swarmscope.analysis.importing.records import Records, blank_runs
from swarmscope.analysis.importing.rows import Rows
from swarmscope.study.results import Runs

_MEASURES = ("best", "error", "violation", "seconds")
_COUNTS = ("evaluations", "evaluations_to_target")


def long_records(rows: Rows, errors_only: bool) -> Records:
    columns, roles = rows.columns, dict(rows.roles.named)
    outcome = next(iter(rows.roles.values))
    roles["error" if errors_only else "best"] = outcome

    def flags(role: str) -> list[bool] | None:
        return columns.flags(roles[role], default=False) if role in roles else None

    runs = blank_runs(len(columns.rows))
    for role in (*_MEASURES, *_COUNTS):
        if role in roles:
            runs[role] = columns.figures(roles[role], counts=role in _COUNTS)
    if "seconds" in roles:
        runs["seconds"] *= _seconds_per_unit(rows.layout.header[roles["seconds"]])
    if "seed" in roles:
        seeds = columns.whole_numbers(roles["seed"], "seed", -(2**128), 2**128)
        runs["seed"] = [seed if seed is not None and 0 <= seed < 2**63 else -1 for seed in seeds]
    _settle_outcomes(runs, columns, roles, outcome)
    return Records(
        columns.sheet,
        columns.rows,
        rows.keys["algorithm"],
        rows.keys["problem"],
        rows.keys["dimension"],
        rows.keys["run"],
        runs,
        errors_only,
        maximize=flags("maximize"),
        constrained=flags("constrained"),
        optima=columns.figures(roles["optimum"]) if "optimum" in roles else None,
        reasons=_reasons(columns, roles),
    )


def _settle_outcomes(runs: Runs, columns: Columns, roles: dict[str, int], outcome: int) -> None:
    """Which runs failed or were infeasible. Every other one needs a figure."""
    texts = columns.texts(outcome)
    runs["failed"] = [is_failure(text) for text in texts]
    if "failed" in roles:
        runs["failed"] |= columns.flags(roles["failed"], default=False)
    if "failure" in roles:
        runs["failed"] |= [bool(reason) for reason in _reasons(columns, roles)]
    if "status" in roles:
        runs["failed"] |= [is_failure(text) for text in columns.texts(roles["status"])]
    if "feasible" in roles:
        runs["feasible"] = columns.flags(roles["feasible"], default=True)
    else:
        runs["feasible"] = ~(runs["violation"] > 0)
    if "violation" not in roles:
        runs["violation"][~runs["feasible"]] = np.nan
    lacking = np.isnan(runs["best" if "best" in roles else "error"])
    for index in np.flatnonzero(lacking & runs["feasible"] & ~runs["failed"]).tolist():
        raise columns.error(index, outcome, complaint(texts[index]))


def _reasons(columns: Columns, roles: dict[str, int]) -> list[str]:
    texts = columns.texts(roles["failure"]) if "failure" in roles else []
    return [
        "" if is_missing(text) or is_no(text) else label_of(text, columns.sheet) for text in texts
    ]


def _seconds_per_unit(heading: str) -> float:
    unit = re.search(r"(ms|min|minutes|h|hours)$", heading_key(heading))
    return {"ms": 1e-3, "mi": 60.0, "h": 3600.0, "ho": 3600.0}[unit[1][:2]] if unit else 1.0
