import numpy as np
import pytest

from swarmscope.analysis.importing import merge_results
from swarmscope.core.checks import InputError
from swarmscope.core.stopping import Stopping
from swarmscope.problems.choice import ProblemChoice
from swarmscope.study.plan import AlgorithmEntry, ProblemEntry, Study
from swarmscope.study.results import RUN, ProblemFacts, Results

PROBLEMS = [
    (ProblemFacts("F1 Sphere", 10, optimum=0.0), ProblemChoice("sphere", 10)),
    (ProblemFacts("F1 Sphere", 30, optimum=0.0), ProblemChoice("sphere", 30)),
    (ProblemFacts("F5", 10, optimum=500.0), ProblemChoice("cec2017-f5", 10)),
    (ProblemFacts("Yield", 2, maximize=True, optimum=8.0), ProblemChoice("a.py:crop", 2)),
    (ProblemFacts("Unsolved", 2), ProblemChoice("a.py:hard", 2)),
    (ProblemFacts("Moved", 2, optimum=0.0), ProblemChoice("ackley", 2, shift=1)),
]


@pytest.fixture
def ours():
    cases = tuple(ProblemEntry(facts.label, choice, Stopping(100)) for facts, choice in PROBLEMS)
    runs = np.zeros(len(cases), RUN)
    runs["problem"], runs["run"] = range(len(cases)), 1
    study = Study((AlgorithmEntry("DE", "de"),), cases)
    facts = tuple(facts for facts, _ in PROBLEMS)
    return Results(("DE",), facts, runs, study=study, details=lambda *cell: {1: cell})


def test_ours_lead_and_theirs_follow(ours, read):
    theirs = read("problem,dim,de,GA\nNew,5,1,2\nf 01,30,3,failed\n")
    merged = merge_results(ours, theirs)
    assert merged.algorithms == ("DE", "de (paper)", "GA")
    assert merged.problem_names == (*ours.problem_names, "New")
    assert merged.cell(1, 1)[["best", "error"]].tolist() == [(3, 3)]
    assert list(merged.failures) == [(2, 1, 1)]
    assert merged.scene(0, 1, 1) == ours.scene(0, 1, 1)
    assert (merged.details(0, 1), merged.details(1, 1)) == ({1: (0, 1)}, {})
    assert theirs.runs["algorithm"].tolist() == [0, 1, 0, 1]


@pytest.mark.parametrize(("name", "index"), [("CEC2017 F5", 2), ("sphere", 0), ("f5", 2)])
def test_other_names_for_a_problem(ours, read, name, index):
    merged = merge_results(ours, read(f"problem,dim,GA\n{name},10,600\n"))
    assert merged.cell(1, index)["best"].tolist() == [600]


@pytest.mark.parametrize(
    "text",
    [
        "algorithm,problem,error\nGA,F5,12\nGA,yield,3\n",
        "Mean errors\nproblem,GA\nF5,12\nyield,3\n",
    ],
)
def test_errors_become_values(ours, read, text):
    added = merge_results(ours, read(text)).runs[-2:]
    assert added[["best", "error"]].tolist() == [(512, 12), (5, 3)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("problem,GA\nAckley,1\n", r"Ours: F1 Sphere \(10-D\), .*Theirs: Ackley\."),
        ("problem,dim,GA\nF5,50,600\n", r"Theirs: F5 \(50-D\)"),
        ("problem,GA\nF1,1\n", "add a dimension column"),
        ("problem,GA\nF5,12\n", "below its optimum, 500"),
        ("algorithm,problem,error\nGA,Unsolved,1\n", "do not know its optimum"),
    ],
)
def test_what_cannot_be_compared(ours, read, text, message):
    with pytest.raises(InputError, match=message):
        merge_results(ours, read(text))
