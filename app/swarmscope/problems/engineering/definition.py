"""An engineering design as a definition of the catalogue."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.drawing import Drawing
from swarmscope.core.problem import Problem
from swarmscope.core.variables import Variable
from swarmscope.problems.definition import Placement, ProblemDefinition
from swarmscope.problems.transform import placed_box


@dataclass(frozen=True, kw_only=True)
class EngineeringDesign(ProblemDefinition):
    """A constrained design problem. `cost` and `limits` take one array per variable."""

    cost: Callable[..., Floats]
    limits: Callable[..., Sequence[Floats]]  # every g, met where g <= 0
    ranges: Mapping[Variable, tuple[float, float]] = field(hash=False)
    constraint_names: tuple[str, ...]
    unit: str = ""
    draw: Callable[..., Drawing] | None = None
    best_cost: float  # the best known, which is no proven optimum
    best_design: tuple[float, ...]
    family: str = "Engineering designs"
    movable: bool = False
    dimensions: Sequence[int] = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "dimensions", (len(self.ranges),))

    def build(self, dimension: int, placement: Placement) -> Problem:
        usual = np.array(list(self.ranges.values()))
        given = placement.bounds
        bounds = usual if given is None else placed_box(given, dimension).bounds
        best_is_known = np.array_equal(bounds, usual)
        # Other bounds may allow a negative length, or a million coils.
        is_drawable = bounds.min() >= 0 and (bounds[:, 1] <= 20 * usual[:, 1]).all()
        return Problem(
            self._costs,
            bounds,
            [self._constraint_values],
            vectorized=True,
            pure=True,
            name=self.id,
            optimum=self.best_cost if best_is_known else None,
            optimum_position=self.best_design if best_is_known else None,
            variables=list(self.ranges),
            constraint_names=self.constraint_names,
            unit=self.unit,
            draw_design=self.draw if is_drawable else None,
        )

    def tags(self, dimension: int) -> tuple[str, ...]:
        is_discrete = any(variable.kind for variable in self.ranges)
        return ("constrained", "discrete") if is_discrete else ("constrained",)

    def _costs(self, points: Floats) -> Floats:
        return self.cost(*points.T)

    def _constraint_values(self, points: Floats) -> Floats:
        return np.array(self.limits(*points.T)).T
