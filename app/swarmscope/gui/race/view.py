"""A race as it is watched: the lanes side by side, over the leader board."""

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from swarmscope.algorithms import get_algorithm
from swarmscope.core.arrays import Floats
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.race.arena import Arena
from swarmscope.gui.race.board import Board
from swarmscope.gui.race.lane_view import LaneView
from swarmscope.gui.widgets.commands import Command
from swarmscope.gui.widgets.labels import label
from swarmscope.problems.choice import ProblemChoice
from swarmscope.scenes.race import MOST_LANES, RaceProgress

_LONGEST_GLIDE = 1.2  # seconds


class RaceView(QWidget):
    """Any `companions` stand beside the board."""

    optimum_dragged = Signal(object)  # to this point, in any lane
    box_drawn = Signal(object)  # a (low, high) pair per variable

    def __init__(self, *companions: QWidget) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.arena = Arena(self)
        self.lanes = [LaneView(self.arena, lane) for lane in range(MOST_LANES)]
        self.board = Board()
        self.note = label(tone="muted")
        self.note.setIndent(8)
        self._choice: ProblemChoice | None = None

        self.follow = Command(self, "Follow the swarms", "F", "image-filter-center-focus")
        self.follow.setCheckable(True)
        self.follow.toggled.connect(self.arena.set_following)
        self.follow.triggered.connect(self._on_follow_clicked)
        zoom = self.lanes[0].pointer.zoom
        self.zoom_in = Command(self, "Zoom in", "Ctrl++", run=lambda: zoom(2))
        self.zoom_out = Command(self, "Zoom out", "Ctrl+-", run=lambda: zoom(0.5))
        self.show_all = Command(self, "Show the whole landscape", "Ctrl+0", run=self._show_all)

        above, below = QHBoxLayout(), QHBoxLayout()
        above.setSpacing(0)
        for lane in self.lanes:
            above.addWidget(lane, stretch=1)
            lane.pointer.took_over.connect(lambda: self.follow.setChecked(False))
            lane.pointer.whole_view_wanted.connect(self._show_all)
            lane.pointer.optimum_dragged.connect(self.optimum_dragged)
            lane.pointer.box_drawn.connect(self.box_drawn)
        for widget in (self.board, *companions):
            below.addWidget(widget, stretch=1)
        column = QVBoxLayout(self)
        column.setContentsMargins(2, 6, 2, 4)
        column.setSpacing(2)
        column.addLayout(above, stretch=2)
        column.addWidget(self.note)
        column.addLayout(below, stretch=1 if companions else 0)
        self.note.hide()

    def begin(self, progress: RaceProgress) -> None:
        """Call before the first `show_progress` of a race."""
        scenes, problem, plane = progress.scenes, progress.problem, self.arena.plane
        choice, previous = scenes[0].problem, self._choice
        if plane is None or choice != previous or scenes[0].code_files():  # it may have been edited
            plane = Plane(problem, (0, 1))
        self._choice = choice
        self.arena.set_ground(plane, _anchor(progress))
        self.show_lanes(len(scenes))
        for lane, scene in zip(self.lanes, scenes, strict=False):
            pairs = scene.steering.start_box
            lane.pointer.optimum_is_movable = choice.definition().movable
            lane.canvas.begin(plane, get_algorithm(scene.algorithm).roles)
            lane.canvas.start_box = plane.project_box(np.array(pairs)) if pairs else None
        if self.arena.following:
            self.arena.camera.show_all()
            self.arena.camera.arrive()
        through = "the leader's best point" if problem.optimum_position is None else "the optimum"
        self.note.setText(
            f"The maps show {plane.axis_name(0)} and {plane.axis_name(1)} of "
            f"{problem.dimension} variables, on a slice through {through}."
        )
        self.note.setVisible(problem.dimension > 2)

    def show_progress(self, progress: RaceProgress, seconds: float) -> None:
        """`seconds` is how long these Frames will stay."""
        seconds = min(seconds, _LONGEST_GLIDE)
        with self.arena.new_frames(_anchor(progress), seconds):
            for standing in progress.standings:
                lane = standing.lane
                self.lanes[lane].show_progress(progress.lanes[lane], standing, seconds)
        self.board.show_progress(progress)

    def show_lanes(self, count: int) -> None:
        for index, lane in enumerate(self.lanes):
            lane.setVisible(index < count)
        for lane in self.lanes[count:]:
            lane.canvas.frame = lane.canvas.motion = None

    def show_nothing(self, reason: str) -> None:
        self.arena.set_ground(None, None)
        self.board.clear()
        for lane in self.lanes:
            lane.canvas.clear()
            lane.heading.say("", reason)
            lane.failure.hide()

    def settle(self) -> None:
        """End all motion and draw the terrain at once, for a picture."""
        self.arena.settle()

    def stop(self) -> None:
        self.arena.stop()

    def _on_follow_clicked(self, following: bool) -> None:
        if not following:
            self._show_all()

    def _show_all(self) -> None:
        self.follow.setChecked(False)
        self.arena.camera.show_all()
        self.arena.refresh()


def _anchor(progress: RaceProgress) -> Floats:
    """The optimum favours no lane, so the slice goes through it where it is known."""
    problem, leader = progress.problem, progress.lanes[progress.standings[0].lane]
    if problem.optimum_position is not None:
        return problem.optimum_position
    return problem.bounds.mean(axis=1) if leader is None else leader.frame.best_position
