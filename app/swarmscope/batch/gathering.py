"""Runs of one problem side by side, so that their small requests share a call of the objective.

A call costs about as much for one point as for thirty. The catalogue's functions give a point the
same value to the bit in a batch of any size, so each run goes exactly as it would alone.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial

import numpy as np
from greenlet import getcurrent, greenlet

from swarmscope.algorithms import is_built_in
from swarmscope.batch.work import Job, Outcome, PauseClock, built_problem, failed, finish
from swarmscope.core.arrays import Floats
from swarmscope.core.evaluator import Measures
from swarmscope.core.problem import Problem
from swarmscope.problems import problem_ids
from swarmscope.user_code.failure import describe_failure

RUNS_AT_A_TIME = 8  # of each algorithm; more would be faster, but leave a stopped study less even
MOST_RUNS = 256  # side by side
_MOST_COORDINATES = 2000  # in a request that waits for others; a larger one gains too little
_MOST_VARIABLES = 100  # likewise


def can_gather(job: Job) -> bool:
    """Users' code may keep state, hang or crash, and a time limit must end one run alone."""
    problem = job.scene.problem
    return (
        job.time_limit == math.inf
        and is_built_in(job.scene.algorithm)
        and problem.id in _catalogue()
        and (problem.dimension or 0) <= _MOST_VARIABLES
    )


@cache
def _catalogue() -> frozenset[str]:
    return frozenset(problem_ids())


def perform_together(jobs: Sequence[Job], clock: PauseClock) -> Iterator[Outcome]:
    """The outcomes of jobs that share a problem, each as its run ends."""
    problem = built_problem(jobs[0].scene)
    # The processor runs the same code much faster several times in a row.
    in_turn = sorted(jobs, key=lambda job: job.key[1])
    runs = [_SharingRun(job, problem, clock) for job in in_turn]
    answers: Sequence[Measures | None] = [None] * len(runs)
    seconds_each = 0.0  # what a point cost in the last shared call
    while True:
        waiting, turn_began = [], clock.now()
        for run, answer in zip(runs, answers, strict=True):
            run.seconds += seconds_each * len(run.request)
            outcome = run.resume(answer)
            turn_ended = clock.now()
            run.seconds += turn_ended - turn_began
            if outcome is None:
                waiting.append(run)
                turn_began = turn_ended
            else:
                yield outcome if outcome.seconds is None else outcome._replace(seconds=run.seconds)
                turn_began = clock.now()
        if not (runs := waiting):
            return
        requests = [run.request for run in runs]
        answers = _measured_together(problem, requests)
        seconds_each = (clock.now() - turn_began) / sum(map(len, requests))


class _SharingRun:
    """A run that stands still at each small request, until `resume` gives it the answer."""

    def __init__(self, job: Job, problem: Problem, clock: PauseClock) -> None:
        self.request: Floats = np.empty((0, problem.dimension))
        self.seconds = 0.0  # its own turns, and its share of the calls
        self._problem, self._clock = problem, clock
        self._suspend: Callable[[None], Measures | None] = getcurrent().switch
        self.resume: Callable[[Measures | None], Outcome | None] = greenlet(
            partial(self._perform, job)
        ).switch

    def _perform(self, job: Job, _: None) -> Outcome:
        try:
            run = job.scene.start(self._problem)
        except Exception as error:
            return failed(job, describe_failure(error))
        run.evaluator.checkpoint = self._clock.wait_if_paused
        run.evaluator.measure_at_once = self._measure
        return finish(job, run, self._clock.now)

    def _measure(self, designs: Floats) -> Measures:
        if designs.size <= _MOST_COORDINATES:
            self.request = designs
            if answer := self._suspend(None):
                return answer
        return self._problem.measure_at_once(designs)


def _measured_together(problem: Problem, requests: list[Floats]) -> Sequence[Measures | None]:
    try:
        with np.errstate(all="ignore"):
            values, g = problem.measure_at_once(np.concatenate(requests))
    except Exception:  # each run then makes its own call, and only those at fault fail
        return [None] * len(requests)
    answers: list[Measures] = []
    start = 0
    for request in requests:
        rows = slice(start, start := start + len(request))
        answers.append((values[rows], None if g is None else g[rows]))
    return answers
