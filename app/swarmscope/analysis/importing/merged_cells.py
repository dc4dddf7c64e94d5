"""Filling the labels that merged cells leave empty."""

from collections import Counter
from itertools import pairwise

from swarmscope.analysis.importing.columns import Columns


def filled_labels(
    columns: Columns, places: dict[str, int], merged: list[str], are_means: bool
) -> dict[str, list[str]]:
    """The labels of each role in `places`. Those of the `merged` roles have no gaps."""
    given = {role: columns.labels(column) for role, column in places.items()}
    labels = dict(given)
    gapped = sorted((role for role in merged if "" in given[role]), key=places.__getitem__)
    for role in reversed(gapped):
        others = list(zip(*(labels[other] for other in labels if other != role), strict=True))
        labels[role] = _by_groups(given[role], others) or filled_downwards(given[role])
    for role in gapped:
        keys = list(zip(*labels.values(), strict=True))
        counts, seen = Counter(keys), set()
        # A rare gap is no merged cell if names are repeated, or filling it makes two rows alike.
        is_stray = 2 * given[role].count("") < len(keys)
        repeats = any(above and above == name for above, name in pairwise(given[role]))
        for index, text in enumerate(given[role]):
            is_twin = (is_stray or are_means) and keys[index] in seen
            is_doubtful = (
                len(places) == 1 or is_twin or (is_stray and (repeats or counts[keys[index]] > 1))
            )
            seen.add(keys[index])
            if not text and (is_doubtful or not labels[role][index]):
                raise columns.error(index, places[role], f"the {role} has no name; fill it in")
    return labels


def _by_groups(names: list[str], others: list[tuple[str, ...]]) -> list[str] | None:
    """A group ends where the other labels start over. Its name may stand on any of its rows."""
    groups: list[dict[tuple[str, ...], str]] = [{}]
    for name, other in zip(names, others, strict=False):
        if other in groups[-1]:
            groups.append({})
        groups[-1][other] = name
    filled = []
    for group in groups:
        if len(found := set(group.values()) - {""}) != 1:
            return None
        filled += [found.pop()] * len(group)
    return filled


def filled_downwards(names: list[str]) -> list[str]:
    above = ""
    return [above := name or above for name in names]
