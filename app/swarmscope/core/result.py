"""What a run found."""

from dataclasses import dataclass

from swarmscope.core.arrays import Floats


@dataclass(frozen=True, eq=False)
class Result:
    """The best point ever evaluated. With nothing feasible, it is the least violating one."""

    x: Floats
    fun: float
    nfev: int
    nit: int  # iterations begun; the budget may have cut the last one short
    feasible: bool
    violation: float  # the largest at x
    error: float | None  # how far a feasible `fun` falls short of the optimum, if that is known
    seed: int
    message: str  # why the run stopped
