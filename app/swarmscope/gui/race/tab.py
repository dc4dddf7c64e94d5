"""The Race page: it holds the line-up and the views, and wires them to the player."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from swarmscope.core.arrays import Floats
from swarmscope.core.steering import UNSTEERED, Steering
from swarmscope.gui.race.lane_controls import LaneControls
from swarmscope.gui.race.player import Field, RacePlayer, RaceTransport
from swarmscope.gui.race.plots import RacePlots
from swarmscope.gui.race.setup_bar import SetupBar
from swarmscope.gui.race.view import RaceView
from swarmscope.gui.widgets.commands import Command
from swarmscope.gui.widgets.labels import Notice
from swarmscope.scenes.playback import Progress
from swarmscope.scenes.race import (
    FEWEST_LANES,
    MOST_LANES,
    RaceProgress,
    against_rivals,
    check_race,
    next_rival,
)
from swarmscope.scenes.scene import Scene
from swarmscope.study.plan import AlgorithmEntry

_SETTLE_MILLISECONDS = 40  # a dragged optimum restarts the race at most this often


class RaceTab(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.player = RacePlayer(self)
        self.bar = SetupBar()
        self.notice = Notice()
        self.plots = RacePlots(self)
        self.view = RaceView(*self.plots.panes)
        self.controls = [LaneControls(lane) for lane in range(MOST_LANES)]
        restart = Command(self, "Restart", "R", "restart", lambda: self._load(self.player.playing))
        self.transport = RaceTransport(self.player, self.view.follow, restart)
        self.start_anywhere = Command(
            self, "Start anywhere", "Shift+B", run=lambda: self._start_in(None)
        )
        self._scenes: list[Scene] = []
        self._names: list[str] = []  # the user's own, or empty
        self._entered: Scene | None = None
        self._restarter = QTimer(self, singleShot=True, interval=_SETTLE_MILLISECONDS)

        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for part in (self.bar, self.notice, self.view, self.transport):
            column.addWidget(part, stretch=part is self.view)
        self._connect()

    @property
    def settled(self) -> bool:
        return not self._restarter.isActive() and self.player.idle

    def scenes(self) -> list[Scene]:
        """What replays each lane."""
        return list(self._scenes)

    def names(self) -> list[str]:
        return list(self._names)

    def open_scenes(self, scenes: Sequence[Scene], play: bool, names: Sequence[str] = ()) -> None:
        """A lane without a name of its own is called after its algorithm."""
        check_race(scenes)
        first = scenes[0]
        self.bar.problem.set_choice(first.problem)
        self.bar.seed.set_value(first.seed)
        self.bar.budget.set_value(first.stopping.budget)
        self._scenes, self._names = list(scenes), [*names, *[""] * (len(scenes) - len(names))]
        self._show_lanes()
        self._load(play)

    def enter(self, scene: Scene, progress: Progress | None, play: bool) -> None:
        """Put a run in the first lane, unless it came from there. Any rivals stay."""
        if scene != self._entered:
            self._entered, names = scene, self._names[1:]
            budget = scene.stopping.budget or (progress.planned_evaluations if progress else None)
            self.open_scenes(against_rivals(scene, budget, self._scenes[1:]), play, ["", *names])
        elif play:
            self.player.play()

    def run_commands(self) -> list[list[Command]]:
        """In groups, for the Run menu."""
        transport = self.transport
        return [
            [transport.play, transport.step_phase, transport.step_iteration, transport.to_end],
            [transport.step_back, transport.step_back_iteration, transport.to_start],
            [transport.restart, self.bar.new_seed],
            [transport.faster, transport.slower],
            [self.bar.add_lane, self.start_anywhere],
        ]

    def view_commands(self) -> list[list[Command]]:
        return [[self.view.follow, self.view.zoom_in, self.view.zoom_out, self.view.show_all]]

    def begin(self, progress: RaceProgress) -> None:
        self.view.begin(progress)
        self.bar.problem.show_problem(progress.problem)
        if self.bar.budget.value is None:
            self.bar.budget.set_value(progress.budget)

    def show_progress(self, progress: RaceProgress, seconds: float) -> None:
        self.view.show_progress(progress, seconds)
        self.plots.show_progress(progress)
        self.transport.show_progress(progress)

    def present(self, presenting: bool, magnification: float) -> None:
        """Hide what only the presenter would need, or bring it back."""
        for part in (self.bar, self.plots.panes[1], *self.controls):
            part.setVisible(not presenting)
        for lane in self.view.lanes:
            lane.canvas.magnification = magnification

    def showEvent(self, event: QShowEvent) -> None:
        self.view.lanes[0].canvas.setFocus()  # in a field, Space would not play

    def pause(self) -> None:
        if self._restarter.isActive():
            self._load(play=False)
        self.player.pause()

    def stop(self) -> None:
        for part in (self._restarter, self.player, self.view):
            part.stop()

    def _connect(self) -> None:
        player, view = self.player, self.view
        player.waiting.connect(view.show_nothing)
        player.began.connect(self.begin)
        player.progressed.connect(self.show_progress)
        player.failed.connect(self.notice.tell)
        # Only a race that the user paused is followed by one that waits.
        self._restarter.timeout.connect(lambda: self._load(player.playing or player.at_end))
        self.bar.refused.connect(self.notice.tell)
        self.bar.changed.connect(self._follow_bar)
        self.bar.add_lane.triggered.connect(self._add_lane)
        self.plots.clicked.connect(player.seek)
        view.optimum_dragged.connect(self.bar.problem.move_optimum)
        view.box_drawn.connect(self._start_in)
        for lane, controls in enumerate(self.controls):
            view.lanes[lane].heading.add_controls(controls)
            controls.edited.connect(partial(self._edit_lane, lane))
            controls.remove.triggered.connect(lambda _=False, lane=lane: self._remove_lane(lane))
        self.addAction(self.bar.problem.pick)

    def _load(self, play: bool) -> None:
        self._restarter.stop()
        self.notice.hide()
        self.player.load(Field(tuple(self._scenes), tuple(self._names)), play)

    def _restart_soon(self) -> None:
        if not self._restarter.isActive():
            self._restarter.start()

    def _follow_bar(self) -> None:
        bar, first = self.bar, self._scenes[0]
        same_ground = bar.problem.choice.unmoved() == first.problem.unmoved()
        stopping = replace(first.stopping, budget=bar.budget.value)
        self._scenes = [
            replace(
                scene,
                problem=bar.problem.choice,
                seed=bar.seed.value,
                stopping=stopping,
                steering=scene.steering if same_ground else UNSTEERED,
            )
            for scene in self._scenes
        ]
        self._restart_soon()

    def _start_in(self, pairs: Floats | None) -> None:
        self._scenes = [
            replace(each, steering=Steering.of(start_box=pairs)) for each in self._scenes
        ]
        self._restart_soon()

    def _edit_lane(self, lane: int, contender: AlgorithmEntry) -> None:
        """It starts where it did, but what was changed during an earlier run no longer applies."""
        if lane >= len(self._scenes):  # it was removed while its list or dialog was open
            return
        scene = self._scenes[lane]
        self._scenes[lane] = replace(
            scene,
            algorithm=contender.id,
            parameters=contender.parameters,
            steering=replace(scene.steering, changes=()),
        )
        self._names[lane] = contender.label
        self._line_up()

    def _add_lane(self) -> None:
        self._scenes.append(next_rival(self._scenes))
        self._names.append("")
        self._line_up()

    def _remove_lane(self, lane: int) -> None:
        del self._scenes[lane], self._names[lane]
        self._line_up()

    def _line_up(self) -> None:
        self._show_lanes()
        self._load(self.player.playing or self.player.at_end)

    def _show_lanes(self) -> None:
        count = len(self._scenes)
        self.view.show_lanes(count)
        self.bar.add_lane.setEnabled(count < MOST_LANES)
        for lane, controls in enumerate(self.controls):
            controls.remove.setEnabled(count > max(FEWEST_LANES, lane))
        for controls, scene, name in zip(self.controls, self._scenes, self._names, strict=False):
            controls.show_contender(AlgorithmEntry(name, scene.algorithm, scene.parameters))
