import math

import numpy as np
import pytest

from swarmscope.analysis.importing import AmbiguityError
from swarmscope.core.checks import InputError

CLEAN = "problem,DE,PSO\nF1,1.2e-5,1234.5\nF2,-3,0.5\n"
EXPECTED = {
    ("DE", "F1"): [1.2e-5], ("PSO", "F1"): [1234.5], ("DE", "F2"): [-3], ("PSO", "F2"): [0.5]
}  # fmt: skip


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-16-le"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " "),
        CLEAN.replace("problem", ""),
        CLEAN.replace("\n", ",,\r\n"),
        "sep=;\n PROBLEM ;DE;PSO\nF1;1,2E−05;1.234,5\nF2;−3;0,5\n",
        "problem;DE;PSO\nF1;1,2×10⁻⁵;1\xa0234,5\nF2;-3;,5\n",
        'problem,DE,PSO\nF1,1.2×10^-5,"1,234.5"\nF2,-3 ± 1,0.5 (1e-2)\n',
        "problem,DE,PSO\nF1,1.2e-05 ± 3.0e-06 +,1234.5 ≈\nF2,-3 (1)-,0.5†\n",
        f"Table 2, results, 30 runs\nYear,2024\n\n{CLEAN}\nSource: Smith, 2020\nBold is best\n",
        f"{CLEAN}Mean rank,1,2\nw/t/l,,2/0/0\n+/=/-,1/1/0,-\nAverage,3,4\n",
        ",,,,\n,problem,DE,,PSO\n,Unimodal functions\n,F1,1.2e-5,,1234.5\n,,,,\n,F2,-3,,0.5\n",
        "No.,Function,Type,fmin,DE,PSO\n1,F1,smooth,0,1.2e-5,1234.5\n2,F2,rough,-4,-3,0.5\n",
        "problem,,DE,PSO\nF1,Mean,1.2e-5,1234.5\n,Std,1,1\nF2,Best,-9,0\n,Mean,-3,0.5\n",
        "problem,DE,,PSO,\n,Mean,Std,Std,Mean\nF1,1.2e-5,1,1,1234.5\nF2,-3,1,1,0.5\n",
        "problem,DE mean,DE std,PSO mean,PSO std\nF1,1.2e-5,1,1234.5,1\nF2,-3,1,0.5,1\n",
        "Serial,PSO,DE,problem\n1,１２３４．５,1.2e-5,F1\n2,0.5,-3,F2\n",
        "Algorithm,F1,F2\nDE,1.2e-5,-3\nPSO,1234.5,0.5\n",
        CLEAN.replace("problem", "Algorithm"),
        "Method,Function,Best Fitness\nDE,F1,1.2e-5\nPSO,F1,1234.5\nde ,F2,-3\nPSO,f2,0.5\n",
        "solver,fn,best,mean\nDE,F1,0,1.2e-5\nPSO,F1,0,1234.5\nDE,F2,-9,-3\nPSO,F2,0,0.5\n",
    ],
)
def test_files_as_people_save_them(read, listing, content):
    assert listing(read(content)) == EXPECTED


@pytest.mark.parametrize(("delimiter", "mark"), [(",", "."), (";", ","), ("\t", ",")])
def test_every_digit_survives(read, delimiter, mark):
    rng = np.random.default_rng(1)
    values = rng.normal(size=(40, 3)) * 10.0 ** rng.integers(-30, 30, (40, 3))
    rows = [["problem", "A", "B", "C"]] + [["F1", *map(repr, row)] for row in values.tolist()]
    results = read("\n".join(delimiter.join(row).replace(".", mark) for row in rows))
    assert results.runs["best"].tolist() == values.ravel().tolist()
    assert results.cell(2, 0)["run"].tolist() == list(range(1, 41))


def test_runs_and_dimensions_in_a_wide_table(read, listing):
    results = read("problem,D,run,A,B\nF1,10,0,1,2\n,,1,3,\nF1,30D,0,5,6\n")
    assert listing(results) == {
        ("A", "F1 (10-D)"): [1, 3], ("B", "F1 (10-D)"): [2],
        ("A", "F1 (30-D)"): [5], ("B", "F1 (30-D)"): [6],
    }  # fmt: skip
    assert results.cell(0, 0)["run"].tolist() == [1, 2]


