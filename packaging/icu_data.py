"""Qt's Unicode data for Linux, less the part that the app never asks for.

The library is one array: a header, a sorted table of (name offset, item offset), and the items.
"""

import re
import struct
import subprocess
import tempfile
from pathlib import Path

_ALIGNMENT = 16
_SIGNATURE, _SIGNATURE_OFFSET = b"CmnD", 12
_LOCALE = re.compile(rb"[a-z]{2,3}(_\w+)?\.res")


def is_needed(name: bytes) -> bool:
    """File dialogs sort names by language. Qt has its own formats, and Python its own codecs."""
    _, *folders, file = name.split(b"/")
    if folders:
        return folders == [b"coll"]
    return file == b"res_index.res" or not (file.endswith(b".cnv") or _LOCALE.fullmatch(file))


def slim_package(library: bytes) -> bytes:
    start = library.index(_SIGNATURE) - _SIGNATURE_OFFSET
    table = start + struct.unpack_from("<H", library, start)[0]
    (count,) = struct.unpack_from("<I", library, table)
    rows = list(struct.iter_unpack("<II", library[table + 4 : table + 4 + 8 * count]))
    ends = [table + offset for _, offset in rows[1:]] + [len(library)]
    items = {}
    for (name_offset, offset), end in zip(rows, ends, strict=True):
        name = library[table + name_offset : library.index(0, table + name_offset)]
        if is_needed(name):
            items[name + b"\0"] = _padded(library[table + offset : end])

    name_offset = 4 + 8 * len(items)
    offset = len(_padded(bytes(name_offset) + b"".join(items)))
    contents = struct.pack("<I", len(items))
    for name, item in items.items():
        contents += struct.pack("<II", name_offset, offset)
        name_offset, offset = name_offset + len(name), offset + len(item)
    return library[start:table] + _padded(contents + b"".join(items)) + b"".join(items.values())


def write_slim_library(source: Path, target: Path) -> None:
    """It needs binutils, as PyInstaller does."""
    symbol = f"icudt{source.name.split('.')[2]}_dat"
    assembly = (
        f".section .rodata\n.balign {_ALIGNMENT}\n.globl {symbol}\n.type {symbol}, %object\n"
        f'{symbol}: .incbin "package"\n.size {symbol}, . - {symbol}\n'
    )
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "package").write_bytes(slim_package(source.read_bytes()))
        subprocess.run(["as", "-o", "data.o"], input=assembly.encode(), cwd=folder, check=True)
        link = ["ld", "-shared", "-z", "noexecstack", "-soname", target.name, "data.o"]
        subprocess.run([*link, "-o", target.absolute()], cwd=folder, check=True)


def _padded(content: bytes) -> bytes:
    return content + bytes(-len(content) % _ALIGNMENT)
