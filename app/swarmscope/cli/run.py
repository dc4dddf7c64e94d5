"""`swarmscope run`."""

from argparse import ArgumentParser, Namespace

from swarmscope.cli.report import add_json_option, print_json, print_result
from swarmscope.cli.scene_options import add_scene_options, read_scene

SUMMARY = "Run one algorithm on one problem and print the result."


def add_options(parser: ArgumentParser) -> None:
    add_scene_options(parser)
    add_json_option(parser)


def execute(options: Namespace) -> int:
    scene = read_scene(options)
    result = scene.start().finish()
    if options.json:
        print_json(result)
    else:
        print_result(scene, result)
    return 0
