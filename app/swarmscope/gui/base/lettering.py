"""Text that is painted many times a second: measured and laid out once, then reused."""

from functools import lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QStaticText

from swarmscope.gui.base.theme import scaled_font

BETWEEN_PARTS = "  ·  "
_SMALLEST_SCALE = 0.8


@lru_cache(maxsize=1024)
def _laid_out(text: str, font_description: str) -> QStaticText:
    font = QFont()
    font.fromString(font_description)
    laid_out = QStaticText(text)
    laid_out.setTextFormat(Qt.TextFormat.PlainText)
    laid_out.prepare(font=font)
    return laid_out


class Lettering:
    """Measures and draws text in one font, from cached layouts."""

    def __init__(self, font: QFont) -> None:
        self.font = font
        self._description = font.toString()
        self.height = _laid_out("X", self._description).size().height()

    def width(self, text: str) -> float:
        return _laid_out(text, self._description).size().width()

    def draw(self, painter: QPainter, text: str, x: float, middle: float, align: float = 0) -> None:
        """`align` is 0 to start at `x`, 0.5 to centre on it and 1 to end there."""
        laid_out = _laid_out(text, self._description)
        left = x - align * laid_out.size().width()
        painter.setFont(self.font)
        painter.drawStaticText(QPointF(left, middle - self.height / 2), laid_out)

    def elided(self, text: str, room: float) -> str:
        if self.width(text) <= room:
            return text
        return QFontMetricsF(self.font).elidedText(text, Qt.TextElideMode.ElideMiddle, room)

    def last_parts(self, text: str, room: float) -> str:
        """As many of its last parts as fit, and at least one."""
        while self.width(text) > room and BETWEEN_PARTS in text:
            text = text.partition(BETWEEN_PARTS)[2]
        return text

    def draw_within(
        self, painter: QPainter, text: str, x: float, middle: float, room: float
    ) -> None:
        """Text too wide for `room` is made smaller, and then takes two lines."""
        if self.width(text) <= room:
            self.draw(painter, text, x, middle)
            return
        small = Lettering(scaled_font(self.font, _SMALLEST_SCALE, bold=self.font.bold()))
        words = text.split(" ")
        fit = sum(small.width(" ".join(words[: n + 1])) <= room for n in range(len(words)))
        lines = [" ".join(part) for part in (words[:fit], words[fit:]) if part]
        for row, line in enumerate(lines):
            offset = (row - (len(lines) - 1) / 2) * 0.85 * small.height
            small.draw(painter, small.elided(line, room), x, middle + offset)
