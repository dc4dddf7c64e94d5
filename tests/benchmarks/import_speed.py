"""The time to import 100,000 runs, against the time to load the bare cells."""

import csv
import tempfile
import time
from pathlib import Path

import numpy as np
from openpyxl import Workbook, load_workbook

from swarmscope.analysis.importing import read_results

RUNS = 100_000


def seconds(work, path):
    start = time.process_time()
    work(path)
    return time.process_time() - start


def load_text(path):
    return list(csv.reader(path.read_text().splitlines()))


def load_sheet(path):
    book = load_workbook(path, read_only=True)
    rows = list(book.active.values)
    book.close()
    return rows


def main():
    values = np.random.default_rng(1).lognormal(0, 5, RUNS).tolist()
    rows = [["algorithm", "problem", "run", "best"]]
    rows += [[f"A{i % 10}", f"F{i // 10 % 100}", i // 1000 + 1, v] for i, v in enumerate(values)]
    with tempfile.TemporaryDirectory() as folder:
        text, sheet = Path(folder, "runs.csv"), Path(folder, "runs.xlsx")
        text.write_text("\n".join(",".join(map(str, row)) for row in rows))
        book = Workbook()
        for row in rows:
            book.active.append(row)
        book.save(sheet)
        del book, rows
        for path, load in ((text, load_text), (sheet, load_sheet)):
            ours, bare = seconds(read_results, path), seconds(load, path)
            print(f"{path.name}: {ours:.2f} s of CPU, {ours / bare:.1f} times bare loading")


if __name__ == "__main__":
    main()
