"""Release 0.1.0 (commit 0babf7d) wrote the files in 0.1.0/, and gave the figures below."""

import csv
import shutil
from pathlib import Path

import pytest

import swarmscope as ss
from swarmscope.cli.main import main
from swarmscope.scenes.scene_format import read_scene
from swarmscope.study.store import open_results

FILES = Path(__file__).parent / "0.1.0"
SAME = 1e-9  # relative; processors differ in the last bits of a cosine


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize(
    "row",
    rows_of(FILES / "seeded-runs.csv"),
    ids=lambda row: f"{row['algorithm']}-{row['problem']}",
)
def test_a_seed_gives_the_same_numbers(row):
    shift = int(row["shift"]) if row["shift"] else None
    problem = ss.get_problem(row["problem"], int(row["dimension"]), shift)
    result = ss.minimize(
        problem, row["algorithm"], budget=int(row["budget"]), seed=int(row["seed"])
    )
    assert (result.fun, result.nit) == (pytest.approx(float(row["fun"]), rel=SAME), int(row["nit"]))


@pytest.mark.parametrize(
    ("name", "best", "evaluations"),
    [("steered.swarm", 1.8888007369433204, 600), ("formula.swarm", 0.5562142843181359, 400)],
)
def test_a_scene_replays(name, best, evaluations):
    result = read_scene(FILES / name).start().finish()
    assert (result.fun, result.nfev) == (pytest.approx(best, rel=SAME), evaluations)


def test_a_lesson_opens_and_comes_true():
    from swarmscope.study.lessons import false_claims, read_lesson

    lesson = read_lesson(FILES / "lesson.toml")
    assert [len(step.scenes) for step in lesson.steps] == [1, 1, 4, 4]
    assert false_claims(lesson) == []


def test_a_store_opens_whole_and_its_runs_replay(tmp_path):
    folder = shutil.copytree(FILES / "study", tmp_path / "study")
    results, rows = open_results(folder), rows_of(folder / "runs.csv")
    assert sorted(results.runs["best"]) == sorted(float(row["best"]) for row in rows)
    for run in results.runs:
        scene = results.scene(int(run["algorithm"]), int(run["problem"]), int(run["run"]))
        assert scene.start().finish().fun == pytest.approx(run["best"], rel=SAME)


def test_a_study_goes_on_from_its_stored_runs(tmp_path):
    folder = shutil.copytree(FILES / "study", tmp_path / "study")
    study = folder / "study.toml"
    study.write_text(study.read_text().replace("runs = 2", "runs = 3"))
    assert main(["batch", str(study), "--out", str(folder), "--workers", "1"]) == 0
    before, after = (
        [(row["algorithm"], row["seed"], row["best"], row["seconds"]) for row in rows_of(path)]
        for path in (FILES / "study" / "runs.csv", folder / "runs.csv")
    )
    assert len(after) == 12
    assert set(before) < set(after)


def test_the_import_paths_of_its_manual_work():
    from swarmscope.authoring import Optimizer
    from swarmscope.problems.suites import get_suite
    from swarmscope.study.importing import AmbiguityError, merge_results, read_results

    results = read_results(
        FILES / "study" / "runs.csv", maximize=False, decimal=None, encoding=None
    )
    assert results.algorithms == ("bsa", "CoBSA, 12 agents")
    assert len(get_suite("bis").at_dimension(500).members) == 40
    assert all(map(callable, (AmbiguityError, merge_results, Optimizer)))
