import csv
import json

import pytest

from swarmscope.analysis.summary import published_table
from swarmscope.batch.reproduction import reproduce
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


def test_a_rank_is_taken_among_the_published_means_of_rivals_not_run(
    small_paper, monkeypatch, tmp_path
):
    mean = small_paper.figures[1]._replace(problem="F8 schwefel-2-26", deviation="")
    rank = mean._replace(problem="", dimension=None, statistic="mean_rank", value="2.9")
    rivals = [mean._replace(algorithm=name, value="-12000") for name in ("A", "B")]
    figures = [rank, *rivals, *(rank._replace(algorithm=name) for name in ("C", "D"))]
    monkeypatch.setitem(papers(), small_paper.id, small_paper._replace(figures=figures))
    table = preset_table("border-collie") | {"problems": [{"suite": "border-collie", "only": "F8"}]}
    monkeypatch.setattr("swarmscope.batch.reproduction_runs.preset_table", lambda _: table)
    request = Request(tmp_path, lambda table, folder: Batch(table, folder, 1).run(), runs=1)
    row, *_ = reproduce(small_paper, figures, request)
    assert (row.ours, row.verdict) == (5, "differs")  # last of three is last of five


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
