"""Finding fonts for labels in any script."""

from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

_MAIN_FAMILY = "DejaVu Sans"  # comes with matplotlib


def printable(text: str) -> tuple[str, list[str]]:
    """`text` on one line, and the families it needs. A character that none has becomes its code."""
    text = " ".join(text.split())
    families = {character: _family_with(character) for character in text}
    shown = "".join(c if families[c] else f"<U+{ord(c):04X}>" for c in text)
    return shown, list(dict.fromkeys([_MAIN_FAMILY, *filter(None, families.values())]))


@cache
def _family_with(character: str) -> str | None:
    if not character.isprintable():
        return None
    if character.isascii():
        return _MAIN_FAMILY
    for family, file in _regular_fonts():
        with suppress(OSError, RuntimeError):  # the font was removed, or is damaged
            if FT2Font(file).get_char_index(ord(character)):
                return family
    return None


@cache
def _regular_fonts() -> list[tuple[str, str]]:
    files = {
        font.name: font.fname
        for font in font_manager.fontManager.ttflist
        if (font.style, font.weight, font.stretch) == ("normal", 400, "normal")
        and "lastresort" not in font.name.replace(" ", "").lower()  # it has only placeholders
    }
    return sorted(
        files.items(), key=lambda font: (font[0] != _MAIN_FAMILY, "Sans" not in font[0], font)
    )
