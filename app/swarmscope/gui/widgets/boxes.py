"""Rows and columns of widgets, each laid out in one call."""

from functools import partial

from PySide6.QtWidgets import QBoxLayout, QLayout, QWidget

SLACK = -1  # as a part: empty space that takes whatever room is left


def _box(
    direction: QBoxLayout.Direction,
    parent: QWidget | None,
    *parts: QWidget | QLayout | int,
    margins: tuple[int, int, int, int] | None = (0, 0, 0, 0),
    spacing: int = -1,
    stretch: QWidget | QLayout | None = None,
) -> QBoxLayout:
    """A number is a gap in pixels. Margins of None and a spacing of -1 are the style's own."""
    box = QBoxLayout(direction, parent)
    box.setSpacing(spacing)
    if margins is not None:
        box.setContentsMargins(*margins)
    for part in parts:
        if isinstance(part, QWidget):
            box.addWidget(part, stretch=part is stretch)
        elif isinstance(part, QLayout):
            box.addLayout(part, stretch=part is stretch)
        elif part == SLACK:
            box.addStretch()
        else:
            box.addSpacing(part)
    return box


row = partial(_box, QBoxLayout.Direction.LeftToRight)
column = partial(_box, QBoxLayout.Direction.TopToBottom)
