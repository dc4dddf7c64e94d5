"""What the user may say about tables, where their cells do not."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from swarmscope.core.checks import InputError, known_name

KEYS = ("algorithm", "problem", "dimension", "run", "seed", "iteration", "statistic", "metric")
ROLES = (*KEYS, "value", "error", "skip")
ACROSS = ("algorithms", "problems", "runs", "iterations")


@dataclass(frozen=True)
class Hints:
    """The user's word on a table. A field overrules a guess, or answers an `AmbiguityError`."""

    maximize: bool | None = None  # holds where the file has no column that says
    decimal: str | None = None
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # roles, by heading or letter
    across: str | None = None  # what the headings of the columns of values name
    metric: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {self.decimal!r}")
        for role in self.columns.values():
            known_name("column role", role, ROLES)
        if self.across is not None:
            known_name("value of across", self.across, ACROSS)
