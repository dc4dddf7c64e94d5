"""Figures of ranks: the heat map and the critical-difference diagram."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.colors import Colormap, LinearSegmentedColormap

from swarmscope.analysis.figures.page import (
    SMALL,
    TEXT,
    Page,
    TooLittleDataError,
    type_size,
)
from swarmscope.analysis.statistics.ranks import (
    CompleteBlock,
    complete_block,
    critical_difference,
    mean_ranks,
)
from swarmscope.analysis.statistics.wording import counted
from swarmscope.study.results import Results

_NAME_PITCH = 15  # the least room across for a problem's upright name
_LINE = 15
_KEY_WIDTH = 140
# From the best rank to the worst, which fades toward the background.
_LIGHT = ("#124a73", "#2f86a6", "#86c3bd", "#d3e7d3", "#f8f4e6")
_DARK = ("#e4f2d5", "#86c9b8", "#3a8ba3", "#27506f", "#222c3b")


def draw_ranks(page: Page, results: Results) -> None:
    algorithms, problems, ranks = _ranked(results, least_problems=1)
    means = ranks.mean(axis=0)
    order = np.argsort(means, kind="stable")
    grid, count = ranks[:, order].T, len(order)
    labels = [results.algorithms[algorithm] for algorithm in algorithms[order]]
    room = page.right - page.left - page.fitted(labels, page.label_share, TEXT)[1] - 64
    stride = math.ceil(_NAME_PITCH * len(problems) / room)
    page.heading(
        f"Ranks on {counted(len(problems), 'problem')}",
        "The mean rank is on the right." + (f" One problem in {stride} is named." * (stride > 1)),
    )
    shades = LinearSegmentedColormap.from_list("ranks", _DARK if page.colours.is_dark else _LIGHT)
    _draw_key(page, shades, count)
    names = [results.problem_names[problem] for problem in problems[::stride]]
    lines, is_level = _column_names(page, names, room / len(problems))
    page.bottom -= 6 + (
        _LINE * max(map(len, lines)) if is_level else page.widest([n for (n,) in lines], SMALL)
    )
    page.limit_rows(count, 80)
    page.label_rows(labels)
    page.label_rows([f"{mean:.2f}" for mean in means[order]], on_right=True)

    width, height = (page.right - page.left) / len(problems), (page.bottom - page.top) / count
    axes = page.axes()
    gaps = page.colours.background if width > 8 else "face"
    axes.pcolormesh(grid, cmap=shades, vmin=1, vmax=count, edgecolors=gaps, linewidth=0.5)
    axes.set(xlim=(0, len(problems)), ylim=(count, 0))
    for number, name in enumerate(lines):
        x = page.left + width * (number * stride + 0.5)
        if stride > 1:
            page.line(
                [x, x], [page.bottom, page.bottom + 4], color=page.colours.muted, linewidth=0.75
            )
        for row, line in enumerate(name):
            if is_level:
                page.write(x, page.bottom + _LINE * (row + 0.9), line, SMALL, ha="center")
            else:
                page.write(x, page.bottom + 6, line, SMALL, ha="center", va="top", rotation=90)
    size = min(SMALL, type_size(height))
    if page.widest([f"{rank:g}" for rank in np.unique(grid)], size) + 4 <= width:
        for (row, column), rank in np.ndenumerate(grid):
            is_pale = sum(shades((rank - 1) / (count - 1))[:3]) > 1.5
            x, y = page.left + width * (column + 0.5), page.top + height * (row + 0.5)
            page.write(x, y, f"{rank:g}", size, ha="center", color="black" if is_pale else "white")


def draw_critical_difference(page: Page, results: Results) -> None:
    algorithms, problems, _ = _ranked(results, least_problems=2)
    means, difference = mean_ranks(results), critical_difference(results) or 0
    order, count = sorted(algorithms.tolist(), key=means.__getitem__), len(algorithms)
    page.heading(
        f"Mean ranks on {counted(len(problems), 'problem')}",
        f"Bars join algorithms closer than the critical difference, {difference:.2f} "
        "(Nemenyi, 5% level).",
    )
    bars = cliques(means[order].tolist(), difference)
    rows = count if page.for_print else math.ceil(count / 2)  # a column has room for one side
    free = page.bottom - page.top - 76
    bar_step = min(11, 0.35 * free / max(len(bars), 1))
    step = min(48, (free - bar_step * len(bars)) / rows)
    size = type_size(step)
    share = page.label_share if page.for_print else 0.22
    labels = page.fitted(results.algorithms, share, size, step)[0]
    captions = [f"{labels[algorithm]} ({means[algorithm]:.2f})" for algorithm in order]
    left = page.left + page.widest(captions[:rows], size) + 22
    right = page.right - page.widest(captions[rows:], size) - 22
    unit = (right - left) / (count - 1)
    axis = page.top + 60 + (free - bar_step * len(bars) - step * rows) / 3
    _draw_rank_axis(page, left, axis, unit, count, difference)

    xs = (left + unit * (means[order] - 1)).tolist()
    for place, (algorithm, x, caption) in enumerate(zip(order, xs, captions, strict=True)):
        on_left = place < rows
        y = (
            axis
            + 16
            + bar_step * len(bars)
            + step * (0.5 + (place if on_left else count - 1 - place))
        )
        end, outward = (left - 14, -6) if on_left else (right + 14, 6)
        stroke = page.stroke(algorithm) | {"linewidth": 1.2}
        page.line([x, x, end], [axis, y, y], markevery=[0], **stroke)
        page.write(end + outward, y, caption, size, ha="right" if on_left else "left")
    for number, (first, last) in enumerate(bars):
        y = axis + 16 + bar_step * number
        bar: dict[str, Any] = {"linewidth": min(3, 0.4 * bar_step), "solid_capstyle": "round"}
        page.line([xs[first] - 1, xs[last] + 1], [y, y], color=page.colours.text, **bar)


def cliques(ordered_means: Sequence[float], difference: float) -> list[tuple[int, int]]:
    """The first and last place of each largest group that spans less than `difference`."""
    groups: list[tuple[int, int]] = []
    for first, mean in enumerate(ordered_means):
        last = int(np.searchsorted(ordered_means, mean + difference)) - 1
        if last > first and (not groups or last > groups[-1][1]):
            groups.append((first, last))
    return groups


def _ranked(results: Results, least_problems: int) -> CompleteBlock:
    if len(results.algorithms) < 2:
        raise TooLittleDataError("Ranking needs at least two algorithms.")
    block = complete_block(results)
    if len(block.algorithms) < 2 or len(block.problems) < least_problems:
        problems = counted(least_problems, "problem")
        raise TooLittleDataError(f"This figure needs {problems} on which every algorithm has run.")
    return block


def _column_names(page: Page, names: list[str], width: float) -> tuple[list[list[str]], bool]:
    """Each name's lines, and whether they fit level under their columns rather than upright."""
    lines = [page.wrapped(name, width - 8, SMALL) for name in names]
    if all(len(name) <= 4 and page.widest(name, SMALL) <= width - 4 for name in lines):
        return lines, True
    length = 150 if page.for_print else 0.22 * page.height
    upright = page.fitted(names, length / page.width, SMALL, width)[0]
    return [[name] for name in upright], False


