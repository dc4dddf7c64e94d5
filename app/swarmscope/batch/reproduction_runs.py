"""The runs behind a preset's published figures: the paper's algorithms, its rivals and controls."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from swarmscope.analysis.estimates import TIMES_BEST
from swarmscope.batch.identities import problem_facts
from swarmscope.core.checks import InputError
from swarmscope.core.evaluator import Evaluator
from swarmscope.core.stopping import Stopping
from swarmscope.core.swarm import VALUE, VIOLATION
from swarmscope.study.algorithm_entries import read_algorithm_entries
from swarmscope.study.papers import Paper, PrintedFigure, preset_figures
from swarmscope.study.plan import DEFAULT_SUCCESS_ERROR, AlgorithmEntry, ProblemEntry
from swarmscope.study.presets import preset_table, reproduced_runs
from swarmscope.study.problem_entries import read_problem_entries
from swarmscope.study.published import problems_of
from swarmscope.study.results import RUN, Runs
from swarmscope.study.store import open_results

SHIFT = 1
LEAST_RANDOM_RUNS = 3
RANDOM_COORDINATES = 50_000_000  # that random search may draw for a problem, over all its runs
_RANDOM_SEARCH = AlgorithmEntry("random search", "random", {"population": 250})
_PROTOCOL = ("title", "seed", "success_error", "constraint_handling", "penalty")

Cells: TypeAlias = dict[int, Runs]  # one algorithm's runs, by the problem's place in the preset


@dataclass(frozen=True)
class Request:
    """Where and how a reproduction is run."""

    folder: Path
    run_study: Callable[[dict[str, Any], Path], None]
    runs: int | None = None  # in place of each preset's number
    stand_in: AlgorithmEntry | None = None
    named_presets: Sequence[str] = ()  # `runs` holds for these even if they ask for none
    full: bool = False


class Experiment:
    """A preset, and its runs for some of its published figures."""

    def __init__(self, paper: Paper, preset_id: str, request: Request) -> None:
        self._paper, self._preset_id, self._request = paper, preset_id, request
        self._table = preset_table(preset_id)
        self.algorithms = {
            entry.label: entry for entry in read_algorithm_entries(self._table["algorithms"])
        }
        self.own = [name for name, each in self.algorithms.items() if each.id in paper.algorithms]
        self.problems = read_problem_entries(self._table["problems"], self._table)
        self.success_error: float = self._table.get("success_error", DEFAULT_SUCCESS_ERROR)
        self.figures = preset_figures(preset_id)
        self.cells: dict[str, Cells] = {}
        self.moved: dict[str, Cells] = {}
        self.centre: Cells = {}
        self.random: Cells = {}

    def places(self, figure: PrintedFigure) -> list[int]:
        if not (places := problems_of(figure, self.problems)):
            raise InputError(
                f"{figure.table}: {figure.preset} has no {figure.problem!r} in {figure.dimension}-D"
            )
        return places

    def lacks_data(self, figure: PrintedFigure) -> bool:
        problems = (self.problems[place] for place in self.places(figure))
        return any(problem.choice.definition().unavailable() for problem in problems)

    def run(self, figures: Iterable[PrintedFigure]) -> None:
        request = self._request
        runs, rival_runs = reproduced_runs(self._preset_id, request.full)
        if request.runs and (runs or self._preset_id in request.named_presets):
            runs, rival_runs = request.runs, min(rival_runs, request.runs)
        wanted = [f for f in figures if f.algorithm in self.algorithms and not self.lacks_data(f)]
        if not runs or not wanted:
            return
        own, problems = self._part([each for each in wanted if each.algorithm in self.own])
        if request.stand_in:
            cells = self._run("stand-in", [request.stand_in], problems, runs)
            self.cells = {entry.label: found for entry in own for found in cells.values()}
        else:
            self.cells = self._run("own", own, problems, runs)
            rivals, theirs = self._part(self._of_rivals(wanted))
            self.cells |= self._run("rivals", rivals, theirs, rival_runs)
            if self._preset_id == self._paper.id:
                moved = {place: _moved(problem) for place, problem in problems.items()}
                self.moved = self._run("moved", own, moved, runs)
        self._run_controls(runs)

    def _of_rivals(self, figures: Sequence[PrintedFigure]) -> list[PrintedFigure]:
        """To count how often one is best, all the others have to run too."""
        counts = [each for each in figures if each.statistic == TIMES_BEST]
        implied = [each._replace(algorithm=name) for each in counts for name in self.algorithms]
        return [each for each in (*figures, *implied) if each.algorithm not in self.own]

    def _part(
        self, figures: Sequence[PrintedFigure]
    ) -> tuple[list[AlgorithmEntry], dict[int, ProblemEntry]]:
        labels = dict.fromkeys(figure.algorithm for figure in figures)
        places = sorted({place for figure in figures for place in self.places(figure)})
        problems = {place: self._ended_early(self.problems[place]) for place in places}
        return [self.algorithms[label] for label in labels], problems

    def _ended_early(self, problem: ProblemEntry) -> ProblemEntry:
        """Where only the evaluations until success are published, a run may stop on succeeding."""
        statistics = {each.statistic for each in self.figures if problems_of(each, [problem])}
        if statistics != {"evaluations_to_target"}:
            return problem
        facts = problem_facts(problem)
        assert facts.optimum is not None
        target = facts.optimum + (-self.success_error if facts.maximize else self.success_error)
        return replace(problem, stopping=replace(problem.stopping, target=target))

    def _run_controls(self, runs: int) -> None:
        problems, coordinates = {}, 1
        for place in sorted({place for cells in self.cells.values() for place in cells}):
            problem = self.problems[place]
            budget = problem.stopping.budget or self._evaluations_used(place)
            label = f"{problem.label}, {budget} evaluations"
            problems[place] = ProblemEntry(label, problem.choice, Stopping(budget))
            coordinates = max(coordinates, budget * problem.dimension)
            self.centre[place] = _centre_runs(problem, runs, self.success_error)
        runs = min(runs, max(LEAST_RANDOM_RUNS, RANDOM_COORDINATES // coordinates))
        found = self._run("random", [_RANDOM_SEARCH], problems, runs)
        self.random = found.get(_RANDOM_SEARCH.label, {})

    def _evaluations_used(self, place: int) -> int:
        """The most that a first run took, of the paper's own algorithms if they have one."""
        used = {
            label: int(cells[place]["evaluations"][0])
            for label, cells in self.cells.items()
            if place in cells
        }
        return max([used[label] for label in self.own if label in used] or used.values())

    def _run(
        self,
        name: str,
        algorithms: Sequence[AlgorithmEntry],
        problems: dict[int, ProblemEntry],
        runs: int,
    ) -> dict[str, Cells]:
        if not (algorithms and problems and runs):
            return {}
        table = {key: self._table[key] for key in _PROTOCOL if key in self._table} | {
            "algorithms": [{"id": a.id, "label": a.label, **a.parameters} for a in algorithms],
            "problems": list(map(_problem_table, problems.values())),
            "runs": runs,
        }
        folder = self._request.folder / self._paper.id / self._preset_id / name
        self._request.run_study(table, folder)
        results = open_results(folder)
        if results.failures:
            reason = next(iter(results.failures.values()))
            raise InputError(f"a run of {self._preset_id} failed: {reason}")
        return {
            label: {place: results.cell(row, column) for column, place in enumerate(problems)}
            for row, label in enumerate(results.algorithms)
        }


