"""Which files a user's code has read, and what they held."""

import hashlib
import importlib.util
import os
import stat
import sys
import sysconfig
import time
from contextlib import suppress
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

EVENTS = frozenset({"open", "os.rename", "sqlite3.connect", "ctypes.dlopen"})  # of Python's audit
UNSETTLED = "changed while in use"  # in the place of a digest

_SETTLED_SECONDS = 2.5  # the coarsest clock of a file system; a younger file's date proves nothing
_LARGEST_TEXT = 2**24  # bytes
_SYSTEM_FOLDERS = ("/proc", "/sys", "/etc", "/usr/lib", "/usr/share", "/System")


class ReadFiles:
    """The files that a user's code has read, without libraries and what it has written itself."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._began = time.time()
        self._digests: dict[Path, str] = {}  # as first read
        self._writable: set[Path] = set()  # data, until they turn out to change
        self._made: set[Path] = set()
        self._seen: set[tuple[str, int]] = set()

    def note_event(self, event: str, arguments: tuple[Any, ...]) -> None:
        """Take note of one of the `EVENTS`."""
        name = arguments[1 if event == "os.rename" else 0]
        if not isinstance(name, str | bytes | os.PathLike):
            return
        if event == "open":
            flags = arguments[2]
        else:
            flags = {"os.rename": os.O_WRONLY, "sqlite3.connect": os.O_RDWR}.get(event, os.O_RDONLY)
        with suppress(OSError, ValueError):  # the code meets the same trouble
            self.note(os.path.abspath(os.fsdecode(name)), flags)  # noqa: PTH100  (folds "..")

    def note(self, name: str, flags: int = os.O_RDONLY) -> None:
        if (name, flags) in self._seen:
            return
        path = Path(importlib.util.source_from_cache(name) if "__pycache__" in name else name)
        if flags & (os.O_WRONLY | os.O_CREAT):
            self._made.add(path)
        elif not is_installed(path, self._folder):
            status = path.stat()
            if self._began < status.st_mtime <= time.time() and path.suffix != ".py":
                if path not in self._digests:
                    self._made.add(path)
            elif digest := file_digest(path):
                self._digests.setdefault(path, digest)
            if flags & os.O_RDWR:
                self._writable.add(path)
        self._seen.add((name, flags))

    def digests(self) -> dict[Path, str]:
        """UNSETTLED for a file that is no longer as it was read."""
        found = {}
        for path, digest in self._digests.copy().items():
            if path not in self._made:
                if file_digest(path) == digest:
                    found[path] = digest
                elif path not in self._writable:
                    found[path] = UNSETTLED
        return found


def file_digest(path: Path) -> str | None:
    """None if there is no such ordinary file. Blind to line endings, but for a very large one."""
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            return None
        is_settled = time.time() - status.st_mtime > _SETTLED_SECONDS
        digest = _digest if is_settled else _digest.__wrapped__
        return digest(path, status.st_size, (status.st_mtime_ns, status.st_ctime_ns))
    except OSError:
        return None


def is_installed(path: Path, folder: Path) -> bool:
    """Whether it belongs to Python, a library or the system, and not to the work in `folder`."""
    apart = [part for part in path.parent.parts if part not in folder.parts]
    return any(
        part.startswith(".") or part in ("site-packages", "dist-packages") for part in apart
    ) or any(path.is_relative_to(root) and not folder.is_relative_to(root) for root in _roots())


@cache
def _roots() -> list[Path]:
    libraries = map(sysconfig.get_path, ("stdlib", "platstdlib"))
    ours = getattr(sys, "_MEIPASS", Path(__file__).parents[1])  # a bundle holds every library
    return [Path(root) for root in (*libraries, ours, *_SYSTEM_FOLDERS)]


@lru_cache(maxsize=2**16)
def _digest(path: Path, size: int, dates: tuple[int, int]) -> str:
    with path.open("rb") as file:
        if size > _LARGEST_TEXT:
            return hashlib.file_digest(file, "sha256").hexdigest()
        return hashlib.sha256(file.read().replace(b"\r\n", b"\n")).hexdigest()
