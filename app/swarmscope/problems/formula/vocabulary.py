"""The whitelist: everything that a formula can compute."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

LETTERS = ("x", "y", "z")  # the first three variables
CONSTANTS = {"pi": math.pi, "e": math.e}

OPERATORS: dict[str, np.ufunc] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "%": np.mod,
}

FUNCTIONS: dict[str, np.ufunc] = {
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "exp": np.exp,
    "log": np.log,
    "log2": np.log2,
    "log10": np.log10,
    "sqrt": np.sqrt,
    "cbrt": np.cbrt,
    "square": np.square,
    "abs": np.abs,
    "sign": np.sign,
    "floor": np.floor,
    "ceil": np.ceil,
    "round": np.rint,
    "pow": np.power,
    "mod": np.mod,
    "atan2": np.arctan2,
    "hypot": np.hypot,
}

# Each reduces an axis: that of i, or that of its arguments.
REDUCTIONS: dict[str, Callable[..., Any]] = {
    "sum": np.add.reduce,
    "prod": np.multiply.reduce,
    "mean": np.mean,
    "max": np.maximum.reduce,
    "min": np.minimum.reduce,
    "norm": np.linalg.norm,
}

SYNONYMS = {
    "ln": "log",
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "arctan2": "atan2",
    "fabs": "abs",
    "sgn": "sign",
    "power": "pow",
    "product": "prod",
    "maximum": "max",
    "minimum": "min",
    "d": "n",
}
