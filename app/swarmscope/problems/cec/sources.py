"""Where data files lie: inside an installed package, or in the user's folder or zip."""

import importlib.util
import os
import zipfile
import zlib
from dataclasses import dataclass
from itertools import islice
from pathlib import Path, PurePath, PurePosixPath
from typing import IO, TypeVar

from swarmscope.core.checks import InputError

MAX_FILE_BYTES = 16 * 2**20  # ten matrices of 100 x 100 take 2.5 MB
MAX_ZIP_BYTES = 256 * 2**20
MAX_FOLDERS = 2000  # searched, so that choosing a whole disk by mistake is answered soon

# CEC2014 and CEC2017 data share every other file name, and would load without complaint.
_MARKER = "bias_9.txt"

_AnyPath = TypeVar("_AnyPath", bound=PurePath)


@dataclass(frozen=True)
class Folder:
    """A folder that holds a suite's data files."""

    path: Path

    def __str__(self) -> str:
        return str(self.path)

    def read(self, name: str) -> bytes:
        file = self.path / name
        try:
            if not file.is_file():
                raise InputError(f"{name} is missing from {self}")
            with file.open("rb") as stream:
                return _limited(stream, name, self)
        except OSError as error:
            raise InputError(f"{name} in {self} cannot be read: {error.strerror}") from None


@dataclass(frozen=True)
class Archive:
    """A folder inside a zip. Its files are read in memory and never unpacked to disk."""

    path: Path
    folder: PurePosixPath

    def __str__(self) -> str:
        return str(self.path / self.folder)

    def read(self, name: str) -> bytes:
        with _open_zip(self.path) as archive:
            member = _members(archive).get(self.folder / name)
            if member is None:
                raise InputError(f"{name} is missing from {self}")
            unreadable = InputError(
                f"{name} in {self} is damaged, encrypted or compressed in an unusual way; "
                "unpack the zip and choose the folder"
            )
            # Python puts no limit on how far the other methods expand in one step.
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise unreadable
            try:
                with archive.open(member) as stream:
                    return _limited(stream, name, self)
            except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, UnicodeError):
                raise unreadable from None


Source = Folder | Archive


@dataclass(frozen=True)
class Package:
    """A package that carries a suite's data. It is located, but never imported."""

    name: str
    data_folder: str
    advice: str  # how to get it

    def find(self) -> Folder | None:
        spec = importlib.util.find_spec(self.name)
        for location in (spec and spec.submodule_search_locations) or ():
            if (path := Path(location, self.data_folder)).is_dir():
                return Folder(path)
        return None


def user_source(data: str) -> Source:
    """The shallowest folder within `data` that holds an instance of the learning-based suite."""
    path = Path(os.path.expanduser(data))  # noqa: PTH111, as Path's raises for an unknown user
    try:
        if data and path.is_dir():
            return Folder(_shallowest(_marked_folders(path), path))
        if not path.is_file():
            raise InputError(f"data must be an existing folder or zip, not {data!r}")
    except OSError as error:
        raise InputError(f"data {data!r} cannot be read: {error.strerror}") from None
    with _open_zip(path) as archive:
        marked = [member.parent for member in _members(archive) if member.name == _MARKER]
    return Archive(path, _shallowest(marked, path))


def _marked_folders(root: Path) -> list[Path]:
    """Those with the marker on the first level that has any."""
    level, allowance = [root], MAX_FOLDERS
    while level:
        listings = [listing for folder in level for listing in islice(os.walk(folder), 1)]
        if marked := [Path(folder) for folder, _, files in listings if _MARKER in files]:
            return marked
        level = [Path(folder, child) for folder, children, _ in listings for child in children]
        allowance -= len(level)
        if allowance < 0:
            raise InputError(
                f"data {root} has too many folders to search; choose the one that holds {_MARKER}"
            )
    return []


def _shallowest(folders: list[_AnyPath], root: Path) -> _AnyPath:
    if not folders:
        raise InputError(
            f"data {root} holds no {_MARKER}, so it is not of the CEC2015 learning-based suite; "
            "choose the organisers' cec15-c-code.zip or its input_data folder"
        )
    first, *others = sorted(folders, key=lambda folder: (len(folder.parts), folder))
    if others and len(others[0].parts) == len(first.parts):
        raise InputError(
            f"data {root} holds several instances, such as {first} and {others[0]}; "
            "choose the folder of one"
        )
    return first


def _open_zip(path: Path) -> zipfile.ZipFile:
    try:
        if path.stat().st_size > MAX_ZIP_BYTES:
            raise InputError(
                f"data {path} is larger than {MAX_ZIP_BYTES >> 20} MB; "
                "unpack it and choose the folder"
            )
        return zipfile.ZipFile(path)
    except (zipfile.BadZipFile, NotImplementedError, UnicodeError):
        raise InputError(f"data must be a folder or an intact zip, which {path} is not") from None
    except OSError as error:
        raise InputError(f"data {path} cannot be read: {error.strerror}") from None


def _members(archive: zipfile.ZipFile) -> dict[PurePosixPath, zipfile.ZipInfo]:
    # Some Windows tools write backslashes.
    return {PurePosixPath(info.filename.replace("\\", "/")): info for info in archive.infolist()}


def _limited(stream: IO[bytes], name: str, source: Source) -> bytes:
    content = stream.read(MAX_FILE_BYTES + 1)
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{name} in {source} is larger than {MAX_FILE_BYTES >> 20} MB")
    return content
