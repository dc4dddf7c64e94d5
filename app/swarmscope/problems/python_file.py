"""Problems that a Python file of the user's defines, with ids of the form "file.py:name"."""

import copy
import inspect
import os
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from swarmscope.core.checks import InputError, known_name
from swarmscope.core.failure import describe_failure
from swarmscope.core.problem import Function, Problem
from swarmscope.core.turns import Turns
from swarmscope.core.user_code import load_module, split_reference
from swarmscope.problems.entry import Entry, Placement
from swarmscope.problems.formula.variables import checked_bounds
from swarmscope.problems.transform import placed_box

_DIMENSION_NAMES = {"dimension", "dimensions", "dim", "ndim", "n_dim", "n", "d"}
_PROBLEM_MAKERS = {"Problem", "get_problem", "formula_problem"}

# The run and the landscape call from two threads, and a user's code need not be ready for that.
_turns: dict[Path, Turns] = {}


@dataclass(frozen=True, kw_only=True)
class FileEntry(Entry):
    """Knows no more than the file's name until a problem is built, so it runs no code."""

    path: Path
    name: str | None  # None for the only problem of the file

    def problem(self, dimension: int | None, placement: Placement) -> Problem:
        """With no dimension, the file decides."""
        refused = (placement.shift, placement.rotation, placement.optimum_at, placement.data)
        if dimension is None and all(setting is None for setting in refused):
            return self._load(None, placement)
        return super().problem(dimension, placement)

    def build(self, dimension: int, placement: Placement) -> Problem:
        return self._load(dimension, placement)

    def _load(self, dimension: int | None, placement: Placement) -> Problem:
        module = load_module(self.path)
        name = self.name or self._only_name(module)
        if name not in vars(module):
            known_name(f"problem in {self.path.name}", name, _offered(module, self.path))
        found = getattr(module, name)
        if _is_objective(found):
            problem = _with_bounds(found, name, module, dimension, placement)
        else:
            problem = copy.copy(self._made(found, name, dimension))
            if placement.bounds is not None:
                problem.box = placed_box(placement.bounds, problem.dimension)
                problem.optimum = problem.optimum_position = None
        if dimension not in (None, problem.dimension):
            raise InputError(
                f"dimension of {self.title} must be {problem.dimension}, not {dimension}"
            )
        problem.function = self._guarded(problem.function)
        problem.constraints = tuple(map(self._guarded, problem.constraints))
        return problem

    def _only_name(self, module: ModuleType) -> str:
        first, *others = _offered(module, self.path)
        if others:
            raise InputError(
                f"{self.path.name} defines {', '.join([first, *others])}; "
                f"choose one, as in {self.path.name}:{first}"
            )
        return first

    def _made(self, found: Any, name: str, dimension: int | None) -> Problem:
        if callable(found) and not isinstance(found, Problem):
            first = _first_parameter(found)
            if first is None or not _is_dimension(first):
                found = self._guarded(found)()
            elif dimension is None and first.default is not first.empty:
                found = self._guarded(found)(first.default)
            else:
                found = self._guarded(found)(self.checked_dimension(dimension))
        if not isinstance(found, Problem):
            raise InputError(
                f"{name} in {self.path.name} must be a Problem, a function that returns one, "
                f"or a function of x; it gave {repr(found)[:60]}"
            )
        return found

    def _guarded(self, function: Any) -> Any:
        turns = _turns.setdefault(Path(os.path.realpath(self.path)), Turns())

        def call(*arguments: Any) -> Any:
            try:
                return turns.call(function, *arguments)
            except (Exception, SystemExit) as error:
                raise InputError(describe_failure(error)) from error

        return call


def file_entry(problem_id: str) -> FileEntry | None:
    """None if the id names no Python file."""
    reference = split_reference(problem_id)
    if reference is None:
        return None
    path, name = reference[0].absolute(), reference[1]
    suffix = f":{name}" if name else ""
    return FileEntry(
        id=f"{path}{suffix}",
        title=f"{path.name}{suffix}",
        formula=f"Defined in {path}",
        family="Your own",
        movable=False,
        path=path,
        name=name,
    )


def problems_in_file(path: Path) -> list[str]:
    """Runs the file, and returns the ids of the problems it offers: at least one."""
    return [f"{path.absolute()}:{name}" for name in _offered(load_module(path), path)]


def _offered(module: ModuleType, path: Path) -> list[str]:
    """Its Problems and the functions that make one; failing those, its functions of x."""
    problems, objectives = [], []
    for name, found in vars(module).items():
        if name.startswith("_") or name == "main":
            continue
        if isinstance(found, Problem):
            problems.append(name)
        elif inspect.isroutine(found) and getattr(found, "__module__", None) == module.__name__:
            if _is_objective(found):
                objectives.append(name)
            elif _makes_problem(found):
                problems.append(name)
    if not problems and not objectives:
        raise InputError(f"{path.name} defines neither a swarmscope.Problem nor a function of x")
    return problems or objectives


def _first_parameter(function: Function) -> inspect.Parameter | None:
    try:
        return next(iter(inspect.signature(function).parameters.values()), None)
    except (TypeError, ValueError):  # compiled code may not tell
        return inspect.Parameter("x", inspect.Parameter.POSITIONAL_ONLY)


def _is_dimension(parameter: inspect.Parameter) -> bool:
    return parameter.name.lower() in _DIMENSION_NAMES


def _is_objective(found: object) -> bool:
    if isinstance(found, Problem) or not callable(found):
        return False
    first = _first_parameter(found)
    return first is not None and first.default is first.empty and not _is_dimension(first)


def _makes_problem(function: Any) -> bool:
    """Judged without a call, which might start anything."""
    code = getattr(inspect.unwrap(function), "__code__", None)
    annotation = str(inspect.get_annotations(function).get("return"))
    return "Problem" in annotation or bool(code and _PROBLEM_MAKERS.intersection(code.co_names))


def _with_bounds(
    objective: Function, name: str, module: ModuleType, dimension: int | None, placement: Placement
) -> Problem:
    declared = vars(module).get("bounds", vars(module).get("BOUNDS"))
    if declared is None and placement.bounds is None:
        raise InputError(
            f"{name} needs bounds: add a line such as `bounds = [(-5, 5), (-5, 5)]` to its file, "
            "or give bounds and a dimension"
        )
    given = [bounds for bounds in (placement.bounds, declared) if bounds is not None]
    pairs = [checked_bounds(bounds) for bounds in given]
    # A list of pairs tells the dimension, and a bare pair does not.
    counts = (len(each) for each, bounds in zip(pairs, given, strict=True) if np.ndim(bounds) == 2)
    repeats = 1 if len(pairs[0]) > 1 else dimension or next(counts, 2)
    return Problem(objective, pairs[0] * repeats, name=name)
