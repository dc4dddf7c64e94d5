"""Checks on what users pass in. Each failure names the argument and what is allowed."""

import difflib
import math
from collections.abc import Collection
from numbers import Integral, Real

MAX_DIMENSION = 10_000
MAX_POPULATION = 10_000
MAX_COORDINATES = 10_000_000  # population x dimension: 80 MB for one array of positions


class InputError(ValueError):
    """A mistake of the user's, worded so that it can be shown as it is."""


def whole_number(name: str, value: object, low: int, high: int | None = None) -> int:
    """`value` as an int. A float such as 1e4 passes when it is whole."""
    whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not whole:
        raise InputError(f"{name} must be a whole number of at least {low}, not {value!r}")
    number = int(value)  # type: ignore[call-overload]
    if number < low:
        raise InputError(f"{name} must be at least {low}, not {number}")
    if high is not None and number > high:
        raise InputError(f"{name} must be at most {high}, not {number}")
    return number


def real_number(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}")
    number = float(value)
    if not low <= number <= high:
        raise InputError(f"{name} must be between {low:g} and {high:g}, not {number:g}")
    return number


def known_name(kind: str, name: object, known: Collection[str]) -> str:
    """`name` if it is one of `known`; otherwise an error that suggests the nearest."""
    if isinstance(name, str) and name in known:
        return name
    nearest = difflib.get_close_matches(str(name).lower(), list(known), n=1, cutoff=0.5)
    if nearest:
        raise InputError(f"unknown {kind} {name!r}; did you mean {nearest[0]!r}?")
    listed = list(known)
    choices = ", ".join(listed[:30]) + (", ..." if len(listed) > 30 else "")
    raise InputError(f"unknown {kind} {name!r}; choose from {choices}")
