"""Above the map: the phases of an iteration with the current one lit, and its caption."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from swarmscope.core.number_text import show_number
from swarmscope.gui.base.lettering import BETWEEN_PARTS, Lettering
from swarmscope.gui.base.theme import look, scaled_font
from swarmscope.scenes.playback import Progress

_MARGIN = 14
_CAPTION_SCALES = (1.35, 1.25, 1.15, 1.05, 0.95, 0.85, 0.75)


class Caption(QWidget):
    """The sentence above the map that says what the algorithm is doing."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName("Phase")
        self.text = ""
        self.title = ""  # the algorithm and the problem
        self.tally = ""  # how far the run has come
        self.presenting = False  # then the title and the tally take the row of phases
        self._phases: tuple[str, ...] = ()
        self._current: str | None = None
        self._failed = False

    def show_progress(self, progress: Progress, too_fast_to_read: bool) -> None:
        frame, before = progress.frame, self._shown()
        self._phases = tuple(phase.name for phase in progress.phases)
        self._failed = progress.failure is not None
        best = f"best {show_number(frame.best_value, 4)}" if frame.feasible else "none feasible"
        self.tally = BETWEEN_PARTS.join(
            (best, f"iteration {frame.iteration:,}", f"{frame.evaluations:,} evaluations")
        )
        if progress.over:
            reason = "it met an error" if self._failed else f"it {progress.result.message}"
            self._current, self.text = None, f"The run has ended: {reason}."
        elif too_fast_to_read:
            self._current, self.text = None, "Slow down or pause to follow the phases."
        else:
            self._current, self.text = frame.phase, frame.caption
        if self._shown() != before:
            self.setAccessibleDescription(self.text)
        if self.presenting or self._shown() != before:
            self.update()

    def say(self, text: str) -> None:
        self.text, self._phases, self._failed = text, (), False
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(300, round((3.3 if self.presenting else 3.7) * self.fontMetrics().height()))

    def paintEvent(self, event: QPaintEvent) -> None:
        line = self.fontMetrics().height()
        row = QRectF(_MARGIN, 0.5 * line, self.width() - 2 * _MARGIN, 1.3 * line)
        left, middle = row.left(), self.height() - 0.85 * line
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(look.theme.surface))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if not self.presenting:
                self._paint_phases(painter, row, self._phases)
            else:
                self._paint_title(painter, row.translated(0, -0.3 * line))
                if self._current in self._phases:
                    row.moveTop(middle - row.height() / 2)
                    left = self._paint_phases(painter, row, (self._current,)) + 0.4 * line
            for scale in _CAPTION_SCALES:
                lettering = Lettering(scaled_font(self.font(), scale))
                if lettering.width(self.text) <= row.right() - left:
                    break
            painter.setPen(QColor(look.theme.danger if self._failed else look.theme.text))
            lettering.draw(painter, lettering.elided(self.text, row.right() - left), left, middle)

    def _shown(self) -> tuple[object, ...]:
        return self.text, self._phases, self._current, self._failed

    def _paint_title(self, painter: QPainter, row: QRectF) -> None:
        plain, bold = Lettering(self.font()), Lettering(scaled_font(self.font(), 1, bold=True))
        painter.setPen(QColor(look.theme.text))
        tally = plain.last_parts(self.tally, row.width() - bold.width(self.title) - row.height())
        plain.draw(painter, tally, row.right(), row.center().y(), align=1)
        room = row.width() - plain.width(tally) - row.height()
        bold.draw_within(painter, self.title, row.left(), row.center().y(), room)

    def _paint_phases(self, painter: QPainter, row: QRectF, names: tuple[str, ...]) -> float:
        """Returns where they end."""
        lettering = Lettering(scaled_font(self.font(), 0.9))
        padding = 0.9 * row.height()
        spare = row.width() - sum(lettering.width(name) + 3 for name in names)
        if spare > 0.35 * row.height() * len(names):
            padding = min(padding, spare / max(len(names), 1))
        else:
            names = (self._current,) if self._current else ()
        left = row.left()
        for name in names:
            pill = QRectF(left, row.top(), lettering.width(name) + padding, row.height())
            lit = name == self._current
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(look.theme.accent if lit else look.theme.window))
            painter.drawRoundedRect(pill, row.height() / 2, row.height() / 2)
            painter.setPen(QColor(look.theme.on_accent if lit else look.theme.muted))
            lettering.draw(painter, name, left + padding / 2, row.center().y())
            left = pill.right() + 3
        return left
