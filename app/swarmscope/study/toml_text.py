"""TOML as people type it, and checks on its values that say where a mistake lies."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from swarmscope.core.checks import InputError, known_name

_LINE_SHOWN = 60  # characters
# Proper strings and comments come first, so that what stands inside them is left as it is.
_TYPOGRAPHY = re.compile(
    r"""
    "{3}[\s\S]*?"{3} | '{3}[\s\S]*?'{3} | "(?:\\.|[^"\\\n])*" | '[^'\n]*' | \#.*
    | [“”„] (?P<double>[^“”„"\n]*) [“”"]
    | [‘’‚] (?P<single>[^‘’‚'\n]*) [‘’']
    | (?P<space>[\xa0\u202f]) | (?P<minus>[−–])
    """,
    re.VERBOSE,
)


def parse_toml(text: str) -> dict[str, Any]:
    """Also takes the quotes, spaces and dashes that a word processor puts in."""
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads(_TYPOGRAPHY.sub(_plain, text))
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explained(str(error), text.split("\n"))) from None
    except (RecursionError, ValueError):
        raise InputError("a value is too long or too deeply nested") from None


def _plain(match: re.Match[str]) -> str:
    plain = {
        "double": f'"{match["double"]}"',
        "single": f"'{match['single']}'",
        "space": " ",
        "minus": "-",
    }
    return plain.get(match.lastgroup or "", match[0])


def _explained(complaint: str, lines: list[str]) -> str:
    found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", complaint, re.DOTALL)
    if found is None:
        return "the text ends too early; close every quote and bracket"
    reason, line = found[1], lines[int(found[2]) - 1].strip()
    if "\\" in line and ("hex" in reason or "\\" in reason):
        reason = 'a backslash in double quotes starts an escape; write paths as "C:/work/own.py"'
    elif re.search("[“”„‘’]", line):
        reason = 'use straight quotes (") in place of curly ones'
    elif re.fullmatch(r"\w+\s*=\s*\d+(,\s*\d+)+", line):
        reason = "write numbers as 15000 or 0.5, and lists as [10, 30]"
    elif reason == "Invalid value":
        reason = "text goes in quotes, and true and false are in lower case"
    elif reason == "Unclosed array":
        reason = "a comma or a closing bracket is missing here or just above"
    elif reason == "Cannot overwrite a value":
        reason = "this key is set twice"
    shown = line if len(line) <= _LINE_SHOWN else f"{line[:_LINE_SHOWN]}..."
    return f"line {found[2]}, {shown!r}: {reason[0].lower()}{reason[1:]}"


@contextmanager
def place(name: str) -> Iterator[None]:
    """Puts `name` in front of the message of any InputError."""
    try:
        yield
    except InputError as mistake:
        raise InputError(f"{name}: {mistake}") from mistake


def check_keys(table: Mapping[str, Any], known: Collection[str]) -> None:
    for key in table:
        known_name("key", key, known)


def listed(value: Any) -> list[Any]:
    """One value stands for a list of one."""
    return list(value) if isinstance(value, list | tuple) else [value]


def text_value(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"{name} must be text in quotes, not {value!r}")
    return value


def own_label(entry: Mapping[str, Any]) -> str:
    """An entry's label on one line; empty if it has none."""
    return " ".join(text_value("label", entry.get("label", "")).split())
