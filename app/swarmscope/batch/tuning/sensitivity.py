"""Sobol indices: how much of the variation in the result is due to each factor."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from swarmscope.analysis.statistics.wording import listed, sentences
from swarmscope.batch.tuning.response import Response
from swarmscope.core.arrays import Floats
from swarmscope.core.checks import InputError
from swarmscope.study.sweep import Factor, Setting

SAMPLE_SIZES = (32, 64, 128, 256, 512, 1024)  # a Sobol sequence is balanced at powers of two
_SEED = 1
_ERROR_FLOOR = 1e-12  # so that an exact zero has a logarithm
_WIDE = 0.2  # half of an interval that leaves little to say about an index between 0 and 1
_NOISY = 0.1


class Indices(NamedTuple):
    """A number per factor. A margin is half of the 95% bootstrap interval."""

    first: Floats
    first_margin: Floats
    total: Floats
    total_margin: Floats


class Sensitivity(NamedTuple):
    names: list[str]
    indices: Indices
    response: str
    finding: str
    warning: str


def sobol_settings(factors: Sequence[Factor], samples: int) -> list[Setting]:
    """Saltelli's design: samples x (factors + 2) settings, with all levels equally likely."""
    from SALib.sample import sobol

    shares = sobol.sample(_unit_cube(len(factors)), samples, calc_second_order=False, seed=_SEED)
    return [
        tuple(
            levels[int(share * len(levels))]
            for (_, levels), share in zip(factors, row, strict=True)
        )
        for row in shares
    ]


def sobol_indices(outputs: Floats, factors: int) -> Indices:
    """`outputs` has a number for each of `sobol_settings`, in order."""
    from SALib.analyze import sobol

    rows = outputs.reshape(-1, factors + 2)
    if np.ptp(rows[:, [0, -1]]) == 0:
        raise InputError(
            "the settings all ended alike, so there is no variation to explain. "
            "Try a smaller budget or a harder problem"
        )
    found = sobol.analyze(
        _unit_cube(factors), outputs, calc_second_order=False, num_resamples=500, seed=_SEED
    )
    return Indices(found["S1"], found["S1_conf"], found["ST"], found["ST_conf"])


def sensitivity(names: list[str], response: Response) -> Sensitivity:
    """Of a finished study. A setting's output is the mean over its runs."""
    if len({len(finals) for finals in response.finals}) > 1 or not len(response.finals[0]):
        raise InputError("Sobol indices need every run of the study")
    finals = np.array(response.finals)
    lost = np.isnan(finals)
    if lost.all():
        raise InputError("no run found a feasible point, so there is nothing to analyse")
    finals[lost] = np.nanmin(finals) if response.higher_is_better else np.nanmax(finals)
    what = f"the final {response.name}"
    if response.name == "error":
        finals, what = np.log10(np.maximum(finals, _ERROR_FLOOR)), f"log10 of {what}"
    elif finals.min() > 0:
        finals, what = np.log10(finals), f"log10 of {what}"
    indices = sobol_indices(finals.mean(axis=1), len(names))
    replaced = f"{lost.mean():.1%} of the runs found nothing feasible and count as the worst."
    warning = sentences(_doubt(names, indices), _chance(finals), replaced if lost.any() else "")
    return Sensitivity(names, indices, what, _finding(names, indices), warning)


def _unit_cube(factors: int) -> dict[str, Any]:
    names = [f"x{number}" for number in range(factors)]
    return {"num_vars": factors, "names": names, "bounds": [[0.0, 1.0]] * factors}


def _finding(names: list[str], indices: Indices) -> str:
    total, margin = indices.total, indices.total_margin
    top = int(total.argmax())
    rivals = [
        name
        for index, name in enumerate(names)
        if total[index] + margin[index] >= total[top] - margin[top]
    ]
    if len(rivals) > 1:
        return f"The intervals do not tell which of {listed(rivals)} matters most."
    return f"Over these ranges, {names[top]} matters most."


def _doubt(names: list[str], indices: Indices) -> str:
    margins = np.maximum(indices.first_margin, indices.total_margin)
    wide = [name for name, margin in zip(names, margins, strict=True) if not margin <= _WIDE]
    if not wide:
        return ""
    return f"The intervals of {listed(wide)} are wide, so the figures are rough: use more samples."


def _chance(finals: Floats) -> str:
    """A changed parameter also changes a run's luck, which the indices take for an interaction."""
    runs = finals.shape[1]
    if runs == 1:
        return "With one run per setting, luck cannot be told from a parameter's effect."
    share = min(finals.var(axis=1, ddof=1).mean() / runs / finals.mean(axis=1).var(), 1)
    if share < _NOISY:
        return ""
    return (
        f"Luck may account for {share:.0%} of the variation, and can raise every total index "
        "by as much: use more runs."
    )
