"""What students are told when the run of a lesson's step has ended."""

from collections.abc import Callable
from dataclasses import dataclass

from swarmscope.scenes.claims import Examiner
from swarmscope.scenes.lessons import Lesson
from swarmscope.scenes.playback import Progress
from swarmscope.scenes.race import RaceProgress
from swarmscope.scenes.tasks import Goal, readings


@dataclass(frozen=True)
class Verdict:
    """How a prediction or a try came out."""

    words: str
    readings: str = ""
    state: str = ""  # "right" or "wrong", where students chose or tried
    right: tuple[int, ...] = ()  # the choices that came true
    is_final: bool = False  # nothing is left to do in this step
    is_explained: bool = False  # the step's answer is about this very run


def judge(
    lesson: Lesson,
    index: int,
    end: Progress | RaceProgress,
    choice: int | None,
    checkpoint: Callable[[], None] = lambda: None,
) -> Verdict:
    """Goes by the run that was watched, even if its seed or its optimum was changed."""
    step = lesson.steps[index]
    task, lanes, names = step.task, [end] if isinstance(end, Progress) else end.lanes, []
    if isinstance(end, RaceProgress):
        names = [each.name for each in sorted(end.standings, key=lambda each: each.lane)]
    runs = [lane for lane in lanes if lane is not None and lane.failure is None]
    if task is None or not len(runs) == len(lanes) == len(step.scenes):
        return Verdict("Not judged", "A run failed, or the lanes were changed.")
    scenes = tuple(run.scene for run in runs)
    if isinstance(task, Goal) and task.notch_of(scenes) is None:
        return Verdict("Not judged", "More than the slider was changed. Try it again.")
    examiner = Examiner(lesson.stages_with(index, scenes), checkpoint)
    for run in runs:
        examiner.note_end(run.scene, run.frame, run.problem)
    measured = readings(task.conditions, examiner, index, names)
    if isinstance(task, Goal):
        if task.is_met(examiner):
            return Verdict("Goal reached", measured, "right", is_final=True, is_explained=True)
        return Verdict("Not yet: try another value", measured, "wrong")
    right = tuple(task.came_true(examiner))
    if not right:
        words, state = "None of these happened", ""
    elif choice is None:
        words, state = "This is what happened", ""
    else:
        words, state = (
            ("You were right", "right") if choice in right else ("Not this time", "wrong")
        )
    return Verdict(words, measured, state, right, True, scenes == step.scenes)
