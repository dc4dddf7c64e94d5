"""Marks that many algorithms share: everyone's move drawn faint, and a few examples bold."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from swarmscope.core import marks
from swarmscope.core.arrays import Bools, Floats, Ints, frozen_copy
from swarmscope.core.box import Box
from swarmscope.core.marks import Colour, Mark
from swarmscope.core.moves import Moves, Term
from swarmscope.core.phases import Explaining
from swarmscope.core.swarm import Swarm

Shown: TypeAlias = Iterator[Explaining]

EVERYONE = slice(None)
MUTANT = "alpha-m-circle"  # the glyph


def examples(starts: Floats, ends: Floats, suitable: ArrayLike = True, count: int = 3) -> Ints:
    """Rows of moves that read well on the opening map: long, yet no outliers, and far apart."""
    lines = np.hstack(np.broadcast_arrays(starts[..., :2], ends[:, :2]))
    lengths = np.abs(ends - starts)[:, :2].max(axis=1)
    rows = (-lengths).argsort(kind="stable")
    if (fit := np.logical_and(lengths > 0, suitable)).any():
        rows = rows[fit[rows]]
    elif lengths.any():  # the shortest are the likeliest to stay in view
        rows = rows[lengths[rows] > 0][-count:]
    rows = rows[len(rows) // 6 :][: max(count, len(rows) // 2)]
    chosen = rows[:1]
    for _ in range(1, min(count, len(rows))):
        rows = rows[rows != chosen[-1]]
        gaps = np.abs(lines[rows, None] - lines[chosen]).sum(axis=2).min(axis=1)
        chosen = np.append(chosen, rows[gaps.argmax()])
    return chosen


def faint(mark: Mark) -> Mark:
    return replace(mark, faint=True)


def featuring(mark: Mark, rows: Ints) -> Shown:
    """The mark in two parts: bold for `rows`, and faint for the rest."""
    bold = np.isin(np.arange(len(mark.points)), rows)
    for part, look in ((~bold, replace(mark, faint=True, glyph=None)), (bold, mark)):
        ends = None if mark.ends is None else frozen_copy(mark.ends[part])
        yield replace(look, points=frozen_copy(mark.points[part]), ends=ends)


def a_few(lines: Mark, *guides: Mark) -> Shown:
    """Some lines bold, the first of them close up. Of `guides`, row for row, only theirs show."""
    assert lines.ends is not None
    rows = examples(lines.points, lines.ends)
    for guide in guides:
        _, theirs = featuring(guide, rows)
        yield theirs
    yield from featuring(lines, rows)
    yield marks.close_up(lines.points[rows[:1]], lines.ends[rows[:1]])


def arrivals(before: Swarm, swarm: Swarm) -> Shown:
    """All have moved, for better or worse."""
    yield from a_few(marks.arrows("move", before.positions, swarm.positions))


def outcome(tries: Floats, kept: Bools, bold: Ints | None = None) -> Shown:
    """Ticks and crosses. Only a few crosses are bold, or those of the `bold` rows."""
    ticks, crosses = marks.verdicts(tries, kept, ("kept", "dropped"))
    yield ticks
    yield from featuring(crosses, np.arange(3) if bold is None else (~kept).cumsum()[bold] - 1)


def outcome_in_turn(tries: Floats, kept: Bools, positions: Floats) -> Shown:
    """As `outcome`, but a kept try that a later one has replaced counts as dropped."""
    standing = {position.tobytes() for position in positions}
    yield from outcome(tries, kept & np.array([each.tobytes() in standing for each in tries], bool))


def selection(before: Swarm, trials: Swarm, kept: Bools) -> Shown:
    """Each agent has moved to its own trial, or has stayed."""
    reached = slice(trials.evaluated)
    x, tries, kept = before.positions[reached], trials.positions[reached], kept[reached]
    failed = examples(x, tries, ~kept, count=2)
    failed = failed[~kept[failed]]
    yield marks.links("tries, but stays", x[failed], tries[failed]).styled(colour=Colour.RED)
    yield from a_few(
        marks.arrows("moves to its trial", x[kept], tries[kept]).styled(colour=Colour.GREEN)
    )
    yield from outcome(tries, kept, failed)
    yield marks.actors(np.concatenate([kept.nonzero()[0], failed]))


def survival(
    before: Swarm, replaced: Bools, newcomers: Swarm, admitted: Bools, glyph: str
) -> Shown:
    """The best of members and newcomers together have survived."""
    reached = slice(newcomers.evaluated)
    labels = "newcomer survives", "newcomer dropped"
    ticks, crosses = marks.verdicts(newcomers.positions[reached], admitted[reached], labels)
    yield marks.ghosts("member pushed out", before.positions[replaced]).styled(glyph)
    yield from featuring(crosses, np.arange(3))
    yield ticks
    yield marks.actors(replaced)


def crossover(box: Box, x: Floats, mutants: Floats, points: Floats) -> Shown:
    """A trial lies at a corner of the rectangle that its parent and its mutant span."""
    mixed = ((points == x) | (points == mutants)).all(axis=1) & (points != mutants)[:, :2].any(
        axis=1
    )
    inside = ~box.outside(mutants).any(axis=1)
    rows = examples(x, points, mixed & inside if (mixed & inside).any() else mixed, 2)
    yield marks.ghosts("mutant", mutants[rows]).styled(MUTANT)
    yield faint(marks.arrows("mutant", x[rows], mutants[rows]).styled(colour=Colour.PINK))
    yield marks.links("part left out", points[rows], mutants[rows]).styled(colour=Colour.PINK)
    yield marks.arrows("part taken from mutant", x[rows], points[rows]).styled(colour=Colour.BLUE)
    yield from featuring(marks.trials("mixed trial", points).styled(colour=Colour.BLUE), rows)
    yield marks.actors(rows)
    yield marks.close_up(x[rows[:1]], mutants[rows[:1]], points[rows[:1]])


def crossed_over(mutation: Moves, crossed: Bools, points: Floats) -> Moves:
    """A whole swarm's `mutation`, carried on to the trial points."""
    x, mutants = mutation.starts, mutation.proposals
    return Moves.of(
        EVERYONE,
        x,
        np.where(crossed, mutants, x),
        points,
        [*mutation.terms, Term("undone by crossover", "(1 - k)(x - m)", ~crossed * (x - mutants))],
        mutation.equation + r",\quad u = m + (1 - k)(x - m)",
        {**mutation.numbers, "k": crossed},
    )
