"""The algorithm's steps in plain words, with the one just played lit."""

import html
from enum import IntEnum
from string import Formatter
from typing import NamedTuple

from PySide6.QtCore import QEvent
from PySide6.QtGui import QResizeEvent, QTextDocument
from PySide6.QtWidgets import QTextBrowser

from swarmscope.core.marks import MarkKind
from swarmscope.core.phases import START, Phase
from swarmscope.gui.base.theme import look
from swarmscope.gui.views.throttle import Throttle
from swarmscope.scenes.playback import Progress


class PhaseLine(NamedTuple):
    """One phase of the iteration, as the explanation lists it."""

    phase: Phase
    caption: str
    outcome: str = ""
    lit: bool = False


class _Detail(IntEnum):
    """How much is told of the steps that are not lit."""

    NAMES = 0
    CAPTIONS = 1
    EQUATIONS = 2


def entries(progress: Progress) -> list[PhaseLine]:
    """The steps of the iteration under way. One that only proposes moves has no outcome."""
    frame, phases = progress.frame, progress.phases
    if frame.iteration == 0:
        phases = (START, *phases)
    if all(phase.name != frame.phase for phase in phases):
        phases = (*phases, Phase(frame.phase, ""))
    now = [phase.name for phase in phases].index(frame.phase)
    refused = any(mark.kind is MarkKind.REJECTED for mark in frame.marks)
    listed = []
    for place, phase in enumerate(phases):
        lit = place == now
        # Where the phases repeat within an iteration, later ones still hold the last round's count.
        count = progress.improved.get(phase.name, 0) if place <= now else 0
        outcome = f"{count} of {len(frame.roles)} improved" if count or (lit and refused) else ""
        listed.append(PhaseLine(phase, frame.caption if lit else _unfilled(phase), outcome, lit))
    return listed


def _unfilled(phase: Phase) -> str:
    """The caption, with a gap for each detail that is known only as the phase is played."""
    parts = Formatter().parse(phase.caption)
    return "".join(text + ("" if field is None else "…") for text, field, _, _ in parts)


def _table(steps: list[PhaseLine], detail: _Detail) -> str:
    rows = "".join(_row(entry, detail) for entry in steps)
    return f"<table width='100%' cellspacing='0'>{rows}</table>"


def _row(entry: PhaseLine, detail: _Detail) -> str:
    """A heading, and below it whatever is told of the step."""
    theme, lit = look.theme, entry.lit
    band = f"background:{theme.accent}; color:{theme.on_accent};" if lit else ""
    cell = f"padding:2px 6px; {band}"
    row = (
        f"<tr><td style='{cell} font-weight:600'>{html.escape(entry.phase.name)}</td>"
        f"<td align='right' style='{cell}'>{entry.outcome}</td></tr>"
    )
    if not lit and detail is _Detail.NAMES:
        return row
    body = f"<div>{html.escape(entry.caption)}</div>"
    if lit or detail is _Detail.EQUATIONS:
        for line in entry.phase.equation.splitlines():
            is_legend = line.startswith("where ")
            style = f"color:{theme.muted if is_legend or not lit else theme.accent};"
            style += "font-weight:600;" if lit and not is_legend else ""
            body += f"<div style='margin-top:2px; {style}'>{html.escape(line)}</div>"
    tone = f"background:{theme.window}; padding-top:3px" if lit else f"color:{theme.muted}"
    return f"{row}<tr><td colspan='2' style='padding:0 6px 4px 6px; {tone}'>{body}</td></tr>"


class Explanation(QTextBrowser):
    """The algorithm's steps in words, with the current one lit."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Explanation")
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.setMinimumSize(240, 110)
        self.steps: list[PhaseLine] = []
        self._fitted: tuple[object, _Detail] = None, _Detail.NAMES
        self._throttle = Throttle(self, self._fill)
        look.changed.connect(self._throttle.request)

    def show_progress(self, progress: Progress) -> None:
        if (steps := entries(progress)) != self.steps:
            self.steps = steps
            self._throttle.request()

    def stop(self) -> None:
        self._throttle.stop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._throttle.request()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.FontChange and self.isVisible():
            self._throttle.request()

    def _fill(self) -> None:
        if not self.steps:
            return
        occasion = [entry.phase for entry in self.steps], self.size(), self.font()
        if occasion != self._fitted[0]:
            self._fitted = occasion, max(filter(self._fits, _Detail), default=_Detail.NAMES)
        self.setHtml(_table(self.steps, self._fitted[1]))
        if self._fitted[1] is _Detail.NAMES:  # the others are chosen only if they fit
            self._scroll_to_lit()

    def _fits(self, detail: _Detail) -> bool:
        """Whichever step is lit, so that the page keeps its form through an iteration."""
        pages = ([each._replace(lit=each is lit) for each in self.steps] for lit in self.steps)
        return all(self._height(page, detail, self.width()) <= self.height() for page in pages)

    def _height(self, steps: list[PhaseLine], detail: _Detail, width: int) -> float:
        trial = QTextDocument()
        trial.setDefaultFont(self.font())
        trial.setTextWidth(width)
        trial.setHtml(_table(steps, detail))
        return trial.size().height()

    def _scroll_to_lit(self) -> None:
        """No further than it takes to show all of it."""
        row, bar = [entry.lit for entry in self.steps].index(True), self.verticalScrollBar()
        width = self.width() - bar.sizeHint().width()
        bottom = self._height(self.steps[: row + 1], _Detail.NAMES, width)
        top = bottom - self._height([self.steps[row]], _Detail.NAMES, width)
        self.document().size()  # lays the page out, which gives the bar its range
        bar.setValue(round(min(bottom - self.height(), top)))
