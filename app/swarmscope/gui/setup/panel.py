"""The panel that sets up a scene."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from swarmscope.core.arrays import Floats
from swarmscope.core.steering import UNSTEERED, Steering
from swarmscope.gui.setup.algorithm_section import AlgorithmSection
from swarmscope.gui.setup.problem_section import ProblemSection
from swarmscope.gui.setup.run_section import RunSection
from swarmscope.gui.widgets.labels import label
from swarmscope.scenes.scene import FIRST_LAUNCH, Scene


class SetupPanel(QScrollArea):
    changed = Signal()
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.algorithm = AlgorithmSection()
        self.problem = ProblemSection()
        self.run = RunSection()
        self._start = UNSTEERED
        self._start_problem = self.problem.choice  # the start means nothing on another
        self.problem.changed.connect(self._check_start)
        for section in (self.algorithm, self.problem, self.run):
            section.changed.connect(self.changed)
            section.refused.connect(self.refused)

        content = QWidget()
        column = QVBoxLayout(content)
        column.setContentsMargins(8, 0, 6, 4)
        column.setSpacing(4)
        column.addWidget(self.algorithm)
        column.addSpacing(8)
        column.addWidget(label("Problem", "heading"))
        column.addWidget(self.problem)
        column.addSpacing(4)
        column.addWidget(self.run)
        column.addStretch()
        self.setWidget(content)
        self.set_scene(FIRST_LAUNCH)  # a restored dock may ask for a scene before one is opened

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("n" * 34), 120)

    def scene(self) -> Scene:
        return Scene(
            self.algorithm.chooser.value,
            self.problem.choice,
            self.algorithm.form.values(),
            self.run.stopping(),
            self.run.seed.value,
            self.run.constraint_handling(),
            self._start,
        )

    def set_scene(self, scene: Scene) -> None:
        self.algorithm.set_algorithm(scene.algorithm, dict(scene.parameters))
        self.problem.set_choice(scene.problem)
        self.run.set_scene(scene)
        self._start = Steering(scene.steering.initial, scene.steering.start_box)
        self._start_problem = self.problem.choice.unmoved()

    def start_in(self, pairs: Floats | None) -> None:
        """Scatter the swarm in this box; None for anywhere."""
        self._start, self._start_problem = (
            Steering.of(start_box=pairs),
            self.problem.choice.unmoved(),
        )
        self.changed.emit()

    def _check_start(self) -> None:
        if self.problem.choice.unmoved() != self._start_problem:
            self._start = UNSTEERED
