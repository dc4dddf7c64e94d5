import math
import tomllib

import pytest

from swarmscope.cli.main import main
from swarmscope.core.checks import InputError
from swarmscope.study.plan import Published
from swarmscope.study.presets import preset_ids, preset_table
from swarmscope.study.study_file import study_from_table


def preset(preset_id, reduced=False):
    try:
        return study_from_table(preset_table(preset_id, reduced))
    except InputError as mistake:
        if "is not available" in str(mistake):
            pytest.skip(str(mistake))
        raise


@pytest.mark.parametrize("preset_id", preset_ids())
def test_the_reduced_study_is_a_part_of_the_full_one(preset_id):
    full, reduced = preset(preset_id), preset(preset_id, reduced=True)
    assert 0 < len(full.title) <= 45
    assert reduced.size < full.size
    assert all(case in full.problems for case in reduced.problems)
    assert all(entry in full.algorithms for entry in reduced.algorithms)
    assert "Reduced" in reduced.note


@pytest.mark.parametrize("preset_id", preset_ids())
def test_every_published_figure_finds_its_cell(preset_id):
    tables = preset_table(preset_id).get("published", [])
    figures = [figure for table in tables for row in table["figures"].values() for figure in row]
    assert len(preset(preset_id).published) == sum(not math.isnan(figure) for figure in figures)


@pytest.mark.parametrize(
    ("preset_id", "figure"),
    [
        ("border-collie", Published("border-collie", "F1 sphere", 30, "mean", 2.09e-58)),
        ("cobsa", Published("bsa", "F9 rastrigin", 45, "mean", 155)),
        ("cuckoo", Published("cv3", "F23 michalewicz", 10, "mean", -8.69)),
        ("spbo", Published("spbo", "F3 sphere", 50, "evaluations_to_target", 29645)),
        ("cobsa-engineering", Published("cobsa", "i-beam", 4, "best", 0.0130741)),
    ],
)
def test_the_papers_figures_are_there(preset_id, figure):
    assert figure in preset(preset_id, reduced=True).published


def test_presets_are_listed_and_printed_as_study_files(capsys):
    assert main(["list", "studies"]) == 0
    assert capsys.readouterr().out.splitlines()[1].startswith("quick ")
    assert main(["list", "studies", "cuckoo"]) == 0
    assert study_from_table(tomllib.loads(capsys.readouterr().out)) == preset("cuckoo")
    assert main(["list", "studies", "quik"]) == 2
    assert "did you mean 'quick'" in capsys.readouterr().err
