"""The variables' bounds and which of them are whole numbers, as people type them."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np

from swarmscope.core.bounds import Pairs, as_pairs
from swarmscope.core.box import Box
from swarmscope.core.checks import MAX_DIMENSION, InputError
from swarmscope.core.number_text import read_number
from swarmscope.problems.formula.vocabulary import LETTERS

Bounds: TypeAlias = tuple[tuple[float, float], ...]  # one pair for all, or one per variable

_NAME = r"x\[\d{1,9}\]|x_?\d{1,9}|[xyz]"
_NAMED = re.compile(rf"({_NAME})\s*(?::|=|∈|in\b)(.*)")
_BETWEEN = re.compile(rf"(.*?)(?:<=?|≤)\s*({_NAME})\s*(?:<=?|≤)(.*)")
_NEXT_RANGE = re.compile(rf"[;\n]|(?<=[)\]])\s*,|,\s*(?=(?:{_NAME})\s*(?::|=|∈|in\b))")
_MULTIPLE_OF_PI = re.compile(r"([-+]?)([\d.,]*)\*?(?:pi|π)")


def read_bounds(text: str, dimension: int | None = None) -> Bounds:
    """Reads "-5, 5", "-5..5", "-5 to 5", "0,5; 2,5" and "x: 0..1; y: -2..2".

    Without a dimension, any number of ranges will do.
    """
    tidy = _tidied(text)
    limits = re.fullmatch(r"[(\[]?([-+\d.,e]+)\s*;\s*([-+\d.,e]+)[)\]]?", tidy)
    if limits and ".." not in tidy and (dimension == 1 or not _are_two_ranges(*limits.groups())):
        return checked_bounds([_limit(limit, text) for limit in limits.groups()])
    ranges = [_range(part, text) for part in _NEXT_RANGE.split(tidy) if part.strip()]
    names = [name for name, _ in ranges if name is not None]
    pairs = [pair for _, pair in ranges]
    if len(ranges) != 1 or names not in ([], ["x"]):
        count = dimension or len(ranges)
        order = [_variable(name, count) for name in names] or list(range(len(ranges)))
        if not ranges or len(order) != len(ranges) or sorted(order) != list(range(count)):
            raise InputError(
                f"bounds must be one LOW,HIGH for all variables, or one for each of the {count}"
            )
        pairs = [pair for _, pair in sorted(zip(order, pairs, strict=True))]
    return checked_bounds(Pairs(pairs))


def bounds_text(bounds: Bounds) -> str:
    ranges = [
        " to ".join(repr(float(limit)).removesuffix(".0") for limit in pair) for pair in bounds
    ]
    if len(ranges) == 1:
        return ranges[0]
    return "; ".join(f"{_name(index, len(ranges))}: {text}" for index, text in enumerate(ranges))


def checked_bounds(bounds: Any) -> Bounds:
    """One (low, high) pair, any spelling of one per variable, or either as text."""
    if isinstance(bounds, str):
        return read_bounds(bounds)
    is_pair = isinstance(bounds, Sequence | np.ndarray) and all(map(np.isscalar, bounds))
    box = Box([bounds] if is_pair else as_pairs(bounds))
    return Pairs((low, high) for low, high in box.bounds.tolist())


def read_integers(text: str, dimension: int) -> tuple[int, ...]:
    """Reads "x, y", "x1 x3" and "all", as positions counted from 0."""
    names = re.findall(r"[^\s,;]+", _tidied(text))
    if names == ["all"]:
        return tuple(range(dimension))
    if names == ["none"]:
        return ()
    return tuple(sorted({_variable(name, dimension) for name in names}))


def integers_text(integers: Sequence[int], dimension: int) -> str:
    if dimension > 1 and len(integers) == dimension:
        return "all"
    return ", ".join(_name(index, dimension) for index in integers)


def _tidied(text: str) -> str:
    return re.sub("[−–]", "-", unicodedata.normalize("NFKC", text)).lower().strip()


def _name(index: int, dimension: int) -> str:
    return LETTERS[index] if index < dimension <= len(LETTERS) else f"x{index + 1}"


def _variable(name: str, dimension: int) -> int:
    if name in LETTERS:
        index = LETTERS.index(name)
    elif re.fullmatch(_NAME, name):
        index = int(name.strip("x_[]")) - (0 if "[" in name else 1)
    else:
        raise InputError(f"{name!r} is not a variable; they are called x, y, z or x1, x2, ...")
    if not 0 <= index < min(dimension, MAX_DIMENSION):
        raise InputError(f"there is no variable {name} in {dimension}-D")
    return index


def _are_two_ranges(first: str, second: str) -> bool:
    """Tells "0,1;0,1" and "-5,5;0,1" from "0,5; 2,5", one range with decimal commas."""
    if first.count(",") != 1 or second.count(",") != 1:
        return False
    try:
        low, high = read_number("low", first), read_number("high", second)
    except InputError:
        return True
    is_symmetric = [bool(re.fullmatch(r"-(\d+),\1", part)) for part in (first, second)]
    if any(is_symmetric):
        return is_symmetric[1] or low != -high
    return low >= high or first.endswith("0") or second.endswith("0")


def _range(part: str, text: str) -> tuple[str | None, tuple[float, float]]:
    name, part = None, part.strip()
    if named := _NAMED.fullmatch(part):
        name, part = named.groups()
    elif between := _BETWEEN.fullmatch(part):
        name, part = between[2], f"{between[1]} to {between[3]}"
    for separator in (r"\.{2,3}|to|:", r",\s", ",", r"\s+"):
        limits = re.split(separator, part.strip("()[] "))
        if len(limits) == 2:
            return name, (_limit(limits[0], text), _limit(limits[1], text))
    raise InputError(f"bounds must be LOW,HIGH, such as -5.12,5.12 or -5 to 5, not {text!r}")


def _limit(limit: str, text: str) -> float:
    name = f"each of the bounds {text!r}"
    if multiple := _MULTIPLE_OF_PI.fullmatch(limit.strip()):
        return math.pi * read_number(name, multiple[1] + (multiple[2] or "1"))
    if re.search(r"\d\s+\d", limit):  # read_number would join the digits
        raise InputError(f"bounds must have ; between one range and the next, not {text!r}")
    return read_number(name, limit.strip())
