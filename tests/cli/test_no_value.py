import csv
import json

from swarmscope.cli.main import main

UNDEFINED = "sqrt(-1 - x^2)"


def test_run_says_that_no_point_had_a_value(capsys):
    assert main(["run", "--algorithm=de", f"--formula={UNDEFINED}", "--budget=60", "--json"]) == 2
    printed = capsys.readouterr()
    assert json.loads(printed.out)["feasible"] is False
    assert "no point had a value" in printed.err


def test_a_batch_does_not_count_such_a_run_as_feasible(tmp_path):
    study = tmp_path / "undefined.toml"
    study.write_text(
        f'algorithms = ["de"]\nproblems = [{{ formula = "{UNDEFINED}" }}]\n'
        'budget = 60\nruns = 1\nconstraint_handling = "epsilon"\n'
    )
    main(["batch", str(study), "--out", str(tmp_path / "out"), "--workers", "1"])
    (row,) = csv.DictReader((tmp_path / "out/runs.csv").read_text("utf-8-sig").splitlines())
    assert (row["feasible"].lower(), row["failure"]) == ("false", "no point had a value")
