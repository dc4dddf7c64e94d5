"""Running a study into a folder, so that it can be stopped at any moment and resumed."""

import threading
import time
from collections.abc import Callable, Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NamedTuple

from swarmscope.core.checks import InputError, whole_number
from swarmscope.study.running.cluster import Cluster
from swarmscope.study.running.entries import case_entry, contender_entry, problem_facts
from swarmscope.study.running.folder import (
    FolderBusyError,
    StudyConflictError,
    claimed,
    write_study,
    write_tables,
)
from swarmscope.study.running.ledger import Ledger, open_ledger
from swarmscope.study.running.pool import MAX_WORKERS, Pool, default_workers
from swarmscope.study.running.sources import Source, study_sources
from swarmscope.study.running.work import Outcome, Workers
from swarmscope.study.store import STORE_NAME
from swarmscope.study.study_file import study_from_table

__all__ = ["Batch", "BatchProgress", "FolderBusyError", "StudyConflictError", "default_workers"]

_POLL_SECONDS = 0.05
_COMMIT_SECONDS = 0.1  # runs that end within this time share a commit; a cancel waits as long


class BatchProgress(NamedTuple):
    done: int  # runs in the store, including failed ones and those from before
    total: int
    failed: int
    seconds_left: float | None


class Batch:
    """`pause`, `resume` and `cancel` may be called from any thread, also before `run`."""

    def __init__(
        self,
        table: dict[str, Any],
        folder: Path,
        workers: int | None = None,
        scheduler: str | None = None,
    ) -> None:
        self._table = table
        self._folder = Path(folder).absolute()
        self._workers = (
            None if workers is None else whole_number("workers", workers, 1, MAX_WORKERS)
        )
        self._scheduler = scheduler
        self._paused = threading.Event()
        self._cancelled = threading.Event()

    def pause(self) -> None:
        self._paused.set()

    def resume(self) -> None:
        self._paused.clear()

    def cancel(self) -> None:
        self._cancelled.set()

    def run(self, on_progress: Callable[[BatchProgress], None] | None = None) -> None:
        """Returns when the study is finished or cancelled, and leaves no worker behind.

        `on_progress` is called on this thread: once the folder can be read, and after each commit.
        """
        study = study_from_table(self._table)
        sources = study_sources(study)
        facts = [problem_facts(case) for case in study.cases]
        algorithms = [contender_entry(contender, sources) for contender in study.contenders]
        problems = [
            case_entry(case, known.dimension or 0, study, sources)
            for case, known in zip(study.cases, facts, strict=True)
        ]
        folder = self._folder
        with (
            closing(self._connect(sources)) as workers,
            claimed(folder, self._table),
            open_ledger(folder / STORE_NAME, study) as ledger,
        ):
            ledger.check(algorithms + problems)
            ledger.adopt(algorithms, problems, facts)
            write_study(folder, self._table)
            try:
                with closing(workers):  # before the tables, which may take a while
                    self._work(workers, ledger, sources, _Reporter(ledger, study.size, on_progress))
            except BaseException:  # Ctrl+C too
                with suppress(InputError):  # the first trouble is the one to report
                    write_tables(folder)
                raise
            write_tables(folder)

    def _connect(self, sources: Mapping[str, Source]) -> Workers:
        if not self._scheduler:
            return Pool(self._workers or default_workers())
        return Cluster(self._scheduler, sources, self._workers)

    def _work(
        self, workers: Workers, ledger: Ledger, sources: Mapping[str, Source], reporter: "_Reporter"
    ) -> None:
        reporter.report()
        workers.feed(ledger.missing_jobs())
        while not workers.finished and not self._cancelled.is_set():
            outcomes: list[Outcome] = []
            started, paused = time.monotonic(), self._paused.is_set()
            workers.set_paused(paused)
            while not workers.finished and time.monotonic() - started < _COMMIT_SECONDS:
                outcomes += workers.collect(_POLL_SECONDS)
            if not paused:
                reporter.seconds_worked += time.monotonic() - started
            if outcomes:
                _check_unchanged(sources)
                ledger.commit(outcomes, workers.versions)
                reporter.report()


class _Reporter:
    def __init__(
        self, ledger: Ledger, total: int, on_progress: Callable[[BatchProgress], None] | None
    ) -> None:
        self._ledger = ledger
        self._total = total
        self._on_progress = on_progress
        self._done_before = ledger.done
        self.seconds_worked = 0.0

    def report(self) -> None:
        if self._on_progress is None:
            return
        done = self._ledger.done
        new = done - self._done_before
        left = self.seconds_worked / new * (self._total - done) if new else None
        self._on_progress(BatchProgress(done, self._total, self._ledger.failed, left))


def _check_unchanged(sources: Mapping[str, Source]) -> None:
    """Workers read a file anew once it changes, and their runs must not mix with the others."""
    for source in sources.values():
        if name := source.changed_file():
            raise StudyConflictError(
                f"{name} changed while the study was running. "
                "Undo the change to resume, or choose another folder"
            )
