"""What a lesson's step asks students to do, and how a run is judged: a prediction or a goal."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from swarmscope.core.number_text import show_number
from swarmscope.scenes.claims import MEASURES, Claim, Examiner, Sighting
from swarmscope.scenes.scene import Scene

FEWEST_CHOICES, MOST_CHOICES = 2, 4


class Choice(NamedTuple):
    """One answer to a prediction. Without conditions, it is right when no other is."""

    text: str
    conditions: tuple[Claim, ...]


class Notch(NamedTuple):
    """One position of a slider."""

    text: str
    scenes: tuple[Scene, ...]


@dataclass(frozen=True)
class Prediction:
    """A few choices, between which the run decides."""

    choices: tuple[Choice, ...]

    @property
    def conditions(self) -> tuple[Claim, ...]:
        return tuple(each for choice in self.choices for each in choice.conditions)

    def came_true(self, examiner: Examiner) -> list[int]:
        """The choices that did, counted from 0."""
        stated = [index for index, choice in enumerate(self.choices) if choice.conditions]
        held = [index for index in stated if examiner.all_hold(self.choices[index].conditions)]
        return held or [index for index in range(len(self.choices)) if index not in stated]


@dataclass(frozen=True)
class Goal:
    """One slider, and what a run must achieve."""

    label: str
    notches: tuple[Notch, ...]
    start: int
    conditions: tuple[Claim, ...]

    def notch_of(self, scenes: Sequence[Scene]) -> int | None:
        """None if more than the slider was changed."""
        lanes = [notch.scenes for notch in self.notches]
        return lanes.index(tuple(scenes)) if tuple(scenes) in lanes else None

    def is_met(self, examiner: Examiner) -> bool:
        return examiner.all_hold(self.conditions)


def readings(
    conditions: Iterable[Claim], examiner: Examiner, step: int, lanes: Sequence[str] = ()
) -> str:
    """What the conditions measured, a line each. `lanes` names those of the step's race."""
    found: dict[str, dict[Sighting, float]] = {}
    for claim in conditions:
        title = f"Count of “{claim.role}”" if claim.role else MEASURES[claim.measure].title
        for where in filter(None, (claim.where, claim.times)):
            found.setdefault(title, {})[where] = examiner.measure(claim, where)
    lines = []
    for title, values in found.items():
        named = [(_name(where, step, lanes), values[where]) for where in sorted(values, key=_order)]
        if len(named) == 1 and not named[0][0]:
            lines.append(f"{title}: {_shown(named[0][1])}")
        else:
            lines.append(title)
            lines += [f"{name or 'At the end'}: {_shown(value)}" for name, value in named]
    return "\n".join(lines)


def _order(where: Sighting) -> tuple[int, int, bool, int]:
    return where.step, where.lane, where.at is None, where.at or 0


def _name(where: Sighting, step: int, lanes: Sequence[str]) -> str:
    if where.step == step:
        parts = list(lanes[where.lane : where.lane + 1])
    else:
        parts = [f"step {where.step + 1}", *([f"lane {where.lane + 1}"] if where.lane else [])]
    name = ", ".join(parts if where.at is None else [*parts, f"iteration {where.at}"])
    return name[:1].upper() + name[1:]


def _shown(value: float) -> str:
    return f"{value:,.0f}" if value.is_integer() and abs(value) < 1e9 else show_number(value)
