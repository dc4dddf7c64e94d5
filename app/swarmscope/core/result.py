"""What a run found."""

import math
from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

NO_VALUE = "no point had a value"


@dataclass(frozen=True, eq=False)
class Result:
    """The best point ever evaluated. With nothing feasible, it is the least violating one."""

    x: NDArray[Any]  # as the objective got it: floats, or objects if a variable has named choices
    fun: float
    nfev: int
    nit: int  # iterations begun; the budget may have cut the last one short
    feasible: bool
    violation: float  # the largest at x; inf if x has no value
    error: float | None  # how far a feasible `fun` falls short of the optimum, if that is known
    seed: int
    message: str  # why the run stopped

    @property
    def lacks_value(self) -> bool:
        """Whether the objective was NaN or masked at every point that was evaluated."""
        return self.nfev > 0 and math.isnan(self.fun)
