"""Folders, and file names that every system accepts."""

import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from swarmscope.core.checks import InputError

_LONGEST_NAME = 48
_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to {folder}: {error.strerror or error}") from error


def file_names(labels: Iterable[str]) -> list[str]:
    """A name for each label. No two are alike, even where a file system ignores case."""
    names: dict[str, str] = {}
    for label in labels:
        words = re.findall(r"\w+", unicodedata.normalize("NFKC", label))
        name = stem = "-".join(words)[:_LONGEST_NAME] or "unnamed"
        number = 1
        while name.upper().casefold() in names or _WINDOWS_DEVICE.fullmatch(name):
            number += 1
            name = f"{stem}-{number}"
        names[name.upper().casefold()] = name
    return list(names.values())
