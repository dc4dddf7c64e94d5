"""A scene as a versioned table of plain values, for storing."""

import dataclasses
from collections.abc import Mapping
from typing import Any

from swarmscope.core.checks import InputError
from swarmscope.core.scoring import DEBS_RULES, ConstraintHandling
from swarmscope.core.stopping import Stopping
from swarmscope.problems.choice import ProblemChoice
from swarmscope.study.scene import Scene

VERSION = 1


def scene_to_table(scene: Scene) -> dict[str, Any]:
    return {
        "version": VERSION,
        "algorithm": scene.algorithm,
        "seed": scene.seed,
        **_set_fields(scene.stopping),
        **_handling_fields(scene.constraint_handling),
        "problem": scene.problem.to_table(),
        "parameters": dict(scene.parameters),
    }


def scene_from_table(table: Mapping[str, Any]) -> Scene:
    try:
        if table["version"] > VERSION:
            raise InputError("this scene was saved by a newer SwarmScope; please update")
        return Scene(
            table["algorithm"],
            ProblemChoice.from_table(table["problem"]),
            dict(table.get("parameters", {})),
            Stopping(table.get("budget"), table.get("iterations"), table.get("target")),
            table["seed"],
            ConstraintHandling(
                table.get("constraint_handling", DEBS_RULES.rule),
                table.get("penalty", DEBS_RULES.penalty),
            ),
        )
    except KeyError as error:
        raise InputError(f"this scene is damaged: {error} is missing") from None
    except (TypeError, AttributeError) as error:
        raise InputError(f"this scene is damaged: {error}") from None


def _handling_fields(handling: ConstraintHandling) -> dict[str, Any]:
    if handling == DEBS_RULES:
        return {}
    return {"constraint_handling": handling.rule, "penalty": handling.penalty}


def _set_fields(record: Any) -> dict[str, Any]:
    return {key: value for key, value in dataclasses.asdict(record).items() if value is not None}