def _moved(problem: ProblemEntry) -> ProblemEntry:
    choice = problem.choice
    return (
        replace(problem, choice=replace(choice, shift=SHIFT))
        if choice.definition().movable
        else problem
    )


def _problem_table(problem: ProblemEntry) -> dict[str, Any]:
    limits = {key: limit for key, limit in asdict(problem.stopping).items() if limit is not None}
    return problem.choice.to_table() | limits | {"label": problem.label}


def _centre_runs(entry: ProblemEntry, count: int, success_error: float) -> Runs:
    """Each answers with the centre of the box. They differ only if the function is noisy."""
    problem = entry.choice.build()
    evaluate = Evaluator(problem, Stopping(), np.random.default_rng(0))
    with np.errstate(all="ignore"):
        outcomes = evaluate(np.tile(problem.bounds.mean(axis=1), (count, 1))).outcomes
    runs = np.zeros(count, RUN)
    runs["best"], runs["feasible"] = outcomes[VALUE], outcomes[VIOLATION] == 0
    runs["error"] = [problem.error(value) for value in outcomes[VALUE]]
    runs["evaluations"] = 1
    succeeded = runs["feasible"] & (runs["error"] <= success_error)
    runs["evaluations_to_target"] = np.where(succeeded, 1, np.nan)
    return runs
