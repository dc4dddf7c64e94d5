"""Lessons: a few steps, each with a scene and a question, in a TOML file that teachers edit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from swarmscope.core.checks import InputError, known_name, whole_number
from swarmscope.files.reading import read_text
from swarmscope.files.toml_text import check_keys, listed, own_label, parse_toml, place, text_value
from swarmscope.resources import resource_path
from swarmscope.scenes.claims import Claim, Examiner, Stages
from swarmscope.scenes.race import check_race
from swarmscope.scenes.scene import Scene
from swarmscope.scenes.scene_format import read_view, scene_from_table, with_files

VERSION = 1
_LARGEST_FILE = 1_000_000  # bytes
_KEYS = ("version", "lesson", "scene", "steps")
_TEXTS = ("title", "question", "watch", "answer")
_STEP_KEYS = (*_TEXTS, "scene", "race", "iteration", "speed", "follow", "docks", "claims")
_USUAL_VIEW = {"iteration": 0, "speed": 1.0, "follow": False}
_LESSON_LINE = re.compile(r"^\s*(lesson\s*=|\[\[\s*steps\s*\]\])", re.MULTILINE)


@dataclass(frozen=True)
class LessonStep:
    """One question, with the scene or the race that answers it."""

    title: str
    question: str
    watch: str
    answer: str
    scenes: tuple[Scene, ...]  # several make a race
    labels: tuple[str, ...]  # of its lanes; empty for one that goes by its algorithm
    iteration: int | None  # where it waits for the class
    speed: float
    follow: bool  # whether the camera follows the swarm
    docks: tuple[str, ...]
    claims: tuple[Claim, ...] = ()


@dataclass(frozen=True)
class Lesson:
    """A title and its steps."""

    title: str
    steps: tuple[LessonStep, ...]
    text: str  # the file as it was written

    @property
    def stages(self) -> Stages:
        return [step.scenes for step in self.steps]

    def code_files(self) -> list[Path]:
        """The Python files that its scenes would run, found without running them."""
        scenes = [scene for lanes in self.stages for scene in lanes]
        return list(dict.fromkeys(path for scene in scenes for path in scene.code_files()))


def lesson_files() -> dict[str, Path]:
    """The lessons that ship with SwarmScope, by id. A number before the id sets their order."""
    paths = sorted(resource_path("lessons").glob("*.toml"))
    return {path.stem.partition("-")[2]: path for path in paths}


def lesson_titles() -> dict[str, str]:
    return {
        lesson_id: parse_toml(read_text(path, _LARGEST_FILE).partition("\n[")[0])["lesson"]
        for lesson_id, path in lesson_files().items()
    }


def is_lesson(path: Path) -> bool:
    """Whether a file is meant as a lesson, even if it is damaged."""
    try:
        return bool(_LESSON_LINE.search(read_text(path, _LARGEST_FILE)))
    except InputError:
        return False


def read_lesson(source: str | Path) -> Lesson:
    """From a file, or the id of a lesson that ships. It runs no code."""
    path = Path(source)
    if isinstance(source, str) and not path.suffix:
        files = lesson_files()
        path = files[known_name("lesson", source, files)]
    text = read_text(path, _LARGEST_FILE)
    with place(path.name):
        return _lesson(text, path.absolute().parent)


def false_claims(lesson: Lesson) -> list[str]:
    """Plays the lesson, with any Python files it names, and lists what did not come true."""
    examiner, objections = Examiner(lesson.stages), []
    for step_number, step in enumerate(lesson.steps, 1):
        for number, claim in enumerate(step.claims, 1):
            with place(name := f"step {step_number}, claim {number}"):
                if objection := examiner.objection(claim):
                    objections.append(f"{name} {objection}")
    return objections


def _lesson(text: str, folder: Path) -> Lesson:
    table = parse_toml(text)
    if whole_number("version", table.get("version", VERSION), 1) > VERSION:
        raise InputError("this lesson was written for a newer SwarmScope; please update")
    if "lesson" not in table or not table.get("steps"):
        raise InputError('a lesson needs a title, as lesson = "…", and at least one [[steps]]')
    check_keys(table, _KEYS)
    entries, shared = _tables("steps", table), _scene_table(table)
    steps = []
    for number, entry in enumerate(entries, 1):
        with place(f"step {number}"):
            steps.append(_step(entry, shared, folder))
    stages = [step.scenes for step in steps]
    for index, entry in enumerate(entries):
        with place(f"step {index + 1}"):
            steps[index] = replace(steps[index], claims=_claims(entry, index, stages))
    return Lesson(_prose("lesson", table), tuple(steps), text)


def _step(entry: Mapping[str, Any], shared: Mapping[str, Any], folder: Path) -> LessonStep:
    check_keys(entry, _STEP_KEYS)
    title, question, watch, answer = (_prose(key, entry) for key in _TEXTS)
    if not question:
        raise InputError("question is missing")
    view = read_view({key: entry.get(key, usual) for key, usual in _USUAL_VIEW.items()})
    scenes = _scenes(entry, {**shared, **_scene_table(entry)})
    if len(scenes) > 1 and (key := next((k for k in ("iteration", "docks") if k in entry), None)):
        raise InputError(f"{key} goes with a single scene, not with a race")
    return LessonStep(
        title,
        question,
        watch,
        answer,
        tuple(with_files(scene, lambda file: str(folder / file)) for scene in scenes),
        tuple(map(own_label, _tables("race", entry))),
        view["iteration"] if "iteration" in entry else None,
        view["speed"],
        view["follow"],
        tuple(text_value("each of docks", name) for name in listed(entry.get("docks", []))),
    )


def _scenes(entry: Mapping[str, Any], base: Mapping[str, Any]) -> list[Scene]:
    if "race" not in entry:
        with place("scene"):
            return [scene_from_table(base)]
    scenes = []
    for number, lane in enumerate(_tables("race", entry), 1):
        with place(f"race, lane {number}"):
            own = {key: value for key, value in lane.items() if key != "label"}
            scenes.append(scene_from_table({**base, **own}))
    check_race(scenes)
    return scenes


def _claims(entry: Mapping[str, Any], step: int, stages: Stages) -> tuple[Claim, ...]:
    claims = []
    for number, table in enumerate(_tables("claims", entry), 1):
        with place(f"claim {number}"):
            claims.append(Claim.from_table(table, step, stages))
    return tuple(claims)


def _scene_table(table: Mapping[str, Any]) -> Mapping[str, Any]:
    if not isinstance(scene := table.get("scene", {}), Mapping):
        raise InputError('scene must be a table such as { algorithm = "pso" }')
    return scene


def _tables(key: str, table: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    entries = listed(table.get(key, []))
    if not all(isinstance(entry, Mapping) for entry in entries):
        raise InputError(f"{key} must be a list of tables, not {table[key]!r}")
    return entries


def _prose(key: str, table: Mapping[str, Any]) -> str:
    """On one line, so that the file's line breaks do not show."""
    return " ".join(text_value(key, table.get(key, "")).split())
