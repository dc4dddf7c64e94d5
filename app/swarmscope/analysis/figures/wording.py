"""Phrases that several figures share."""

from swarmscope.analysis.statistics.wording import counted
from swarmscope.study.results import ProblemFacts, Results


def problem_title(facts: ProblemFacts) -> str:
    return facts.label if facts.dimension is None else f"{facts.label}, {facts.dimension}-D"


def measure_name(facts: ProblemFacts) -> str:
    if facts.optimum is not None:
        return "Error"
    return "Best value (higher is better)" if facts.maximize else "Best value"


def run_count(results: Results, problem: int) -> str:
    """Such as "30 runs", or "12 to 30 runs" while a study is under way."""
    counts = {len(results.cell(a, problem)) for a in range(len(results.algorithms))} - {0}
    most = counted(max(counts), "run")
    return most if len(counts) == 1 else f"{min(counts)} to {most}"
