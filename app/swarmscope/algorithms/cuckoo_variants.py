"""CV 1.0, 2.0 and 3.0: cuckoo search with Cauchy flights and a late stage of further moves.

Salgotra, Singh and Saha, Expert Systems with Applications 95 (2018) 384-420.
"""

from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from swarmscope.algorithms.cuckoo import (
    ABANDONED_NEST,
    ABANDONING,
    BEST_NEST,
    CUCKOO,
    LAYING,
    NEST,
    SETTLING,
    NestParameters,
    NestSearch,
    Proposal,
)
from swarmscope.core import marks
from swarmscope.core.arrays import Floats
from swarmscope.core.marks import Mark
from swarmscope.core.optimizer import Steps
from swarmscope.core.parameters import parameter, switch
from swarmscope.core.phases import Colour, Phase, Role

HUNTER = Role("hunting cuckoo", "bird", Colour.RED, 1.1, badge="paw")
PAIR_FOLLOWER = Role("pair follower", "egg", Colour.GREEN, badge="shuffle-variant")
REPELLED = Role("repelled cuckoo", "bird", Colour.YELLOW, 1.1, badge="arrow-expand")

FLYING = Phase(
    "Flying",
    "Each cuckoo takes a Cauchy flight: mostly a hop, now and then a leap.",
    "u = x + α·δ·(best − x) (Eqs. 6–7)\n"
    "where α is the flight length and δ = tan(π(r − ½)) a Cauchy step",
)
HUNTING = Phase(
    "Hunting",
    "Like wolves, the cuckoos close in on three points round the best nest.",
    "w = mean of three best − A·|C·best − x| (Eqs. 8–9)\n"
    "u = w + α·δ·(best − w) (Eq. 10)\n"
    "where A is random within ± the reach, C random in [0, 2], and α·δ a Cauchy step",
)
HALVING = Phase(
    "Splitting in two",
    "Half the cuckoos fly on; half hunt round the best nest.",
    "fly: u = x + α·δ·(best − x) (Eqs. 6–7)\n"
    "hunt: u = mean of three best − A·|C·best − x| (Eq. 11)\n"
    "where α·δ is a Cauchy step, A random within ± the reach and C random in [0, 2]",
)
QUARTERING = Phase(
    "Splitting in four",
    "A quarter each hunt, follow two pairs, fly on or flee.",
    "hunt: u = mean of three best − A·|C·best − x| (Eq. 11)\n"
    "follow: u = x + r·(p₁ − p₂ + p₃ − p₄) (Eq. 12)\n"
    "fly: u = x + α·δ·(best − x) (Eq. 13)\n"
    "flee: u = x + r·(x − p) (Eq. 14)\n"
    "where each p is a random nest, A, C and r are random, and α·δ is a Cauchy step",
)
MIXING = Phase(
    "Mixing",
    "Half the hosts rebuild along one pair of nests, half along two pairs.",
    "u = x + r·(p₁ − p₂) in some coordinates (Eq. 2)\n"
    "u = x + r·(p₁ − p₂ + p₃ − p₄) (Eq. 12)\n"
    "where each p is a random nest and r is random in [0, 1]",
)


@dataclass(frozen=True)
class VariantParameters(NestParameters):
    """The settings of the three cuckoo search variants."""

    late_stage_from: float = parameter(
        0.5, 0.0, 1.0, "Share of the run after which the late-stage moves take over."
    )
    wolf_reach: float = parameter(  # a
        2.0, 0.0, 4.0, "Reach of the grey-wolf step around the best nest."
    )
    shrinking_reach: bool = switch(
        False, "Shrink the reach to 0 over the run, as the paper says. Off matches its results."
    )


def wolf_points(nests: Floats, best: Floats, reach: float, r1: Floats, r2: Floats) -> Floats:
    """Eq. 8 and 9 in the grey wolf optimizer's form: (3, n, D) points from (3, n, 1) uniforms."""
    a, c = reach * (2 * r1 - 1), 2 * r2
    return best - a * np.abs(c * best - nests)


