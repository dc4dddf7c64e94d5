"""When a run ends."""

from dataclasses import dataclass

from swarmscope.core.checks import MAX_BUDGET, real_number, whole_number

DEFAULT_EVALUATIONS_PER_VARIABLE = 10_000  # the convention of the CEC competitions


@dataclass(frozen=True)
class Stopping:
    """The limits of a run, which stops at the first that is set and reached."""

    budget: int | None = None
    iterations: int | None = None
    target: float | None = None

    def checked(self, dimension: int) -> "Stopping":
        """The same limits as plain numbers, with a default budget if the run could be endless."""
        budget, iterations, target = self.budget, self.iterations, self.target
        if budget is None and iterations is None:
            budget = DEFAULT_EVALUATIONS_PER_VARIABLE * dimension
        return Stopping(
            None if budget is None else whole_number("budget", budget, 1, MAX_BUDGET),
            None if iterations is None else whole_number("iterations", iterations, 0, MAX_BUDGET),
            None if target is None else real_number("target", target),
        )
