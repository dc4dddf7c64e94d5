"""Sums over the variables of a batch.

On a small batch einsum takes half the time of `sum`, and unlike a BLAS product it rounds alike
for any batch size and thread count.
"""

from functools import lru_cache

import numpy as np

from swarmscope.core.arrays import Floats, frozen_copy


def total(terms: Floats) -> Floats:
    return np.einsum("ij->i", terms)


def sphere(x: Floats) -> Floats:
    return np.einsum("ij,ij->i", x, x)


def weighted(terms: Floats, weights: Floats) -> Floats:
    return np.einsum("ij,j->i", terms, weights)


def indices(x: Floats) -> Floats:
    """The i of the formulas: 1 to D."""
    return _one_to(x.shape[1])


@lru_cache(maxsize=32)
def _one_to(dimension: int) -> Floats:
    return frozen_copy(np.arange(1.0, dimension + 1))
