"""The one coarse grid that a slow objective gets, and the button that asks for it."""

import math
import threading

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from swarmscope.core.arrays import Floats
from swarmscope.core.number_text import show_duration
from swarmscope.gui.base.background import Checkpoint
from swarmscope.gui.landscape.camera import WHOLE
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.sampling import COARSEST, Samples, sample_square

_SECONDS = 10.0


class Survey:
    """Samples the whole plane once it is asked to, and serves every later picture from that."""

    def __init__(self, plane: Plane, call_seconds: float) -> None:
        self.anchor: Floats | None = None  # until it is asked for
        self._plane, self._call_seconds = plane, call_seconds
        affordable = _SECONDS / call_seconds
        self._side = max(int(affordable if plane.is_line else math.sqrt(affordable)), COARSEST)
        self._samples: Samples | None = None
        self._lock = threading.Lock()  # the map and the Surface ask from two threads

    def price(self) -> str:
        calls = self._side if self._plane.is_line else self._side**2
        return f"{calls:,} calls, about {show_duration(calls * self._call_seconds)}"

    def samples(self, checkpoint: Checkpoint) -> Samples:
        assert self.anchor is not None
        with self._lock, np.errstate(all="ignore"):
            if self._samples is None:
                self._samples = sample_square(
                    self._plane, self.anchor, WHOLE, self._side, 1, checkpoint
                )
            return self._samples


class SurveyButton(QPushButton):
    """Stands at the top of a canvas while a slow objective has no map."""

    def __init__(self, canvas: QWidget) -> None:
        super().__init__("Map it", canvas)
        self.setToolTip(
            "The objective is slow, so the landscape is drawn only if you ask. "
            "These calls do not count toward the budget."
        )
        box = QVBoxLayout(canvas)
        box.setSizeConstraint(QVBoxLayout.SizeConstraint.SetNoConstraint)
        box.setContentsMargins(0, 28, 0, 0)
        box.addWidget(self, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter)
        self.hide()

    def offer(self, survey: Survey | None) -> None:
        if survey is not None:
            self.setText(f"Map it: {survey.price()}")
        self.setVisible(survey is not None and survey.anchor is None)
