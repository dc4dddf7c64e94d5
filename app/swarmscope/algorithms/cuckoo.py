"""Cuckoo search, as in Yang and Deb's reference program.

Equation numbers are those of Salgotra, Singh and Saha, Expert Systems with Applications 95 (2018).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from swarmscope.algorithms.levy import levy_steps
from swarmscope.core import marks
from swarmscope.core.arrays import Bools, Floats
from swarmscope.core.marks import Mark
from swarmscope.core.optimizer import Cast, Group, Optimizer, Steps
from swarmscope.core.parameters import Parameters, parameter, population_size
from swarmscope.core.phases import Colour, Phase, Role

NEST = Role("nest", "egg", Colour.WHITE)
BEST_NEST = Role("best nest", "egg", Colour.ORANGE, 1.25, badge="crown")
CUCKOO = Role("cuckoo", "bird", Colour.SKY, 1.1)
ABANDONED_NEST = Role("abandoned nest", "egg-off", Colour.PINK)

FLYING = Phase(
    "Flying",
    "Each cuckoo takes a Lévy flight: mostly a hop, now and then a leap.",
    "u = x + α·L·n·(x − best) (Eq. 1)\n"
    "where α is the flight length, L a Lévy step and n a normal draw",
)
LAYING = Phase(
    "Laying",
    "A new egg takes over its nest if it is at least as good.",
    "x ← u if f(u) ≤ f(x)\nwhere u is the new egg, x its nest and f the objective",
)
ABANDONING = Phase(
    "Abandoning",
    "Hosts rebuild their nests along the gap between two others.",
    "u = x + r·(p − q) (Eq. 2)\n"
    "where p and q are random nests and r is random in [0, 1]; a coordinate stays unchanged "
    "with the switch probability",
)
SETTLING = Phase(
    "Settling",
    "A host moves to the new site if it is at least as good.",
    "x ← u if f(u) ≤ f(x)\nwhere u is the new site, x the nest and f the objective",
)


@dataclass(frozen=True)
class NestParameters(Parameters):
    """The settings that cuckoo search and its variants share."""

    population: int = population_size(20, 4, "Number of nests.")
    switch_probability: float = parameter(  # pa
        0.5, 0.0, 1.0, "Chance that a coordinate stays unchanged when a nest is rebuilt."
    )
    flight_length: float = parameter(  # alpha
        0.01, 1e-4, 1.0, "Typical flight, as a share of the way to the best nest.", logarithmic=True
    )


@dataclass(frozen=True)
class CuckooParameters(NestParameters):
    """The settings of cuckoo search."""

    levy_exponent: float = parameter(  # beta
        1.5, 0.3, 1.99, "Lower values make long flights more frequent."
    )


class Proposal(NamedTuple):
    """New sites for one division of the nests, and how to draw them."""

    sites: Floats
    role: Role
    label: str  # of the arrows to the sites
    guides: Callable[[], list[Mark]] = list


Move: TypeAlias = Callable[[slice], Proposal]
P = TypeVar("P", bound=NestParameters)


class NestSearch(Optimizer[P]):
    """What cuckoo search and its variants share: two rounds of proposing and testing sites."""

    group = Group.PAPERS
    _pending: tuple[tuple[slice, Proposal], ...] = ()

    @property
    def iteration_cost(self) -> int:
        return 2 * self.size

    @property
    def best_nest(self) -> Floats:
        return self.swarm.positions[self.swarm.best]

    def attempt(self, proposing: Phase, testing: Phase, *moves: Move) -> Steps:
        """Divide the nests evenly among the moves, by index, and keep the sites that do no harm."""
        count = len(moves)
        divisions = [
            slice(k * self.size // count, (k + 1) * self.size // count) for k in range(count)
        ]
        proposals = [move(rows) for move, rows in zip(moves, divisions, strict=True)]
        sites = np.concatenate([proposal.sites for proposal in proposals])
        self._pending = tuple(zip(divisions, proposals, strict=True))
        yield proposing.showing(self._explain)

        self._pending = ()
        # As in Yang's program, a site competes with its own nest, not a random one, and wins a tie.
        eggs = self.evaluate(sites)
        accepted = self.swarm.accept(eggs, eggs.scores <= self.swarm.scores)
        yield testing.showing(lambda: marks.verdicts(sites, accepted))

    def partners(self, rows: slice) -> Floats:
        """A random nest for each of `rows`, from the whole population."""
        return self.swarm.positions.take(self.rng.permutation(self.size)[rows], 0)

    def rebuild(self, rows: slice) -> Proposal:
        """Eq. 2. As in Yang's program, it applies to every nest, coordinate by coordinate."""
        nests, first, second = self.swarm.positions[rows], self.partners(rows), self.partners(rows)
        discovered = self.rng.random(nests.shape) > self.parameters.switch_probability
        sites = nests + self.rng.random() * (first - second) * discovered

        def guides() -> list[Mark]:
            moving = (sites != nests).any(axis=1)
            return [marks.links("guiding pair", first[moving], second[moving])]

        return Proposal(sites, ABANDONED_NEST, "new site", guides)

    def cast(self) -> Cast:
        cast: dict[Role, Bools] = {}
        for rows, proposal in self._pending:
            playing = cast.setdefault(proposal.role, np.zeros(self.size, dtype=bool))
            playing[rows] = (proposal.sites != self.swarm.positions[rows]).any(axis=1)
        return {**cast, BEST_NEST: self.swarm.best}

    def _explain(self) -> Iterator[Mark]:
        for rows, proposal in self._pending:
            nests, sites = self.swarm.positions[rows], self.box.clip(proposal.sites.copy())
            moving = (sites != nests).any(axis=1)
            yield from proposal.guides()
            yield marks.arrows(proposal.label, nests[moving], sites[moving])


class CuckooSearch(NestSearch[CuckooParameters]):
    """Cuckoo search: Lévy flights, then a partial rebuilding of the nests."""

    title = "Cuckoo search"
    summary = "Cuckoos lay eggs a Lévy flight away, and hosts abandon nests to build better ones."
    citation = "Yang and Deb, World Congress on Nature and Biologically Inspired Computing (2009)"
    parameter_class = CuckooParameters
    roles = (NEST, BEST_NEST, CUCKOO, ABANDONED_NEST)
    phases = (FLYING, LAYING, ABANDONING, SETTLING)

    def iterate(self) -> Steps:
        yield from self.attempt(FLYING, LAYING, self.levy_flight)
        yield from self.attempt(ABANDONING, SETTLING, self.rebuild)

    def levy_flight(self, rows: slice) -> Proposal:
        """Eq. 1, with the further normal factor of Yang's program."""
        nests = self.swarm.positions[rows]
        steps = levy_steps(self.rng, nests.shape, self.parameters.levy_exponent)
        steps *= self.rng.standard_normal(nests.shape)
        sites = nests + self.parameters.flight_length * steps * (nests - self.best_nest)
        return Proposal(sites, CUCKOO, "Lévy flight")
