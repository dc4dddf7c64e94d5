"""Starting and ending the processes that run a user's code, so that none outlives its parent."""

import ctypes
import multiprocessing
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.process import BaseProcess

MAX_WORKERS = 60 if sys.platform == "win32" else 1024  # Windows waits on few handles at once
_PR_SET_PDEATHSIG = 1  # Linux


def default_workers() -> int:
    """One for each processor that this process may use."""
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return min(os.cpu_count() or 1, MAX_WORKERS)


def depend_on_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl+C means
    multiprocessing.current_process().daemon = False  # an objective may start processes
    if sys.platform != "win32":
        os.setpgid(0, 0)  # so that those end with this one
    if sys.platform == "linux":
        # No thread of its own can act while compiled code holds the interpreter's lock.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def end_process(process: BaseProcess) -> None:
    """Ends it along with the programs that it started."""
    if sys.platform != "win32" and process.pid is not None:
        with suppress(OSError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.join()


@contextmanager
def interrupts_held() -> Iterator[None]:
    """A new process inherits this, so Ctrl+C draws no traceback from it while it loads."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # which would lift the hold
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def describe_exit(code: int) -> str:
    with suppress(ValueError):
        return f"signal {signal.Signals(-code).name}"
    return f"exit status {code}"
