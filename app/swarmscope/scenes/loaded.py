"""Each algorithm as it last loaded, so that drawing never runs a file that is being edited."""

from swarmscope.algorithms import get_algorithm
from swarmscope.algorithms.adoption import Algorithm

_loaded: dict[str, Algorithm] = {}


def load_algorithm(algorithm_id: str) -> Algorithm:
    """As its file stands now."""
    _loaded[algorithm_id] = get_algorithm(algorithm_id)
    return _loaded[algorithm_id]


def loaded_algorithm(algorithm_id: str) -> Algorithm:
    return _loaded.get(algorithm_id) or load_algorithm(algorithm_id)
