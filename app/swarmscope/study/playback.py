"""A scene played a little at a time, for someone who is watching."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from swarmscope.core.arrays import Floats
from swarmscope.core.design import Design, describe_design
from swarmscope.core.failure import describe_failure
from swarmscope.core.frame import Frame
from swarmscope.core.history import Curves, History
from swarmscope.core.problem import Problem
from swarmscope.core.result import Result
from swarmscope.core.story import Phase
from swarmscope.study.scene import Scene


@dataclass(frozen=True, eq=False)
class Progress:
    """How far a playback has come. It shares nothing that changes, so it may cross threads."""

    scene: Scene
    problem: Problem
    frame: Frame
    phases: tuple[Phase, ...]  # of the iteration under way
    curves: Curves
    result: Result
    design: Design | None  # the best point in detail
    planned_evaluations: int
    planned_iterations: int
    seconds: float  # spent computing, not waiting or drawing
    over: bool
    failure: str | None = None


class Playback:
    """`checkpoint` is called often and may raise a BaseException to abandon the run."""

    def __init__(self, scene: Scene, checkpoint: Callable[[], None] = lambda: None) -> None:
        self._scene = scene
        self._run = scene.start()
        self._run.evaluator.checkpoint = self._checkpoint = checkpoint
        self._history = History()
        self._seconds = 0.0
        self._described: Floats | None = None
        self._design: Design | None = None
        self._over = False
        self._failure: str | None = None

    def play(self, phases: float = math.inf, seconds: float = math.inf) -> Progress:
        """Play at least one phase, and on until `phases` are played or `seconds` have passed."""
        deadline = time.perf_counter() + seconds
        self._advance()
        while not self._over and (phases := phases - 1) >= 1 and time.perf_counter() < deadline:
            self._advance()
        return self._progress()

    def finish_iteration(self) -> Progress:
        """Play to the end of the iteration under way, or through the next one."""
        self._advance()
        iteration = self._run.optimizer.iteration
        while not (self._over or self._run.between_iterations):
            self._advance()
            if self._run.optimizer.iteration != iteration:
                break  # the algorithm skipped a phase that it declares
        return self._progress()

    def _advance(self) -> None:
        self._checkpoint()
        run, started = self._run, time.perf_counter()
        try:
            played = run.advance()
        except Exception as error:
            if not hasattr(run.optimizer, "swarm"):
                raise  # there is nothing to show yet
            played, self._failure = False, describe_failure(error)
        self._seconds += time.perf_counter() - started
        if played:
            self._history.observe(run)
        self._over = not played or run.over

    def _best_design(self) -> Design | None:
        """Worked out only when the best point changes, as it calls the constraints."""
        best = self._run.evaluator.best_position
        if best is not self._described and self._failure is None:
            self._described, self._design = best, describe_design(self._run.problem, best)
        return self._design

    def _progress(self) -> Progress:
        run = self._run
        return Progress(
            scene=self._scene,
            problem=run.problem,
            frame=run.frame(),
            phases=run.optimizer.current_phases,
            curves=self._history.curves(run),
            result=run.result(),
            design=self._best_design(),
            planned_evaluations=run.optimizer.planned_evaluations,
            planned_iterations=run.optimizer.planned_iterations,
            seconds=self._seconds,
            over=self._over,
            failure=self._failure,
        )
