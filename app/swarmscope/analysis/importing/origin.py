"""What the name of a file or a sheet says about the results in it."""

import re
from dataclasses import dataclass

from swarmscope.analysis.importing.headings import is_problem_name

_CEC_ENTRY = re.compile(r"(.+)_f?(\d{1,2})_d?(\d+)d?", re.IGNORECASE)
_DIMENSION = re.compile(
    r"(?:^|[\s_-]+)(?:(?:d|dim|dimension) ?=? ?(\d+)|(\d+)-?d)(?=$|[\s_-])", re.I
)
_FILLER = re.compile(r"^results?[\s_-]+|[\s_-]+(best[\s_-]?fit(ness)?|results?|runs)$", re.I)
_TWO_NAMES = re.compile(r"(.+)[\s_]([^\s_]+)")


@dataclass(frozen=True)
class Origin:
    """The names that stand in for those which a table lacks."""

    name: str
    dimension: int | None = None
    pair: tuple[str, str] | None = None  # an algorithm and a problem, if the name holds both
    is_algorithm: bool = False  # mealpy ends an algorithm's file with "best_fit"
    has_siblings: bool = False


def dimension_in(text: str) -> int | None:
    size = _DIMENSION.search(re.sub(r"[(),.:]", " ", text))
    return (int(size[1] or size[2]) or None) if size else None


def origin_of(stem: str, has_siblings: bool) -> Origin:
    if entry := _CEC_ENTRY.fullmatch(stem):
        return Origin(stem, int(entry[3]) or None, (entry[1], f"F{int(entry[2])}"))
    name = _FILLER.sub("", _DIMENSION.sub("", stem)).strip(" _-") or stem
    parts = _TWO_NAMES.fullmatch(name)
    return Origin(
        name,
        dimension_in(stem),
        (parts[1], parts[2]) if parts and is_problem_name(parts[2]) else None,
        "best_fit" in stem.casefold(),
        has_siblings,
    )
