"""Median results over seeds 1..runs lie in the bands listed in bands/*.toml."""

import math
import tomllib
from pathlib import Path

import numpy as np
import pytest

import swarmscope as ss

THRESHOLD = 1e-5

# How far each variable j = 1..D moves, as a share of the width of the box.
OFFSETS = {
    "0.6h sin": lambda j: 0.3 * np.sin(j),
    "0.4w sin": lambda j: 0.4 * np.sin(j),
    "alternating": lambda j: (-1.0) ** (j + 1) * 0.1 * (1 + j / len(j)),
}
MEASURES = {
    "value": lambda result: result.fun,
    "error": lambda result: result.error,
    "evaluations-to-1e-5": lambda result: result.nfev if result.fun <= THRESHOLD else math.inf,
}


def bands():
    for path in sorted(Path(__file__).with_name("bands").glob("*.toml")):
        for band in tomllib.loads(path.read_text(encoding="utf-8"))["band"]:
            keys = ("algorithm", "problem", "dimension", "offset", "measure")
            name = "-".join(str(band[key]) for key in keys if key in band)
            yield pytest.param(band, id=name, marks=[pytest.mark.slow] if band.get("slow") else [])


def problem_of(band):
    problem_id, dimension, (low, high) = band["problem"], band["dimension"], band["bounds"]
    problem = ss.get_problem(problem_id, dimension, bounds=(low, high))
    if "offset" not in band:
        return problem
    offset = (high - low) * OFFSETS[band["offset"]](np.arange(1, dimension + 1))
    moved_to = problem.optimum_position + offset
    return ss.get_problem(problem_id, dimension, bounds=(low, high), optimum_at=moved_to)


@pytest.mark.parametrize("band", list(bands()))
def test_the_median_lies_in_its_band(band):
    problem, measure = problem_of(band), band.get("measure", "value")
    settings = {
        "budget": band["budget"],
        "target": THRESHOLD if measure == "evaluations-to-1e-5" else None,
        **band.get("parameters", {}),
    }
    figures = [
        MEASURES[measure](ss.minimize(problem, band["algorithm"], seed=seed, **settings))
        for seed in range(1, band["runs"] + 1)
    ]
    assert band["low"] <= np.median(figures) <= band["high"]
