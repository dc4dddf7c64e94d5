"""The drawings of published designs, against hand calculations."""

import numpy as np
import pytest

from swarmscope import get_problem
from swarmscope.core.design import describe_design, marked_constraints

SPRING = (0.0516890611, 0.35671774, 11.2889657521)
BEAM = (0.2057296397, 3.470488668, 9.0366239109, 0.2057296398)
VESSEL = (0.7781686416, 0.3846491628, 40.3196187302, 200)
STEPPED = (0.8125, 0.4375, 42.0984455953, 176.6365958566)
TRUSS = (0.7886751346, 0.4082482906)


def drawn(name, x):
    problem = get_problem(name)
    design = describe_design(problem, x)
    drawing = problem.draw_design(*(variable.value for variable in design.variables))
    return drawing, marked_constraints(design, drawing)


def sizes(drawing, material):
    return np.array([np.ptp(s.points, axis=0) for s in drawing.shapes if s.material == material])


@pytest.mark.parametrize(
    ("name", "x", "binding", "broken"),
    [
        ("three-bar-truss", TRUSS, [1], []),
        ("three-bar-truss", (0.5, 0.25), [], [1, 3]),
        ("three-bar-truss", (0, 0), [], [1, 2, 3]),
        ("welded-beam", BEAM, [1, 2, 3, 7], []),
        ("welded-beam", (0.20583967, 3.4704779, 9.0367147, 0.2056296), [1], [2, 3, 7]),  # CoBSA's
        ("spring", SPRING, [1, 2], []),
        ("spring", (0.06, 0.5, 5), [], [1]),
        ("pressure-vessel", VESSEL, [1, 2, 3], []),
        ("pressure-vessel", (0.9, 0.4, 50, 60), [], [1, 2, 3]),
        # At a radius of 50 in the shell needs 0.965 in: these spare 0.5% and 1.6% of that.
        ("pressure-vessel", (0.97, 1, 50, 200), [1], []),
        ("pressure-vessel", (0.98, 1, 50, 200), [], []),
        ("pressure-vessel-stepped", STEPPED, [1, 3], []),
    ],
)
def test_binding_and_broken_constraints(name, x, binding, broken):
    _, marked = drawn(name, x)
    assert [each.number for each in marked if not each.broken] == binding
    assert [each.number for each in marked if each.broken] == broken


@pytest.mark.parametrize(
    ("name", "x", "lengths"),
    [("welded-beam", BEAM, 4), ("spring", SPRING, 2), ("pressure-vessel", VESSEL, 4)],
)
def test_a_dimension_spans_its_variable(name, x, lengths):
    drawing, _ = drawn(name, x)
    assert [each.variable for each in drawing.dimensions] == list(range(len(x)))
    spans = [np.hypot(*np.subtract(*each.points)) for each in drawing.dimensions]
    assert spans[:lengths] == pytest.approx(x[:lengths])
    assert drawing.reduction() == 1


def test_the_beam_overhangs_by_14_inches():
    drawing, _ = drawn("welded-beam", BEAM)
    assert sizes(drawing, "part").round(3).tolist() == [[17.470, 9.037], [0.206, 9.037]]
    assert sizes(drawing, "solid").round(3).tolist() == [[3.470, 0.206]] * 2


def test_the_spring_has_its_coils():
    drawing, _ = drawn("spring", SPRING)
    rods = [shape for shape in drawing.shapes if shape.material != "axis"]
    assert len(rods) == 27  # 13.29 coils, in halves
    assert {rod.width for rod in rods} == {SPRING[0]}
    span = np.ptp(np.vstack([rod.points for rod in rods]), axis=0)
    assert span.round(4).tolist() == [1.1869, 0.3567]  # 13.289 * 0.051689 + 0.5 long


def test_the_stepped_vessel_is_drawn_as_it_is_built():
    drawing, _ = drawn("pressure-vessel-stepped", (0.8, 0.45, *STEPPED[2:]))
    heads, walls = [[42.536, 85.072]] * 2, [[176.637, 0.812]] * 2
    assert sizes(drawing, "solid").round(3).tolist() == heads + walls


def test_a_large_design_is_reduced_by_a_power_of_two():
    assert drawn("pressure-vessel", (99, 99, 200, 200))[0].reduction() == 4  # 798 by 598 in


def test_each_stress_is_marked_on_the_bar_that_bears_it():
    """By the stiffness method, from the drawing's own bars and load."""
    drawing, _ = drawn("three-bar-truss", TRUSS)
    bars, pull = drawing.shapes[:3], np.array(drawing.loads[0].direction)
    spans = np.array([bar.points[0] - bar.points[1] for bar in bars])
    lengths = np.hypot(*spans.T)
    areas = np.array([np.pi * (bar.width / 10 / 2) ** 2 for bar in bars])
    assert areas @ lengths == pytest.approx(263.895843)
    units = spans / lengths[:, None]
    sag = np.linalg.solve(units.T * areas / lengths @ units, 2 * pull / np.hypot(*pull))
    stresses = abs(units @ sag / lengths)
    marked_bars = [np.argmax(units @ site.at) for site in drawing.sites]
    g = get_problem("three-bar-truss").constraint_values(np.array([TRUSS]))[0]
    assert stresses[marked_bars] == pytest.approx(g + 2)


@pytest.mark.parametrize(
    ("bounds", "is_drawn"), [((0, 15), True), ((-1, 2), False), ((0, 1e6), False)]
)
def test_absurd_bounds_are_not_drawn(bounds, is_drawn):
    assert (get_problem("spring", bounds=bounds).draw_design is not None) == is_drawn
