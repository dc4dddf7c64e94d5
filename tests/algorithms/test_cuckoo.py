"""Cuckoo search and its three variants."""

from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import swarmscope as ss
from swarmscope.algorithms.cuckoo_variants import wolf_points

VARIANTS = ["cv1", "cv2", "cv3"]
SPHERE = ss.get_problem("sphere", 6)


def frames_of(algorithm, problem=SPHERE, **settings):
    return list(ss.steps(problem, algorithm, seed=1, **settings))


def mark(frame, label):
    return next(mark for mark in frame.marks if mark.label == label)


def test_wolf_points_by_hand():
    # A = 1, -1, 0 and C = 0.5, 1.5, 1, so |C b - x| = (0, 5), (2, 9), (1, 7).
    r1, r2 = np.reshape([[0.75, 0.25, 0.5], [0.25, 0.75, 0.5]], (2, 3, 1, 1))
    points = wolf_points(np.array([[1.0, 3.0]]), np.array([2.0, -4.0]), 2.0, r1, r2)
    assert_allclose(points[:, 0], [[2, -9], [4, 5], [2, -4]])


@pytest.mark.parametrize("algorithm", ["cuckoo", *VARIANTS])
def test_an_iteration_costs_two_populations_and_no_nest_worsens(algorithm):
    frames = frames_of(algorithm, iterations=10)
    assert frames[-1].evaluations == 20 + 2 * 20 * 10
    assert all((after.values <= before.values).all() for before, after in pairwise(frames))


def test_a_tie_is_accepted():
    flat = ss.Problem(lambda x: 0.0, [(0, 1)] * 2)
    _, _, laying, *_ = frames_of("cuckoo", flat, iterations=1)
    assert len(mark(laying, "accepted").points) == 20


@pytest.mark.parametrize(("probability", "share"), [(1.0, 0.0), (0.25, 0.75)])
def test_the_switch_probability_is_the_share_of_coordinates_kept(probability, share):
    frames = frames_of("cuckoo", iterations=1, population=400, switch_probability=probability)
    arrows = [mark for mark in frames[3].marks if mark.label == "new site"]
    changed = sum((arrow.points != arrow.ends).sum() for arrow in arrows)
    assert changed / (400 * 6) == pytest.approx(share, rel=0.05)


def test_half_the_cauchy_flights_are_shorter_than_the_flight_length():
    flying = frames_of("cv1", iterations=2, population=400, flight_length=0.001)[1]
    flights = mark(flying, "Cauchy flight")
    assert len(flights.points) == 399  # the best nest stays
    shares = (flights.ends - flights.points) / (flying.best_position - flights.points)
    assert np.median(np.abs(shares)) == pytest.approx(0.001, rel=0.1)


def test_the_variants_agree_until_the_late_stage_which_is_announced_once():
    runs = [frames_of(variant, iterations=10) for variant in VARIANTS]
    last_early = 5 * 4
    for one, other in pairwise(runs):
        assert_array_equal(one[last_early].positions, other[last_early].positions)
        assert not np.array_equal(one[last_early + 2].positions, other[last_early + 2].positions)
    assert runs[0][last_early].milestones == ()
    assert runs[0][-1].milestones == ((6, 220, "late stage"),)


@pytest.mark.parametrize(
    ("algorithm", "divisions"),
    [
        ("cv1", ["hunting cuckoo"] * 10),
        ("cv2", ["cuckoo"] * 5 + ["hunting cuckoo"] * 5),
        (
            "cv3",
            ["hunting cuckoo"] * 2
            + ["pair follower"] * 3
            + ["cuckoo"] * 2
            + ["repelled cuckoo"] * 3,
        ),
    ],
)
def test_late_divisions_go_by_index(algorithm, divisions):
    frames = frames_of(algorithm, iterations=5, population=10, late_stage_from=0.0)
    for row, division in enumerate(divisions):
        assert {frame.roles[row] for frame in frames[1::4]} - {"best nest", "nest"} <= {division}
    assert {role for frame in frames[1::4] for role in frame.roles} >= set(divisions)


def test_a_shrinking_reach_closes_in_on_the_best_nest():
    def last_spread(shrinking):
        problem = ss.get_problem("sphere", 6, optimum_at=[50.0] * 6)
        hunting = frames_of("cv1", problem, iterations=50, shrinking_reach=shrinking)[-4]
        return np.abs(mark(hunting, "wolf point").points - hunting.best_position).mean()

    assert last_spread(True) < last_spread(False) / 10  # the reach has fallen to a fiftieth
