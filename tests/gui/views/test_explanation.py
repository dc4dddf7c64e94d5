import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

import swarmscope as ss
from swarmscope.core.stopping import Stopping
from swarmscope.gui.views.explanation import entries
from swarmscope.gui.views.throttle import Throttle
from swarmscope.problems.choice import ProblemChoice
from swarmscope.scenes.playback import Playback
from swarmscope.scenes.scene import Scene


def test_it_lights_the_phase_with_the_frames_own_caption(user):
    frames = ss.steps(ss.get_problem("sphere", 2, shift=1), "de", budget=600, seed=1)
    end = [frame for frame in frames if frame.iteration == 1][-1]
    user.open("de")
    view = user.live.docks.show("Explanation")
    user.press(Qt.Key_Right, Qt.ShiftModifier)
    user.rest()
    assert [(s.phase.name, s.caption) for s in view.steps if s.lit] == [(end.phase, end.caption)]
    user.wait(lambda: end.caption in view.accessibleDescription())


@pytest.mark.parametrize("algorithm", ss.algorithm_ids())
def test_other_phases_have_no_figures_and_no_gaps(algorithm):
    playback = Playback(Scene(algorithm, ProblemChoice("sphere", 2), {}, Stopping(None, 1), 1))
    for step in (*entries(playback.play(phases=1)), *entries(playback.play())):
        assert not set(step.caption) & set("{}…")
        assert step.lit or all(part in step.phase.caption for part in step.caption.split(". "))


def test_it_is_shown_once_after_presenting_a_lesson(user):
    user.window.lessons.open("exploration")
    view = user.live.docks.show("Explanation")
    for key in (Qt.Key_F11, Qt.Key_Right, Qt.Key_Right, Qt.Key_Right, Qt.Key_F11):
        user.press(key)
    user.window.lessons.open("spbo")
    user.player.pause()
    user.rest()
    user.live.docks.show("Explanation")
    user.wait(lambda: user.frame.caption in view.accessibleDescription())
    assert sum(row.ground == "accent" for row in view._rows) == 1


def test_a_throttle_that_is_asked_while_it_acts_finishes_first(qtbot):
    parent, calls = QWidget(), []

    def act():
        calls.append("begin")
        if len(calls) == 1:
            throttle.request()
        calls.append("end")

    throttle = Throttle(parent, act)
    throttle.request()
    qtbot.waitUntil(lambda: len(calls) == 4)
    assert calls == ["begin", "end", "begin", "end"]
