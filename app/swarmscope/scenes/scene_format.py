"""A scene as a versioned table of plain values, and as a small TOML file."""

import dataclasses
import math
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from swarmscope.core.checks import InputError, real_number, whole_number
from swarmscope.core.scoring import DEBS_RULES, ConstraintHandling
from swarmscope.core.steering import Steering
from swarmscope.core.stopping import Stopping
from swarmscope.files.reading import read_text
from swarmscope.files.toml_text import check_keys, parse_toml, place
from swarmscope.files.writing import write_text
from swarmscope.problems.choice import ProblemChoice
from swarmscope.scenes.scene import Scene, View
from swarmscope.user_code.loading import split_reference

VERSION = 2  # 1 had no view
SUFFIX = ".swarm"
_LARGEST_FILE = 5_000_000  # bytes
_LIMITS = tuple(field.name for field in dataclasses.fields(Stopping))
_STEERING = tuple(field.name for field in dataclasses.fields(Steering))
_VIEW = ("iteration", "speed", "follow")
_KEYS = ("version", "algorithm", "problem", "parameters", "seed", "constraint_handling", "penalty")


class SavedScene(NamedTuple):
    """What a scene file holds."""

    scene: Scene
    view: dict[str, Any]  # those fields of a View that the file sets


def scene_to_table(scene: Scene) -> dict[str, Any]:
    handling, limits = scene.constraint_handling, dataclasses.asdict(scene.stopping)
    rule = {"constraint_handling": handling.rule, "penalty": handling.penalty}
    return {
        "version": VERSION,
        "algorithm": scene.algorithm,
        "seed": scene.seed,
        **{key: limit for key, limit in limits.items() if limit is not None},
        **({} if handling == DEBS_RULES else rule),
        **{key: part for key, part in dataclasses.asdict(scene.steering).items() if part},
        "problem": scene.problem.to_table(),
        "parameters": dict(scene.parameters),
    }


def scene_from_table(table: Mapping[str, Any]) -> Scene:
    """It runs no code, so the algorithm and its parameters are checked only when it starts."""
    if whole_number("version", table.get("version", VERSION), 1) > VERSION:
        raise InputError("this scene was saved by a newer SwarmScope; please update")
    check_keys(table, (*_KEYS, *_LIMITS, *_STEERING), "scene setting")
    if not isinstance(table.get("algorithm"), str) or "problem" not in table:
        raise InputError("a scene needs an algorithm and a problem")
    if not isinstance(parameters := table.get("parameters", {}), Mapping):
        raise InputError("parameters must be a table of names and values")
    stopping = Stopping(*map(table.get, _LIMITS))
    stopping.checked(dimension=1)
    return Scene(
        table["algorithm"],
        ProblemChoice.from_table(table["problem"]),
        dict(parameters),
        stopping,
        whole_number("seed", table.get("seed", Scene.seed), 0),
        ConstraintHandling(
            table.get("constraint_handling", DEBS_RULES.rule),
            table.get("penalty", DEBS_RULES.penalty),
        ),
        Steering.of(**{key: table[key] for key in _STEERING if key in table}),
    )


def save_scene(scene: Scene, path: Path, view: View | None = None) -> None:
    """Python files beside it are named without their folder, so that they can travel together."""
    folder = Path(os.path.abspath(path)).parent  # noqa: PTH100  (links stay as they are)

    def relative(file: Path) -> str:
        return file.relative_to(folder).as_posix() if file.is_relative_to(folder) else str(file)

    table = scene_to_table(with_files(scene, relative))
    if view is not None:
        table["view"] = {key: getattr(view, key) for key in _VIEW}
    write_text(path, tomli_w.dumps(table))


def read_scene(path: Path) -> Scene:
    return read_saved_scene(path).scene


def read_saved_scene(path: Path) -> SavedScene:
    text = read_text(path, _LARGEST_FILE)
    with place(path.name):
        table = parse_toml(text)
        view = table.pop("view", {})
        scene = with_files(scene_from_table(table), lambda file: str(path.absolute().parent / file))
        return SavedScene(scene, read_view(view))


def read_view(table: Any) -> dict[str, Any]:
    if not isinstance(table, Mapping):
        raise InputError("view must be a table such as { iteration = 10 }")
    check_keys(table, _VIEW, "view setting")
    whole_number("iteration", table.get("iteration", 0), 0)
    if table.get("speed") != math.inf:  # flat out
        real_number("speed", table.get("speed", 1), 0.25, 256)
    if not isinstance(follow := table.get("follow", False), bool):
        raise InputError(f"follow must be true or false, not {follow!r}")
    return dict(table)


def with_files(scene: Scene, rename: Callable[[Path], str]) -> Scene:
    def renamed(reference: str) -> str:
        if (split := split_reference(reference)) is None:
            return reference
        return rename(split[0]) + (f":{split[1]}" if split[1] else "")

    problem = dataclasses.replace(scene.problem, id=renamed(scene.problem.id))
    return dataclasses.replace(scene, algorithm=renamed(scene.algorithm), problem=problem)
