"""The words and pictures that explain each phase of Border Collie Optimization."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from swarmscope.algorithms.featuring import featured, longest
from swarmscope.core import marks
from swarmscope.core.arrays import Bools, Floats, Ints
from swarmscope.core.box import Box
from swarmscope.core.moves import Moves, Term
from swarmscope.core.phases import Colour, Explaining, Phase

_LANDING = r"x' = v'\,t + \frac{1}{2}\,a\,t^2"

PICKING = Phase(
    "Picking the dogs",
    "The three fittest animals are the dogs. Newly chosen: {count[fittest: becomes a dog]}.",
    r"$f(\mathrm{lead}) \leq f(\mathrm{side\ dogs}) \leq f(\mathrm{sheep})$"
    "\nwhere a coin decides which side dog is left and which right",
)
RUNNING = Phase(
    "Running",
    "Dogs that run: {count[dog's run]}. Their own speed sets how far from the origin.",
    r"$v' = \sqrt{v^2 + 2\,a\,x}$ (Eqs. 1–3)"
    "\n$a = |v' - v| / t$ (Eq. 11)"
    f"\n${_LANDING}$ (Eqs. 13–15)"
    "\nwhere $v$ is speed, $a$ acceleration and $t$ time, renewed by Eq. 12; the result is a "
    "position, not a step, and is always kept",
    "No dog completes its run this time.",
)
STALKING = Phase(
    "Stalking",
    "The left and right dogs set the speed of the sheep. Sheep moved: {count[sheep's run]}.",
    r"$v' = \frac{1}{2} \sum \sqrt{v\,\tan^2\theta + 2\,a\,x}$ (Eqs. 6–8)"
    f"\n${_LANDING}$ (Eqs. 16–17)"
    "\nwhere the sum is over both side dogs, with their $v$, $a$ and $x$, and "
    r"$\theta$ is a random angle",
    "No sheep completes its run this time.",
)
FETCHING = Phase(
    "Fetching strays",
    "Animals that ran off or stood still are put back at random: {count[put back at random]}.",
    r"$x'_j = \mathrm{low} + r\,(\mathrm{high} - \mathrm{low})$"
    "\nwhere coordinate $j$ left the box, or it or its speed is 0; $r$ is random in $[0, 1]$",
    "No animal ran off or stood still, so none is fetched.",
)


class Runs(NamedTuple):
    """Where Eqs. 11-17 send each animal, and with what, before any stray is fetched."""

    speed: Floats
    points: Floats
    acceleration: Floats
    time: Floats


def picking(x: Floats, was_dog: Bools, is_dog: Bools) -> Iterator[Explaining]:
    yield marks.actors(is_dog)
    yield marks.rings("fittest: becomes a dog", x[is_dog & ~was_dog]).styled(colour=Colour.RED)
    yield marks.rings("fittest: stays a dog", x[is_dog & was_dog]).styled(colour=Colour.BLUE)
    yield marks.rings("a sheep again", x[was_dog & ~is_dog]).styled(faint=True)
    yield marks.close_up(x[is_dog])


def running(before: Floats, x: Floats, ran: Bools, runs: Runs) -> Iterator[Explaining]:
    yield marks.actors(ran)
    if ran.any():
        origin = np.zeros(x.shape[1])
        yield marks.arrows("dog's run", before[ran], x[ran])
        yield marks.ghosts("where it was", before[ran]).styled("dog-side")
        yield marks.links("measured from origin", origin, x[ran]).styled(faint=True)
        yield marks.centre("origin", origin).styled(faint=True)
        yield marks.close_up(before[ran], x[ran])
        yield _moves(before, x, ran, runs)


def stalking(
    before: Floats, x: Floats, stalked: Bools, sides: list[int], runs: Runs
) -> Iterator[Explaining]:
    yield marks.actors(stalked)
    if stalked.any():
        example = longest(before, x, stalked, 1)
        yield marks.actors(np.array(sides))
        yield from featured(marks.arrows("sheep's run", before, x), stalked, example)
        yield from stalkers(x[sides], before, example, "dogs set its speed")
        yield marks.close_up(before[example], x[example], x[sides])
        yield _moves(before, x, stalked, runs)


def stalkers(dogs: Floats, before: Floats, sheep: Ints, label: str) -> Iterator[Explaining]:
    """Both side dogs close on a sheep where it stood."""
    for dog in dogs:
        yield marks.beams(label, dog, before[sheep]).styled(colour=Colour.ORANGE)
    yield marks.ghosts("where it was", before[sheep]).styled("sheep")


def fetching(
    before: Floats, x: Floats, strays: Bools, runs: Runs, box: Box
) -> Iterator[Explaining]:
    yield marks.actors(strays)
    if not strays.any():
        return
    # A stray with no speed or no time has no destination, and is fetched from where it stood.
    aims = np.where(np.isfinite(runs.points), runs.points, before)
    ran_off = strays & ((aims <= box.low) | (aims >= box.high)).any(axis=1)
    ways = aims - before
    room = np.where(ways > 0, box.high, box.low) - before
    to_walls = np.divide(room, ways, out=np.ones_like(x), where=np.abs(ways) > np.abs(room))
    found = before + ways * (to_walls.min(axis=1) * ran_off)[:, None]
    examples = longest(found, x, strays, 2)
    escapes = marks.arrows("runs off the field", before, found).styled(colour=Colour.RED)
    yield featured(escapes, ran_off, examples)[0]
    _, lost = marks.verdicts(found, np.zeros_like(strays), ("", "ran off or stalled"))
    yield from featured(lost, strays, examples)
    returns = marks.leaps("put back at random", found, x).styled(colour=Colour.BLUE)
    yield from featured(returns, strays, examples)
    yield marks.close_up(before[examples], found[examples], x[examples])

    redrawn = x != runs.points
    terms = (
        Term("run, where it stays inside", r"\Delta_{run}", np.where(redrawn, 0, x - before)),
        Term("random redraw", r"\Delta_{redraw}", np.where(redrawn, x - before, 0)),
    )
    yield Moves.of(strays, before, x, x, terms, r"x' = x + \Delta_{run} + \Delta_{redraw}")


def _moves(before: Floats, x: Floats, rows: Bools, runs: Runs) -> Moves:
    speed, points, acceleration, time = runs
    terms = (
        Term("back to the origin", "-x", -before),
        Term("speed", r"v'\,t", speed * time),
        Term("acceleration", r"\frac{1}{2}\,a\,t^2", 0.5 * acceleration * time**2),
    )
    numbers = {"v'": speed, "a": acceleration, "t": time}
    return Moves.of(rows, before, points, x, terms, _LANDING, numbers)
