"""The registry of algorithms."""

from typing import Any

from swarmscope.algorithms.baselines.random_search import RandomSearch
from swarmscope.core.checks import known_name
from swarmscope.core.optimizer import Optimizer

_ALGORITHMS: dict[str, type[Optimizer[Any]]] = {
    "random": RandomSearch,
}


def algorithm_ids() -> list[str]:
    return list(_ALGORITHMS)


def get_algorithm(algorithm_id: str) -> type[Optimizer[Any]]:
    return _ALGORITHMS[known_name("algorithm", algorithm_id, _ALGORITHMS)]
