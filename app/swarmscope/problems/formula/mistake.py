"""A mistake in a formula, and where it is."""

from collections.abc import Iterator
from contextlib import contextmanager

from swarmscope.core.checks import InputError


class FormulaError(InputError):
    """A mistake between offsets `start` and `end` of the text, equal where text is missing."""

    def __init__(self, reason: str, start: int, end: int) -> None:
        super().__init__(reason, start, end)
        self.reason, self.start, self.end = reason, start, end
        self.constraint: int | None = None  # its index, or None for the objective

    def __str__(self) -> str:
        subject = "formula" if self.constraint is None else f"constraint {self.constraint + 1}"
        return f"{subject}, column {self.start + 1}: {self.reason}"


@contextmanager
def in_constraint(index: int) -> Iterator[None]:
    try:
        yield
    except FormulaError as mistake:
        mistake.constraint = index
        raise
