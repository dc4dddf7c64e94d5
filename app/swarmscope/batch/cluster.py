"""Sending runs to a Dask cluster, from the machine that keeps the store."""

import logging
import time
import uuid
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import partial
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

import swarmscope
from swarmscope.batch.cluster_task import Task, perform_task
from swarmscope.batch.pool import Pace
from swarmscope.batch.sources import Source
from swarmscope.batch.work import Job, Outcome, Wait, failed
from swarmscope.core.checks import InputError
from swarmscope.core.packages import how_to_install
from swarmscope.user_code.failure import describe_failure

_CONNECT_SECONDS = 4
_TASK_SECONDS = 0.5  # short runs travel together, for a task costs milliseconds
_OVERDUE_SECONDS = 3.0  # after which they are split, so that a slow one holds up no other
_TASKS_PER_THREAD = 2
_RECOUNT_SECONDS = 2.0  # workers may come and go


class Cluster:
    """Makes runs on Dask workers as `Pool` does here, at most `limit` tasks at a time."""

    def __init__(self, address: str, sources: Mapping[str, Source], limit: int | None) -> None:
        self._address = address
        self._client = _connected(address)
        self._sources = sources
        self._pause_event = f"swarmscope-pause-{uuid.uuid4().hex}"
        self._limit = limit
        self._jobs: Iterator[Job] = iter(())
        self._waiting: deque[Job] = deque()
        self._tasks: dict[Any, list[Job]] = {}  # by future
        self._singles = 0  # how many of the first waiting jobs travel alone
        self._started: dict[str, float] = {}  # by the future's key, as the workers report it
        self._worker_seen = time.monotonic()  # when there last was a worker
        self._client.subscribe_topic(self._pause_event, self._note_start)
        self._ended: SimpleQueue[Any] = SimpleQueue()
        self._pace = Pace()
        self._paused = False
        self._threads = 0
        self._recount_due = 0.0
        self.versions: list[dict[str, str]] = []

    def feed(self, jobs: Iterable[Job]) -> None:
        self._jobs = iter(jobs)
        self._waiting.extend(islice(self._jobs, 1))

    @property
    def finished(self) -> bool:
        return not self._waiting and not self._tasks

    def collect(self, timeout: float) -> list[Outcome]:
        if self._client.status != "running":
            raise self._lost()
        try:
            self._hand_out()
            self._split_overdue_tasks()
            future = self._ended.get(timeout=timeout)
            self._started.pop(future.key, None)
            return self._outcomes(future) if future in self._tasks else []
        except Empty:
            return []
        except (OSError, CancelledError) as error:
            raise self._lost() from error

    def longest_wait(self) -> Wait | None:
        if not self._threads:
            return Wait(None, time.monotonic() - self._worker_seen)
        waits = [
            Wait(jobs[0], self._seconds_under_way(future))
            for future, jobs in self._tasks.items()
            if len(jobs) == 1
        ]
        return max(waits, key=lambda wait: wait.seconds, default=None)

    def set_paused(self, paused: bool) -> None:
        from distributed import Event

        if paused != self._paused:
            self._paused = paused
            self._started = dict.fromkeys(list(self._started), time.monotonic())
            pause: Any = Event(self._pause_event, self._client)  # type: ignore[no-untyped-call]
            with suppress(OSError):  # `collect` reports a lost scheduler
                (pause.set if paused else pause.clear)()

    def close(self) -> None:
        """The scheduler cancels a client's tasks when the client leaves, or dies."""
        with suppress(OSError):
            self._client.close(timeout=_CONNECT_SECONDS)

    def _hand_out(self) -> None:
        if time.monotonic() > self._recount_due:
            self._threads = sum(self._client.nthreads().values())
            self._recount_due = time.monotonic() + _RECOUNT_SECONDS
        if self._threads:
            self._worker_seen = time.monotonic()
        room = self._limit or _TASKS_PER_THREAD * max(self._threads, 1)
        while self._waiting and len(self._tasks) < room and not self._paused:
            count = 1 if self._singles else self._pace.runs_in(_TASK_SECONDS)
            self._singles = max(self._singles - 1, 0)
            self._waiting.extend(islice(self._jobs, count))  # one stays drawn ahead
            self._submit([self._waiting.popleft() for _ in range(min(count, len(self._waiting)))])

    def _note_start(self, event: tuple[float, str]) -> None:
        self._started[event[1]] = time.monotonic()

    def _seconds_under_way(self, future: Any) -> float:
        now = time.monotonic()
        return 0.0 if self._paused or future.done() else now - self._started.get(future.key, now)

    def _split_overdue_tasks(self) -> None:
        for future, jobs in list(self._tasks.items()):
            if len(jobs) > 1 and self._seconds_under_way(future) > _OVERDUE_SECONDS:
                del self._tasks[future]
                future.cancel()
                self._waiting.extendleft(reversed(jobs))
                self._singles += len(jobs)

    def _submit(self, jobs: list[Job]) -> None:
        task = Task(jobs, self._sources, self._pause_event, swarmscope.__version__)
        # Bound to the function, the task is spared Dask's search of arguments for its own keys.
        future = self._client.submit(partial(perform_task, task), pure=False)
        self._tasks[future] = jobs
        future.add_done_callback(self._ended.put)

    def _outcomes(self, future: Any) -> list[Outcome]:
        from distributed import KilledWorker

        jobs = self._tasks[future]
        try:
            outcomes, versions = future.result(timeout=_CONNECT_SECONDS)
            if versions not in self.versions:
                self.versions.append(versions)
        except TimeoutError:  # its worker died with the result, and Dask computes it again
            self._ended.put(future)
            return []
        except KilledWorker:
            if len(jobs) > 1:  # Dask cannot tell which it was
                for job in self._tasks.pop(future):
                    self._submit([job])
                return []
            outcomes = [failed(jobs[0], "several Dask workers in a row died during the run")]
        except (InputError, OSError, CancelledError):
            raise
        except Exception as error:
            raise InputError(
                f"the cluster cannot run the study: {describe_failure(error)}; "
                f"its scheduler and workers need SwarmScope {swarmscope.__version__}"
            ) from error
        del self._tasks[future]
        ended = {outcome.key for outcome in outcomes}
        self._waiting.extend(job for job in jobs if job.key not in ended)  # if Dask cut it short
        for outcome in outcomes:
            self._pace.note(outcome)
        return outcomes

    def _lost(self) -> InputError:
        return InputError(
            f"the scheduler at {self._address} has stopped answering; "
            "the stored runs are safe, and running again resumes"
        )


def _connected(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(f"a scheduler needs Dask; {how_to_install('distributed')}") from None
    # It would log a traceback for a lost scheduler, which we report in a line.
    logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except OSError:
        raise InputError(
            f"no Dask scheduler answered at {address} within {_CONNECT_SECONDS} s"
        ) from None
    except (ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"scheduler must be an address such as tcp://HOST:8786, not {address!r}: {error}"
        ) from None
