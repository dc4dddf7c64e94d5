"""Takes the place of pandas, 23 MB, in the standalone app. SALib needs one function of it."""

import numpy as np
from numpy.typing import ArrayLike, NDArray


def unique(values: ArrayLike) -> NDArray[np.generic]:
    """In order of appearance."""
    return np.array(list(dict.fromkeys(np.asarray(values).tolist())))


def __getattr__(name: str) -> None:
    raise AttributeError(f"the standalone app has no pandas.{name}; install SwarmScope with pip")
