"""Particle swarm optimization."""

import numpy as np
from numpy.testing import assert_allclose

import swarmscope as ss
from swarmscope.algorithms.baselines.pso import ParticleSwarm
from swarmscope.core.run import Run
from swarmscope.core.stopping import Stopping


def started(**parameters):
    problem = ss.Problem(np.sum, [(-10, 10)])
    run = Run(problem, ParticleSwarm, {"population": 2, **parameters}, Stopping(iterations=5), 1)
    run.advance()
    return run, run.optimizer


def test_steering_by_hand():
    _, pso = started(initial_inertia=0.5, final_inertia=0.5, personal_pull=1, social_pull=2)
    pso.swarm.positions[:, 0] = 1, -9
    pso.personal_bests.positions[:, 0] = 3, 5
    pso.velocities[:, 0] = 4, 0
    pso.steer(np.array([5.0]), np.array([0.25, 0.5]))
    # 2 + 0.5 + 4, and 0 + 3.5 + 14 held to half of the range.
    assert_allclose(pso.velocities[:, 0], [6.5, 10])


def test_inertia_falls_evenly_over_the_run():
    run, pso = started(initial_inertia=0.9, final_inertia=0.4)
    inertias = [pso.inertia for frame in run.frames() if frame.phase == "Flying"]
    assert_allclose(inertias, [0.9, 0.8, 0.7, 0.6, 0.5])


def test_a_particle_rebounds_from_a_wall_at_half_speed():
    run, pso = started(initial_inertia=1, personal_pull=0, social_pull=0)
    pso.swarm.positions[:, 0] = 9, 0
    pso.velocities[:, 0] = 4
    run.advance()
    run.advance()
    assert_allclose(pso.swarm.positions[:, 0], [10, 4])
    assert_allclose(pso.velocities[:, 0], [-2, 4])
