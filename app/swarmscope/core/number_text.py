"""Numbers as people type and read them, whatever their locale."""

import math
import re

from swarmscope.core.checks import InputError

_DECIMAL = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([.,'])\d{3}(\1\d{3})*", re.ASCII)


def _tidied(text: str) -> str:
    return re.sub(r"[\s_]", "", text).replace("−", "-").replace("–", "-")


def read_number(name: str, text: str) -> float:
    """Reads 0.75, 0,75 and 1e-8. A comma is a decimal mark."""
    tidy = _tidied(text)
    if _DECIMAL.fullmatch(tidy) and math.isfinite(number := float(tidy.replace(",", "."))):
        return number
    raise InputError(f"{name} must be a number such as 0.75 or 1e-8, not {text!r}")


def read_whole_number(name: str, text: str) -> int:
    """Reads 10000, 1e4 and 10 000. Here 10,000 and 10.000 can only mean ten thousand."""
    tidy = _tidied(text)
    if _GROUPED.fullmatch(tidy):
        tidy = re.sub(r"[.,']", "", tidy)
    if re.fullmatch(r"[+-]?\d{1,4000}", tidy, re.ASCII):
        return int(tidy)  # exact, where a float would round a long seed
    if _DECIMAL.fullmatch(tidy) and (number := float(tidy.replace(",", "."))).is_integer():
        return int(number)
    raise InputError(f"{name} must be a whole number, not {text!r}")


def show_number(number: float, digits: int = 4) -> str:
    """`digits` significant digits, with a short exponent: 1.5e-8."""
    if math.isnan(number):
        return "undefined"
    rounded = float(f"{number:.{digits}g}") + 0.0  # adding zero turns -0 into 0
    text = f"{rounded:.0f}" if 10**digits <= abs(rounded) < 1e6 else f"{number + 0.0:.{digits}g}"
    return text.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")


def show_duration(seconds: float) -> str:
    """Rounded as a person would say it."""
    for unit, length, limit in (("s", 1, 90), ("min", 60, 90), ("hours", 3600, 48)):
        if seconds < length * limit:
            return f"{max(round(seconds / length), 1)} {unit}"
    return f"{seconds / 86400:,.0f} days"
