"""Do the papers reproduce? Each published figure, run again and judged beside two controls."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from swarmscope.analysis.estimates import (
    TIMES_BEST,
    Measurement,
    mean_cost,
    measure,
    solved,
    times_best,
)
from swarmscope.analysis.verdict import DIFFERS, Yardstick, passes, uses_t_test, verdict
from swarmscope.batch.identities import problem_facts
from swarmscope.batch.reproduction_runs import Cells, Experiment, Request
from swarmscope.study.papers import Paper, PrintedFigure

LACKING, NO_DATA, NOT_RUN = "we lack the rival", "its data is not installed", "not run"
UNKNOWN = "unknown"
FEW_RUNS = "fewer runs than the paper's: the mean passes, and ours lies within its range"


class Row(NamedTuple):
    """A published figure beside ours and the controls', or with the reason why it has none."""

    paper: str
    table: str
    preset: str
    algorithm: str
    rival: bool
    problem: str
    dimension: int | None
    statistic: str
    fitted: bool
    published: float
    published_deviation: float | None
    published_runs: int | None
    ours: float | None = None
    deviation: float | None = None
    runs: int | None = None  # 0 if none was feasible, or none reached the target
    test: str | None = None  # "welch", "student" or "margin"
    verdict: str | None = None
    cause: str | None = None  # of a difference
    centre: float | None = None
    centre_passes: bool | None = None
    random_search: float | None = None
    random_search_passes: bool | None = None
    random_search_runs: int | None = None
    moved: float | None = None  # ours with the optimum moved
    moved_passes: bool | None = None
    reason: str | None = None  # for having no verdict


def reproduce(paper: Paper, figures: Sequence[PrintedFigure], request: Request) -> Iterator[Row]:
    """Makes the runs that the request's folder lacks."""
    for preset_id in dict.fromkeys(figure.preset for figure in figures):
        chosen = [figure for figure in figures if figure.preset == preset_id]
        experiment = Experiment(paper, preset_id, request)
        experiment.run(chosen)
        judge = _Judge(paper, experiment, has_stand_in=request.stand_in is not None)
        yield from map(judge.row, chosen)


class _Judge:
    """Applies the rule to the runs of an experiment."""

    def __init__(self, paper: Paper, experiment: Experiment, has_stand_in: bool) -> None:
        self._paper, self._experiment, self._has_stand_in = paper, experiment, has_stand_in
        problems = {place: experiment.problems[place] for place in experiment.centre}
        self._facts = {place: problem_facts(each) for place, each in problems.items()}
        self._yardsticks = {
            place: Yardstick.of(each.choice.build()) for place, each in problems.items()
        }
        self._printed = {_cell(each, each.statistic): each for each in experiment.figures}

    def row(self, figure: PrintedFigure) -> Row:
        experiment, row = self._experiment, self._unjudged(figure)
        if figure.algorithm not in experiment.algorithms:
            return row._replace(reason=LACKING)
        ours = self._measure(figure, experiment.cells.get(figure.algorithm, {}))
        if ours is None:
            return row._replace(reason=NO_DATA if experiment.lacks_data(figure) else NOT_RUN)
        centre = self._measure(figure, experiment.centre)
        random = self._measure(figure, experiment.random)
        assert centre is not None
        assert random is not None
        yardstick = self._yardstick(figure)
        ours_passes, centre_passes, random_passes = (
            passes(figure, each, yardstick) for each in (ours, centre, random)
        )
        outcome = verdict(ours_passes, centre_passes or random_passes)
        moved = self._measure(figure, experiment.moved.get(figure.algorithm, {}))
        if moved and figure.statistic != TIMES_BEST:  # their optima stay where they are
            row = row._replace(moved=moved.value, moved_passes=passes(figure, moved, yardstick))
        t_test = "welch" if ours.runs > 1 else "student"
        return row._replace(
            ours=ours.value,
            deviation=None if math.isnan(ours.deviation) else ours.deviation,
            runs=ours.runs,
            test=t_test if uses_t_test(figure, ours) else "margin",
            verdict=outcome,
            cause=self._cause(figure, ours) if outcome == DIFFERS else None,
            centre=centre.value,
            centre_passes=centre_passes,
            random_search=random.value,
            random_search_passes=random_passes,
            random_search_runs=len(experiment.random[experiment.places(figure)[0]]),
        )

    def _cause(self, figure: PrintedFigure, ours: Measurement) -> str:
        if self._has_stand_in:
            return UNKNOWN
        return figure.cause or (FEW_RUNS if self._is_down_to_few_runs(figure, ours) else UNKNOWN)

    def _is_down_to_few_runs(self, figure: PrintedFigure, ours: Measurement) -> bool:
        """Fewer runs have milder extremes, but the same mean."""
        best, mean, worst = (
            self._printed.get(_cell(figure, each)) for each in ("best", "mean", "worst")
        )
        if not (best and mean and worst and 0 < ours.runs < (figure.runs or 0)):
            return False
        low, high = sorted(float(each.value) for each in (best, worst))
        our_mean = self._measure(mean, self._experiment.cells[figure.algorithm])
        assert our_mean is not None
        return low <= ours.value <= high and passes(mean, our_mean, self._yardstick(mean))

    def _unjudged(self, figure: PrintedFigure) -> Row:
        return Row(
            self._paper.id,
            figure.table,
            figure.preset,
            figure.algorithm,
            figure.algorithm not in self._experiment.own,
            figure.problem,
            figure.dimension,
            figure.statistic,
            figure.fitted,
            float(figure.value),
            float(figure.deviation) if figure.deviation else None,
            figure.runs,
        )

    def _yardstick(self, figure: PrintedFigure) -> Yardstick:
        places = self._experiment.places(figure)
        if figure.statistic == "evaluations_to_target":
            return Yardstick()
        return self._yardsticks[places[0]] if figure.problem else Yardstick(extent=len(places))

    def _measure(self, figure: PrintedFigure, cells: Cells) -> Measurement | None:
        places = self._experiment.places(figure)
        if not all(place in cells for place in places):
            return None
        first = cells[places[0]]
        if figure.problem:
            return measure(first, figure.statistic, self._facts[places[0]].maximize)
        if figure.statistic == "solved":
            count = solved([cells[place] for place in places], self._experiment.success_error)
            return Measurement(count, math.nan, len(first))
        others = [name for name in self._experiment.algorithms if name != figure.algorithm]
        field = [cells, *(self._experiment.cells.get(name, {}) for name in others)]
        if not all(place in each for each in field for place in places):
            return None
        own, *rivals = ([mean_cost(each[at], self._facts[at]) for at in places] for each in field)
        return Measurement(times_best(own, rivals), math.nan, len(first))


def _cell(figure: PrintedFigure, statistic: str) -> tuple[object, ...]:
    return figure.table, figure.algorithm, figure.problem, figure.dimension, statistic
