"""Text that is painted many times a second: measured and laid out once, then reused."""

from functools import lru_cache

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFont, QPainter, QStaticText


@lru_cache(maxsize=1024)
def _laid_out(text: str, font_description: str) -> QStaticText:
    font = QFont()
    font.fromString(font_description)
    laid_out = QStaticText(text)
    laid_out.setTextFormat(Qt.TextFormat.PlainText)
    laid_out.prepare(font=font)
    return laid_out


class Lettering:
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
