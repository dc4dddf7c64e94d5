import math
from dataclasses import replace

import pytest

from swarmscope.batch.reproduction import (
    PAPERS,
    ReproducedFigure,
    checked_claims,
    reproduction_study,
)
from swarmscope.cli.main import main
from swarmscope.study.study_file import study_from_table


@pytest.mark.parametrize(("paper", "functions"), [*zip(PAPERS, (19, 40, 21, 20, 9), strict=True)])
def test_every_function_has_a_moved_twin(paper, functions):
    study = study_from_table(reproduction_study(paper))
    assert [entry.label for entry in study.algorithms] == list(paper.algorithms)
    choices = [entry.choice for entry in study.problems]
    assert choices[functions:] == [replace(each, shift=1) for each in choices[:functions]]


def test_agreement_goes_by_the_error_and_works_both_ways():
    row = ReproducedFigure("f", baseline=-10, tolerance=10, published=-9, ours=0, moved=0)
    figures = (-9.95, -9.5, -0.5, 0.5, math.nan)
    assert [row.agrees(figure) for figure in figures] == [False, True, True, False, False]
    assert row._replace(baseline=0, published=1e-180).agrees(1e-12)


def test_only_the_claimed_i_beam_is_feasible():
    assert [claim.design for claim in checked_claims() if not claim.violated] == ["i-beam"]


@pytest.mark.usefixtures("preloaded_workers")
def test_the_page_sets_the_papers_figure_beside_both_of_ours(tmp_path, capsys):
    assert main(["reproduce", "border-collie", "--runs", "1", "--out", str(tmp_path)]) == 0
    (row,) = (line for line in capsys.readouterr().out.splitlines() if "F1 sphere" in line)
    published, ours, moved = row.strip("| ").split(" | ")[1:]
    assert published == "2.09e-58"
    assert float(ours) < 1e-8
    assert moved.startswith("*")
    assert float(moved.strip("*")) > 1000
