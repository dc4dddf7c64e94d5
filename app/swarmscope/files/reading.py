"""Reading users' text files, however an editor or a spreadsheet saved them."""

import codecs
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from swarmscope.core.checks import InputError

# UTF-32 comes first, as its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SIGNATURES = {
    b"%PDF-": "a PDF",
    b"PK\x03\x04": "a workbook or another zip archive",
    b"\xd0\xcf\x11\xe0": "an old or password-protected Office file",
    b"\x1f\x8b": "a gzip archive",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"SQLite format 3\0": "a database",
}
_CODE_PAGES = (
    "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257",
    "gb18030", "cp932", "cp949", "cp950", "mac_roman", "cp850",
)  # fmt: skip
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_WESTERN_SIGNS = frozenset("\xa0±×·°µ²³–—‘’“”„«»…€£§©®™•†‡")
_SAMPLE_BYTES = 20_000
_LEAST_COHERENCE = 0.3  # with a language's letter frequencies; a few words score near 0


class AmbiguityError(InputError):
    """A file has several readings. Setting `option` to one of `choices` settles it."""

    def __init__(self, message: str, option: str, choices: Sequence[object]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = tuple(choices)


def read_text(path: Path, limit_bytes: int, encoding: str | None = None) -> str:
    """The text, with "\\n" at the end of each line and no byte-order mark."""
    return decode_text(read_bytes(path, limit_bytes), path.name, encoding)


def read_bytes(path: Path, limit_bytes: int) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder; choose a file")
        with path.open("rb") as file:
            content = file.read(limit_bytes + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from error
    if len(content) > limit_bytes:
        raise InputError(f"{path.name} is larger than the limit of {limit_bytes / 1e6:.3g} MB")
    return content


def decode_text(content: bytes, name: str, encoding: str | None = None) -> str:
    """A byte-order mark outranks `encoding`, since it is the file's own word."""
    for signature, kind in _SIGNATURES.items():
        if content.startswith(signature):
            raise InputError(f"{name} is {kind}, not a text file")
    marked = next((_MARKS[mark] for mark in _MARKS if content.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_encoding(content, name)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise InputError(f"encoding must be such as utf-8 or cp1252, not {encoding!r}") from None
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].decode("latin-1").count("\n") + 1
        raise InputError(f"{name}, line {line}: not {encoding} text; save it as UTF-8") from error
    text = text.lstrip("\ufeff").rstrip("\0\x1a")  # old programs pad a file or mark its end
    _refuse_binary(text, name)
    return re.sub(r"\r+\n|\r", "\n", text)


def _refuse_binary(text: str, name: str) -> None:
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{name} holds binary data, not text: {control[0]!r} in line {line}")


def _unmarked_encoding(content: bytes, name: str) -> str:
    # In UTF-16 every digit and delimiter has a zero byte, always on the same side.
    sample = content[:_SAMPLE_BYTES].rstrip(b"\0")
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 + 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    _refuse_binary(sample.rstrip(b"\x1a").decode("latin-1"), name)
    return "utf-8" if _decoded(content, "utf-8") is not None else _code_page(content, name)


def _code_page(content: bytes, name: str) -> str:
    # Only the words beyond ASCII are evidence: a table's figures would drown them.
    words = dict.fromkeys(re.split(rb"[\s,;\"0-9]+", content))
    sample = b" ".join([word for word in words if not word.isascii()][:500])
    readings = {page: text for page in _CODE_PAGES if (text := _decoded(sample, page))}
    # Statistics mislead on a handful of accents, so text that looks Western is taken as such.
    if "cp1252" in readings and _looks_western(readings["cp1252"]):
        return "cp1252"

    from charset_normalizer import from_bytes

    matches = list(from_bytes(sample, cp_isolation=list(_CODE_PAGES)))
    coherent = [match for match in matches if match.coherence >= _LEAST_COHERENCE]
    if len({str(match) for match in coherent}) == 1:
        return coherent[0].encoding
    likely = [str(match) for match in matches]
    pages = sorted(
        (page for page in _CODE_PAGES if _decoded(content, page)),
        key=lambda page: readings.get(page) not in likely,
    )
    number, line = next(
        (number, line) for number, line in enumerate(content.splitlines(), 1) if not line.isascii()
    )
    shown = " or ".join(f"{line.decode(page, 'replace')[:40]!r} ({page})" for page in pages[:2])
    raise AmbiguityError(
        f"{name}, line {number} may read {shown}; save the file as UTF-8, or give its encoding",
        "encoding",
        pages,
    )


def _looks_western(text: str) -> bool:
    """Whether accents come singly or in pairs, and signs stand outside words."""
    odd_words = r"[À-ÖØ-öø-ÿŠšŽžŒœ]{3}|[a-z][À-ÖØ-ÞŸ]|[^\W\d²³][£§©®•†‡°²³][^\W\d²³]|[£§©][^\W\d]"
    if re.search(odd_words, text):
        return False
    return all(sign.isascii() or sign.isalpha() or sign in _WESTERN_SIGNS for sign in set(text))


def _decoded(content: bytes, encoding: str) -> str | None:
    with suppress(UnicodeError):
        return content.decode(encoding)
    return None
