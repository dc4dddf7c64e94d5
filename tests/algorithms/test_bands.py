"""Median results over seeds 1..runs lie in the bands of bands/*.toml, and no blind answer does.

A [[band]] names one problem. A [[table]] has a band for each of several members of a suite.
A `source` says where outside this project the limits come from. Its figures give them thus:

- a mean m and deviation s of n runs: m ± 2.58 s √(1/n + π/(2 runs)), which is 1% for our median;
- where single runs set the mean, or there is no deviation: from the best run to the worst;
- a program's runs: as the band or its file says.

Bands with no source hold an algorithm to a second implementation of our own.
`pytest -m "" tests/algorithms` checks them all, the slow ones included.
"""

import math
import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import swarmscope as ss
from swarmscope.problems.choice import ProblemChoice
from swarmscope.problems.suites import get_suite

THRESHOLD = 1e-5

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


def bands():
    for path in sorted(Path(__file__).with_name("bands").glob("*.toml")):
        listed = tomllib.loads(path.read_text(encoding="utf-8"))
        yield from listed.get("band", [])
        for table in listed.get("table", []):
            for label, (low, high) in table["bands"].items():
                yield {**table, "label": label, "low": low, "high": high}


def case(band):
    keys = ("algorithm", "problem", "suite", "label", "dimension", "offset", "measure")
    name = "-".join(str(band[key]) for key in keys if key in band)
    return pytest.param(band, id=name, marks=[pytest.mark.slow] if band.get("slow") else [])


BANDS = list(bands())
each_band = pytest.mark.parametrize("band", [case(band) for band in BANDS])


def choice_of(band):
    if "suite" not in band:
        bounds = tuple(band["bounds"]) if "bounds" in band else None
        return ProblemChoice(band["problem"], band.get("dimension"), bounds=bounds)
    (member,) = (each for each in get_suite(band["suite"]).members if each.label == band["label"])
    return replace(member.choice, dimension=band.get("dimension", member.choice.dimension))


@cache  # many bands share their blind answers
def run(choice, offset, algorithm, seed, **settings):
    problem = choice.build()
    if offset is not None:
        shares = OFFSETS[offset](np.arange(1, problem.dimension + 1), seed)
        moved_to = problem.optimum_position + problem.box.width * shares
        problem = replace(choice, optimum_at=tuple(moved_to)).build()
    return ss.minimize(problem, algorithm, seed=seed, **settings)


def median_lies_in(band, **changes):
    """Stops as soon as no result of the remaining runs could change the answer."""
    band = {**band, **changes}
    measure = band.get("measure", "value")
    settings = {
        "budget": band["budget"],
        "target": THRESHOLD if measure == "evaluations-to-1e-5" else None,
        **band.get("parameters", {}),
    }
    values = []
    for seed in range(1, band["runs"] + 1):
        result = run(choice_of(band), band.get("offset"), band["algorithm"], seed, **settings)
        values.append(MEASURES[measure](result))
        remaining = band["runs"] - seed
        least, most = (np.median(values + [end] * remaining) for end in (-math.inf, math.inf))
        if band["low"] <= least and most <= band["high"]:
            return True
        if most < band["low"] or band["high"] < least:
            break
    print(values)  # shown when the test fails
    return False


@each_band
def test_the_median_lies_in_its_band(band):
    assert median_lies_in(band)


@each_band
def test_random_search_and_the_centre_of_the_box_miss_the_band(band):
    box = choice_of(band).build().box
    centre = {"population": 1, "initial": (tuple((box.low + box.high) / 2),)}
    assert not median_lies_in(band, algorithm="random", parameters={"population": 500})
    assert not median_lies_in(band, algorithm="random", parameters=centre, budget=1)


@pytest.mark.parametrize("algorithm", sorted(set(ss.algorithm_ids()) - {"random"}))
def test_the_default_run_holds_every_algorithm_to_an_outside_source(algorithm):
    assert any(
        band["algorithm"] == algorithm and band.get("source") and not band.get("slow")
        for band in BANDS
    )


def test_random_search_follows_the_law_of_the_nearest_uniform_point():
    # A ball of radius r <= 1.5 fills a share 4/3 pi r^3 / 64 of this box, and all points miss it.
    budget = 200
    problem = ss.Problem(
        lambda x: np.linalg.norm(x - (0.5, 12, -2.5), axis=1),
        [(-1, 3), (10, 14), (-5, -1)],
        vectorized=True,
    )
    nearest = [ss.minimize(problem, "random", budget=budget, seed=seed).fun for seed in range(300)]
    assert stats.kstest(nearest, lambda r: 1 - (1 - np.pi * r**3 / 48) ** budget).pvalue > 0.01
