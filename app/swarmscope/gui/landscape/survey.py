"""Sampling the objective over a region, as finely as its speed allows."""

import math
import time
from dataclasses import dataclass

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.gui.background import Checkpoint
from swarmscope.gui.landscape.camera import Region
from swarmscope.gui.landscape.plane import Plane

_COARSEST = 9  # points along a side
_CHUNK_SECONDS = 0.004  # short calls keep the interpreter free for the GUI thread
_CHUNK_COORDINATES = 200_000


@dataclass(frozen=True, eq=False)
class Survey:
    """Grids have a row per y, from the top down, and a column per x."""

    values: Floats
    complete: bool  # False if the time allowed made it coarser than was asked


def survey(
    plane: Plane,
    anchor: Floats,
    region: Region,
    finest: int,
    seconds: float,
    checkpoint: Checkpoint,
) -> Survey:
    """Sample up to `finest` points along a side, in about `seconds`."""
    with np.errstate(all="ignore"):
        cost = _seconds_per_point(plane, anchor, checkpoint)
        affordable = seconds / cost if plane.is_line else math.sqrt(seconds / cost)
        side = max(int(min(affordable, finest)), _COARSEST)
        across = np.linspace(region.left, region.right, side)
        down = np.linspace(region.top, region.bottom, 1 if plane.is_line else side)
        grid = np.stack(np.meshgrid(across, down), axis=-1).reshape(-1, 2)
        chunk = max(int(min(_CHUNK_SECONDS / cost, _CHUNK_COORDINATES / len(anchor))), 1)
        values = np.empty(len(grid))
        for first in range(0, len(grid), chunk):
            checkpoint()
            points = plane.lift(grid[first : first + chunk], anchor)
            values[first : first + chunk] = plane.problem.values(points)
    return Survey(values.reshape(len(down), side), side >= finest)


def _seconds_per_point(plane: Plane, anchor: Floats, checkpoint: Checkpoint) -> float:
    """Times ever larger batches until one takes long enough to measure."""
    count = 1
    while True:
        checkpoint()
        started = time.perf_counter()
        plane.problem.values(plane.lift(np.linspace((0, 0), (1, 1), count), anchor))
        elapsed = time.perf_counter() - started
        if elapsed > _CHUNK_SECONDS or count * len(anchor) > _CHUNK_COORDINATES / 32:
            return max(elapsed / count, 1e-9)
        count *= 8
