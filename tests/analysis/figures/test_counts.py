from dataclasses import replace

from swarmscope.analysis.figures import draw_figure
from swarmscope.study.results import ProblemFacts

ERRORS = [[0, 0], [1e-9, 0], [1, 2], [3, 4]]


def bars(results):
    results.runs["error"] = results.runs["best"]
    groups = draw_figure("counts", results, 0, (780, 560)).axes[0].containers
    return [[bar.get_width() for bar in group] for group in groups]


def test_a_tie_counts_for_both_and_a_loser_may_still_solve(table_results):
    assert bars(table_results(ERRORS)) == [[3, 2], [2, 2]]


def test_each_dimension_is_counted_apart(table_results):
    problems = tuple(ProblemFacts(label, size) for size in (10, 50) for label in "PQ")
    assert bars(replace(table_results(ERRORS), problems=problems)) == [[1, 2, 2, 0], [2, 0, 2, 0]]
