"""The landscape as a whole: caption, map and legend."""

import numpy as np
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QVBoxLayout, QWidget

from swarmscope.algorithms import get_algorithm
from swarmscope.gui.landscape.canvas import Canvas
from swarmscope.gui.landscape.caption import Caption
from swarmscope.gui.landscape.legend import Legend
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.pointer import Pointer
from swarmscope.gui.landscape.slice_bar import SliceBar
from swarmscope.gui.widgets.commands import Command
from swarmscope.scenes.playback import Progress

_READABLE_SECONDS = 0.08  # captions that change faster than this only flicker


class LandscapeView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.caption = Caption()
        self.slice_bar = SliceBar()
        self.canvas = Canvas()
        self.legend = Legend()
        self.pointer = Pointer(self.canvas)
        self._progress: Progress | None = None

        self.follow = Command(self, "Follow the swarm", "F", "image-filter-center-focus")
        self.follow.setCheckable(True)
        self.follow.setChecked(True)
        self.follow.toggled.connect(self.canvas.set_following)
        self.follow.triggered.connect(self._on_follow_clicked)
        self.zoom_in = Command(self, "Zoom in", "Ctrl++", run=lambda: self.pointer.zoom(2))
        self.zoom_out = Command(self, "Zoom out", "Ctrl+-", run=lambda: self.pointer.zoom(0.5))
        self.show_all = Command(self, "Show the whole landscape", "Ctrl+0", run=self._show_all)
        self.next_agent = Command(self, "Follow the next agent", "A", run=self._track_next)
        self.pointer.took_over.connect(lambda: self.follow.setChecked(False))
        self.pointer.whole_view_wanted.connect(self._show_all)
        self.slice_bar.changed.connect(self._turn_slice)

        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for part in (self.caption, self.slice_bar, self.canvas, self.legend):
            column.addWidget(part, stretch=part is self.canvas)
        self.slice_bar.hide()

    def begin(self, progress: Progress) -> None:
        """Call before the first `show_progress` of a run."""
        algorithm = get_algorithm(progress.scene.algorithm)
        plane, previous = self.canvas.plane, self._progress
        is_new = previous is None or previous.scene.problem != progress.scene.problem
        if plane is None or is_new or progress.scene.code_files():  # a file may have been edited
            self.slice_bar.set_dimension(progress.problem.dimension)
            plane = Plane(progress.problem, self.slice_bar.axes)
        self.pointer.optimum_is_movable = progress.scene.problem.definition().movable
        self._set_stage(plane, progress)
        self.legend.show()
        self.legend.begin(algorithm.roles)

    def show_progress(self, progress: Progress, seconds: float) -> None:
        """`seconds` is how long this Frame will stay."""
        backwards = self._progress is not None and progress.moment < self._progress.moment
        self._progress = progress
        self.caption.show_progress(progress, too_fast_to_read=seconds < _READABLE_SECONDS)
        self.canvas.earlier_positions = progress.places
        self.canvas.show_frame(progress.frame, min(seconds, 1.2), backwards)
        self.legend.show_frame(progress.frame, progress.problem, self.canvas.mark_colours)

    def show_nothing(self, reason: str) -> None:
        self._progress = None
        self.canvas.clear()
        self.caption.say(reason)
        self.legend.hide()
        self.slice_bar.hide()

    def _set_stage(self, plane: Plane, progress: Progress) -> None:
        pairs = progress.scene.steering.start_box
        self.canvas.begin(plane, get_algorithm(progress.scene.algorithm).roles)
        self.canvas.start_box = plane.project_box(np.array(pairs)) if pairs else None

    def _track_next(self) -> None:
        """After the last agent comes none."""
        if (frame := self.canvas.frame) is not None:
            tracked = self.canvas.tracked
            later = [
                each for each in frame.identities.tolist() if tracked is None or each > tracked
            ]
            self.canvas.track(min(later, default=None))

    def _turn_slice(self) -> None:
        if progress := self._progress:
            self._set_stage(Plane(progress.problem, self.slice_bar.axes), progress)
            self.show_progress(progress, _READABLE_SECONDS)

    def _on_follow_clicked(self, following: bool) -> None:
        if not following:
            self._show_all()

    def _show_all(self) -> None:
        self.follow.setChecked(False)
        self.canvas.camera.show_all()
        self.canvas.refresh()
