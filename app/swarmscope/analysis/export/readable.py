"""The tables as the report and the LaTeX files show them, to be read rather than computed with."""

from dataclasses import replace

from swarmscope.analysis.export.protocol import protocol_tables
from swarmscope.analysis.export.writers import Checkpoint, carry_on
from swarmscope.analysis.report import report_tables
from swarmscope.study.results import Results
from swarmscope.study.table import Table

DEFAULT_TITLE = "Comparison of optimizers"


def readable_tables(
    results: Results, reference: int | None = None, checkpoint: Checkpoint = carry_on
) -> list[Table]:
    return result_tables(results, reference, checkpoint) + protocol_tables(results)


def result_tables(
    results: Results, reference: int | None = None, checkpoint: Checkpoint = carry_on
) -> list[Table]:
    """All but the list of runs, with words for headers."""
    tables = report_tables(results, reference, checkpoint, leave_out=("runs",))
    return [
        replace(table, header=[_in_words(n, results) for n in table.headings]) for table in tables
    ]


def is_numeric(table: Table, column: int) -> bool:
    """Words such as "failed" may stand in for a number, except in a list of settings."""
    return table.key != "protocol" and any(isinstance(r[column], int | float) for r in table.rows)


def _in_words(name: str, results: Results) -> str:
    is_label = any(label in name for label in results.algorithms if "_" in label)
    return name if is_label else name.replace("_", " ")
