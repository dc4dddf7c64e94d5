"""The panel that sets up a scene."""

import secrets
from dataclasses import replace

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QVBoxLayout, QWidget

from swarmscope.core.stopping import Stopping
from swarmscope.gui.live.algorithm_section import AlgorithmSection
from swarmscope.gui.live.problem_section import ProblemSection
from swarmscope.gui.widgets.commands import Command, button
from swarmscope.gui.widgets.fields import whole_number_field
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
        self.seed = whole_number_field("Seed", 0)
        self.seed.setToolTip("The same seed gives the same run.")
        self.budget = whole_number_field("Budget", 1)
        self.budget.setToolTip("How many times the run may evaluate the objective.")
        self.new_seed = Command(self, "New seed", "N", "dice-5-outline", self._roll)
        self._stopping = Stopping()

        self.budget.edited.connect(self._on_budget)
        for changed in (self.algorithm.changed, self.problem.changed, self.seed.edited):
            changed.connect(self.changed)
        for part in (self.algorithm, self.problem, self.seed, self.budget):
            part.refused.connect(self.refused)

        run = QGridLayout()
        run.setHorizontalSpacing(2)
        run.setColumnStretch(0, 1)
        run.addWidget(label("Seed"), 0, 0)
        run.addWidget(button(self.new_seed), 0, 1)
        run.addWidget(self.seed, 0, 2)
        run.addWidget(label("Budget (evaluations)"), 1, 0, 1, 2)
        run.addWidget(self.budget, 1, 2)

        content = QWidget()
        column = QVBoxLayout(content)
        column.setContentsMargins(8, 0, 6, 8)
        column.setSpacing(4)
        column.addWidget(self.algorithm)
        column.addSpacing(10)
        column.addWidget(label("Problem", "heading"))
        column.addWidget(self.problem)
        column.addSpacing(10)
        column.addWidget(label("Run", "heading"))
        column.addLayout(run)
        column.addStretch()
        self.setWidget(content)

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("n" * 34), 120)

    def scene(self) -> Scene:
        return Scene(
            self.algorithm.chooser.value,
            self.problem.choice,
            self.algorithm.form.values(),
            self._stopping,
            self.seed.value,
        )

    def set_scene(self, scene: Scene) -> None:
        self.algorithm.set_algorithm(scene.algorithm, dict(scene.parameters))
        self.problem.set_choice(scene.problem)
        self.seed.set_value(scene.seed)
        self.budget.set_value(scene.stopping.budget)
        self._stopping = scene.stopping

    def _on_budget(self) -> None:
        self._stopping = replace(self._stopping, budget=self.budget.value, iterations=None)
        self.changed.emit()

    def _roll(self) -> None:
        self.seed.set_value(secrets.randbelow(100_000))
        self.changed.emit()
