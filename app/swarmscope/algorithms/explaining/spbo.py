"""How SPBO's phases are shown."""

from collections.abc import Iterator, Mapping

import numpy as np

from swarmscope.algorithms.explaining.highlights import Verdicts, longest
from swarmscope.core import marks
from swarmscope.core.arrays import Bools, Floats, Ints
from swarmscope.core.box import Box
from swarmscope.core.marks import Mark
from swarmscope.core.moves import Moves, Term
from swarmscope.core.phases import Colour, Explaining, Role

STUDENT = Role("student", "account", Colour.WHITE)
FOLLOWER = Role("good follower", "account-school", Colour.SKY, badge="arrow-right-bold")
STRIVER = Role("good striver", "account-school", Colour.GREEN, badge="arrow-up-bold")
AVERAGE = Role("average student", "account", Colour.YELLOW, badge="equal")
GUESSER = Role("guessing student", "account", Colour.PINK, badge="dice-5")
BEST = Role("best student", "account-school", Colour.ORANGE, 1.25, badge="crown")

EXAMS = Verdicts("better, so kept", "no better, dropped", "mark tried", "old mark", "account")


def classifying(positions: Floats, cast: Mapping[Role, Bools]) -> Iterator[Explaining]:
    for role, rows in cast.items():
        if role != BEST:
            yield marks.rings("role drawn by lot", positions[rows]).styled(None, role.colour, True)
    yield marks.actors(slice(None))


def studying(
    positions: Floats,
    points: Floats,
    box: Box,
    subject: int,
    cast: Mapping[Role, Bools],
    top: int,
    rivals: Ints,
    r1: Floats,
    r2: Floats,
) -> Iterator[Explaining]:
    """Every student's try, and the longest of each role with the marks that steered it."""
    ends, axis = box.clip(points.copy()), np.eye(1, box.dimension, subject)
    moving, inside = (ends != positions).any(axis=1), (ends == points).all(axis=1)
    x = positions[:, subject]
    rules = _rules(x, x[top], x[rivals], box.place(r1, subject), r1, r2)
    for role, rows in cast.items():
        steps, numbers = rules[role]
        terms = [step._replace(shift=step.shift[:, None] * axis) for step in steps]
        equation = " + ".join(("u = x", *(term.symbol for term in terms)))
        columns = {name: np.reshape(value, (-1, 1)) for name, value in numbers.items()}
        yield Moves.of(rows, positions, points, ends, terms, equation, columns)

        example = longest(positions, ends, rows & moving, inside)
        for some, faint in ((example, False), (rows & moving & ~example, True)):
            arrows = marks.arrows("changes one subject", positions[some], ends[some])
            yield arrows.styled(None, role.colour, faint)
        yield marks.actors(example)
        if role == BEST:
            link = marks.links("chosen rival", positions[example], positions[rivals[example]])
            yield link.styled(None, role.colour, faint=True)
    yield marks.level("best's mark", positions[top], subject).styled(None, BEST.colour)
    yield _class_mean(positions, subject)
    yield marks.actors(np.array([top]))
    # A guess spans the box, and would leave nothing to magnify.
    if (example := longest(positions, ends, moving & ~cast[GUESSER], inside)).any():
        yield marks.close_up(positions[example], ends[example])


def ranking(positions: Floats, former: int, top: int) -> Iterator[Explaining]:
    label = "still top of class" if top == former else "new top of class"
    yield marks.rings(label, positions[top]).styled(None, BEST.colour)
    if top != former:
        yield marks.rings("overtaken", positions[former]).styled(None, Colour.GREY)
        crown = marks.links("crown passes on", positions[former], positions[top])
        yield crown.styled("crown", BEST.colour)
        yield marks.close_up(positions[[former, top]])
    yield marks.actors(np.array([former, top]))


def _class_mean(positions: Floats, subject: int) -> Mark:
    return marks.level("class mean", positions.mean(axis=0), subject).styled(None, AVERAGE.colour)


def _rules(
    x: Floats, best: float, rivals: Floats, guesses: Floats, r1: Floats, r2: Floats
) -> dict[Role, tuple[list[Term], dict[str, Floats | float]]]:
    """Each role's terms in the one subject, and the numbers in them."""
    mean, sign = x.mean(), np.copysign(1.0, r2 - 0.5)
    return {
        FOLLOWER: (
            [
                Term("catch up with best", "(b - x)", best - x),
                Term("go beyond", r"r\,(b - x)", r1 * (best - x)),
            ],
            {"r": r1, "b": best},
        ),
        STRIVER: (
            [
                Term("pull to the best", r"r_1\,(b - x)", r1 * (best - x)),
                Term("push from the mean", r"r_2\,(x - m)", r2 * (x - mean)),
            ],
            {"r_1": r1, "r_2": r2, "b": best, "m": mean},
        ),
        AVERAGE: (
            [Term("pull to the mean", r"r\,(m - x)", r1 * (mean - x))],
            {"r": r1, "m": mean},
        ),
        GUESSER: ([Term("jump to a guess", "(g - x)", guesses - x)], {"g": guesses}),
        BEST: (
            [Term("to or from a rival", r"s\,r\,(x - x_j)", sign * r1 * (x - rivals))],
            {"s": sign, "r": r1, "x_j": rivals},
        ),
    }
