"""The panel that sets up a scene."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from swarmscope.gui.setup.algorithm_section import AlgorithmSection
from swarmscope.gui.setup.problem_section import ProblemSection
from swarmscope.gui.setup.run_section import RunSection
from swarmscope.gui.widgets.boxes import SLACK, column
from swarmscope.gui.widgets.labels import label
from swarmscope.scenes.model import SceneModel


class SetupPanel(QScrollArea):
    """The sections for the algorithm, the problem and the run, one above the other."""

    refused = Signal(str)

    def __init__(self, model: SceneModel) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.algorithm = AlgorithmSection(model)
        self.problem = ProblemSection(model)
        self.run = RunSection(model)
        for section in (self.algorithm, self.problem, self.run):
            section.refused.connect(self.refused)

        content = QWidget()
        parts = self.algorithm, 8, label("Problem", "heading"), self.problem, 4, self.run, SLACK
        column(content, *parts, margins=(8, 0, 6, 4), spacing=4)
        self.setWidget(content)

    def minimumSizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance("n" * 34), 120)