def test_names_that_only_resemble_something_else(read, listing):
    results = read("problem,A,DE-best,C,D\nSum squares,1,2,3,4\n")
    assert results.algorithms == ("A", "DE-best", "C", "D")
    assert results.problem_names == ("Sum squares",)


def test_the_columns_of_a_long_table(read):
    results = read(
        "Optimizer;Benchmark;Dim;Trial;Seed;Fitness;Feasible;NFE;Time (ms)\n"
        "DE;Beam;4;2;9007199254740993;1,5;no;15.000;250\nDE;Beam;4;3;;failed;;;\n",
        maximize=True,
    )
    fields = ["run", "seed", "best", "feasible", "evaluations", "seconds"]
    assert results.runs[fields][0].tolist() == (2, 2**53 + 1, 1.5, False, 15000, 0.25)
    assert results.runs["failed"].tolist() == [False, True]
    assert math.isnan(results.runs["best"][1])
    assert (results.problems[0].maximize, results.problems[0].constrained) == (True, True)


@pytest.mark.parametrize("cell", ["1,234", "1.234"])
def test_a_figure_with_two_readings_is_asked_about(read, cell):
    text = f"problem;A;B\nF1;5;{cell}\n"
    with pytest.raises(AmbiguityError, match="row 2, column C") as caught:
        read(text)
    assert (caught.value.option, caught.value.choices) == ("decimal", (".", ","))
    found = {mark: read(text, decimal=mark).runs["best"][1] for mark in ".,"}
    assert found == {mark: 1.234 if mark == cell[1] else 1234 for mark in ".,"}
    assert read(f"{text}F2;0,5;1\n").runs["best"][1] == found[","]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Title\n\nproblem,A,B\nF1,1,\n", "row 4, column C: the cell is empty"),
        ("problem,A,B\nF1,1,2\nF2,,\n", "row 3, column B: the cell is empty"),
        ("problem,A,B\nF1,1,2\nF1,NA,2\n", "row 3, column B: the cell holds 'NA'"),
        ("problem,A,B\nF1,1,2\nF2,–,-\n", "row 3, column B: the cell holds"),
        ("problem,A,B\nF1,1,2\nF2,1,1_0\n", "row 3, column C: '1_0' is not a number"),
        ("problem;A;B\nF1;01. Mai;2\n", "row 2, column B: '01. Mai' is a date"),
        ("problem,A,a\nF1,1,2\n", "row 1, column C: 'a' also heads column B"),
        ("problem,A,B\nF1,1,5,2,5\n", "row 2, column E: '5' has no heading"),
        ("problem,A,,B\nF1,1,2,3\n", "row 1, column C: the column has no heading"),
        ("problem,A,B\nF1,1,2\n,3,4\n", "row 3, column A: the problem has no name"),
        ("p,A,B,C\n" + "F1,9,8,7\n" * 4 + "Rang,3,2,1\n", "row 6, column A: 'Rang' seems"),
        ("algorithm,problem,run,best\nA,F,1,2\nA,F,1,3\n", "row 3: run 1 of A on F .* row 2"),
        ("algorithm,problem,best\nA,F,1\nB,F,\n", "row 3, column C: the cell is empty"),
        ("algorithm,problem,height\nA,F,1\n", "higher or lower is better for 'height'"),
        ("algorithm,problem,run\nA,F,1\n", "no column holds the results"),
        ("algorithm,problem,best,feasible\nA,F,1,maybe\n", "row 2, column D: write true"),
        ("A,B\n0.5,1\n2.5,2\n", "add a column that names the problems"),
        ("problem,A\nF1,1\nF2,2³\n", "row 3, column B: '2³' is not a number"),
        ("F1,1,2\nF2,3,4\n", "needs a header"),
        (" \n", "is empty"),
        (b"\xd0\xcf\x11\xe0\xa1", r"old \.xls"),
        (b"PK\x03\x04broken", "damaged"),
        pytest.param("a,1\n" * 500_001, "500,000 rows", id="rows"),
        pytest.param("a," * 16_385 + "\nb,1", "16,384 columns", id="columns"),
    ],
)
def test_what_cannot_be_read_is_named(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
