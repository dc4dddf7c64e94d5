from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose

import swarmscope as ss
from swarmscope.algorithms.spbo import StudentPsychology, study


@pytest.fixture(scope="module")
def frames():
    problem = ss.get_problem("rastrigin", 5, shift=1)
    return list(ss.steps(problem, "spbo", iterations=6, seed=1, population=100))


def points(frame, label, side="points"):
    found = [getattr(mark, side) for mark in frame.marks if mark.label == label]
    return np.vstack(found or [frame.positions[:0]])


def test_each_way_to_study_by_hand():
    x, rivals, guesses, r1, r2 = np.array([[2.0, 2.0], [8, 8], [-7, -7], [0.5, 0.5], [0.25, 0.75]])
    tried = study(x, 6.0, 4.0, rivals, guesses, r1, r2)
    assert_allclose(tried, [[8, 8], [3.5, 2.5], [3, 3], [-7, -7], [5, -1]])


def test_an_iteration_costs_students_times_subjects_and_no_student_worsens(frames):
    assert frames[-1].evaluations == 100 + 100 * 5 * 6
    assert all((after.values <= before.values).all() for before, after in pairwise(frames))


def test_subjects_are_studied_in_turn_and_named(frames):
    for turn, frame in enumerate(frames[2::4]):
        starts, ends = (points(frame, "changes one subject", side) for side in ("points", "ends"))
        assert (starts != ends).any(axis=0).nonzero()[0].tolist() == [turn % 5]
        assert frame.caption.startswith(f"Subject {turn % 5 + 1}:")


def test_the_four_drawn_roles_are_equally_likely(frames):
    counts = Counter(role for frame in frames[1::4] for role in frame.roles)
    del counts["best student"]
    assert [count / counts.total() for count in counts.values()] == pytest.approx(
        [0.25] * 4, abs=0.03
    )


def test_on_a_plateau_everyone_is_best_and_no_one_moves():
    flat = ss.Problem(lambda x: 1.0, [(0, 1)] * 2)
    first, classifying, *_, last = ss.steps(flat, "spbo", iterations=1, seed=1)
    assert set(classifying.roles) == {"best student"}
    assert (last.positions == first.positions).all()


def test_each_role_has_a_bold_arrow_in_its_colour(frames):
    studying = frames[2]
    colours = {role.name: role.colour for role in StudentPsychology.roles}
    bold = [m for m in studying.marks if m.label == "changes one subject" and not m.faint]
    rows = [(studying.positions == arrow.points).all(axis=1).argmax() for arrow in bold]
    assert [arrow.colour for arrow in bold] == [colours[studying.roles[row]] for row in rows]
    assert sorted(studying.roles[row] for row in rows) == sorted(set(studying.roles))


def test_the_kept_marks_are_where_the_improved_students_now_are(frames):
    for before, after in zip(frames[2::4], frames[3::4], strict=True):
        improved = after.values < before.values
        for label, frame in (("better, so kept", after), ("old mark", before)):
            assert sorted(points(after, label).tolist()) == sorted(
                frame.positions[improved].tolist()
            )
        assert f"Kept: {improved.sum()};" in after.caption


def test_the_crown_passes_on_only_when_another_student_leads(frames):
    changes = []
    for before, after in zip(frames[2::4], frames[4::4], strict=True):
        former, top = before.values.argmin(), after.values.argmin()
        changes.append(former != top)
        label = "new top of class" if former != top else "still top of class"
        assert_allclose(points(after, label), after.positions[[top]])
        assert ("a new student leads" in after.caption) == (former != top)
    assert set(changes) == {True, False}
