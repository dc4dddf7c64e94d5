"""A gearbox, a spring and a pressure vessel."""

import math
from dataclasses import replace

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.variables import Variable
from swarmscope.problems.engineering.definition import EngineeringDesign
from swarmscope.problems.engineering.drawings import draw_spring, draw_vessel


def _reducer_weight(*x: Floats) -> Floats:
    face, module, teeth, length1, length2, shaft1, shaft2 = x
    return (
        0.7854 * face * module**2 * (3.3333 * teeth**2 + 14.9334 * teeth - 43.0934)
        - 1.508 * face * (shaft1**2 + shaft2**2)
        + 7.4777 * (shaft1**3 + shaft2**3)
        + 0.7854 * (length1 * shaft1**2 + length2 * shaft2**2)
    )


def _reducer_limits(*x: Floats) -> list[Floats]:
    face, module, teeth, length1, length2, shaft1, shaft2 = x
    pinion = module * teeth  # its diameter
    return [
        27 / (face * module * pinion) - 1,
        397.5 / (face * pinion**2) - 1,
        1.93 * length1**3 / (pinion * shaft1**4) - 1,
        1.93 * length2**3 / (pinion * shaft2**4) - 1,
        np.sqrt((745 * length1 / pinion) ** 2 + 16.9e6) / (110 * shaft1**3) - 1,
        np.sqrt((745 * length2 / pinion) ** 2 + 157.5e6) / (85 * shaft2**3) - 1,
        pinion / 40 - 1,
        5 * module / face - 1,
        face / (12 * module) - 1,
        (1.5 * shaft1 + 1.9) / length1 - 1,
        (1.1 * shaft2 + 1.9) / length2 - 1,
    ]


def _relative(*names: str) -> tuple[str, ...]:
    return tuple(f"{name} (share of its limit)" for name in names)


SPEED_REDUCER = EngineeringDesign(
    id="speed-reducer",
    title="Speed reducer",
    formula="The lightest gearbox whose teeth and two shafts withstand their stresses.",
    cost=_reducer_weight,
    ranges={
        Variable("face width", "cm"): (2.6, 3.6),
        Variable("tooth module", "cm"): (0.7, 0.8),
        Variable("pinion teeth", step=1): (17, 28),
        Variable("first shaft length", "cm"): (7.3, 8.3),
        Variable("second shaft length", "cm"): (7.3, 8.3),  # from 7.8 in another variant
        Variable("first shaft diameter", "cm"): (2.9, 3.9),
        Variable("second shaft diameter", "cm"): (5.0, 5.5),
    },
    limits=_reducer_limits,
    constraint_names=_relative(
        "tooth bending stress",
        "tooth contact stress",
        "first shaft deflection",
        "second shaft deflection",
        "first shaft stress",
        "second shaft stress",
        "pinion diameter",
        "narrowest face",
        "widest face",
        "first shaft proportion",
        "second shaft proportion",
    ),
    best_cost=2994.47106615,
    best_design=(3.5000000001, 0.7, 17, 7.3, 7.7153199119, 3.3502146662, 5.2866544651),
)


def _spring_limits(wire: Floats, coil: Floats, turns: Floats) -> list[Floats]:
    return [
        1 - coil**3 * turns / (71785 * wire**4),
        coil * (4 * coil - wire) / (12566 * wire**3 * (coil - wire)) + 1 / (5108 * wire**2) - 1,
        1 - 140.45 * wire / (coil**2 * turns),
        (wire + coil) / 1.5 - 1,
    ]


SPRING = EngineeringDesign(
    id="spring",
    title="Tension/compression spring",
    formula="The lightest coil spring within limits on deflection, stress, surge and size.",
    cost=lambda wire, coil, turns: (turns + 2) * coil * wire**2,
    unit="in³",
    ranges={
        Variable("wire diameter", "in"): (0.05, 2),
        Variable("mean coil diameter", "in"): (0.25, 1.3),
        Variable("active coils"): (2, 15),
    },
    limits=_spring_limits,
    draw=draw_spring,
    constraint_names=_relative("deflection", "shear stress", "surge frequency", "outer diameter"),
    best_cost=0.0126652327883,
    best_design=(0.0516890611, 0.35671774, 11.2889657521),
)


def _vessel_cost(shell: Floats, head: Floats, radius: Floats, length: Floats) -> Floats:
    material = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
    return material + shell**2 * (3.1661 * length + 19.84 * radius)


def _vessel_limits(shell: Floats, head: Floats, radius: Floats, length: Floats) -> list[Floats]:
    volume = math.pi * radius**2 * (length + 4 / 3 * radius)
    return [0.0193 * radius - shell, 0.00954 * radius - head, 1296000 - volume, length - 240]


def _vessel_ranges(
    thickness: tuple[float, float], step: float | None = None
) -> dict[Variable, tuple[float, float]]:
    return {
        Variable("shell thickness", "in", step): thickness,
        Variable("head thickness", "in", step): thickness,
        Variable("inner radius", "in"): (10, 200),
        Variable("cylinder length", "in"): (10, 200),
    }


PRESSURE_VESSEL = EngineeringDesign(
    id="pressure-vessel",
    title="Pressure vessel",
    formula="The cheapest cylinder with hemispherical heads that holds 750 cubic feet.",
    cost=_vessel_cost,
    unit="$",
    ranges=_vessel_ranges((0, 99)),
    limits=_vessel_limits,
    draw=draw_vessel,
    constraint_names=("thinnest shell (in)", "thinnest head (in)", "volume (in³)", "length (in)"),
    best_cost=5885.33277362,
    best_design=(0.7781686416, 0.3846491628, 40.3196187302, 200),
)

STEPPED_VESSEL = replace(
    PRESSURE_VESSEL,
    id="pressure-vessel-stepped",
    title="Pressure vessel, stepped",
    formula="The cheapest pressure vessel made of plate that comes in sixteenths of an inch.",
    ranges=_vessel_ranges((0.0625, 6.1875), step=0.0625),
    best_cost=6059.71433505,
    best_design=(0.8125, 0.4375, 42.0984455953, 176.6365958566),
)
