"""A scene as a versioned table of plain values, and as a small TOML file."""

import dataclasses
import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import tomli_w

from swarmscope.core.checks import InputError, known_name, whole_number
from swarmscope.core.scoring import DEBS_RULES, ConstraintHandling
from swarmscope.core.steering import Steering
from swarmscope.core.stopping import Stopping
from swarmscope.files.reading import read_text
from swarmscope.files.toml_text import parse_toml
from swarmscope.files.writing import write_text
from swarmscope.problems.choice import ProblemChoice
from swarmscope.scenes.scene import Scene
from swarmscope.user_code.loading import split_reference

VERSION = 1
SUFFIX = ".swarm"
_LARGEST_FILE = 5_000_000  # bytes
_LIMITS = tuple(field.name for field in dataclasses.fields(Stopping))
_STEERING = tuple(field.name for field in dataclasses.fields(Steering))
_KEYS = ("version", "algorithm", "problem", "parameters", "seed", "constraint_handling", "penalty")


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
    for key in table:
        known_name("scene setting", key, (*_KEYS, *_LIMITS, *_STEERING))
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


def save_scene(scene: Scene, path: Path) -> None:
    """Python files beside it are named without their folder, so that they can travel together."""
    folder = Path(os.path.abspath(path)).parent  # noqa: PTH100  (links stay as they are)

    def relative(file: Path) -> str:
        return file.relative_to(folder).as_posix() if file.is_relative_to(folder) else str(file)

    write_text(path, tomli_w.dumps(scene_to_table(with_files(scene, relative))))


def read_scene(path: Path) -> Scene:
    text = read_text(path, _LARGEST_FILE)
    try:
        table = parse_toml(text)
        return with_files(scene_from_table(table), lambda file: str(path.absolute().parent / file))
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def with_files(scene: Scene, rename: Callable[[Path], str]) -> Scene:
    def renamed(reference: str) -> str:
        if (split := split_reference(reference)) is None:
            return reference
        return rename(split[0]) + (f":{split[1]}" if split[1] else "")

    problem = dataclasses.replace(scene.problem, id=renamed(scene.problem.id))
    return dataclasses.replace(scene, algorithm=renamed(scene.algorithm), problem=problem)
