"""The registry of algorithms."""

from typing import Any

from swarmscope.algorithms.baselines.aco import AntColony
from swarmscope.algorithms.baselines.bat import BatAlgorithm
from swarmscope.algorithms.baselines.bee_colony import BeeColony
from swarmscope.algorithms.baselines.cma_es import CovarianceAdaptation
from swarmscope.algorithms.baselines.de import DifferentialEvolution
from swarmscope.algorithms.baselines.firefly import Firefly
from swarmscope.algorithms.baselines.fpa import FlowerPollination
from swarmscope.algorithms.baselines.ga import GeneticAlgorithm
from swarmscope.algorithms.baselines.gwo import GreyWolf
from swarmscope.algorithms.baselines.hho import HarrisHawks
from swarmscope.algorithms.baselines.pso import ParticleSwarm
from swarmscope.algorithms.baselines.random_search import RandomSearch
from swarmscope.algorithms.baselines.shade import Shade
from swarmscope.algorithms.baselines.sos import SymbioticOrganisms
from swarmscope.algorithms.baselines.tlbo import TeachingLearning
from swarmscope.algorithms.baselines.woa import WhaleOptimization
from swarmscope.algorithms.bis import BioBreedingSwarm
from swarmscope.algorithms.border_collie import BorderCollie
from swarmscope.algorithms.border_collie_herding import BorderCollieHerding
from swarmscope.algorithms.bsa import BacktrackingSearch
from swarmscope.algorithms.cobsa import CentroidOppositionSearch
from swarmscope.algorithms.cuckoo import CuckooSearch
from swarmscope.algorithms.cuckoo_variants import CuckooVariant1, CuckooVariant2, CuckooVariant3
from swarmscope.algorithms.spbo import StudentPsychology
from swarmscope.core.checks import known_name
from swarmscope.core.optimizer import Optimizer

_ALGORITHMS: dict[str, type[Optimizer[Any]]] = {
    "border-collie": BorderCollie,
    "bis": BioBreedingSwarm,
    "cuckoo": CuckooSearch,
    "cv1": CuckooVariant1,
    "cv2": CuckooVariant2,
    "cv3": CuckooVariant3,
    "bsa": BacktrackingSearch,
    "cobsa": CentroidOppositionSearch,
    "spbo": StudentPsychology,
    "border-collie-herding": BorderCollieHerding,
    "random": RandomSearch,
    "pso": ParticleSwarm,
    "de": DifferentialEvolution,
    "ga": GeneticAlgorithm,
    "gwo": GreyWolf,
    "woa": WhaleOptimization,
    "hho": HarrisHawks,
    "aco": AntColony,
    "firefly": Firefly,
    "bat": BatAlgorithm,
    "fpa": FlowerPollination,
    "abc": BeeColony,
    "tlbo": TeachingLearning,
    "sos": SymbioticOrganisms,
    "cmaes": CovarianceAdaptation,
    "shade": Shade,
}


def algorithm_ids() -> list[str]:
    return list(_ALGORITHMS)


def get_algorithm(algorithm_id: str) -> type[Optimizer[Any]]:
    return _ALGORITHMS[known_name("algorithm", algorithm_id, _ALGORITHMS)]
