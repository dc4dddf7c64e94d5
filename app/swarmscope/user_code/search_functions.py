"""Tells an optimizer that is written as a function from an objective."""

import inspect
import re
from types import ModuleType

_OBJECTIVE = re.compile(r"fn?|(\w*_)?(fun|func|function|fn)|obj\w*|fobj|cost|loss|fitness")
_BOX = re.compile(r"\w*bounds?|bnds|box|limits|lb|low\w*")


def is_search_function(found: object) -> bool:
    """Whether it reads like `search(f, bounds, rng)`."""
    return inspect.isfunction(found) and (
        list(inspect.signature(found).parameters)[1:3] == ["bounds", "rng"]
    )


def near_miss(module: ModuleType) -> str | None:
    """What keeps the likeliest of the module's functions from being an algorithm."""
    misses = []
    for name, found in vars(module).items():
        if inspect.isfunction(found) and found.__module__ == module.__name__ and name[0] != "_":
            first, *rest = list(inspect.signature(found).parameters) or [""]
            signs = bool(_OBJECTIVE.fullmatch(first) and rest) + any(map(_BOX.fullmatch, rest))
            if signs and not is_search_function(found):
                misses.append((signs, name, [first, *rest]))
    if not misses:
        return None
    _, name, arguments = max(misses, key=lambda miss: miss[0])
    cause = (
        "its third argument must be named rng, and gets the run's numpy generator"
        if arguments[1] == "bounds"
        else "its second argument must be named bounds, and its third rng"
    )
    return (
        f"{name}({', '.join(arguments)}) is not an algorithm: {cause}; "
        f"write `def {name}({arguments[0]}, bounds, rng, ...)`"
    )
