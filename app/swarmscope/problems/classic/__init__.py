"""The classic test functions. Declaring one in a module listed here puts it in the catalogue."""

from swarmscope.problems.classic import bowls, deceptive, planar, rippled
from swarmscope.problems.classic.function import ClassicFunction

FUNCTIONS = [
    declared
    for module in (bowls, rippled, deceptive, planar)
    for declared in vars(module).values()
    if isinstance(declared, ClassicFunction)
]
