"""Evaluating a recipe on an instance. The quirks are those of the organisers' C code."""

from itertools import accumulate, pairwise

import numpy as np

from swarmscope.core.arrays import Floats, Ints
from swarmscope.problems.cec.basics import LEVY, LUNACEK, SCHAFFER7, Basic, lunacek
from swarmscope.problems.cec.recipe import (
    Component,
    Composition,
    Hybrid,
    Instance,
    Recipe,
    Unrotated,
    components_of,
)
from swarmscope.problems.transform import BatchFunction

_CHUNK = 16_384  # coordinates at a time: Katsuura's temporaries are 32 times as large
_WEIGHT_AT_CENTRE = 1e99  # stands for 1/0


class CecFunction:
    """(N, D) points to (N,) values, of which `optimum` is the lowest."""

    def __init__(self, recipe: Recipe, instance: Instance, optimum: float) -> None:
        self._recipe = recipe
        self._instance = instance
        self._optimum = optimum
        data = zip(instance.shifts, instance.matrices, instance.shuffles, strict=True)
        self._terms = [
            _term(component, *own)
            for component, own in zip(components_of(recipe), data, strict=True)
        ]

    def optimum_position(self) -> Floats:
        shift = self._instance.shifts[self._instance.biases.argmin()]
        if self._recipe == LEVY:
            return shift + np.linalg.solve(self._instance.matrices[0], np.ones_like(shift))
        return shift

    def __call__(self, x: Floats) -> Floats:
        x = np.ascontiguousarray(x)  # the order of a sum, and so its rounding, follows the layout
        values = np.empty(len(x))
        rows = _CHUNK // x.shape[1]
        with np.errstate(over="ignore", invalid="ignore"):  # the 100th power can exceed a float
            for start in range(0, len(x), rows):
                values[start : start + rows] = self._error(x[start : start + rows])
        return values + self._optimum

    def _error(self, x: Floats) -> Floats:
        recipe, instance = self._recipe, self._instance
        if not isinstance(recipe, Composition):
            return self._terms[0](x - instance.shifts[0])
        offsets = x - instance.shifts[:, None]  # (K, N, D)
        g = np.empty((len(x), len(self._terms)))
        d = np.empty_like(g)
        d.T[:] = (offsets**2).sum(axis=2)
        for k, term in enumerate(self._terms):
            g[:, k] = term(offsets[k])
        w = np.divide(
            np.exp(-d / (2 * x.shape[1] * np.square(recipe.sigmas))),
            np.sqrt(d),
            out=np.full_like(d, _WEIGHT_AT_CENTRE),
            where=d != 0,
        )
        w[~w.any(axis=1)] = 1  # far outside the box every weight underflows
        return (w / w.sum(axis=1, keepdims=True) * (g * recipe.lambdas + instance.biases)).sum(
            axis=1
        )


def _term(component: Component, shift: Floats, matrix: Floats, shuffle: Ints) -> BatchFunction:
    """The component as a function of x - shift."""
    if isinstance(component, Hybrid):
        return _HybridTerm(component, shift, matrix[shuffle])
    if isinstance(component, Unrotated):
        return _BasicTerm(component.basic, shift, None)
    return _BasicTerm(component, shift, matrix)


class _BasicTerm:
    """A basic function with its scale and rotation, as a function of offsets from the shift."""

    def __init__(self, basic: Basic, shift: Floats, matrix: Floats | None) -> None:
        self._basic = basic
        self._scale = _scale(basic, shift)
        self._matrix = matrix

    def __call__(self, offsets: Floats) -> Floats:
        y = self._scale * offsets
        z = y if self._matrix is None else _rotated(y, self._matrix)
        return lunacek(y, z) if self._basic.function is lunacek else self._basic.function(z)


class _HybridTerm:
    """A hybrid function with its rotation and groups, as a function of offsets from the shift."""

    def __init__(self, hybrid: Hybrid, shift: Floats, shuffled_matrix: Floats) -> None:
        self._matrix = shuffled_matrix
        self._groups = []
        edges = pairwise(accumulate(hybrid.sizes(len(shift)), initial=0))
        for basic, (start, stop) in zip(hybrid.parts, edges, strict=True):
            # Schaffer F7 reads the leading variables and not its own; Lunacek, the leading shifts.
            leading = slice(stop - start)
            group = leading if basic == SCHAFFER7 else slice(start, stop)
            self._groups.append((basic.function, _scale(basic, shift[leading]), group))

    def __call__(self, offsets: Floats) -> Floats:
        y = _rotated(offsets, self._matrix)
        total = np.zeros(len(y))
        for function, scale, group in self._groups:
            total += function(scale * y[:, group])
        return total


def _scale(basic: Basic, shift: Floats) -> Floats | float:
    """Lunacek is also doubled, and mirrored so that its false funnel lies toward the centre."""
    return np.where(shift < 0, -2.0, 2.0) * basic.scale if basic == LUNACEK else basic.scale


def _rotated(y: Floats, matrix: Floats) -> Floats:
    # Unlike a BLAS product, einsum rounds alike for any batch size and thread count.
    return np.einsum("nj,ij->ni", y, matrix)
