"""Sentences that say which rows and columns were left out, and why."""

from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from swarmscope.analysis.importing.sheet import Sheet, column_letters

_MOST_LISTED = 12


def skipped_rows(sheet: Sheet, rows: Sequence[int], labels: Iterable[str], reason: str) -> str:
    return _sentence(sheet, "row", rows, lambda row: str(row + 1), labels, reason)


def skipped_columns(sheet: Sheet, columns: Sequence[int], header: list[str], reason: str) -> str:
    labels = [header[column] for column in columns]
    return _sentence(sheet, "column", columns, column_letters, labels, reason)


def condensed(sentences: Iterable[str]) -> tuple[str, ...]:
    """What is said alike of several files is said once."""
    files: dict[str, list[str]] = {}
    for sentence in sentences:
        name, gap, rest = sentence.partition(", ")
        is_place = rest.startswith(("row", "column", "sheet"))
        files.setdefault(gap + rest if is_place else sentence, []).extend([name] * is_place)
    return tuple(listed(names) + rest for rest, names in files.items())


def listed(names: Sequence[str]) -> str:
    more = len(names) - _MOST_LISTED
    return ", ".join(names[:_MOST_LISTED]) + (f" and {more:,} more" if more > 0 else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _sentence(
    sheet: Sheet,
    noun: str,
    places: Sequence[int],
    name: Callable[[int], str],
    labels: Iterable[str],
    reason: str,
) -> str:
    spans = []
    for _, pairs in groupby(enumerate(places), key=lambda pair: pair[1] - pair[0]):
        first, *others = (place for _, place in pairs)
        spans.append(f"{name(first)}-{name(others[-1])}" if others else name(first))
    texts = listed([label[:40] for label in dict.fromkeys(labels) if label])
    where = f"{noun}{'s' * (len(places) > 1)} {listed(spans)}" + (f" ({texts})" if texts else "")
    return f"{sheet.name}, {where}: {reason}"
