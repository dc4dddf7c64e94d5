"""A sweep: a study in which each algorithm enters once for every setting of some factors."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from swarmscope.core.checks import InputError, whole_number
from swarmscope.core.parameters import Declaration, Value
from swarmscope.scenes.scene import Scene

ITERATIONS = "iterations"  # the one factor that is no parameter of an algorithm
MAX_LEVELS = 64

Setting: TypeAlias = tuple[Value, ...]  # a value for each factor


class Factor(NamedTuple):
    """A parameter that a sweep varies, and the values that it takes."""

    name: str
    levels: tuple[Value, ...]

    @classmethod
    def spanning(
        cls, name: str, declared: Declaration, low: Value, high: Value, count: int
    ) -> "Factor":
        """Levels spaced as on the parameter's slider. Whole numbers may give fewer than `count`."""
        if isinstance(declared.default, bool):
            return cls(name, (False, True))
        low, high = declared.checked(name, low), declared.checked(name, high)
        if low >= high:
            raise InputError(f"{name} must run from a lower value to a higher one")
        space = np.geomspace if declared.logarithmic and low > 0 else np.linspace
        exact = space(low, high, whole_number("count", count, 2, MAX_LEVELS)).tolist()
        if isinstance(declared.default, int):
            return cls(name, tuple(dict.fromkeys(map(round, exact))))
        digits = 3 + max(int(np.log10(max(abs(low), abs(high)) / (high - low) * count / 10)), 0)
        inner = (min(max(float(f"{each:.{digits}g}"), low), high) for each in exact[1:-1])
        return cls(name, tuple(dict.fromkeys((low, *inner, high))))


@dataclass(frozen=True)
class Sweep:
    """A study, and the factors to vary in it.

    `base` is a study table whose algorithms are tables. To vary `iterations`, its problems
    must be tables too, each with a label and one dimension.
    """

    base: Mapping[str, Any]
    factors: tuple[Factor, ...]
    samples: int | None = None  # for Sobol indices; without it, every setting of the grid is tried

    @classmethod
    def of_scene(cls, scene: Scene, factors: Sequence[Factor], runs: int) -> "Sweep":
        """A target is left out, since all good runs would end alike at it."""
        handling, stopping = scene.constraint_handling, scene.stopping
        base = {
            "algorithms": [{"id": scene.algorithm, **scene.parameters}],
            "problems": [scene.problem.to_table()],
            "budget": stopping.budget,
            "iterations": stopping.iterations,
            "runs": runs,
            "seed": scene.seed,
            "constraint_handling": handling.rule,
            "penalty": handling.penalty if handling.rule == "static" else None,
        }
        return cls({key: value for key, value in base.items() if value is not None}, tuple(factors))

    @classmethod
    def of_table(cls, table: Mapping[str, Any]) -> "Sweep":
        """From a study table with a `sweep` table, which lists each factor's levels."""
        base = {key: value for key, value in table.items() if key not in ("sweep", "samples")}
        factors = (Factor(name, tuple(levels)) for name, levels in table["sweep"].items())
        return cls(base, tuple(factors), table.get("samples"))

    def grid(self) -> list[Setting]:
        return list(itertools.product(*(factor.levels for factor in self.factors)))

    def named(self, setting: Setting) -> dict[str, Value]:
        return {factor.name: value for factor, value in zip(self.factors, setting, strict=True)}


class SweepPlan:
    """The study that tries some settings of a sweep, and where each is found in its results."""

    def __init__(self, sweep: Sweep, settings: Sequence[Setting]) -> None:
        self.sweep, self.settings = sweep, settings
        named = [sweep.named(setting) for setting in settings]
        lengths = [each.pop(ITERATIONS, None) for each in named]
        changes = [tuple(each.items()) for each in named]
        self._changes = {each: index for index, each in enumerate(dict.fromkeys(changes))}
        self.lengths = list(dict.fromkeys(lengths))
        self._places = [
            (self._changes[change], self.lengths.index(length))
            for change, length in zip(changes, lengths, strict=True)
        ]

    def table(self) -> dict[str, Any]:
        base = self.sweep.base
        algorithms = [
            {**entry, **dict(change), "label": _label(entry["id"], change)}
            for entry in base["algorithms"]
            for change in self._changes
        ]
        problems = [
            entry
            if length is None
            else {**entry, ITERATIONS: length, "label": f"{entry['label']}, {length} iterations"}
            for entry in base["problems"]
            for length in self.lengths
        ]
        return {**base, "algorithms": algorithms, "problems": problems}

    def cells(self, algorithm: int, problem: int) -> list[tuple[int, int]]:
        """For each setting, its algorithm and problem in the results."""
        return [
            (algorithm * len(self._changes) + change, problem * len(self.lengths) + length)
            for change, length in self._places
        ]


def _label(algorithm_id: str, change: tuple[tuple[str, Value], ...]) -> str:
    name = algorithm_id.replace("\\", "/").rpartition("/")[2]
    return ", ".join([name, *(f"{key}={str(value).lower()}" for key, value in change)])
