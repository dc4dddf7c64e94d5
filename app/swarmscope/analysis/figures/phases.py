"""Each phase's and each role's share of the improvement on one problem."""

from swarmscope.analysis.contributions import Breakdown, breakdown
from swarmscope.analysis.figures.page import Page, TooLittleDataError, type_size
from swarmscope.analysis.figures.wording import problem_title
from swarmscope.analysis.statistics.wording import counted
from swarmscope.study.results import Results

_BAR = 0.66  # its thickness, in rows


def draw_phases(page: Page, results: Results, problem: int) -> None:
    facts = results.problems[problem]
    found = [breakdown(results, algorithm, problem) for algorithm in range(len(results.algorithms))]
    if not any(each.contributions for each in found):
        reasons = "; ".join(dict.fromkeys(each.reason for each in found))
        raise TooLittleDataError(f"Nothing can be credited on this problem: {reasons}.")
    gain = "gain in value" if facts.optimum is None else "decades by which the error fell"
    page.heading(
        f"What earned the improvement on {problem_title(facts)}",
        f"Share of the {gain}, by the phase and the role that proposed each new best point.",
    )
    labels, notes = [], []  # each algorithm starts with a row for its name
    for each in found:
        labels += ["", *(", ".join(filter(None, c.source)) or "all" for c in each.contributions)]
        notes += ["", *("–" if c.share is None else f"{c.share:.0f}%" for c in each.contributions)]
    page.limit_rows(len(labels), 34)
    pitch, margins = (page.bottom - page.top) / len(labels), (page.left, page.right)
    page.label_share = 0.55  # a phase with a role is long, and the bars need little room
    page.label_rows(labels, color=page.colours.muted)
    page.label_rows(notes, on_right=True)
    for algorithm, each in enumerate(found):
        _write_heading(page, results.algorithms[algorithm], each, margins, pitch)
        page.top += pitch
        page.bottom = page.top + pitch * len(each.contributions)
        if shares := [contribution.share or 0 for contribution in each.contributions]:
            axes, rows = page.axes(), range(len(shares))
            axes.set(xlim=(0, 100), ylim=(len(shares) - 0.5, -0.5))
            axes.barh(rows, shares, _BAR, color=page.colours.look(algorithm).colour, zorder=2)
            axes.barh(rows, 100, _BAR, color=page.colours.grid, alpha=0.4)
        page.top = page.bottom


def _write_heading(
    page: Page, name: str, found: Breakdown, margins: tuple[float, float], pitch: float
) -> None:
    """An algorithm's name, and how much of it was replayed if there is room for that."""
    (left, right), y, size = margins, page.top + pitch / 2, type_size(pitch)
    name = page.shortened(name, right - left, size)
    page.write(left, y, name, size)
    spent = sum(each.credit.evaluations for each in found.contributions)
    extent = found.reason or f"{counted(found.runs, 'run')}, {spent:,} evaluations"
    if page.measure(name, size) + page.measure(extent, size) + 8 <= right - left:
        page.write(right, y, extent, size, ha="right", color=page.colours.muted)
