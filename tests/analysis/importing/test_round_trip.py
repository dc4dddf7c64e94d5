import numpy as np
import pytest

from swarmscope.analysis.export.workbook import write_workbook
from swarmscope.analysis.importing import read_results
from swarmscope.analysis.statistics.ranks import rank_matrix
from swarmscope.analysis.summary import runs_table
from swarmscope.files.csv_text import write_csv
from swarmscope.study.results import RUN, ProblemFacts, Results


@pytest.fixture
def results():
    """Awkward labels, with infeasible, failed and maximised runs."""
    algorithms = ("=1+1", "DE", "de", "Best", 'Müller, "2"')
    problems = (
        ProblemFacts("-x", 2, optimum=-9.0),
        ProblemFacts("-x", 3, maximize=True, optimum=9.0),
        ProblemFacts("Sum", 4, constrained=True),
    )
    rng = np.random.default_rng(1)
    runs = np.zeros(60, RUN)
    runs["algorithm"], runs["problem"], runs["run"] = np.indices((5, 3, 4)).reshape(3, -1)
    runs["run"] += 1
    runs["best"] = rng.normal(size=60)
    runs["error"] = np.choose(runs["problem"], [runs["best"] + 9, 9 - runs["best"], np.nan])
    runs["violation"] = (runs["problem"] == 2) * rng.normal(size=60).clip(0)
    runs["failed"] = np.arange(60) % 11 == 4
    runs["feasible"] = (runs["violation"] == 0) & ~runs["failed"]
    for name in ("best", "error", "violation"):
        runs[name][runs["failed"]] = np.nan
    return Results(algorithms, problems, runs)


def assert_same(back, results):
    assert back.algorithms == results.algorithms
    assert back.problem_names == results.problem_names
    for name in ("run", "feasible", "failed", "best", "error", "violation"):
        np.testing.assert_array_equal(back.runs[name], results.runs[name])
    np.testing.assert_array_equal(rank_matrix(back), rank_matrix(results))


def test_runs_csv_reads_back(results, tmp_path):
    table = runs_table(results)
    write_csv(tmp_path / "runs.csv", [table.header, *table.rows])
    assert_same(read_results(tmp_path / "runs.csv"), results)


def test_the_workbook_reads_back(results, tmp_path):
    write_workbook(results, tmp_path / "results.xlsx")
    assert_same(read_results(tmp_path / "results.xlsx"), results)