class CuckooVariant(NestSearch[VariantParameters]):
    """What CV 1.0, 2.0 and 3.0 share. They differ only in their late stage."""

    citation = "Salgotra, Singh and Saha, Expert Systems with Applications 95 (2018)"
    parameter_class = VariantParameters
    early_phases = (FLYING, LAYING, ABANDONING, SETTLING)
    late_phases: ClassVar[tuple[Phase, ...]]

    @property
    def is_early(self) -> bool:
        return self.progress < self.parameters.late_stage_from

    @property
    def current_phases(self) -> tuple[Phase, ...]:
        return self.early_phases if self.is_early else self.late_phases

    def iterate(self) -> Steps:
        if self.is_early:
            yield from self.attempt(FLYING, LAYING, self.cauchy_flight)
            yield from self.attempt(ABANDONING, SETTLING, self.rebuild)
        else:
            if all(milestone.text != "late stage" for milestone in self.milestones):
                self.announce("late stage")
            yield from self.iterate_late()

    @abstractmethod
    def iterate_late(self) -> Steps:
        """One iteration of the late stage."""

    def cauchy_flight(self, rows: slice) -> Proposal:
        return Proposal(self.hop(self.swarm.positions[rows]), CUCKOO, "Cauchy flight")

    def hop(self, starts: Floats) -> Floats:
        """Eq. 6, 7 and 13. Eq. 7 prints x - x, which is zero; we read best - x as in Eq. 13."""
        cauchy = np.tan(np.pi * (self.rng.random(starts.shape) - 0.5))
        return starts + self.parameters.flight_length * cauchy * (self.best_nest - starts)

    def hunt(self, rows: slice) -> Proposal:
        """Eq. 11: the mean of three wolf points."""
        nests, reach = self.swarm.positions[rows], self.parameters.wolf_reach
        if self.parameters.shrinking_reach:
            reach *= 1 - self.progress
        # One A and one C for all coordinates: only this reading gives the published results.
        r1, r2 = self.rng.random((2, 3, len(nests), 1))
        wolves = wolf_points(nests, self.best_nest, reach, r1, r2)

        def guides() -> list[Mark]:
            return [marks.ghosts("wolf point", np.concatenate(wolves))]

        return Proposal(wolves.sum(axis=0) / 3, HUNTER, "wolf step", guides)

    def follow_two_pairs(self, rows: slice) -> Proposal:
        """Eq. 12, with one factor for the whole division."""
        p1, p2, p3, p4 = (self.partners(rows) for _ in range(4))
        sites = self.swarm.positions[rows] + self.rng.random() * (p1 - p2 + p3 - p4)

        def guides() -> list[Mark]:
            return [marks.links("guiding pair", np.vstack((p1, p3)), np.vstack((p2, p4)))]

        return Proposal(sites, PAIR_FOLLOWER, "two-pair step", guides)


class CuckooVariant1(CuckooVariant):
    """Cuckoo search CV 1.0, the first of the paper's three variants."""

    title = "Cuckoo search CV 1.0"
    summary = "Cauchy flights at first; later every cuckoo hunts round the best nest like a wolf."
    roles = (NEST, BEST_NEST, CUCKOO, ABANDONED_NEST, HUNTER, PAIR_FOLLOWER)
    phases = (FLYING, HUNTING, LAYING, ABANDONING, MIXING, SETTLING)
    late_phases = (HUNTING, LAYING, MIXING, SETTLING)

    def iterate_late(self) -> Steps:
        yield from self.attempt(HUNTING, LAYING, self.hunt_and_hop)
        yield from self.attempt(MIXING, SETTLING, self.rebuild, self.follow_two_pairs)

    def hunt_and_hop(self, rows: slice) -> Proposal:
        """Eq. 10: a Cauchy flight from the mean of the wolf points."""
        hunt = self.hunt(rows)
        sites = self.hop(hunt.sites)

        def guides() -> list[Mark]:
            return [*hunt.guides(), marks.links("Cauchy hop", hunt.sites, sites)]

        return Proposal(sites, hunt.role, hunt.label, guides)


class CuckooVariant2(CuckooVariant):
    """Cuckoo search CV 2.0, the second of the paper's three variants."""

    title = "Cuckoo search CV 2.0"
    summary = "Cauchy flights at first; later half the cuckoos fly on and half hunt like wolves."
    roles = CuckooVariant1.roles
    phases = (FLYING, HALVING, LAYING, ABANDONING, MIXING, SETTLING)
    late_phases = (HALVING, LAYING, MIXING, SETTLING)

    def iterate_late(self) -> Steps:
        yield from self.attempt(HALVING, LAYING, self.cauchy_flight, self.hunt)
        yield from self.attempt(MIXING, SETTLING, self.rebuild, self.follow_two_pairs)


class CuckooVariant3(CuckooVariant):
    """Cuckoo search CV 3.0, the third of the paper's three variants."""

    title = "Cuckoo search CV 3.0"
    summary = "Cauchy flights at first; later four divisions each search with a move of their own."
    roles = (*CuckooVariant1.roles, REPELLED)
    phases = (FLYING, QUARTERING, LAYING, ABANDONING, SETTLING)
    late_phases = (QUARTERING, LAYING, ABANDONING, SETTLING)

    def iterate_late(self) -> Steps:
        moves = self.hunt, self.follow_two_pairs, self.cauchy_flight, self.flee
        yield from self.attempt(QUARTERING, LAYING, *moves)
        yield from self.attempt(ABANDONING, SETTLING, self.rebuild)

    def flee(self, rows: slice) -> Proposal:
        """Eq. 14: straight away from a random nest."""
        nests, others = self.swarm.positions[rows], self.partners(rows)
        sites = nests + self.rng.random((len(nests), 1)) * (nests - others)
        return Proposal(
            sites, REPELLED, "step away", lambda: [marks.links("guiding pair", others, nests)]
        )
