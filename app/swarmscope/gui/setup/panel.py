"""The panel that sets up a scene."""

from PySide6.QtCore import QEvent, QObject, QSize, Qt, Signal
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
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.algorithm = AlgorithmSection(model)
        self.problem = ProblemSection(model)
        self.run = RunSection(model)
        for section in (self.algorithm, self.problem, self.run):
            section.refused.connect(self.refused)

        self._content = content = QWidget()
        parts = self.algorithm, 8, label("Problem", "heading"), self.problem, 4, self.run, SLACK
        column(content, *parts, margins=(8, 0, 6, 4), spacing=4)
        self.setWidget(content)
        self.verticalScrollBar().rangeChanged.connect(self.updateGeometry)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A scroll area watches its content, but would not widen for it."""
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        return super().eventFilter(watched, event)

    def minimumSizeHint(self) -> QSize:
        bar = self.verticalScrollBar()
        beside = bar.sizeHint().width() if bar.maximum() else 0
        return QSize(self._content.minimumSizeHint().width() + beside, 120)
