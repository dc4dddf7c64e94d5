"""Moves: the steps that an update rule proposes, split into the terms of its equation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from swarmscope.core.arrays import Floats, Ints, Rows, frozen_copy


class Term(NamedTuple):
    """One part of a step."""

    label: str  # in plain words, such as "pull to the best"
    symbol: str  # as it stands in the equation, in TeX without the dollars
    shift: Floats  # (n, D)


@dataclass(frozen=True, eq=False)
class Moves:
    """One rule applied to some agents. Its terms add up to `proposals - starts`."""

    rows: Ints  # in the Frame
    starts: Floats  # (n, D)
    proposals: Floats  # what the rule gives
    ends: Floats  # what is evaluated, once the walls have had their say
    terms: tuple[Term, ...]
    equation: str  # TeX without the dollars
    numbers: Mapping[str, Floats]  # its symbols in TeX, each with this step's (n, 1) or (n, D)

    @classmethod
    def of(
        cls,
        rows: Rows,
        starts: Floats,
        proposals: Floats,
        ends: Floats,
        terms: Sequence[Term],
        equation: str,
        numbers: Mapping[str, ArrayLike] | None = None,
    ) -> "Moves":
        """From arrays that have, or broadcast to, a row per agent of the whole swarm."""
        chosen = np.atleast_1d(np.arange(len(starts))[rows])

        def part(array: ArrayLike, like: Floats = starts) -> Floats:
            shape = np.broadcast_shapes(np.shape(array), like.shape)
            return frozen_copy(np.broadcast_to(np.asarray(array, dtype=float), shape)[chosen])

        return cls(
            frozen_copy(chosen),
            part(starts),
            part(proposals),
            part(ends),
            tuple(term._replace(shift=part(term.shift)) for term in terms),
            equation,
            {name: part(value, starts[:, :1]) for name, value in (numbers or {}).items()},
        )
