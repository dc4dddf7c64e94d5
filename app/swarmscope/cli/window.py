"""`swarmscope` with no command: the window, or a picture of it where there is no display."""

import itertools
import tempfile
from argparse import ArgumentParser, Namespace
from pathlib import Path

from swarmscope.cli import display
from swarmscope.cli.report import print_result
from swarmscope.core.checks import InputError
from swarmscope.core.problem import Problem
from swarmscope.study.scene import FIRST_LAUNCH, Scene


def add_options(parser: ArgumentParser) -> None:
    # Destinations of their own, because a command's options of the same name would replace them.
    add = parser.add_argument_group("the window").add_argument
    add(
        "--algorithm",
        dest="window_algorithm",
        metavar="A",
        help="an id or FILE.py:CLASS to open with",
    )
    add("--problem", dest="window_problem", metavar="P", help="an id or FILE.py:NAME to open with")
    add("--play", action="store_true", help="start playing at once")


def has_options(options: Namespace) -> bool:
    return bool(options.window_algorithm or options.window_problem or options.play)


def execute(options: Namespace) -> int:
    algorithm, problem = options.window_algorithm, options.window_problem
    scene = FIRST_LAUNCH.choosing(algorithm, problem)
    run = scene.start()  # finds a mistyped id before Qt is loaded
    display.require_qt()
    if not display.can_open_window():
        return _save_picture(scene, run.problem)

    from swarmscope.gui.app import open_window

    return open_window(algorithm=algorithm, problem=problem, play=options.play)


def _save_picture(scene: Scene, problem: Problem) -> int:
    from swarmscope.gui.recording import record_window

    print("There is no display, so this run plays off screen.\n", flush=True)
    path = _new_picture_file()
    try:
        result = record_window(scene, path)
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    print_result(scene, result, problem)
    print(f"\nSaved a picture of the window as {path}")
    return 0


def _new_picture_file() -> Path:
    """An empty file that did not exist before: here, or failing that in a temporary folder."""
    for find_folder in (Path.cwd, lambda: Path(tempfile.mkdtemp(prefix="swarmscope-"))):
        for number in itertools.count(1):
            name = "swarmscope.png" if number == 1 else f"swarmscope-{number}.png"
            try:
                path = find_folder() / name
                path.touch(exist_ok=False)
            except FileExistsError:
                continue
            except OSError:
                break
            return path
    raise InputError("neither this folder nor the temporary one can be written to")
