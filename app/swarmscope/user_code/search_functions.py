"""Tells an optimizer that is written as a function from an objective."""

import inspect


def is_search_function(found: object) -> bool:
    """Whether it reads like `search(f, bounds, rng)`."""
    return inspect.isfunction(found) and (
        list(inspect.signature(found).parameters)[1:3] == ["bounds", "rng"]
    )
