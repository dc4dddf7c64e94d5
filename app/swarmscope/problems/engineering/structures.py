"""A truss and three beams."""

import math

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.variables import Variable
from swarmscope.problems.engineering.definition import EngineeringDesign
from swarmscope.problems.engineering.drawings import draw_truss, draw_welded_beam

_ROOT_2 = math.sqrt(2)


def _truss_limits(outer: Floats, middle: Floats) -> list[Floats]:
    load, allowed_stress = 2, 2  # kN, kN/cm²
    stiffness = _ROOT_2 * outer**2 + 2 * outer * middle
    return [
        load * (_ROOT_2 * outer + middle) / stiffness - allowed_stress,
        load * middle / stiffness - allowed_stress,
        load / (outer + _ROOT_2 * middle) - allowed_stress,
    ]


TRUSS = EngineeringDesign(
    id="three-bar-truss",
    title="Three-bar truss",
    formula="The least volume of a symmetric truss whose three bars bear a load of 2 kN.",
    cost=lambda outer, middle: 100 * (2 * _ROOT_2 * outer + middle),
    unit="cm³",
    ranges={
        Variable("outer bar section", "cm²"): (0, 1),
        Variable("middle bar section", "cm²"): (0, 1),
    },
    limits=_truss_limits,
    draw=draw_truss,
    constraint_names=tuple(f"bar stress {number} (kN/cm²)" for number in (1, 2, 3)),
    best_cost=263.895843376,
    best_design=(0.7886751346, 0.4082482906),
)


def _welded_cost(weld: Floats, length: Floats, height: Floats, thickness: Floats) -> Floats:
    return 1.10471 * weld**2 * length + 0.04811 * height * thickness * (14 + length)


def _welded_limits(weld: Floats, length: Floats, height: Floats, thickness: Floats) -> list[Floats]:
    load, overhang = 6000, 14  # lb, in
    young, rigidity = 30e6, 12e6  # psi
    depth_squared = ((weld + height) / 2) ** 2
    radius = np.sqrt(length**2 / 4 + depth_squared)
    throat = _ROOT_2 * weld * length
    # CoBSA's appendix prints half this moment and another buckling load: an older variant, which
    # its own design does not satisfy.
    polar_moment = 2 * throat * (length**2 / 12 + depth_squared)
    direct = load / throat
    torsional = load * (overhang + length / 2) * radius / polar_moment
    twist = 1 - math.sqrt(young / (4 * rigidity)) / (2 * overhang) * height
    buckling_load = 4.013 * young / (6 * overhang**2) * height * thickness**3 * twist
    return [
        np.sqrt(direct**2 + direct * torsional * length / radius + torsional**2) - 13600,
        6 * load * overhang / (thickness * height**2) - 30000,
        weld - thickness,
        0.10471 * weld**2 + 0.04811 * height * thickness * (14 + length) - 5,
        0.125 - weld,
        4 * load * overhang**3 / (young * height**3 * thickness) - 0.25,
        load - buckling_load,
    ]


WELDED_BEAM = EngineeringDesign(
    id="welded-beam",
    title="Welded beam",
    formula="The cheapest bar, welded to a support, that carries 6,000 lb at its tip.",
    cost=_welded_cost,
    unit="$",
    ranges={
        Variable("weld thickness", "in"): (0.1, 2),
        Variable("weld length", "in"): (0.1, 10),
        Variable("bar height", "in"): (0.1, 10),
        Variable("bar thickness", "in"): (0.1, 2),
    },
    limits=_welded_limits,
    draw=draw_welded_beam,
    constraint_names=(
        "shear stress (psi)",
        "bending stress (psi)",
        "weld no thicker than the bar (in)",
        "cost cap ($)",
        "thinnest weld (in)",
        "tip deflection (in)",
        "buckling load (lb)",
    ),
    best_cost=1.7248523086,
    best_design=(0.2057296397, 3.470488668, 9.0366239109, 0.2057296398),
)


def _cantilever_limits(x1: Floats, x2: Floats, x3: Floats, x4: Floats, x5: Floats) -> list[Floats]:
    return [61 / x1**3 + 37 / x2**3 + 19 / x3**3 + 7 / x4**3 + 1 / x5**3 - 1]


CANTILEVER = EngineeringDesign(
    id="cantilever-beam",
    title="Cantilever beam",
    formula="The lightest beam of five hollow square segments whose tip sags within a limit.",
    cost=lambda x1, x2, x3, x4, x5: 0.0624 * (x1 + x2 + x3 + x4 + x5),
    ranges={Variable(f"width of segment {number}"): (0.01, 100) for number in range(1, 6)},
    limits=_cantilever_limits,
    constraint_names=("tip deflection (share of its limit)",),
    best_cost=1.3399563606,
    best_design=(6.0160158923, 5.309173854, 4.4943295735, 3.501474973, 2.1526653323),
)


def _i_beam_deflection(height: Floats, width: Floats, web: Floats, flange: Floats) -> Floats:
    web_moment = web * (height - 2 * flange) ** 3 / 12
    flange_moment = width * flange**3 / 6 + 2 * width * flange * ((height - flange) / 2) ** 2
    return 5000 / (web_moment + flange_moment)


def _i_beam_limits(height: Floats, width: Floats, web: Floats, flange: Floats) -> list[Floats]:
    clear = height - 2 * flange
    flanges = 2 * width * flange
    vertical = 180000 * height / (web * clear**3 + flanges * (4 * flange**2 + 3 * height * clear))
    lateral = 15000 * width / (clear * web**3 + flanges * width**2)
    return [flanges + web * clear - 300, vertical + lateral - 6]


I_BEAM = EngineeringDesign(
    id="i-beam",
    title="I-beam",
    formula="The least deflection of a 200 cm I-beam under 600 kN from above and 50 kN sideways.",
    cost=_i_beam_deflection,
    unit="cm",
    ranges={
        Variable("height", "cm"): (10, 80),
        Variable("flange width", "cm"): (10, 50),
        Variable("web thickness", "cm"): (0.9, 5),
        Variable("flange thickness", "cm"): (0.9, 5),
    },
    limits=_i_beam_limits,
    constraint_names=("section area (cm²)", "bending stress (kN/cm²)"),
    best_cost=0.0130741189052,
    best_design=(80, 50, 0.9, 2.3217922606),
)
