"""Bounds as people write them: pairs, lows and highs, or SciPy's Bounds."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.box import Box
from swarmscope.core.checks import InputError


class Pairs(tuple[tuple[float, float], ...]):
    """Bounds that are known to be a (low, high) pair per variable."""

    __slots__ = ()


def as_pairs(bounds: Any) -> Any:
    """Any spelling of bounds as pairs. What is none of them is left for `Box` to refuse."""
    if isinstance(bounds, Box):
        return bounds.bounds
    if isinstance(bounds, Iterator):  # such as zip(lows, highs)
        bounds = list(bounds)
    try:
        if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
            return np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
        table = np.asarray(bounds, dtype=float)
    except (TypeError, ValueError):
        return bounds
    if table.ndim != 2 or len(table) != 2 or isinstance(bounds, Pairs):
        return table
    return table.T if table.shape[1] != 2 or _are_lows_and_highs(bounds, table) else table


def _are_lows_and_highs(bounds: Any, table: Floats) -> bool:
    """Two rows of two read either way: the numbers decide, and failing that the brackets."""
    if not _leaves_room(table.T) or (table == table.T).all():
        return False
    rows_are_tuples = all(isinstance(row, tuple) for row in bounds)
    if not _leaves_room(table):
        # In the usual spelling of pairs, a reversed one is a slip to be reported.
        is_slip = isinstance(bounds, list) and rows_are_tuples and (np.diff(table) < 0).any()
        return not is_slip
    rows_are_arrays = all(hasattr(row, "shape") for row in bounds)
    if isinstance(bounds, tuple | list) and (
        rows_are_arrays or (isinstance(bounds, tuple) and not rows_are_tuples)
    ):
        raise InputError(
            f"bounds are ambiguous: write {_spelled(table)} if they are a (low, high) pair per "
            f"variable, or {_spelled(table.T)} if they are the lows and then the highs"
        )
    return False


def _leaves_room(pairs: Floats) -> bool:
    lows, highs = pairs.T
    return bool((lows <= highs).all() and (lows < highs).any())


def _spelled(pairs: Floats) -> str:
    return f"[{', '.join(f'({low:.15g}, {high:.15g})' for low, high in pairs)}]"
