"""`swarmscope self-test`."""

import faulthandler
import sys
import tempfile
import traceback
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from swarmscope.cli import display

SUMMARY = "Check this installation: the window, a run, a batch, a lesson and the exports."

_TIMEOUT_SECONDS = 10.0
_STUCK_SECONDS = 200.0  # for one check, which gives up by itself sooner if it can


def add_options(parser: ArgumentParser) -> None:
    """It has none."""


def execute(options: Namespace) -> int:
    display.require_qt()
    from swarmscope.gui.base.application import application
    from swarmscope.gui.base.background import end_all_threads
    from swarmscope.gui.self_test import SelfTest

    application(offscreen=not display.can_open_window())
    errors: list[BaseException] = []
    sys.excepthook = lambda kind, error, trace: errors.append(error)  # Qt would only print them
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        test = SelfTest(Path(folder))
        try:
            for check in test.checks:
                _give_up_if_stuck()
                done = check()
                if errors:
                    break
                print(f"ok  {done}", flush=True)
        except Exception as error:
            errors.append(error)
        finally:
            test.window.close()
            end_all_threads(_TIMEOUT_SECONDS)
            sys.excepthook = sys.__excepthook__
            faulthandler.cancel_dump_traceback_later()
    for each in errors:
        traceback.print_exception(each)
    print("The self-test failed." if errors else "The self-test passed.")
    return 1 if errors else 0


def _give_up_if_stuck() -> None:
    """Print where each thread stands, and exit. It works even if no Python code can run."""
    with suppress(OSError, ValueError):  # standard error may be no real file
        faulthandler.dump_traceback_later(_STUCK_SECONDS, exit=True)
