"""Problems typed as formulas. The text is parsed against a whitelist and never run as code."""

from swarmscope.problems.formula.definition import (
    FORMULA_ID,
    Formula,
    FormulaDefinition,
    formula_problem,
)
from swarmscope.problems.formula.mistake import FormulaError
from swarmscope.problems.formula.variables import (
    bounds_text,
    integers_text,
    read_bounds,
    read_integers,
)

__all__ = [
    "FORMULA_ID",
    "Formula",
    "FormulaDefinition",
    "FormulaError",
    "bounds_text",
    "formula_problem",
    "integers_text",
    "read_bounds",
    "read_integers",
]
