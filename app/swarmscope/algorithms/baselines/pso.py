"""Particle swarm optimization with an inertia weight, in which all follow one best point."""

from dataclasses import dataclass

import numpy as np

from swarmscope.core import marks
from swarmscope.core.arrays import Floats
from swarmscope.core.optimizer import Cast, Optimizer, Steps
from swarmscope.core.parameters import Parameters, parameter, population_size
from swarmscope.core.phases import Colour, Phase, Role

PARTICLE = Role("particle", "circle", Colour.SKY, 0.7)
LEADER = Role("leading particle", "circle", Colour.ORANGE, badge="crown")

STEERING = Phase(
    "Steering",
    "Each particle is pulled to its own best point and the swarm's.",
    "v ← w·v + c₁r₁(own best − x) + c₂r₂(swarm's best − x)\n"
    "where w is the inertia, c₁ and c₂ are the pulls, and r₁ and r₂ random in [0, 1]; v keeps "
    "to the speed limit",
)
FLYING = Phase(
    "Flying",
    "The particles fly on, and each remembers the best point it has seen.",
    "x ← x + v\n"
    "own best ← x if f(x) < f(own best)\n"
    "where v is the velocity, which a wall reverses and halves",
)

# The 2011 standard PSO's rule. A particle that merely stopped at a wall would tend to stay there.
REBOUND = -0.5


@dataclass(frozen=True)
class ParticleParameters(Parameters):
    """The settings of particle swarm: by default Clerc's constriction (Eberhart and Shi, 2000)."""

    population: int = population_size(30, 2, "Number of particles.")
    initial_inertia: float = parameter(  # w
        0.729, 0.0, 1.2, "Share of its velocity that a particle keeps, at the start of the run."
    )
    final_inertia: float = parameter(
        0.729, 0.0, 1.2, "Share of its velocity that a particle keeps, at the end of the run."
    )
    personal_pull: float = parameter(  # c1
        1.49445, 0.0, 4.0, "Pull towards the best point that the particle has seen."
    )
    social_pull: float = parameter(  # c2
        1.49445, 0.0, 4.0, "Pull towards the best point that the swarm has seen."
    )
    speed_limit: float = parameter(  # Vmax
        0.5, 0.001, 1.0, "Longest step in a variable, as a share of its range.", logarithmic=True
    )


class ParticleSwarm(Optimizer[ParticleParameters]):
    """Particle swarm optimization: velocities are pulled toward personal and shared bests."""

    title = "Particle swarm"
    summary = "Particles coast along, pulled to their own best point and to the swarm's."
    citation = "Kennedy and Eberhart, IEEE International Conference on Neural Networks (1995)"
    parameter_class = ParticleParameters
    roles = (PARTICLE, LEADER)
    phases = (STEERING, FLYING)

    def scatter(self) -> None:
        super().scatter()
        self.personal_bests = self.swarm.copy()
        # Halfway to a second random point, as in the 2007 standard PSO.
        self.velocities = (self.box.sample(self.rng, self.size) - self.swarm.positions) / 2

    def iterate(self) -> Steps:
        positions, bests = self.swarm.positions, self.personal_bests
        leader = bests.positions[bests.best]
        self.steer(leader, self.rng.random((2, *positions.shape)))
        points = positions + self.velocities
        yield STEERING.showing(
            lambda: [
                marks.links("own best", positions, bests.positions),
                marks.rings("swarm's best", leader),
                marks.arrows("velocity", positions, self.box.clip(points.copy())),
            ]
        )

        self.velocities[self.box.outside(points)] *= REBOUND
        arrivals = self.evaluate(points)
        self.swarm.accept(arrivals)
        bests.accept(arrivals, arrivals.scores < bests.scores)
        yield FLYING.showing(lambda: [marks.ghosts("remembered point", bests.positions)])

    def steer(self, leader: Floats, draws: Floats) -> None:
        """v = w v + c1 r1 (own best - x) + c2 r2 (swarm's best - x), within the speed limit."""
        parameters, positions = self.parameters, self.swarm.positions
        velocities = (
            self.inertia * self.velocities
            + parameters.personal_pull * draws[0] * (self.personal_bests.positions - positions)
            + parameters.social_pull * draws[1] * (leader - positions)
        )
        limit = parameters.speed_limit * self.box.width
        self.velocities = np.minimum(np.maximum(velocities, -limit), limit)

    @property
    def inertia(self) -> float:
        first, last = self.parameters.initial_inertia, self.parameters.final_inertia
        return first + (last - first) * self.progress

    def cast(self) -> Cast:
        return {LEADER: self.personal_bests.best}
