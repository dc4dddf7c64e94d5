"""The landscape as a whole: caption, map and legend."""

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
from swarmscope.study.playback import Progress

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
        if plane is None or previous is None or previous.scene.problem != progress.scene.problem:
            self.slice_bar.set_dimension(progress.problem.dimension)
            plane = Plane(progress.problem, self.slice_bar.axes)
        self.canvas.begin(plane, algorithm.roles)
        self.legend.begin(algorithm.roles)

    def show_progress(self, progress: Progress, seconds: float) -> None:
        """`seconds` is how long this Frame will stay."""
        self._progress = progress
        self.caption.show_progress(progress, too_fast_to_read=seconds < _READABLE_SECONDS)
        self.canvas.show_frame(progress.frame, glide_seconds=min(seconds, 1.2))
        self.legend.show_frame(progress.frame, progress.problem, self.canvas.mark_colours)

    def _turn_slice(self) -> None:
        if progress := self._progress:
            plane = Plane(progress.problem, self.slice_bar.axes)
            self.canvas.begin(plane, get_algorithm(progress.scene.algorithm).roles)
            self.show_progress(progress, _READABLE_SECONDS)

    def _on_follow_clicked(self, following: bool) -> None:
        if not following:
            self._show_all()

    def _show_all(self) -> None:
        self.follow.setChecked(False)
        self.canvas.camera.show_all()
        self.canvas.refresh()
