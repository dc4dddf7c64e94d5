"""The panel that sets up a scene."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from swarmscope.gui.live.algorithm_section import AlgorithmSection
from swarmscope.gui.live.problem_section import ProblemSection
from swarmscope.gui.live.run_section import RunSection
from swarmscope.gui.widgets.labels import label
from swarmscope.study.scene import Scene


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

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("n" * 34), 120)

    def scene(self) -> Scene:
        return Scene(
            self.algorithm.chooser.value,
            self.problem.choice,
            self.algorithm.form.values(),
            self.run.stopping(),
            self.run.seed.value,
            constraint_handling=self.run.constraint_handling(),
        )

    def set_scene(self, scene: Scene) -> None:
        self.algorithm.set_algorithm(scene.algorithm, dict(scene.parameters))
        self.problem.set_choice(scene.problem)
        self.run.set_scene(scene)
