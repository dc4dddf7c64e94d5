"""The centre-bias audit as paired points."""

from typing import Any

import numpy as np

from swarmscope.analysis.audit import BIAS_THRESHOLD, audit_findings
from swarmscope.analysis.figures.page import AXIS_HEIGHT, Page, TooLittleDataError
from swarmscope.core.number_text import show_number
from swarmscope.scales import LogScale
from swarmscope.study.results import Results

_NAMED_PITCH = 13  # the least height of a pair that can carry its problem's name


def draw_audit(page: Page, results: Results) -> None:
    findings = audit_findings(results)
    if not findings:
        raise TooLittleDataError("The audit needs runs on a problem and on its shifted twin.")
    page.heading(
        "Centre-bias audit",
        "A line per function, from ○ the optimum at the centre to ● the optimum moved. "
        f"A ratio above {BIAS_THRESHOLD} counts as biased.",
    )
    slots = max(len(finding.pairs) for finding in findings) + 1  # one parts the algorithms
    page.bottom -= AXIS_HEIGHT
    page.limit_rows(len(findings) * slots, 64)
    pitch = (page.bottom - page.top) / (len(findings) * slots)
    verdicts = ["▲ biased" if finding.biased else "not biased" for finding in findings]
    ratios = [f"ratio {show_number(finding.ratio, 3)}" for finding in findings]
    if page.for_print:  # a column has no room for labels on both sides
        page.label_share = 0.3
        notes = (ratio + " (biased)" * f.biased for f, ratio in zip(findings, ratios, strict=True))
        page.label_rows([f"{f.algorithm}: {n}" for f, n in zip(findings, notes, strict=True)])
    else:
        page.label_rows([finding.algorithm for finding in findings])
        page.label_rows(verdicts, on_right=True)
        page.label_rows(ratios, on_right=True, color=page.colours.muted)
    if pitch >= _NAMED_PITCH:
        _name_pairs(page, [[pair.problem for pair in f.pairs] for f in findings], slots, pitch)

    errors = [np.array([(pair.unshifted, pair.shifted) for pair in f.pairs]) for f in findings]
    scale = LogScale.around(np.concatenate(errors).ravel()).padded()
    axes = page.plot(scale, "Median error, floored at 10⁻⁸")
    axes.set_ylim(len(findings) * slots, 0)
    dot = min(7, max(3, 0.62 * pitch))
    for row, (finding, pairs) in enumerate(zip(findings, errors, strict=True)):
        colour = page.colours.look(results.algorithms.index(finding.algorithm)).colour
        xs = scale.place(pairs)
        ys = row * slots + 1 + np.arange(len(pairs))
        if row:
            axes.axhline(row * slots, color=page.colours.grid, linewidth=0.75)
        axes.hlines(ys, *xs.T, color=colour, linewidth=dot / 5, alpha=0.7)
        style: dict[str, Any] = {"color": colour, "markeredgewidth": dot / 6, "clip_on": False}
        hollow = page.colours.background
        axes.plot(xs[:, 0], ys, "o", markersize=1.15 * dot, markerfacecolor=hollow, **style)
        axes.plot(xs[:, 1], ys, "o", markersize=0.8 * dot, **style)


def _name_pairs(page: Page, names: list[list[str]], slots: int, pitch: float) -> None:
    size = min(12, 0.8 * pitch)
    fitted = [page.fitted(group, 0.22 if page.for_print else 0.17, size) for group in names]
    page.left += max(width for _, width in fitted) + 12
    for row, (group, _) in enumerate(fitted):
        for slot, name in enumerate(group, row * slots + 1):
            y = page.top + pitch * slot
            page.write(page.left - 8, y, name, size, ha="right", color=page.colours.muted)
