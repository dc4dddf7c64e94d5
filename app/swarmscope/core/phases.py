"""How an algorithm describes itself: the roles of its agents and the phases of an iteration."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from swarmscope.core.marks import Mark


class Colour(Enum):
    """Okabe and Ito's palette, which colour-blind viewers can tell apart, plus white and grey."""

    ORANGE = "#e69f00"
    SKY = "#56b4e9"
    GREEN = "#009e73"
    YELLOW = "#f0e442"
    BLUE = "#2f86d6"  # lighter than theirs, to show on a dark ground
    RED = "#d55e00"
    PINK = "#cc79a7"
    WHITE = "#ffffff"
    GREY = "#9aa0a6"


@dataclass(frozen=True)
class Role:
    """A part that agents play, and its look, which should differ from others' beyond colour."""

    name: str  # a plain phrase, such as "lead dog"
    glyph: str  # the name of a Material Design icon, such as "dog-side"
    colour: Colour
    size: float = 1.0
    badge: str | None = None  # a second, small icon at the glyph's shoulder


@dataclass(frozen=True)
class Phase:
    """One named part of an iteration, as it is explained on screen."""

    name: str  # as a lecturer would say it
    caption: str  # one line; it may hold {fields} that `showing` fills
    equation: str = ""  # its rule in plain Unicode, a line per equation

    def showing(self, marks: Callable[[], Iterable[Mark]], **details: object) -> "Step":
        """This phase with its marks, which are built only if someone is watching."""
        return Step(self, marks, details)


class Step(NamedTuple):
    """A phase as it just happened."""

    phase: Phase
    marks: Callable[[], Iterable[Mark]]
    details: dict[str, object]


class Milestone(NamedTuple):
    """A moment worth a mark on the plots."""

    iteration: int
    evaluations: int
    text: str


START = Phase("Start", "The swarm is scattered at random.")
