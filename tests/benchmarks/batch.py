"""What a batch costs beside its runs. It needs two idle cores and about six minutes.

`python tests/benchmarks/batch.py [RUNS]` sets the runs per cell of the timed study (default 60).
"""

import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path
from time import perf_counter

from swarmscope.study.runner import Batch
from swarmscope.study.store import STORE_NAME, open_results
from swarmscope.study.study_file import study_from_table

TABLE = {
    "algorithms": ["de", "pso", "bsa", "cobsa"],
    "problems": ["sphere", "rastrigin", "ackley"],
    "dimension": 30,
    "budget": 15_000,
    "runs": 60,
}
LARGE = 100_000


def seconds(action):
    started = perf_counter()
    action()
    return perf_counter() - started


def bare_runs(table):
    """No trace, no store and no second process."""
    study = study_from_table(table)
    for run in range(1, study.runs + 1):
        for case in study.cases:
            for contender in study.contenders:
                study.scene(contender, case, run).start().finish()


def stored_bytes_per_run(table, folder):
    Batch(table, folder).run()
    return (folder / STORE_NAME).stat().st_size / len(open_results(folder).runs)


def make_large(folder):
    """A real study of one run per cell, whose rows are then repeated under further numbers."""
    table = TABLE | {"problems": [{"id": "sphere", "shift": n} for n in range(25)], "runs": 1}
    Batch(table, folder).run()
    runs = LARGE // 100
    with closing(sqlite3.connect(folder / STORE_NAME)) as database, database:
        for name in ("runs", "details"):
            rows = database.execute(f"SELECT * FROM {name}").fetchall()
            database.executemany(
                f"INSERT INTO {name} VALUES ({', '.join('?' * len(rows[0]))})",
                ((run, *row[1:]) for run in range(2, runs + 1) for row in rows),
            )
    Batch(table | {"runs": runs}, folder).run()
    assert len(open_results(folder).runs) == LARGE


def main(folder, runs):
    table = TABLE | {"runs": runs}
    rounds = [
        (
            seconds(lambda: bare_runs(table)),
            *(seconds(Batch(table, folder / f"{turn}-{n}", n).run) for n in (1, 2)),
        )
        for turn in range(3)
    ]
    bare, one, two = map(min, zip(*rounds, strict=True))  # other programs only ever add time
    print(f"2 workers against 1           {one / two:6.2f} times (goal: 1.7 or more)")
    print(f"added to a run, with start-up {one / bare - 1:6.1%} (goal: under 10%)")

    small = stored_bytes_per_run(TABLE | {"runs": 5}, folder / "small")
    large = stored_bytes_per_run(TABLE | {"runs": 5, "budget": 150_000}, folder / "long")
    print(f"bytes per run at 10 x budget  {large / small:6.2f} times ({large:.0f} B)")

    make_large(folder / "large")
    opening = seconds(lambda: open_results(folder / "large"))
    print(f"opening {LARGE:,} runs          {opening / 5:6.2f} of the 5 s allowed")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else TABLE["runs"])
