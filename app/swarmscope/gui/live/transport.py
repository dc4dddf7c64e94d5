"""The controls under the landscape: play, step, restart and speed."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QWidget

from swarmscope.gui.live.player import SPEEDS, Player
from swarmscope.gui.widgets.commands import Command, button
from swarmscope.gui.widgets.fields import Slider
from swarmscope.gui.widgets.labels import label
from swarmscope.study.playback import Progress


class Transport(QWidget):
    def __init__(self, player: Player, follow: Command) -> None:
        super().__init__()
        self._player = player
        self.play = Command(self, "Play", "Space", "play", self._toggle, on_accent=True)
        self.step_phase = Command(
            self, "Step one phase", "Right", "step-forward", player.step_phase
        )
        self.step_iteration = Command(
            self, "Step one iteration", "Shift+Right", "step-forward-2", player.step_iteration
        )
        self.restart = Command(self, "Restart", "R", "restart", player.restart)
        self.speed = Slider("Speed", len(SPEEDS) - 1)
        self.faster = Command(self, "Faster", "+; =", run=lambda: self._change_speed(1))
        self.slower = Command(self, "Slower", "-", run=lambda: self._change_speed(-1))

        self.play_button = button(self.play, with_text=True)
        self.play_button.setProperty("tone", "primary")
        self.play_button.setFixedWidth(self.fontMetrics().horizontalAdvance("Pause") + 56)
        self.status = label(tone="muted")
        self.status.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._speed_text = label()
        self._speed_text.setFixedWidth(self.fontMetrics().horizontalAdvance("flat out") + 2)
        self.speed.setFixedWidth(90)
        self.speed.setToolTip("Speed, from slow motion to flat out (- and +)")

        row = QHBoxLayout(self)
        row.setContentsMargins(6, 5, 6, 5)
        row.setSpacing(3)
        row.addWidget(button(self.restart, 20))
        row.addWidget(self.play_button)
        row.addWidget(button(self.step_phase, 20))
        row.addWidget(button(self.step_iteration, 20))
        row.addWidget(self.status, stretch=1)
        row.addWidget(self.speed)
        row.addSpacing(3)
        row.addWidget(self._speed_text)
        row.addWidget(button(follow, 20))

        self.speed.valueChanged.connect(self._set_speed)
        self.speed.setValue(player.speed)
        player.playing_changed.connect(self._show_playing)

    def show_progress(self, progress: Progress) -> None:
        frame = progress.frame
        count = f"{frame.evaluations:,} of {progress.planned_evaluations:,}"
        texts = (
            f"Iteration {frame.iteration:,}  ·  {count} evaluations",
            f"Iteration {frame.iteration:,}  ·  {frame.evaluations:,} evaluations",
            f"Iteration {frame.iteration:,}",
        )
        advance = self.fontMetrics().horizontalAdvance
        self.status.setText(next((t for t in texts if advance(t) < self.status.width()), ""))

    def _toggle(self) -> None:
        if self._player.playing:
            self._player.pause()
        else:
            self._player.play()

    def _show_playing(self, playing: bool) -> None:
        self.play.rename(*(("Pause", "pause") if playing else ("Play", "play")))
        self.play_button.setAccessibleName(self.play.text())

    def _change_speed(self, notches: int) -> None:
        self.speed.setValue(self.speed.value() + notches)

    def _set_speed(self, speed: int) -> None:
        self._player.set_speed(speed)
        self._speed_text.setText("flat out" if math.isinf(SPEEDS[speed]) else f"{SPEEDS[speed]}×")
