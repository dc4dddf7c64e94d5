"""The settings that stand beside a plain objective in a problem file, such as `bounds = ...`."""

import inspect
import logging
import multiprocessing
from collections.abc import Mapping
from functools import cache
from numbers import Integral
from types import ModuleType
from typing import Any

import numpy as np

from swarmscope.core.bounds import Pairs
from swarmscope.core.checks import MAX_DIMENSION, InputError, whole_number
from swarmscope.core.problem import Problem
from swarmscope.core.space import with_choice_bounds
from swarmscope.core.variables import Variable
from swarmscope.problems.formula.variables import Bounds, checked_bounds
from swarmscope.problems.setting_names import (
    functions_in,
    is_run_setting,
    names_in,
    names_reached,
    parts_of,
    setting_named,
    setting_resembled,
)
from swarmscope.user_code.loading import UserFile

_EVERYDAY_WORDS = ("bound", "lower", "upper", "lows", "highs", "xmin", "xmax", "x_min", "x_max")
_ADVICE = "If it is no setting, begin its name with an underscore"


def without_constraints(module: ModuleType, functions: list[str]) -> list[str]:
    """Those of the named functions that may be the objective."""
    values = vars(module)
    constraints = [
        value
        for name, value in values.items()
        if setting_named(name) == "constraints" or _scipy_constraints(value)
    ]
    listed, serving = list(functions_in(constraints)), names_reached(constraints, module)
    rest = [name for name in functions if not any(values[name] is each for each in listed)]
    rest = [name for name in rest if not _is_constraint_name(name)] or rest
    return [name for name in rest if name not in serving] or rest


def likely_objectives(file: UserFile, functions: list[str]) -> list[str]:
    """Those that can take x and the file's `args`, then those whose `args` seem to be missing."""
    settings = {name: FileSettings(file, name) for name in functions}
    ready = [name for name in functions if settings[name].can_be_called()]
    if any(settings[name].has_arguments() for name in ready):
        return ready
    calls = {name: names_reached(vars(file.module)[name], file.module) for name in functions}
    helpers = {helper for name in functions for helper in calls[name] - {name}}
    # Without these, a helper of one argument would be taken for the objective.
    return ready + [
        name
        for name in functions
        if name not in ready and name not in helpers
        if not ready or calls[name].intersection(ready) or name in names_in(file.source).given_args
    ]


