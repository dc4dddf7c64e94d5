from dataclasses import replace

import numpy as np
import pytest

from swarmscope.core.checks import InputError
from swarmscope.core.stopping import Stopping
from swarmscope.problems.choice import ProblemChoice
from swarmscope.scenes.lessons import read_lesson
from swarmscope.scenes.model import SceneEvent, SceneModel
from swarmscope.scenes.scene import Scene

BOWL = Scene("de", ProblemChoice("sphere", 2, shift=3), stopping=Stopping(900))


@pytest.fixture
def model():
    model = SceneModel()
    model.open(BOWL)
    return model


def heard(model):
    events = []
    for event in SceneEvent:
        model.listen(lambda event=event: events.append(event), event)
    return events


def test_a_parameter_restarts_a_waiting_run_and_steers_one_under_way(model):
    events = heard(model)
    model.tune("scale_factor", 0.7)
    model.note_progress(5, False, 900)
    model.tune("scale_factor", 0.9)
    assert model.scene.parameters == {"scale_factor": 0.7}
    assert model.scene.steering.changes == ((6, "scale_factor", 0.9),)
    assert model.setup.parameters == {"scale_factor": 0.9}
    model.note_progress(4, False, 900)
    assert model.setup.parameters == {"scale_factor": 0.7}
    assert events == [SceneEvent.EDITED, SceneEvent.STEERED, SceneEvent.CHANGE_PASSED]


def test_the_race_takes_what_was_tuned_during_the_run(model):
    model.note_progress(5, False, 900)
    model.tune("scale_factor", 0.9)
    model.find_rivals()
    assert [(lane.algorithm, lane.parameters) for lane in model.lanes()] == [
        ("de", {"scale_factor": 0.9}),
        ("pso", {}),
        ("gwo", {}),
    ]


def test_editing_a_rival_leaves_the_run_alone(model):
    model.find_rivals()
    model.note_progress(5, False, 900)
    model.edit_lane(1, "Few", "bsa", {"population": 5})
    assert (model.scene, model.view.iteration) == (BOWL, 5)
    model.remove_lane(0)
    assert (model.scene.algorithm, model.state.lane_names) == ("bsa", ("Few", ""))


def test_a_race_of_a_run_by_iterations_gets_its_evaluations(model):
    model.edit(stopping=Stopping(iterations=9, target=1.0))
    model.note_progress(0, False, 300)
    assert model.lanes()[0].stopping == Stopping(300)


@pytest.mark.parametrize("between", ["welded-beam", "himmelblau", "cec2017-f11"])
def test_a_dimension_that_a_problem_imposes_is_not_carried_on(model, between):
    model.edit_problem(dimension=7)
    model.choose_problem(between)
    assert model.scene.problem.dimension != 7
    model.choose_problem("rastrigin")
    assert model.scene.problem == ProblemChoice("rastrigin", 7, shift=3)


def test_nor_is_it_on_the_command_line():
    beam = Scene("de", ProblemChoice("welded-beam", 4))
    assert beam.choosing(None, "rastrigin").problem.dimension == 2


def test_a_start_box_holds_in_every_lane_until_the_problem_changes(model):
    model.find_rivals()
    model.start_in(np.array([[0, 1], [0, 1]]))
    model.move_optimum(np.array([5.0, 5.0]))
    assert {lane.steering.start_box for lane in model.lanes()} == {((0, 1), (0, 1))}
    model.choose_problem("levy")
    assert {lane.steering.start_box for lane in model.lanes()} == {()}


def test_a_lessons_race_is_played_as_written_and_leaves_nothing_behind(model):
    step = read_lesson("one-run").steps[0]
    model.open_step("Lesson", "Race", step.scenes, step.labels, speed=8)
    assert model.lanes() == step.scenes
    model.open_step("Lesson", "Alone", [BOWL], [])
    assert (model.state.rivals, model.state.lane_names) == ((), ("",))


def test_a_scene_that_cannot_be_shown_changes_nothing(model):
    state = model.state
    for wrong in (replace(BOWL, algorithm="dee"), replace(BOWL, parameters={"population": 0})):
        with pytest.raises(InputError):
            model.open(wrong)
    assert model.state is state
