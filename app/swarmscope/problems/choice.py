"""A problem named by plain values, so that it can be stored or sent to another process."""

from dataclasses import KW_ONLY, dataclass, replace

from swarmscope.core.number_text import show_number
from swarmscope.core.problem import Problem
from swarmscope.problems import get_entry, get_problem
from swarmscope.problems.entry import Entry


@dataclass(frozen=True)
class ProblemChoice:
    id: str
    dimension: int | None = None
    shift: int | None = None
    rotation: int | None = None
    bounds: tuple[float, float] | None = None
    _: KW_ONLY
    optimum_at: tuple[float, ...] | None = None

    def entry(self) -> Entry:
        return get_entry(self.id)

    def build(self) -> Problem:
        return get_problem(
            self.id,
            self.dimension,
            self.shift,
            self.rotation,
            self.bounds,
            optimum_at=self.optimum_at,
        )

    def switched_to(self, problem_id: str) -> "ProblemChoice":
        """Another problem, keeping as much of this set-up as suits it."""
        dimension = get_entry(problem_id).nearest_dimension(self.dimension or 2)
        return ProblemChoice(problem_id, dimension, self.shift, self.rotation)

    def unmoved(self) -> "ProblemChoice":
        """The same function with its optimum in the usual place."""
        return replace(self, shift=None, rotation=None, optimum_at=None)

    def describe(self) -> str:
        parts = [self.id]
        if self.dimension is not None:
            parts.append(f"{self.dimension}-D")
        if self.shift is not None:
            parts.append(f"shift {self.shift}")
        if self.optimum_at is not None:
            shown = ", ".join(map(show_number, self.optimum_at[:3]))
            parts.append(f"optimum at ({shown}{', ...' if len(self.optimum_at) > 3 else ''})")
        if self.rotation is not None:
            parts.append(f"rotation {self.rotation}")
        if self.bounds is not None:
            parts.append(f"bounds {self.bounds[0]:g} to {self.bounds[1]:g}")
        return ", ".join(parts)