class FileSettings:
    """Reads the settings beside an objective in a file, and refuses any that would be ignored."""

    def __init__(self, file: UserFile, name: str) -> None:
        self._file, self._name = file, name
        self._objective = getattr(file.module, name)
        imported, self._read, self._set_in_main, _ = names_in(file.source)
        self._reached = names_reached(self._objective, file.module)
        self._values = {
            key: value
            for key, value in vars(file.module).items()
            if not key.startswith("_") and key != name and value is not None
            if not isinstance(value, ModuleType | type | Problem)
            if not _is_library_function(key, value, file, imported)
        }
        self._names: dict[str, list[str]] = {}  # by setting
        for key, value in self._values.items():
            if (setting := setting_named(key)) and self._is_meant_as(setting, key, value):
                self._names.setdefault(setting, []).append(key)

    def problem(self, dimension: int | None, bounds: Any) -> Problem:
        """`dimension` and `bounds` are the caller's, and go before the file's."""
        constraints = self._get("constraints", ())
        constraints = constraints if isinstance(constraints, list | tuple) else [constraints]
        if any(self._objective is each for each in functions_in(constraints)):
            raise self._refusal(f"{self._name} is one of the constraints, and not an objective")
        self._refuse_ignored_names(constraints)
        box = self._box(dimension, bounds)
        integrality = self._get("integrality")
        options = {
            "vectorized": self._flag("vectorized"),
            "maximize": self._maximize(),
            "integrality": [integrality] * len(box) if np.isscalar(integrality) else integrality,
            "variables": self._get("variables"),
            "skip_infeasible": self._flag("skip_infeasible"),
        }
        if constraints and "tolerance" in self._values.keys() - self._read:
            options["tolerance"] = self._values["tolerance"]
        function = self._with_arguments()
        try:
            return Problem(function, Pairs(box), constraints, name=self._name, **options)
        except InputError as error:
            raise self._refusal(str(error)) from None

    def has_arguments(self) -> bool:
        return "args" in self._names or "kwargs" in self._names

    def can_be_called(self) -> bool:
        try:
            self._with_arguments()
        except InputError:
            return False
        return True

    def may_be_problem(self) -> bool:
        return bool(self._names) or self.can_be_called()

    def other_than_bounds(self) -> list[str]:
        """The settings that make a difference, other than those of the box."""
        taken = {
            "constraints": any(parts_of(self._get("constraints")))
            or not isinstance(self._get("constraints", ()), list | tuple),
            "maximize": self._maximize(),
            "integrality": np.any(self._get("integrality", False)),
            "variables": self._get("variables"),
            "vectorized": self._flag("vectorized"),
            "skip_infeasible": self._flag("skip_infeasible"),
            "args": self._with_arguments() is not self._objective,
        }
        return [setting for setting, is_taken in taken.items() if is_taken]

    def check_passed_to(self, problem: Problem, objectives: list[str]) -> None:
        """A ready Problem takes no settings from its file, so refuse any that it lacks."""
        if not self._read.issuperset(objectives):
            return  # they belong to a plain objective
        for setting, names in self._names.items():
            if self._read.isdisjoint(names) and not self._agrees(setting, problem):
                raise self._refusal(
                    f"{names[0]} has no effect on {self._name}; pass it to Problem(...). {_ADVICE}"
                )

    def _agrees(self, setting: str, problem: Problem) -> bool:
        match setting:
            case "constraints":
                return bool(problem.constraints) or not self._get(setting)
            case "integrality":
                return problem.integrality is not None or not np.any(self._get(setting))
            case "vectorized":
                return self._flag(setting) == problem.vectorized
            case "skip_infeasible":
                return self._flag(setting) == problem.skip_infeasible or not problem.constraints
            case "maximize" | "minimize" | "sense":
                return self._maximize() == problem.maximize
            case "bounds" | "lb" | "ub":
                return set(self._declared_box()[0]) == set(map(tuple, problem.bounds.tolist()))
        return True

    def _is_meant_as(self, setting: str, name: str, value: Any) -> bool:
        """Ordinary words count only with a value that suits the setting."""
        if setting == "constraints":
            is_documented = name.lower() == setting
            if callable(value):  # under another name, its sign may well be SciPy's
                return is_documented and name not in self._read
            holds_some = bool(_scipy_constraints(value) or list(functions_in(value)))
            return name not in self._reached or (is_documented and holds_some)
        if setting in ("bounds", "lb", "ub") and name.lower() in _EVERYDAY_WORDS:
            return name not in self._read and not callable(value)
        if setting == "sense":
            return isinstance(value, str) and value.lower().startswith(("min", "max"))
        if setting == "variables":
            return any(isinstance(part, Variable) for part in parts_of(value))
        if setting == "dimension":
            return isinstance(value, Integral)
        if setting in ("args", "kwargs"):
            return name not in self._read or not _accepts(self._objective, (), {})
        return not callable(value)

    def _get(self, setting: str, default: Any = None) -> Any:
        """The setting's value. A spelling that the file's own code reads gives way to others."""
        names = self._names.get(setting, [])
        documented = [name for name in names if name.lower() == setting]
        names = [n for n in names if n not in self._read or n in documented] or names[-1:]
        if not names:
            return default
        first, *others = sorted(names, key=lambda name: name in self._read)
        for other in others:
            if repr(self._values[other]) != repr(self._values[first]):
                raise self._refusal(f"{first} and {other} both set {setting}; keep one")
        return self._values[first]

    def _flag(self, setting: str) -> bool:
        value = self._get(setting, False)
        if not isinstance(value, bool | np.bool_ | int) or value not in (0, 1):
            name = self._names[setting][0]
            raise self._refusal(f"{name} must be True or False, not {repr(value)[:60]}")
        return bool(value)

    def _maximize(self) -> bool:
        says = {
            "maximize": self._flag("maximize"),
            "minimize": not self._flag("minimize"),
            "sense": self._get("sense", "").lower().startswith("max"),
        }
        said = {self._names[key][0]: value for key, value in says.items() if key in self._names}
        if len(set(said.values())) > 1:
            raise self._refusal(f"{' and '.join(said)} disagree; keep one")
        for name, maximize in said.items():
            if maximize and name in self._reached:
                raise self._refusal(
                    f"{self._name} reads {name}, and may have changed its sign already. "
                    "If so, begin that name with an underscore; if not, set it apart from the code"
                )
        return any(said.values())

    def _with_arguments(self) -> Any:
        """As in SciPy, they go to the objective alone."""
        objective, args, kwargs = self._objective, self._get("args", ()), self._get("kwargs", {})
        args = args if isinstance(args, tuple) else (args,)
        if len(args) == 1 and not _accepts(objective, args, kwargs):
            (only,) = args
            if isinstance(only, list):
                args = tuple(only)
            elif isinstance(only, Mapping) and not kwargs:
                args, kwargs = (), only
        if not args and not kwargs:
            if lines := _lines_to_add(objective):
                raise self._refusal(
                    f"{self._name}{inspect.signature(objective)} needs more than x: "
                    f"add {lines} at the top level, or take all variables as one array"
                )
            return objective
        if not _accepts(objective, args, kwargs):
            names = " and ".join(self._names.get("args", []) + self._names.get("kwargs", []))
            advice = (
                "An objective takes all its variables as its first argument, then these"
                if _lines_to_add(objective)
                else _ADVICE
            )
            raise self._refusal(
                f"{self._name}{inspect.signature(objective)} cannot take x and {names}. {advice}"
            )
        return lambda x: objective(x, *args, **kwargs)

    def _box(self, dimension: int | None, bounds: Any) -> Bounds:
        pairs, count = self._declared_box()
        if bounds is not None:
            pairs = checked_bounds(bounds)
            count = _count(bounds, pairs) or count
        if not pairs:
            raise InputError(
                f"{self._name} needs bounds: add a line such as `bounds = [(-5, 5), (-5, 5)]` "
                "to its file, or give bounds and a dimension"
            )
        return pairs if len(pairs) > 1 else pairs * (dimension or count or 2)

    def _declared_box(self) -> tuple[Bounds, int | None]:
        """The pairs, if any, and the dimension, if the file tells it."""
        declared = with_choice_bounds(self._get("bounds"), self._get("variables"))
        pairs = self._lows_and_highs()
        count = len(pairs) if len(pairs) > 1 else None
        if declared is not None:
            from_ends, pairs = pairs, checked_bounds(declared)
            if from_ends and set(from_ends) != set(pairs):
                raise self._refusal(f"{self._names['lb'][0]} and bounds disagree; keep one")
            count = _count(declared, pairs)
        unread = self._values.keys() - self._read
        stated = self._get("dimension", self._values["D"] if "D" in unread else None)
        name = self._names.get("dimension", ["D"])[0]
        if isinstance(stated, Integral) and (count is None or name in unread):
            if len(pairs) > 1 and stated != len(pairs):
                raise self._refusal(f"{name} is {stated}, but there are {len(pairs)} bounds")
            count = whole_number(name, stated, 1, MAX_DIMENSION)
        if count is None and np.ndim(self._get("integrality")) == 1:
            count = len(self._get("integrality"))
        return pairs, count

    def _lows_and_highs(self) -> Bounds:
        names = self._names.get("lb", []) + self._names.get("ub", [])
        lows, highs = self._get("lb"), self._get("ub")
        is_half = lows is None or highs is None
        if self._read.issuperset(names) and (is_half or "bounds" in self._names):
            return ()
        if is_half:
            raise self._refusal(f"{names[0]} needs its other end: set both lb and ub. {_ADVICE}")
        try:
            ends = np.broadcast_arrays(*(np.array(end, float).ravel() for end in (lows, highs)))
        except (TypeError, ValueError):
            raise self._refusal(
                f"{' and '.join(names)} must be numbers, or lists of the same length"
            ) from None
        return checked_bounds(Pairs(zip(*(end.tolist() for end in ends), strict=True)))

    def _refuse_ignored_names(self, constraints: Any) -> None:
        for name in sorted(self._set_in_main):
            setting = setting_named(name)
            if setting in ("constraints", "maximize", "integrality") and setting not in self._names:
                raise self._refusal(
                    f"{name} is set only in the main program, which does not run here; "
                    f"move it to the top level. {_ADVICE}"
                )
        taken = {name for names in self._names.values() for name in names}
        listed = {id(each) for each in (*constraints, *functions_in(constraints))}
        for name, value in self._values.items():
            if name in taken or name in self._reached:
                continue
            resembled = setting_resembled(name)
            if callable(value):
                resembled = "constraints" if _is_constraint_name(name) else None
            if any(id(each) not in listed for each in _scipy_constraints(value)):
                resembled = "constraints"
            elif name in self._read or id(value) in listed:
                continue
            if isinstance(value, dict) and (keys := [k for k in value if setting_named(str(k))]):
                raise self._refusal(
                    f"{name}[{keys[0]!r}] would be ignored; write `{keys[0]} = ...`. {_ADVICE}"
                )
            if resembled == "constraints":
                raise self._refusal(
                    f"{name} looks like a constraint, but is not in `constraints = [...]`, where "
                    f"a plain function holds if g(x) <= 0. {_ADVICE}"
                )
            if resembled:
                raise self._refusal(f"{name} would be ignored; is it `{resembled}`? {_ADVICE}")
            if is_run_setting(name) and multiprocessing.parent_process() is None:
                _warn_once(f"{self._file.path.name}: {name} has no effect in a problem file")

    def _refusal(self, reason: str) -> InputError:
        return InputError(f"in {self._file.path.name}, {reason}")


