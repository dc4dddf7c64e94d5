"""A study's folder: who may write to it, and the files that stand beside the store."""

import codecs
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from swarmscope.core.checks import InputError
from swarmscope.study.csv_text import table_text, write_csv
from swarmscope.study.files import replacing, write_text
from swarmscope.study.results import Results
from swarmscope.study.store import STORE_NAME, open_results
from swarmscope.study.study_file import read_study_table, study_text
from swarmscope.study.summary import runs_table, summary_table

STUDY_NAME = "study.toml"
_SUMMARY_NAME, _RUNS_NAME = "summary.csv", "runs.csv"
_ROWS_AT_ONCE = 10_000
_LOCK_NAME = ".lock"


class StudyConflictError(InputError):
    """The folder holds something that this study would contradict or overwrite."""


class FolderBusyError(InputError):
    """Another batch is running in the folder."""


@contextmanager
def claimed(folder: Path, table: dict[str, Any]) -> Iterator[None]:
    """Makes the folder and locks it. The system frees the lock when its process dies."""
    lock = FileLock(folder / _LOCK_NAME, timeout=0)
    try:
        _check_nothing_is_overwritten(folder, table)
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise FolderBusyError(
            f"another batch is running in {folder}; let it end, or choose another folder"
        ) from None
    except FileExistsError:
        raise InputError(f"{folder} is a file; the results need a folder") from None
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror or error}") from error
    try:
        yield
    finally:
        lock.release()


def write_study(folder: Path, table: dict[str, Any]) -> None:
    """A file that already says the same stays as it is, with its comments."""
    path = folder / STUDY_NAME
    if path.exists():
        if _says(path, table):
            return
        if _is_edited(path):
            names = (folder / f"study.{number}.toml" for number in count(1))
            with replacing(next(name for name in names if not name.exists())) as copy:
                copy.write_bytes(path.read_bytes())
    write_text(path, study_text(table))


def write_tables(folder: Path) -> None:
    results = open_results(folder)
    summary = summary_table(results)
    write_csv(folder / _SUMMARY_NAME, [summary.header, *summary.rows])
    _write_runs(folder / _RUNS_NAME, results)


def _write_runs(path: Path, results: Results) -> None:
    """What `write_csv` would write, without ever holding the whole table."""
    with replacing(path) as draft, tempfile.TemporaryFile(dir=path.parent) as body:
        is_ascii = True
        for start in range(0, max(len(results.runs), 1), _ROWS_AT_ONCE):
            part = runs_table(replace(results, runs=results.runs[start : start + _ROWS_AT_ONCE]))
            text = table_text(part.rows if start else [part.header, *part.rows])
            is_ascii &= text.isascii()
            body.write(text.encode())
        body.seek(0)
        with draft.open("wb") as file:
            file.write(b"" if is_ascii else codecs.BOM_UTF8)
            shutil.copyfileobj(body, file)


def _check_nothing_is_overwritten(folder: Path, table: dict[str, Any]) -> None:
    present = [name for name in (STUDY_NAME, _SUMMARY_NAME, _RUNS_NAME) if (folder / name).exists()]
    if (folder / STORE_NAME).exists():  # asked second, for a batch writes its store first
        return
    for name in present:
        if name != STUDY_NAME or not _says(folder / name, table):
            raise StudyConflictError(
                f"{folder} already has a {name}, which this study would overwrite; "
                "move it, or choose another folder"
            )


def _says(path: Path, table: dict[str, Any]) -> bool:
    with suppress(InputError):
        return study_text(read_study_table(path)) == study_text(table)
    return False


def _is_edited(path: Path) -> bool:
    with suppress(InputError, OSError):
        return path.read_bytes() != study_text(read_study_table(path)).encode()
    return True
