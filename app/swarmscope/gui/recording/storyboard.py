"""Which moments of a run a film shows, and for how many pictures."""

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

T = TypeVar("T")

PICTURE_MILLISECONDS = 80
READABLE_PICTURES = 10  # a caption stays at least this long
_CUT_PICTURES = 3
_OPENING_SHARE = 0.45
_ENDING_SHARE = 0.12
_ACCELERATION = 2.0  # most happens early, so the film gathers speed


class Shot(NamedTuple, Generic[T]):
    """One moment of a run, and how many pictures of the film it fills."""

    goal: T
    pictures: int
    narrated: bool  # whether there is time to read its caption


def picture_count(seconds: float) -> int:
    return round(seconds * 1000 / PICTURE_MILLISECONDS)


def storyboard(phases: Sequence[T], later: Sequence[T], end: T, pictures: int) -> list[Shot[T]]:
    """The opening of `phases` slowly, then a sample of `later`, and `end`, in `pictures` in all.

    `later` is empty if `phases` holds all that comes before the end.
    """
    room = pictures - max(round(_ENDING_SHARE * pictures), 1)
    shots = [Shot(goal, READABLE_PICTURES, True) for goal in phases]
    if later:
        room -= len(shots) * READABLE_PICTURES
        count = max(min(len(later), room // _CUT_PICTURES), 0)
        spread = np.linspace(0, 1, count) ** _ACCELERATION * (len(later) - count)
        places = spread.round().astype(int) + np.arange(count)
        shots += [Shot(later[place], room // count, False) for place in places.tolist()]
    elif shots:
        shots = [shot._replace(pictures=room // len(shots)) for shot in shots]
    return [*shots, Shot(end, pictures - sum(shot.pictures for shot in shots), True)]


def most_narrated(pictures: int, whole_run: bool) -> int:
    """How many phases there is time to tell, if they are all there is or only the opening."""
    return int(pictures * (1 - _ENDING_SHARE if whole_run else _OPENING_SHARE)) // READABLE_PICTURES
