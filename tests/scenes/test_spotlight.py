"""The spotlight tells an agent's true move, values and verdict, however the moment was reached."""

from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import swarmscope as ss
from swarmscope.algorithms import get_algorithm
from swarmscope.core.optimizer import Group
from swarmscope.core.stopping import Stopping
from swarmscope.problems.choice import ProblemChoice
from swarmscope.scenes.playback import Moment, Playback
from swarmscope.scenes.scene import Scene
from swarmscope.scenes.spotlight import WALL, Verdict

SPLIT = ["pso", "de", *(a for a in ss.algorithm_ids() if get_algorithm(a).group is Group.PAPERS)]


def scene_of(algorithm, iterations=5):
    problem = ProblemChoice("rastrigin", 3, shift=4)
    return Scene(algorithm, problem, {"population": 10}, Stopping(None, iterations), 2)


def followed(algorithm, identity):
    playback = Playback(scene_of(algorithm))
    playback.play(phases=1)
    reports = [playback.track(identity)]
    while not reports[-1].over:
        reports.append(playback.play(phases=1))
    return [each for each in reports if identity in each.frame.identities]  # it may leave


def place(progress):
    return progress.frame.positions[progress.frame.identities == progress.spotlight.identity][0]


def summary(progress):
    move = progress.spotlight.move
    return move and (move.iteration, move.phase, *move.end, move.old, move.new, move.verdict)


@pytest.mark.parametrize("algorithm", ss.algorithm_ids())
def test_parts_values_and_verdicts_are_those_of_the_run(algorithm):
    seen = []
    for identity in (0, 4, 9):
        reports = followed(algorithm, identity)
        for before, now in pairwise(reports):
            move, moved = now.spotlight.move, (place(now) != place(before)).any()
            if summary(now) == summary(before) or move is None:
                assert not moved
                continue
            seen.append(move)
            shifts = np.array([part.shift for part in move.parts])
            rounding = 1e-13 * max(np.abs(shifts).max(), 5.12)
            assert_allclose(shifts.sum(axis=0), move.end - move.start, 0, rounding)
            assert_array_equal(move.start, place(before))
            assert move.old.value == pytest.approx(now.problem(move.start))
            assert move.new is None or move.new.value == pytest.approx(now.problem(move.end))
            held = (now.frame.positions == move.end).all(axis=1).any()
            is_there = (place(now) == move.end).all()
            assert moved == (move.verdict is Verdict.KEPT or move.displaced)
            assert is_there or move.verdict not in (Verdict.KEPT, Verdict.STAYED)
            assert held or move.verdict is not Verdict.KEPT_ELSEWHERE
            assert not (is_there and move.verdict is Verdict.REJECTED)
            assert move.new is not None or move.verdict is Verdict.PENDING
            if algorithm in SPLIT and move.verdict is Verdict.KEPT and not now.frame.jumped.any():
                assert move.equation
        assert move is None or move.verdict is not Verdict.PENDING
    assert seen
    assert algorithm not in SPLIT or any(move.equation for move in seen)


def test_a_greedy_algorithm_keeps_exactly_the_moves_that_do_no_harm():
    moves = [report.spotlight.move for agent in range(5) for report in followed("de", agent)]
    judged = [move for move in moves if move and move.new]
    for move in judged:
        assert (move.verdict is Verdict.KEPT) == (move.new.value <= move.old.value)
    assert {move.verdict for move in judged} == {Verdict.KEPT, Verdict.REJECTED}


def test_the_wall_takes_back_what_lay_beyond_it():
    moves = [report.spotlight.move for agent in range(10) for report in followed("pso", agent)]
    stopped = [move for move in moves if move and move.parts[-1].label == WALL]
    assert stopped
    for move in stopped:
        aim = move.start + sum(part.shift for part in move.parts[:-1])
        assert_allclose(move.parts[-1].shift, np.clip(aim, -5.12, 5.12) - aim, atol=1e-12)


@pytest.mark.parametrize("algorithm", ["cuckoo", "border-collie", "cobsa", "bis", "ga"])
def test_a_late_choice_or_a_rewind_tells_what_following_all_along_does(algorithm):
    reports = followed(algorithm, 3)
    late, rewound = Playback(scene_of(algorithm)), Playback(scene_of(algorithm))
    rewound.seek(Moment(5))
    rewound.track(3)
    for report, mirrored in zip(reports, reports[::-1], strict=True):
        assert late.play(phases=1).spotlight is None
        chosen = late.track(3)
        assert (chosen.moment, chosen.over) == (report.moment, report.over)
        assert_array_equal(chosen.frame.positions, report.frame.positions)
        assert summary(chosen) == summary(report)
        late.track(None)
        assert summary(rewound.seek(mirrored.moment)) == summary(mirrored)
    assert summary(rewound.seek(Moment(5))) == summary(reports[-1])


def test_a_try_that_the_budget_did_not_reach_has_no_value():
    scene = Scene("de", ProblemChoice("sphere", 2), {"population": 10}, Stopping(25), 1)
    playback = Playback(scene)
    playback.play()
    assert playback.track(4).spotlight.move.new is not None
    end = playback.track(5)
    assert (end.over, end.result.nfev) == (True, 25)
    assert (end.spotlight.move.new, end.spotlight.move.verdict) == (None, Verdict.PENDING)
