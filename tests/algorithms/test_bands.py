"""Median results over seeds 1..runs lie in the bands listed in bands/*.toml.

A [[band]] names one problem. A [[table]] has a band for each of several members of a suite.
A [[solved]] bounds how many members of a suite end with a median error of at most 1e-8.
`pytest -m "" tests/algorithms` checks them all, the slow ones included.
"""

import math
import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

import swarmscope as ss
from swarmscope.problems.choice import ProblemChoice
from swarmscope.problems.suites import get_suite

THRESHOLD = 1e-5
SOLVED = 1e-8

# How far each variable j = 1..D moves in the run with that seed, as a share of the box's width.
OFFSETS = {
    "0.6h sin": lambda j, seed: 0.3 * np.sin(j),
    "0.4w sin": lambda j, seed: 0.4 * np.sin(j),
    "alternating": lambda j, seed: (-1.0) ** (j + 1) * 0.1 * (1 + j / len(j)),
    "random": lambda j, seed: np.random.default_rng([1, seed]).uniform(-0.4, 0.4, len(j)),
}
MEASURES = {
    "value": lambda result: result.fun,
    "error": lambda result: result.error,
    "evaluations-to-1e-5": lambda result: result.nfev if result.fun <= THRESHOLD else math.inf,
}


def listed(kind):
    for path in sorted(Path(__file__).with_name("bands").glob("*.toml")):
        yield from tomllib.loads(path.read_text(encoding="utf-8")).get(kind, [])


def bands():
    yield from listed("band")
    for table in listed("table"):
        for label, (low, high) in table["bands"].items():
            yield {**table, "label": label, "low": low, "high": high}


def case(band):
    keys = ("algorithm", "problem", "suite", "label", "dimension", "offset", "measure")
    name = "-".join(str(band[key]) for key in keys if key in band)
    return pytest.param(band, id=name, marks=[pytest.mark.slow] if band.get("slow") else [])


def choice_of(band):
    if "suite" not in band:
        bounds = tuple(band["bounds"]) if "bounds" in band else None
        return ProblemChoice(band["problem"], band.get("dimension"), bounds=bounds)
    (member,) = (each for each in get_suite(band["suite"]).members if each.label == band["label"])
    return replace(member.choice, dimension=band.get("dimension", member.choice.dimension))


@cache  # a count of solved functions reuses the runs of their bands
def run(choice, offset, algorithm, seed, **settings):
    problem = choice.build()
    if offset is not None:
        shares = OFFSETS[offset](np.arange(1, problem.dimension + 1), seed)
        moved_to = problem.optimum_position + problem.box.width * shares
        problem = replace(choice, optimum_at=tuple(moved_to)).build()
    return ss.minimize(problem, algorithm, seed=seed, **settings)


def median_of(band):
    measure = band.get("measure", "value")
    settings = {
        "budget": band["budget"],
        "target": THRESHOLD if measure == "evaluations-to-1e-5" else None,
        **band.get("parameters", {}),
    }
    results = [
        run(choice_of(band), band.get("offset"), band["algorithm"], seed, **settings)
        for seed in range(1, band["runs"] + 1)
    ]
    return np.median([MEASURES[measure](result) for result in results])


@pytest.mark.parametrize("band", [case(band) for band in bands()])
def test_the_median_lies_in_its_band(band):
    assert band["low"] <= median_of(band) <= band["high"]


@pytest.mark.parametrize("band", [case(band) for band in listed("solved")])
def test_the_count_of_solved_functions_lies_in_its_band(band):
    solved = [
        member.label
        for member in get_suite(band["suite"]).members
        if median_of({**band, "label": member.label, "measure": "error"}) <= SOLVED
    ]
    assert band["low"] <= len(solved) <= band["high"], solved