def _count(bounds: Any, pairs: Bounds) -> int | None:
    """A list of pairs tells the dimension, and a bare pair does not."""
    return len(pairs) if len(pairs) > 1 or np.ndim(bounds) == 2 else None


@cache
def _warn_once(message: str) -> None:
    logging.getLogger(__name__).warning("%s", message)


def _is_library_function(name: str, value: Any, file: UserFile, imported: set[str]) -> bool:
    """Such as SciPy's `minimize`, or what `import *` has brought."""
    is_foreign = getattr(value, "__module__", None) != file.module.__name__
    is_mentioned = name in imported and setting_named(name) == "constraints"
    return callable(value) and is_foreign and not is_mentioned and inspect.isroutine(value)


def _is_constraint_name(name: str) -> bool:
    words = name.lower().split("_")
    is_objective = {"with", "objective", "obj", "cost", "penalty", "fitness"}.intersection(words)
    return setting_resembled(name) == "constraints" and not is_objective


def _scipy_constraints(value: object) -> list[object]:
    """The value itself or its items, where they are constraints in one of SciPy's forms."""
    return [
        each
        for each in (value, *parts_of(value))
        if type(each).__name__ in ("NonlinearConstraint", "LinearConstraint")
        or (isinstance(each, dict) and "fun" in each and "type" in each)
    ]


def _lines_to_add(objective: Any) -> str:
    """The settings that would fill what it requires beyond x. A decorator may do so itself."""
    try:
        _, *others = inspect.signature(objective, follow_wrapped=False).parameters.values()
    except (TypeError, ValueError):
        return ""
    required = [each for each in others if each.default is each.empty]
    args = [each.name for each in required if each.kind <= each.POSITIONAL_OR_KEYWORD]
    kwargs = [f"{each.name}={each.name}" for each in required if each.kind == each.KEYWORD_ONLY]
    lines = [f"`args = ({', '.join(args)}{',' if len(args) == 1 else ''})`"] if args else []
    return " and ".join(lines + ([f"`kwargs = dict({', '.join(kwargs)})`"] if kwargs else []))


def _accepts(function: Any, args: tuple[Any, ...], kwargs: Any) -> bool:
    try:
        inspect.signature(function).bind(None, *args, **kwargs)
    except (TypeError, ValueError) as error:
        return isinstance(error, ValueError)  # compiled code may not tell its signature
    return True
