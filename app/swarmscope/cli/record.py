"""`swarmscope record`."""

import os
import re
from argparse import ArgumentParser, Namespace
from pathlib import Path

from swarmscope.cli.display import require_qt
from swarmscope.cli.report import add_json_option, print_json, print_result, stray_output_diverted
from swarmscope.cli.scene_options import add_scene_options, read_scene
from swarmscope.core.checks import InputError, whole_number

SUMMARY = "Run off screen and save a picture of the end of the run."

_SHORTEST_SIDE, _LONGEST_SIDE = 200, 8000


def add_options(parser: ArgumentParser) -> None:
    add_scene_options(parser)
    add = parser.add_argument_group("picture").add_argument
    add("--out", metavar="FILE.png", required=True, help="where to save it")
    add("--window", action="store_true", help="the whole window instead of the landscape alone")
    add("--size", metavar="WxH", help="in pixels (default: 900x720, or 1280x720 with --window)")
    add_json_option(parser)


def execute(options: Namespace) -> int:
    path = _read_path(options.out)
    size = None if options.size is None else _read_size(options.size)
    with stray_output_diverted(options.json):
        scene = read_scene(options)
        problem = scene.start().problem  # finds any remaining mistake before Qt is loaded

        require_qt()
        from swarmscope.gui.recording import record_landscape, record_window

        record = record_window if options.window else record_landscape
        result = record(scene, path) if size is None else record(scene, path, size)
    if options.json:
        print_json(result)
    else:
        print_result(scene, result, problem)
        print(f"\nSaved {path}")
    return 0


def _read_path(text: str) -> Path:
    # Unlike their pathlib twins, these os.path functions never raise.
    path = Path(os.path.expanduser(text))  # noqa: PTH111
    if path.suffix.lower() != ".png":
        raise InputError(f"--out must name a .png file, not {text!r}")
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise InputError(f"--out names the folder {str(path.parent)!r}, which does not exist")
    return path


def _read_size(text: str) -> tuple[int, int]:
    sides = re.fullmatch(r"(\d{1,9})[xX×](\d{1,9})", text)
    if sides is None:
        raise InputError(f"size must be WIDTHxHEIGHT, such as 1280x720, not {text!r}")
    return (
        whole_number("width", int(sides[1]), _SHORTEST_SIDE, _LONGEST_SIDE),
        whole_number("height", int(sides[2]), _SHORTEST_SIDE, _LONGEST_SIDE),
    )
