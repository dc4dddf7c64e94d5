"""`swarmscope reproduce`."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from swarmscope.cli.progress_bar import run_with_bar
from swarmscope.core.checks import InputError, known_name, whole_number

SUMMARY = "Set each paper's figures beside ours, also with the optimum moved. Prints Markdown."


def add_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("papers", metavar="PAPER", nargs="*", help="border-collie, bis, cuckoo, cobsa or spbo")
    add("--out", required=True, type=Path, metavar="DIR", help="gets a study's folder per paper")
    add("--runs", type=int, metavar="N", help="per function (default: 20, and 3 for bis)")


def execute(options: Namespace) -> int:
    from swarmscope.batch.reproduction import PAPERS, reproduction_page, reproduction_study
    from swarmscope.batch.runner import Batch
    from swarmscope.study.store import open_results

    papers = {paper.preset: paper for paper in PAPERS}
    chosen = [papers[known_name("paper", name, papers)] for name in options.papers or papers]
    runs = None if options.runs is None else whole_number("runs", options.runs, 1)
    studies = {}
    for paper in chosen:
        folder = options.out.expanduser() / paper.preset
        print(paper.preset, file=sys.stderr)
        run_with_bar(Batch(reproduction_study(paper, runs), folder))
        studies[paper] = open_results(folder)
        if failures := studies[paper].failures:
            reason = next(iter(failures.values()))
            raise InputError(f"a run of {paper.preset} failed: {reason}")
    print(reproduction_page(studies), end="")
    return 0
