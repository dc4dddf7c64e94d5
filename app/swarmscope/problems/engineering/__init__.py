"""Constrained engineering designs, in their standard forms."""

from swarmscope.problems.engineering.car import CAR_SIDE_IMPACT
from swarmscope.problems.engineering.machines import (
    PRESSURE_VESSEL,
    SPEED_REDUCER,
    SPRING,
    STEPPED_VESSEL,
)
from swarmscope.problems.engineering.structures import CANTILEVER, I_BEAM, TRUSS, WELDED_BEAM

DESIGNS = (
    TRUSS,
    WELDED_BEAM,
    SPEED_REDUCER,
    CANTILEVER,
    I_BEAM,
    CAR_SIDE_IMPACT,
    SPRING,
    PRESSURE_VESSEL,
    STEPPED_VESSEL,
)
