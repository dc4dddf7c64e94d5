import csv
import json

import pytest

from swarmscope.analysis.summary import published_table
from swarmscope.batch.reproduction import FEW_RUNS, reproduce
from swarmscope.batch.reproduction_page import reproduction_page
from swarmscope.batch.reproduction_runs import Request
from swarmscope.batch.runner import Batch
from swarmscope.cli.main import main
from swarmscope.study.papers import papers
from swarmscope.study.presets import preset_table
from swarmscope.study.store import open_results

pytestmark = pytest.mark.usefixtures("preloaded_workers")

PROBLEMS = ("F1 sphere", "F8 schwefel-2-26", "F9 ackley")


@pytest.fixture
def small_paper(monkeypatch):
    """Border Collie's own means on three functions, and one of a rival that we lack."""
    paper = papers()["border-collie"]
    figures = [
        figure
        for figure in paper.figures
        if (figure.preset, figure.algorithm, figure.statistic) == (paper.id, paper.id, "mean")
        and figure.problem in PROBLEMS
    ]
    figures.append(figures[0]._replace(algorithm="Absent"))
    monkeypatch.setitem(papers(), paper.id, paper._replace(figures=figures))
    return papers()[paper.id]


def command(capsys, *options):
    assert main(["reproduce", "border-collie", "--runs", "5", "--workers", "1", *options]) == 0
    return capsys.readouterr().out


@pytest.mark.usefixtures("small_paper")
def test_each_figure_gets_a_verdict_or_a_reason(tmp_path, capsys):
    report = json.loads(command(capsys, "--json", "--out", str(tmp_path), "--table", "9"))
    sphere, _, ackley = report["figures"]
    assert (sphere["table"], sphere["published"], sphere["fitted"]) == (
        "Table 9",
        2.0928e-58,
        False,
    )
    assert (sphere["centre"], sphere["test"], sphere["runs"]) == (0, "welch", 5)
    assert sphere["ours"] < 1e-40 < 1000 < min(sphere["moved"], sphere["random_search"])
    assert ackley["verdict"] == "uninformative"  # its optimum is the centre
    assert [(row["algorithm"], row["reason"]) for row in report["not_judged"]] == [
        ("Absent", "we lack the rival")
    ]
    with (tmp_path / "figures.csv").open(encoding="utf-8-sig") as file:
        assert [row["problem"] for row in csv.DictReader(file)] == [*PROBLEMS, PROBLEMS[0]]
    random = open_results(tmp_path / "border-collie" / "border-collie" / "random")
    assert set(random.runs["evaluations"]) == {6000}

    page = command(capsys, "--out", str(tmp_path))
    verdicts = [row["verdict"] for row in report["figures"]]
    counts = (verdicts.count(each) for each in ("agrees", "uninformative", "differs"))
    assert "| Border Collie | own | 3 | {} | {} | {} | 2 / 1 |".format(*counts) in page
    assert "No verdict (we lack the rival): 1 figure of Absent, in Table 9." in page


@pytest.mark.usefixtures("small_paper")
def test_a_stand_in_fails(capsys):
    sphere, _, ackley = json.loads(command(capsys, "--json", "--stand-in", "de"))["figures"]
    assert (sphere["algorithm"], sphere["cause"]) == ("border-collie", "unknown")
    assert sphere["verdict"] == ackley["verdict"] == "differs"


def rows_of(paper, figures, monkeypatch, folder, table, **options):
    monkeypatch.setitem(papers(), paper.id, paper._replace(figures=figures))
    table = preset_table(paper.id) | table
    monkeypatch.setattr("swarmscope.batch.reproduction_runs.preset_table", lambda _: table)
    request = Request(folder, lambda table, part: Batch(table, part, 1).run(), runs=1, **options)
    return list(reproduce(paper, figures, request))


def test_a_count_of_wins_runs_the_rivals_and_waits_for_the_full_reproduction(monkeypatch, tmp_path):
    paper = papers()["bis"]
    wins = paper.figures[0]._replace(dimension=5, value="1")
    table = {
        "algorithms": ["bis", "shade"],
        "problems": ["sphere", {"id": "sphere", "shift": 1}],
        "dimension": 5,
        "budget": 3000,
    }
    [row] = rows_of(paper, [wins], monkeypatch, tmp_path, table)
    assert (row.statistic, row.reason) == ("times_best", "not run")
    [row] = rows_of(paper, [wins], monkeypatch, tmp_path, table, full=True)
    own, rival = (open_results(tmp_path / "bis" / "bis" / part).runs for part in ("own", "rivals"))
    assert row.ours == (own["best"] <= rival["best"]).sum() > 0
    assert row.random_search == 0


def test_few_runs_are_blamed_only_if_the_rest_fits(small_paper, monkeypatch, tmp_path):
    mean = small_paper.figures[0]._replace(problem="sphere", dimension=2, cause="")
    moved = {"id": "sphere", "shift": 1, "label": "sphere"}
    table = {"algorithms": ["border-collie"], "problems": [moved], "dimension": 2}

    def causes(deviation, worst):
        figures = [
            mean._replace(statistic="best", value="1e-200", deviation=""),
            mean._replace(value="1.000e4", deviation=deviation),
            mean._replace(statistic="worst", value=worst, deviation=""),
        ]
        return [row.cause for row in rows_of(small_paper, figures, monkeypatch, tmp_path, table)]

    assert causes("1.000e4", "1e5") == [FEW_RUNS, None, FEW_RUNS]
    assert causes("1.000e4", "1e-100") == ["unknown", None, "unknown"]
    assert causes("1.000e1", "1e5") == causes("", "1e5") == ["unknown"] * 3


@pytest.mark.usefixtures("small_paper")
def test_a_batchs_table_has_deviations_and_the_rival_that_we_lack(tmp_path):
    part = {"algorithms": ["border-collie"], "problems": [{"suite": "border-collie", "only": "F1"}]}
    Batch(preset_table("border-collie") | part | {"runs": 2}, tmp_path, 1).run()
    results = open_results(tmp_path)
    table = published_table(results)
    own, absent = (dict(zip(table.header, row, strict=True)) for row in table.rows)
    assert own["published_std"] == float(papers()["border-collie"].figures[0].deviation)
    assert own["std"] == pytest.approx(results.runs["best"].std(ddof=1), abs=0, rel=1e-9)
    assert (absent["algorithm"], absent["ours"]) == ("Absent (published only)", None)


def test_the_page_checks_the_reported_designs(tmp_path):
    paper = papers()["cobsa"]
    absent = [paper.figures[0]._replace(algorithm="Absent")]
    page = reproduction_page(list(reproduce(paper, absent, Request(tmp_path, None))))
    (feasible,) = (line for line in page.splitlines() if "it is feasible" in line)
    assert feasible.startswith("| `i-beam` | 0.0130741 |")


@pytest.mark.parametrize(
    "options",
    [
        ["colie"],
        ["bis", "--table", "99"],
        ["--preset", "quick"],
        ["--stand-in", "x"],
        ["--runs", "0"],
    ],
)
def test_bad_input_is_refused_in_a_line(options, capsys):
    assert main(["reproduce", *options]) == 2
    assert len(capsys.readouterr().err.splitlines()) == 1
