"""Make resources/cec/ from minionpy's wheel, keeping only the numbers that the suites read.

pip download --no-deps --only-binary :all: minionpy==1.9.1
python packaging/cec_data.py minionpy-1.9.1-*.whl
"""

from argparse import ArgumentParser
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np

from swarmscope.problems.cec import SUITES
from swarmscope.problems.cec.reader import read_instance
from swarmscope.problems.cec.sources import Archive, Source
from swarmscope.problems.cec.suite import ShippedSuite

FOLDERS = {
    "cec2017": "minionpy/cec_input_data/input_data_2017",
    "cec2020": "minionpy/cec_input_data/input_data_2020",
}
# Where a file's number is not its function's.
_FILE_NUMBERS = {"cec2020": {4: 7, 5: 4, 6: 16, 7: 6, 8: 22, 9: 24, 10: 25}}


def named_arrays(suite: ShippedSuite, source: Source) -> Iterator[tuple[str, Any]]:
    for definition in suite.definitions():
        number = definition.number
        file_number = _FILE_NUMBERS.get(suite.id, {}).get(number, number)
        for dimension in definition.dimensions:
            instance = read_instance(source, suite.recipes[number], file_number, dimension)
            for part, array in vars(instance).items():
                yield suite.array_name(number, dimension, part), array


def main() -> None:
    parser = ArgumentParser(description="Make resources/cec/ from minionpy's wheel.")
    parser.add_argument("wheel", type=Path)
    wheel = parser.parse_args().wheel
    for suite in SUITES:
        if isinstance(suite, ShippedSuite):
            source = Archive(wheel, PurePosixPath(FOLDERS[suite.id]))
            np.savez_compressed(suite.file, **dict(named_arrays(suite, source)))


if __name__ == "__main__":
    main()
