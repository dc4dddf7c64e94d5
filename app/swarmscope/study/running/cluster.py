"""A Dask cluster in the place of the pool, seen from the machine that keeps the store."""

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
from swarmscope.core.checks import InputError
from swarmscope.core.failure import describe_failure
from swarmscope.core.packages import how_to_install
from swarmscope.study.running.cluster_task import Task, perform_task
from swarmscope.study.running.pool import Pace
from swarmscope.study.running.sources import Source
from swarmscope.study.running.work import Job, Outcome, Wait, failed

_CONNECT_SECONDS = 4
_TASK_SECONDS = 0.5  # short runs travel together, for a task costs milliseconds
_OVERDUE_SECONDS = 3.0  # after which they part, so that a slow one holds up no other
_TASKS_PER_THREAD = 2
_CENSUS_SECONDS = 2.0  # workers may come and go


class Cluster:
    """With a `limit`, no more runs than that are under way at a time."""

    def __init__(self, address: str, sources: Mapping[str, Source], limit: int | None) -> None:
        self._address = address
        self._client = _connected(address)
        self._sources = sources
        self._pause_event = f"swarmscope-pause-{uuid.uuid4().hex}"
        self._limit = limit
        self._jobs: Iterator[Job] = iter(())
        self._waiting: deque[Job] = deque()
        self._tasks: dict[Any, list[Job]] = {}  # by future, the oldest first
        self._singles = 0  # how many of the first waiting jobs travel alone
        self._awaited: object = None  # the oldest future, while it can make headway
        self._awaited_since = time.monotonic()
        self._ended: SimpleQueue[Any] = SimpleQueue()
        self._pace = Pace()
        self._paused = False
        self._threads = 0
        self._census_due = 0.0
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
            self._watch_oldest()
            future = self._ended.get(timeout=timeout)
            return self._outcomes(future) if future in self._tasks else []
        except Empty:
            return []
        except (OSError, CancelledError) as error:
            raise self._lost() from error

    def longest_wait(self) -> Wait | None:
        seconds = time.monotonic() - self._awaited_since
        if not self._threads:
            return Wait(None, seconds)
        jobs = self._tasks.get(self._awaited, [])
        return Wait(jobs[0], seconds) if len(jobs) == 1 else None

    def set_paused(self, paused: bool) -> None:
        from distributed import Event

        if paused != self._paused:
            self._paused = paused
            pause: Any = Event(self._pause_event, self._client)  # type: ignore[no-untyped-call]
            with suppress(OSError):  # `collect` reports a lost scheduler
                (pause.set if paused else pause.clear)()

    def close(self) -> None:
        """The scheduler cancels a client's tasks when the client leaves, or dies."""
        with suppress(OSError):
            self._client.close(timeout=_CONNECT_SECONDS)

    def _hand_out(self) -> None:
        if time.monotonic() > self._census_due:
            self._threads = sum(self._client.nthreads().values())
            self._census_due = time.monotonic() + _CENSUS_SECONDS
        room = self._limit or _TASKS_PER_THREAD * max(self._threads, 1)
        while self._waiting and len(self._tasks) < room and not self._paused:
            count = 1 if self._singles else self._pace.runs_in(_TASK_SECONDS)
            self._singles = max(self._singles - 1, 0)
            self._waiting.extend(islice(self._jobs, count))  # one stays drawn ahead
            self._submit([self._waiting.popleft() for _ in range(min(count, len(self._waiting)))])

    def _watch_oldest(self) -> None:
        oldest = next(iter(self._tasks), None) if self._threads and not self._paused else None
        if oldest is not self._awaited:
            self._awaited, self._awaited_since = oldest, time.monotonic()
        is_overdue = time.monotonic() - self._awaited_since > _OVERDUE_SECONDS
        if oldest is not None and is_overdue and len(self._tasks[oldest]) > 1 and not oldest.done():
            jobs = self._tasks.pop(oldest)
            oldest.cancel()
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
        self._waiting.extend(jobs[len(outcomes) :])  # if Dask cut the task short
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
