"""Runs a Python file of the user's, which may define problems or algorithms."""

import codecs
import hashlib
import importlib
import importlib.util
import linecache
import os
import re
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from swarmscope.core.checks import InputError
from swarmscope.core.failure import USER_FOLDERS, describe_failure

_REFERENCE = re.compile(r"(.+\.py)(?::([^:/\\]*))?", re.IGNORECASE | re.DOTALL)


class _Loaded(NamedTuple):
    module: ModuleType
    contents: dict[Path, bytes]  # of the file and of the siblings that it imported


_loaded: dict[Path, _Loaded] = {}
_siblings: set[str] = set()  # their names in sys.modules
_loading = threading.RLock()


def split_reference(text: str) -> tuple[Path, str | None] | None:
    """The file and the name in "file.py:name" or "file.py"; None for anything else."""
    match = _REFERENCE.fullmatch(text) if isinstance(text, str) else None
    if match is None:
        return None
    return Path(os.path.expanduser(match[1])), match[2] or None  # noqa: PTH111  (never raises)


def load_module(path: Path) -> ModuleType:
    """The file as a module. It runs again only after it, or a sibling it imports, has changed."""
    path = Path(os.path.realpath(path))
    with _loading:
        if path not in _loaded or _has_changed(_loaded[path]):
            _loaded[path] = _run(path)
        return _loaded[path].module


def _has_changed(loaded: _Loaded) -> bool:
    try:
        return any(file.read_bytes() != content for file, content in loaded.contents.items())
    except OSError:
        return True


def _run(path: Path) -> _Loaded:
    try:
        contents = {path: path.read_bytes()}
    except OSError as error:
        raise InputError(f"cannot open {path}: {error.strerror}") from None
    source = _decoded(contents[path])
    USER_FOLDERS.add(path.parent)
    linecache.cache[str(path)] = (len(source), None, source.splitlines(keepends=True), str(path))

    module = ModuleType(f"_swarmscope_file_{hashlib.sha256(bytes(path)).hexdigest()[:12]}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module  # where dataclasses look for it
    try:
        with _importing_beside(path, contents):
            exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(describe_failure(error)) from error
    return _Loaded(module, contents)


def _decoded(content: bytes) -> str:
    """As Python reads source, and also in the other encodings that Notepad saves."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    try:
        return importlib.util.decode_source(content)
    except (SyntaxError, UnicodeError):
        return content.decode("cp1252", errors="replace")


@contextmanager
def _importing_beside(path: Path, contents: dict[Path, bytes]) -> Iterator[None]:
    """Lets the file import its siblings afresh, and adds those it did import to `contents`."""
    folder = str(path.parent)
    while _siblings:  # another folder may have modules of the same names
        sys.modules.pop(_siblings.pop(), None)
    known, wrote_none = set(sys.modules), sys.dont_write_bytecode
    sys.dont_write_bytecode = True
    sys.path.insert(0, folder)
    importlib.invalidate_caches()
    try:
        yield
    finally:
        sys.dont_write_bytecode = wrote_none
        sys.path.remove(folder)
        if folder not in sys.path:
            sys.path.append(folder)  # for imports inside functions; last, to hide no library
        for name in sys.modules.keys() - known:
            file = Path(getattr(sys.modules[name], "__file__", None) or "")
            top = name.partition(".")[0]
            if file == path.with_name(f"{top}.py") or path.parent / top in file.parents:
                _siblings.add(name)
                USER_FOLDERS.add(file.parent)
                contents[file] = file.read_bytes()
