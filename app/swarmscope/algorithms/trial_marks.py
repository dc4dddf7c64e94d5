"""Marks for a phase in which every agent tries a point, and for the verdicts that follow."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from swarmscope.core import marks
from swarmscope.core.arrays import Bools, Floats
from swarmscope.core.marks import Colour, Mark
from swarmscope.core.phases import Explaining
from swarmscope.core.swarm import Swarm

Lines = Callable[[str, Floats, Floats], Mark]


def longest(starts: Floats, ends: Floats, among: Bools, *preferred: Bools) -> Bools:
    """The row with the longest move `among` some, if any. Earlier preferences count for more."""
    order = np.lexsort((np.linalg.norm(ends - starts, axis=1), *reversed(preferred), among))
    return among & (np.arange(len(starts)) == order[-1])


class Verdicts(NamedTuple):
    """The words and icons in which an algorithm shows which trials it kept."""

    kept: str
    dropped: str
    way: str  # from an agent to its trial
    left: str  # the place that an agent gave up
    agent_glyph: str
    trial_glyph: str | None = None
    trial_colour: Colour | None = None
    lines: Lines = marks.arrows

    def explain(self, before: Swarm, trials: Swarm, accepted: Bools) -> Iterator[Explaining]:
        """A trial that changes nothing, or that the budget left unevaluated, has no verdict."""
        starts, ends = before.positions, trials.positions
        judged = (starts != ends).any(axis=1) & (np.arange(len(ends)) < trials.evaluated)
        kept = judged & accepted
        # A view that follows the swarm may not show a trial beyond it.
        in_view = ((ends >= starts.min(axis=0)) & (ends <= starts.max(axis=0))).all(axis=1)
        winner, loser = longest(starts, ends, kept), longest(starts, ends, judged & ~kept, in_view)
        bold = winner | loser
        for rows, faint in ((bold, False), (judged & ~bold, True)):
            for verdict in marks.verdicts(ends[rows], kept[rows], (self.kept, self.dropped)):
                yield verdict.styled(None if faint else self.trial_glyph, self.trial_colour, faint)
        for rows, colour, faint in (
            (winner, Colour.GREEN, False),
            (loser, Colour.RED, False),
            (kept & ~winner, Colour.GREEN, True),
        ):
            yield self.lines(self.way, starts[rows], ends[rows]).styled(None, colour, faint)
        yield marks.ghosts(self.left, starts[winner]).styled(self.agent_glyph)
        yield marks.ghosts(self.left, starts[kept & ~winner]).styled(self.agent_glyph, faint=True)
        yield marks.actors(bold)
        if bold.any():
            example = winner if winner.any() else loser
            yield marks.close_up(starts[example], ends[example])
