"""The `published` key of a study file: a paper's figures, and the protocol they belong to."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from swarmscope.core.checks import InputError, known_name, real_number, whole_number
from swarmscope.files.toml_text import check_keys, listed, place, text_value
from swarmscope.study.algorithm_entries import read_algorithm_entries
from swarmscope.study.papers import PrintedFigure, preset_figures
from swarmscope.study.plan import ProblemEntry, Published, Study
from swarmscope.study.presets import preset_table
from swarmscope.study.problem_entries import read_problem_entries

_STATISTICS = ("mean", "median", "best", "worst", "evaluations_to_target")
_PROTOCOL = ("dimension", "budget", "iterations")
_KEYS = ("statistic", *_PROTOCOL, "success_error", "algorithms", "figures")


def read_published(tables: list[Any], study: Study) -> tuple[Published, ...]:
    """The figures of the cells that the study has, and runs as the paper did."""
    labels = {entry.label for entry in study.algorithms}
    figures: list[Published] = []
    for number, table in enumerate(tables, 1):
        with place(f"published, table {number}"):
            if isinstance(table, str):
                figures += _of_preset(table, study)
            else:
                figures += (each for each in _figures(table, study) if each.algorithm in labels)
    return tuple(dict.fromkeys(figures))


def problems_of(figure: PrintedFigure | Published, problems: Iterable[ProblemEntry]) -> list[int]:
    """The places of the problems that a figure is about."""
    named = [each for each in enumerate(problems) if figure.problem in ("", each[1].label)]
    if figure.problem and (exact := [i for i, each in named if each.dimension == figure.dimension]):
        return exact  # without a look at any definition, which may be a user's code
    return [index for index, problem in named if problem.belongs_to(figure.dimension)]


def _of_preset(preset_id: str, study: Study) -> Iterator[Published]:
    """Its paper's figures for the entries that the study has unchanged, and for rivals we lack."""
    preset = preset_table(preset_id)
    if preset.get("success_error", Study.success_error) != study.success_error:
        return
    algorithms = read_algorithm_entries(preset["algorithms"])
    left_out = {entry.label for entry in algorithms if entry not in study.algorithms}
    problems = read_problem_entries(preset["problems"], preset)
    is_kept = [problem in study.problems for problem in problems]
    for figure in preset_figures(preset_id):
        places = problems_of(figure, problems)
        if places and all(is_kept[each] for each in places) and figure.algorithm not in left_out:
            yield Published(
                figure.algorithm,
                figure.problem,
                problems[places[0]].dimension if figure.problem else figure.dimension,
                figure.statistic,
                float(figure.value),
                float(figure.deviation) if figure.deviation else None,
            )


def _figures(table: Any, study: Study) -> Iterator[Published]:
    if not isinstance(table, Mapping):
        raise InputError(f"give a table with algorithms and figures, not {table!r}")
    check_keys(table, _KEYS)
    if "algorithms" not in table or not isinstance(table.get("figures"), Mapping):
        raise InputError("it needs algorithms, and a table of figures with a row per problem")
    statistic = known_name("statistic", table.get("statistic", "mean"), _STATISTICS)
    protocol = {key: whole_number(key, table[key], 1) for key in _PROTOCOL if key in table}
    algorithms = [text_value("each of algorithms", name) for name in listed(table["algorithms"])]
    rows = {label: _row(label, row, algorithms) for label, row in table["figures"].items()}
    success_error = real_number("success_error", table.get("success_error", study.success_error))
    if success_error != study.success_error:
        return
    for problem in study.problems:
        if problem.label in rows and _follows(problem, protocol):
            for algorithm, value in rows[problem.label].items():
                yield Published(algorithm, problem.label, problem.dimension, statistic, value)


def _row(label: str, row: Any, algorithms: list[str]) -> dict[str, float]:
    if len(listed(row)) != len(algorithms):
        raise InputError(f"{label!r} needs {len(algorithms)} figures, with nan for a gap")
    return {
        algorithm: real_number(f"each figure of {label!r}", value)
        for algorithm, value in zip(algorithms, listed(row), strict=True)
        if not (isinstance(value, float) and math.isnan(value))
    }


def _follows(problem: ProblemEntry, protocol: Mapping[str, int]) -> bool:
    is_fixed = len(problem.choice.definition().dimensions) == 1
    if not is_fixed and protocol.get("dimension", problem.dimension) != problem.dimension:
        return False
    length = (protocol.get("budget"), protocol.get("iterations"))
    return length in ((None, None), (problem.stopping.budget, problem.stopping.iterations))
