"""Above the map: the phases of an iteration with the current one lit, and its caption."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from swarmscope.gui.base.lettering import Lettering
from swarmscope.gui.base.theme import look, scaled_font
from swarmscope.scenes.playback import Progress

_MARGIN = 14
_CAPTION_SCALES = (1.35, 1.25, 1.15, 1.05, 0.95, 0.85)


class Caption(QWidget):
    """The sentence above the map that says what the algorithm is doing."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName("Phase")
        self.text = ""
        self._phases: tuple[str, ...] = ()
        self._current: str | None = None
        self._failed = False

    def show_progress(self, progress: Progress, too_fast_to_read: bool) -> None:
        frame = progress.frame
        self._phases = tuple(phase.name for phase in progress.phases)
        self._failed = progress.failure is not None
        if progress.over:
            reason = "it met an error" if self._failed else f"it {progress.result.message}"
            self._current, self.text = None, f"The run has ended: {reason}."
        elif too_fast_to_read:
            self._current, self.text = None, "Slow down or pause to follow the phases."
        else:
            self._current, self.text = frame.phase, frame.caption
        self.setAccessibleDescription(self.text)
        self.update()

    def say(self, text: str) -> None:
        self.text, self._phases, self._failed = text, (), False
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(300, round(3.7 * self.fontMetrics().height()))

    def paintEvent(self, event: QPaintEvent) -> None:
        line = self.fontMetrics().height()
        room = self.width() - 2 * _MARGIN
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(look.theme.surface))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_phases(painter, QRectF(_MARGIN, 0.5 * line, room, 1.3 * line))
            for scale in _CAPTION_SCALES:
                lettering = Lettering(scaled_font(self.font(), scale))
                if lettering.width(self.text) <= room:
                    break
            painter.setPen(QColor(look.theme.danger if self._failed else look.theme.text))
            lettering.draw(painter, self.text, _MARGIN, 2.8 * line)

    def _paint_phases(self, painter: QPainter, row: QRectF) -> None:
        lettering = Lettering(scaled_font(self.font(), 0.9))
        names, padding = self._phases, 0.9 * row.height()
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
