"""Every figure that applies, in every format."""

from pathlib import Path
from typing import TYPE_CHECKING

from swarmscope.analysis.export.writers import Checkpoint, carry_on, file_names, make_folder
from swarmscope.analysis.figures import FIGURES, FORMATS, draw_figure, save_figure
from swarmscope.study.results import Results

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_PRINT_RATIO = 3.125  # 300 dots per inch


def write_figures(
    results: Results, folder: Path, reference: int | None = None, checkpoint: Checkpoint = carry_on
) -> None:
    """No figure depends on the reference."""
    make_folder(folder)
    for key, kind in FIGURES.items():
        if not kind.applies(results):
            continue
        subjects = kind.subjects(results)
        names = (f"{key}-{name}" for name in file_names(list(subjects.values())))
        for problem, stem in zip(subjects, names, strict=True) if kind.per_problem else [(0, key)]:
            figure = paper_figure(key, results, problem, _PRINT_RATIO)
            for ending in FORMATS:
                checkpoint()
                save_figure(figure, folder / f"{stem}.{ending}")


def paper_figure(key: str, results: Results, problem: int, pixel_ratio: float) -> "Figure":
    """As wide as a page of text, and larger only where its labels need the room."""
    algorithms, problems = len(results.algorithms), len(results.problems)
    width, height = 720, max(440, 140 + 17 * algorithms)
    if key == "boxes":
        height = max(300, 140 + min(36 * algorithms, 260 + 12 * algorithms))
    elif key == "ranks":
        width, height = min(max(width, 400 + 19 * problems), 3000), max(300, 230 + 22 * algorithms)
    elif key == "critical-difference":
        height = max(300, 200 + 16 * algorithms)
    elif key == "audit":
        height = min(max(300, 150 + 14 * algorithms * (problems // 2 + 1)), 1400)
    return draw_figure(key, results, problem, (width, height), pixel_ratio)
