"""Centroid opposition-based backtracking search.

Debnath et al., Advances in Engineering Software.
"""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from swarmscope.algorithms.bsa import BacktrackingParameters, BacktrackingSearch
from swarmscope.algorithms.survival import keep_best
from swarmscope.core import marks
from swarmscope.core.arrays import Floats
from swarmscope.core.marks import Mark
from swarmscope.core.optimizer import Steps
from swarmscope.core.parameters import parameter
from swarmscope.core.phases import Phase

MU = 0.5
CHAOS_START = 0.7

MIRRORING = Phase(
    "Mirroring",
    "At the start, every individual is mirrored through the centroid.",
    "u = 2c − x (Eqs. 11–12)\n"
    "where c is the centroid; a stray coordinate is redrawn between c and its limit",
)
OPPOSING = Phase(
    "Opposing",
    "Some mirror through the centroid; the rest leap from the best point.",
    "mirror: u = 2c − x (Eqs. 11–12)\n"
    "leap: u = z·best + (z − ½)(p − q) (Eq. 13)\n"
    "z ← 4z(1 − z) (Eq. 14)\n"
    "where c is the centroid, and p and q are random individuals",
)
SURVIVING = Phase(
    "Surviving",
    "Of the old and the new points together, the better half survives.",
    "P ← the best N of P and U\nwhere P holds the N old points and U the N new ones",
)
PROBING = Phase(
    "Probing",
    "One probe, built from the best point, may replace the worst.",
    "uⱼ = ½(1 + z)(minⱼ + maxⱼ) − z·bestⱼ (Eq. 15)\n"
    "worst ← u if f(u) < f(worst)\n"
    "where z is chaotic, and min and max are the swarm's; ever more coordinates j stay the best"
    " point's",
)


@dataclass(frozen=True)
class CentroidOppositionParameters(BacktrackingParameters):
    """The settings of CoBSA."""

    jumping_rate: float = parameter(  # Jr; the paper gives no value
        0.3, 0.0, 1.0, "Chance of being mirrored through the centroid instead of leaping."
    )


def logistic_map(z: float) -> float:
    """Eq. 14. It starts over should rounding ever drop it on 0 or 1, where it would stay."""
    z = 4 * z * (1 - z)
    return z if 0 < z < 1 else CHAOS_START


def opposites(rng: Generator, x: Floats, centroid: Floats, low: Floats, high: Floats) -> Floats:
    """Eq. 11 and 12: mirror images, with strays redrawn between the centroid and their limit."""
    mirrored = 2 * centroid - x
    inside = np.minimum(np.maximum(mirrored, low), high)
    redrawn = centroid + rng.random(x.shape) * (inside - centroid)
    return np.where(inside == mirrored, mirrored, redrawn)


def chaotic_points(best: Floats, z: Floats, differences: Floats) -> Floats:
    """Eq. 13. As printed, z multiplies the best point, which pulls towards the origin."""
    return z * best + (z - MU) * differences


def elite_opposite(best: Floats, z: float, low: Floats, high: Floats) -> Floats:
    """Eq. 15. We read its undefined limits as the population's extremes."""
    return MU * (1 + z) * (low + high) - z * best


class CentroidOppositionSearch(BacktrackingSearch[CentroidOppositionParameters]):
    """CoBSA: backtracking search that also tries points mirrored about a centroid."""

    title = "Centroid opposition BSA (CoBSA)"
    summary = "Backtracking search plus mirror images through the centroid and chaotic leaps."
    citation = "Debnath et al., Advances in Engineering Software"
    parameter_class = CentroidOppositionParameters
    phases = (MIRRORING, *BacktrackingSearch.phases, OPPOSING, SURVIVING, PROBING)

    @property
    def start_cost(self) -> int:
        return 2 * self.size

    @property
    def iteration_cost(self) -> int:
        return 2 * self.size + 1

    @property
    def current_phases(self) -> tuple[Phase, ...]:
        return self.phases[1:] if self.iteration else (MIRRORING, SURVIVING)

    def start(self) -> Steps:
        self.z = CHAOS_START
        yield from super().start()

        x = self.swarm.positions
        centroid = x.mean(axis=0)
        points = opposites(self.rng, x, centroid, self.box.low, self.box.high)
        yield MIRRORING.showing(lambda: _mirror_marks(x, centroid, points))
        yield from self.survive(points)

    def iterate(self) -> Steps:
        yield from super().iterate()
        yield from self.oppose()
        yield from self.probe()

    def next_z(self) -> float:
        self.z = logistic_map(self.z)
        return self.z

    def bring_inside(self, points: Floats) -> None:
        """Eq. 16. The paper calls it a reflection, but both branches are uniform on the range."""
        self.box.redraw(self.rng, points, self.box.outside(points))

    def oppose(self) -> Steps:
        """Algorithms 2 and 3, with the jumping rate tested once per individual."""
        x, size = self.swarm.positions, self.size
        best, centroid = x[self.swarm.best], x.sum(axis=0) / size
        jump, first, gap = self.rng.random((3, size))
        p = (first * size).astype(np.intp)
        q = p - 1 - (gap * (size - 1)).astype(np.intp)  # any row but p; it may wrap round
        z = np.array([self.next_z() for _ in range(size)])[:, None]
        points = chaotic_points(best, z, x.take(p, 0) - x.take(q, 0))
        self.bring_inside(points)

        mirrored = jump < self.parameters.jumping_rate
        points[mirrored] = opposites(self.rng, x[mirrored], centroid, x.min(axis=0), x.max(axis=0))
        yield OPPOSING.showing(
            lambda: [
                marks.arrows("chaotic leap", best, points[~mirrored]),
                *_mirror_marks(x[mirrored], centroid, points[mirrored]),
            ]
        )
        yield from self.survive(points)

    def survive(self, points: Floats) -> Steps:
        """Keep the best of members and candidates. Survivors keep their rows and identities."""
        self.jumped, accepted = keep_best(self.swarm, self.evaluate(points))
        yield SURVIVING.showing(lambda: marks.verdicts(points, accepted))

    def probe(self) -> Steps:
        """Eq. 15: as the budget runs down, fewer of the best point's coordinates are opposed."""
        x = self.swarm.positions
        best = x[self.swarm.best].copy()
        opposite = elite_opposite(best, self.next_z(), x.min(axis=0), x.max(axis=0))
        remaining = 1 - self.evaluate.evaluations / self.planned_evaluations
        point = np.where(self.rng.random((1, len(best))) < remaining, opposite, best)
        self.bring_inside(point)

        probe, worst = self.evaluate(point), self.swarm.scores.argmax(axis=0, keepdims=True)
        accepted = probe.scores < self.swarm.scores[worst]
        self.jumped.fill(False)
        if accepted[0]:
            self.swarm.replace(worst, probe, np.arange(1))
            self.jumped[worst] = True
        yield PROBING.showing(
            lambda: [marks.arrows("elite probe", best, point), *marks.verdicts(point, accepted)]
        )


def _mirror_marks(originals: Floats, centroid: Floats, images: Floats) -> list[Mark]:
    return [
        marks.links("mirror line", originals, images),
        marks.trials("opposite point", images),
        marks.centre("centroid", centroid),
    ]
