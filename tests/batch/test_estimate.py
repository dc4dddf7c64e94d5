from types import SimpleNamespace

import pytest

from swarmscope.batch import estimate
from swarmscope.core.problem import Problem
from swarmscope.study.study_file import study_from_table
from swarmscope.user_code.loading import load_module


@pytest.fixture
def study(tmp_path, monkeypatch):
    """On its clock, only evaluations take time: `seconds` each."""

    def make(seconds, body="return x[0]"):
        (tmp_path / "own.py").write_text(
            f"bounds = [(0, 1)]\nclock = [0.0]\ndef f(x):\n    clock[0] += {seconds}\n    {body}\n"
        )
        table = {"algorithms": ["de", "pso"], "problems": [f"{tmp_path}/own.py"], "budget": 10**5}
        made = study_from_table(table | {"runs": 10})
        clock = load_module(tmp_path / "own.py").clock
        monkeypatch.setattr(estimate, "time", SimpleNamespace(perf_counter=lambda: clock[0]))
        return made

    return make


@pytest.mark.parametrize("seconds", [0.001, 2.0])
def test_the_estimate_is_the_evaluations_time_shared_among_the_workers(study, seconds):
    expected = 2 * 10 * 10**5 * seconds / 4
    assert estimate.estimate_seconds(study(seconds), 4) == pytest.approx(expected, rel=0.01)


def test_runs_side_by_side_share_the_cost_of_a_call(monkeypatch):
    calls, measure = [], Problem.measure_at_once
    monkeypatch.setattr(Problem, "measure_at_once", lambda p, x: calls.append(1) or measure(p, x))
    monkeypatch.setattr(estimate, "time", SimpleNamespace(perf_counter=lambda: len(calls) / 1000))
    table = {"algorithms": ["bat"], "problems": ["sphere"], "budget": 10**6, "runs": 16}
    alone = estimate.estimate_seconds(study_from_table(table | {"time_limit": 10**6}), 1)
    assert alone == pytest.approx(16 * 1000, rel=0.01)
    assert estimate.estimate_seconds(study_from_table(table), 1) == pytest.approx(2000, rel=0.01)


def test_a_failing_objective_still_gets_an_estimate(study):
    assert estimate.estimate_seconds(study(0.001, "return 1 / 0"), 1) < 1


def test_the_checkpoint_can_stop_it_in_the_middle_of_a_sample(study):
    calls = [None] * 5
    with pytest.raises(IndexError):
        estimate.estimate_seconds(study(0.001), 1, calls.pop)
