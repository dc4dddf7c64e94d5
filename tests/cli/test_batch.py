import pytest

from swarmscope.cli.main import main


def test_a_study_runs_with_a_bar_and_a_summary(tmp_path, capsys):
    study = tmp_path / "study.toml"
    text = '# mine\nalgorithms = ["de"]\nproblems = ["sphere"]\nbudget = 100\nruns = 2\n'
    study.write_text(text)
    assert main(["batch", str(study), "--out", str(tmp_path), "--workers", "1"]) == 0
    output = capsys.readouterr()
    assert "2/2 runs" in output.err
    assert output.out.splitlines()[1].split()[:4] == ["de", "2", "0", "0"]
    assert study.read_text() == text
    names = {path.name for path in tmp_path.glob("[!.]*")}
    assert names == {"study.toml", "study.sqlite", "summary.csv", "runs.csv"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["quik"], "did you mean 'quick'"),
        (["absent.toml"], "absent.toml"),
        (["absent.toml", "--reduced"], "goes with a preset"),
        (["quick", "--workers", "0"], "workers must be at least 1"),
    ],
)
def test_a_mistake_is_one_line_and_makes_no_folder(tmp_path, capsys, arguments, message):
    assert main(["batch", *arguments, "--out", str(tmp_path / "out")]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert not (tmp_path / "out").exists()
