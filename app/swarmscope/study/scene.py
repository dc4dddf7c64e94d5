"""A scene: everything that decides a run, as plain values."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from swarmscope.algorithms import get_algorithm
from swarmscope.core.parameters import Value
from swarmscope.core.run import Run
from swarmscope.core.stopping import Stopping
from swarmscope.problems.choice import ProblemChoice


@dataclass(frozen=True)
class Scene:
    algorithm: str
    problem: ProblemChoice
    parameters: Mapping[str, Value] = field(default_factory=dict)
    stopping: Stopping = field(default_factory=Stopping)
    seed: int = 1

    def start(self) -> Run:
        """A run at its beginning. Nothing is evaluated yet."""
        algorithm = get_algorithm(self.algorithm)
        return Run(self.problem.build(), algorithm, self.parameters, self.stopping, self.seed)

    def choosing(self, algorithm: str | None, problem: str | None) -> "Scene":
        """This scene with another algorithm, another problem or both, where given."""
        scene = self
        if algorithm is not None and algorithm != self.algorithm:
            scene = replace(scene, algorithm=algorithm, parameters={})
        if problem is not None and problem != self.problem.id:
            scene = replace(scene, problem=self.problem.switched_to(problem))
        return scene


FIRST_LAUNCH = Scene(
    "border-collie-herding", ProblemChoice("levy", 2, shift=5), stopping=Stopping(budget=3000)
)
