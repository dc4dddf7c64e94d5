"""`swarmscope batch`."""

import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from swarmscope.cli.report import print_table
from swarmscope.core.checks import InputError, known_name

if TYPE_CHECKING:
    from swarmscope.study.runner import Batch, BatchProgress

SUMMARY = "Run a study into a folder. Run it again to resume."

_REASONS_SHOWN = 3
_BAR = "{percentage:3.0f}%|{bar}| {n_fmt}/{total_fmt} runs [{elapsed}{postfix}]"


def add_options(parser: ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", help="a TOML file, or the id of a preset")
    parser.add_argument("--out", required=True, type=Path, metavar="DIR", help="the study's folder")
    parser.add_argument(
        "--workers", type=int, metavar="N", help="runs at a time (default: one per processor)"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    parser.add_argument("--reduced", action="store_true", help="a preset at its reduced size")


def execute(options: Namespace) -> int:
    # The batch machinery is loaded here, so that the window does not wait for it.
    from swarmscope.study.runner import Batch

    table = _read_table(options.study, options.reduced)
    folder = options.out.expanduser()
    _run_with_bar(Batch(table, folder, options.workers, options.scheduler))
    _print_summary(folder)
    return 0


def _read_table(name: str, reduced: bool) -> dict[str, Any]:
    from swarmscope.study.presets import preset_ids, preset_table
    from swarmscope.study.study_file import read_study_table

    path = Path(name)
    if name in preset_ids() or not (path.suffix or path.exists() or path.name != name):
        return preset_table(known_name("preset", name, preset_ids()), reduced)
    if reduced:
        raise InputError("--reduced goes with a preset; in a study file, lower runs or budget")
    return read_study_table(path / "study.toml" if path.is_dir() else path)


def _run_with_bar(batch: "Batch") -> None:
    from tqdm import tqdm

    bar: Any = None  # made on the first report, so that a refusal is the only line

    def show(progress: "BatchProgress") -> None:
        nonlocal bar
        if bar is None:
            bar = tqdm(
                total=progress.total,
                initial=progress.done,
                bar_format=_BAR,
                mininterval=0.1 if sys.stderr.isatty() else 10,  # a log needs few lines
                miniters=1,
                dynamic_ncols=True,
            )
        notes = [f"{progress.failed} failed"] if progress.failed else []
        if progress.seconds_left:
            notes.insert(0, f"{tqdm.format_interval(progress.seconds_left)} left")
        bar.set_postfix_str(", ".join(notes), refresh=False)
        bar.update(progress.done - bar.n)

    try:
        try:
            batch.run(show)
        finally:
            if bar is not None:
                bar.close()
    except KeyboardInterrupt:
        print("Stopped. The same command resumes.", file=sys.stderr)
        raise


def _print_summary(folder: Path) -> None:
    from swarmscope.study.store import open_results

    results = open_results(folder)
    rows = [["algorithm", "runs", "reached the target", "failed", "seconds"]]
    for index, label in enumerate(results.algorithms):
        runs = results.runs[results.runs["algorithm"] == index]
        counts = len(runs), np.isfinite(runs["evaluations_to_target"]).sum(), runs["failed"].sum()
        rows.append([label, *map(str, counts), f"{np.nansum(runs['seconds']):.1f}"])
    print_table(rows)
    for reason, count in Counter(results.failures.values()).most_common(_REASONS_SHOWN):
        print(f"{count} failed: {reason}")
    print(f"\nsummary.csv and runs.csv are in {folder}; `swarmscope compare` gives the statistics.")
