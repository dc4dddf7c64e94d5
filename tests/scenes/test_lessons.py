import pytest

from swarmscope.core.checks import InputError
from swarmscope.resources import resource_path
from swarmscope.scenes.claims import Claim, Examiner
from swarmscope.scenes.lessons import (
    false_claims,
    is_lesson,
    lesson_files,
    lesson_titles,
    read_lesson,
)

HEAD = """
lesson = "Mine"
scene = { algorithm = "pso", problem = { id = "sphere", dimension = 2 }, budget = 90 }
[[steps]]
question = "First?"
[[steps]]
question = "Second?"
"""


@pytest.fixture
def written(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "mine.toml").write_text(text, encoding=encoding)
        return tmp_path / "mine.toml"

    return write


@pytest.mark.parametrize("lesson_id", lesson_files())
def test_what_a_lesson_claims_really_happens(lesson_id):
    lesson = read_lesson(lesson_id)
    assert 3 <= len(lesson.steps) <= 5
    assert all(step.title and step.watch and step.answer and step.claims for step in lesson.steps)
    assert lesson_titles()[lesson_id] == lesson.title
    assert false_claims(lesson) == []


def test_nine_lessons_ship_and_no_study_passes_for_one():
    assert sum(map(is_lesson, lesson_files().values())) == 9
    assert not any(map(is_lesson, resource_path("studies").iterdir()))


def test_a_lesson_whose_scene_is_changed_fails_its_claims(written):
    text = read_lesson("border-collie").text.replace("[60, -40]", "[0, 0]")
    assert "step 3, claim 1 holds for 0 of 8 seeds" in false_claims(read_lesson(written(text)))[0]


@pytest.mark.parametrize(
    ("claim", "is_true"),
    [
        ('measure = "evaluations", above = 89, below = 91', True),
        ('measure = "evaluations", above = 90', False),
        ('measure = "evaluations", below = 90', False),
        ('measure = "evaluations", at = 1, above = 1.9, below = 2.1, times = { at = 0 }', True),
        ('measure = "evaluations", above = 1, times = { step = 1 }', False),
        ('measure = "agents", role = "particle", above = 28, below = 30', True),
        ('measure = "agents", role = "leading particle", above = 1', False),
        ('measure = "error", above = 0, seeds = 4, sometimes = true', False),
        ('measure = "error", below = 0, seeds = 4, sometimes = true', False),
    ],
)
def test_true_claims_pass_and_false_ones_fail(written, claim, is_true):
    assert (not false_claims(read_lesson(written(f"{HEAD}claims = [{{ {claim} }}]")))) == is_true


def test_a_lucky_seed_does_not_carry_a_general_claim(written):
    text = read_lesson("one-run").text.replace("{ lane = 1 } }", "{ lane = 1 }, seeds = 8 }")
    (objection,) = false_claims(read_lesson(written(text)))
    assert objection.startswith("step 2, claim 1 holds for")


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        ("value", 25),
        ("error", 25),
        ("best_to_optimum", 5),
        ("best_to_origin", 10),
        ("swarm_to_origin", 15),
        ("diversity", 5),
        ("feasible", 1),
        ("feasible_agents", 2),
    ],
)
def test_measures_match_a_hand_calculation(written, measure, expected):
    scene = """scene.problem = { id = "sphere", dimension = 2, optimum_at = [3, 4] }
scene.initial = [[6, 8], [12, 16]]
scene.parameters.population = 2"""
    stages = read_lesson(written(HEAD + scene)).stages
    claim = Claim.from_table({"measure": measure, "at": 0, "above": 0}, 1, stages)
    assert Examiner(stages).trial(claim, 0) == (True, pytest.approx(expected))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("version = 2\nslides = 1" + HEAD, "newer SwarmScope"),
        ('lesson = "Empty"', "at least one"),
        (HEAD + "anser = 'x'", "step 2: unknown key 'anser'; did you mean 'answer'"),
        (HEAD + "watch = 3", "step 2: watch must be text"),
        (HEAD + "speed = 0", "step 2: speed must be between"),
        (HEAD + "follow = 'yes'", "step 2: follow must be true or false"),
        (HEAD + "scene = 'pso'", "step 2: scene must be a table"),
        (HEAD + "scene.budget = -1", "step 2: scene: budget must be"),
        (HEAD + "race = [{}]", "step 2: a race takes 2 to 4"),
        (HEAD + "race = ['pso', 'de']", "step 2: race must be a list of tables"),
        (HEAD + "race = [{}, { problem = 'levy' }]", "step 2: .* the same problem"),
        (HEAD + "race = [{}, { sed = 1 }]", "step 2: race, lane 2: unknown scene setting 'sed'"),
        (HEAD + "race = [{}, {}]\niteration = 3", "step 2: iteration goes with a single scene"),
        (HEAD + "claims = [{ measure = 'error' }]", "step 2: claim 1: a claim needs above"),
        (HEAD + "claims = [{ measure = 'error', below = 1, lane = 2 }]", "claim 1: lane must be"),
        (HEAD + "[[steps]]", "step 3: question is missing"),
        (HEAD + "answer = Yes", "line 8"),
    ],
)
def test_a_damaged_lesson_names_the_step_and_the_key(written, text, message):
    path = written(text)
    assert is_lesson(path)
    with pytest.raises(InputError, match=f"mine.toml: .*{message}"):
        read_lesson(path)


def test_a_lesson_from_a_word_processor_reads(written):
    lesson = read_lesson(written(HEAD + "answer = “Café”", "utf-16"))
    assert lesson.steps[1].answer == "Café"


def test_python_files_are_found_beside_the_lesson_and_not_run(written, tmp_path):
    (tmp_path / "own.py").write_text("raise SystemExit")
    lesson = read_lesson(written(HEAD + "race = [{}, { algorithm = 'own.py:Mine' }]"))
    assert lesson.code_files() == [tmp_path / "own.py"]
