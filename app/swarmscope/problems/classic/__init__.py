"""The classic test functions. Declaring one in a module listed here puts it in the catalogue."""

from swarmscope.problems.classic import (
    bowls,
    creased,
    deceptive,
    penalized,
    planar,
    rippled,
    tabulated,
    valleys,
)

FUNCTIONS = [
    declared
    for module in (bowls, valleys, creased, rippled, penalized, deceptive, planar, tabulated)
    for declared in module.FAMILY
]