def _draw_key(page: Page, shades: Colormap, count: int) -> None:
    muted, y = page.colours.muted, page.bottom - 6
    left = (page.width - _KEY_WIDTH) / 2
    edges = np.linspace(left, left + _KEY_WIDTH, count + 1).tolist()
    for place in range(count):
        colour = shades(place / (count - 1))
        page.line(
            edges[place : place + 2], [y, y], color=colour, linewidth=8, solid_capstyle="butt"
        )
    page.write(left - 8, y, "best, 1", SMALL, ha="right", color=muted)
    page.write(left + _KEY_WIDTH + 8, y, f"{count}, worst", SMALL, color=muted)
    page.bottom -= 24


def _draw_rank_axis(
    page: Page, left: float, y: float, unit: float, count: int, difference: float
) -> None:
    muted = page.colours.muted
    thin: dict[str, Any] = {"color": muted, "linewidth": 0.9}
    page.line([left, left + unit * (count - 1)], [y, y], **thin)
    stride = math.ceil(24 / max(unit, 0.01))
    for rank in range(count):
        x = left + unit * rank
        page.line([x, x], [y - 5, y], **thin)
        if rank % stride == 0:
            page.write(x, y - 16, str(rank + 1), SMALL, ha="center", color=muted)
    if difference <= count - 1:  # a longer ruler would leave the axis
        ruler = [left, left + unit * difference]
        page.line(ruler, [y - 38] * 2, color=page.colours.text, linewidth=1.2, marker="|")
        page.write(left, y - 52, "critical difference", SMALL)
