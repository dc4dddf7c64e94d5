"""What every export takes besides the results and a path."""

from collections.abc import Callable
from pathlib import Path
from typing import Protocol, TypeAlias

from swarmscope.study.results import Results

Checkpoint: TypeAlias = Callable[[], None]


def carry_on() -> None:
    """The checkpoint of an export that nobody cancels."""


class Writer(Protocol):
    """`reference` indexes the algorithms. `checkpoint` is called often and may raise to cancel."""

    def __call__(
        self,
        results: Results,
        path: Path,
        /,
        reference: int | None = None,
        checkpoint: Checkpoint = carry_on,
    ) -> None: ...
