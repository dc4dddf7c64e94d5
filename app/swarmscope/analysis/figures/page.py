"""A figure laid out in logical pixels from its top left, with text measured before it is placed."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D

from swarmscope.analysis.figures.fonts import printable
from swarmscope.analysis.figures.looks import FigureColours
from swarmscope.scales import Scale

TEXT = 13.0  # type sizes, in logical pixels
SMALL = 12.0
_TITLE = 16.0
_MARGIN = 16
_PIXELS_PER_INCH = 96
POINTS_PER_PIXEL = 72 / _PIXELS_PER_INCH
AXIS_HEIGHT = 46  # of the ticks and the label under a plot
LABEL_SHARE = 0.27  # the most of a figure's width that a column of labels may take
_SMALLEST = (420, 300)
_SAMPLE_WIDTH = 38  # of a legend's piece of line


class TooLittleDataError(Exception):
    """A figure cannot be drawn; the message is shown in its place."""


class Page:
    """A figure being laid out. `left`, `top`, `right` and `bottom` bound its free room."""

    def __init__(self, size: tuple[int, int], pixel_ratio: float, colours: FigureColours) -> None:
        # A tiny figure is a small copy of one that has room for its parts.
        zoom = min(1, *(max(side, 60) / least for side, least in zip(size, _SMALLEST, strict=True)))
        self.width, self.height = (max(side, 60) / zoom for side in size)
        self._ratio = pixel_ratio * zoom
        self.colours = colours
        slack = 1e-6  # keeps rounding from costing the image its last row or column
        self.figure = Figure(
            ((self.width + slack) / _PIXELS_PER_INCH, (self.height + slack) / _PIXELS_PER_INCH),
            _PIXELS_PER_INCH * self._ratio,
            facecolor=colours.background,
        )
        self._renderer = FigureCanvasAgg(self.figure).get_renderer()  # type: ignore[no-untyped-call]
        to_fractions = Affine2D().scale(1 / self.width, -1 / self.height).translate(0, 1)
        self._pixels = to_fractions + self.figure.transFigure
        self.left: float = _MARGIN
        self.top: float = _MARGIN
        self.right: float = self.width - _MARGIN
        self.bottom: float = self.height - _MARGIN

    def measure(self, text: str, size: float = TEXT) -> float:
        shown, font = _typeset(text, size)
        return self._renderer.get_text_width_height_descent(shown, font, False)[0] / self._ratio

    def widest(self, texts: Sequence[str], size: float = TEXT) -> float:
        return max((self.measure(text, size) for text in texts), default=0)

    def shortened(self, text: str, room: float, size: float = TEXT) -> str:
        """Cut in the middle, since labels tend to differ at their ends."""
        shown, kept = text, len(text)
        while kept > 1 and (width := self.measure(shown, size)) > room + 0.5:
            kept = max(1, min(kept - 1, int(kept * room / width)))
            shown = f"{text[: kept // 2].rstrip()}…{text[kept // 2 - kept :].lstrip()}"
        return shown

    def write(self, x: float, y: float, text: str, size: float = TEXT, **style: Any) -> None:
        shown, font = _typeset(text, size)
        style = {"color": self.colours.text, "va": "center_baseline", **style}
        self.figure.text(
            x, y, shown, font=font, transform=self._pixels, parse_math=False, usetex=False, **style
        )

    def line(self, xs: Sequence[float], ys: Sequence[float], **style: Any) -> None:
        self.figure.add_artist(Line2D(xs, ys, transform=self._pixels, **style))

    def stroke(self, algorithm: int) -> dict[str, Any]:
        """The style of an algorithm's line."""
        look = self.colours.look(algorithm)
        return {
            "color": look.colour,
            "linestyle": (0, look.dashes) if look.dashes else "-",
            "linewidth": 1.5,
            "marker": look.marker,
            "markersize": 6,
            "markeredgecolor": self.colours.background,
            "markeredgewidth": 0.6,
        }

    def say(self, sentence: str) -> None:
        lines = self.wrapped(sentence, min(460, self.right - self.left), TEXT + 1)
        for number, line in enumerate(lines):
            y = self.height / 2 + 22 * (number - (len(lines) - 1) / 2)
            self.write(self.width / 2, y, line, TEXT + 1, ha="center", color=self.colours.muted)

    def heading(self, title: str, subtitle: str) -> None:
        room = self.right - self.left
        self.write(self.left, self.top + 8, self.shortened(title, room, _TITLE), _TITLE)
        self.top += 22
        for line in self.wrapped(subtitle, room, SMALL):
            self.write(self.left, self.top + 8, line, SMALL, color=self.colours.muted)
            self.top += 17
        self.top += 14

    def legend(self, entries: Sequence[tuple[int, str]]) -> None:
        """Algorithms and their labels, in a column of their own on the right."""
        step = min(22, (self.bottom - self.top) / len(entries))
        size = type_size(step)
        labels, width = self.fitted([label for _, label in entries], LABEL_SHARE, size)
        x = self.right - width - _SAMPLE_WIDTH - 8
        for row, ((algorithm, _), label) in enumerate(zip(entries, labels, strict=True)):
            y = self.top + step * (row + 0.5)
            xs = [x, x + _SAMPLE_WIDTH / 2, x + _SAMPLE_WIDTH]
            self.line(xs, [y] * 3, markevery=[1], **self.stroke(algorithm))
            self.write(x + _SAMPLE_WIDTH + 8, y, label, size)
        self.right = x - 18

    def fitted(self, texts: Sequence[str], share: float, size: float) -> tuple[list[str], float]:
        """The texts within a share of the figure's width, and the width that they take."""
        shown = [self.shortened(text, share * self.width, size) for text in texts]
        if len(set(shown)) < len(set(texts)):  # some differ only in the middle
            shown = [
                self.shortened(_distinctive(text, texts), share * self.width, size)
                if shown.count(cut) > 1 and cut != text
                else cut
                for text, cut in zip(texts, shown, strict=True)
            ]
        return shown, self.widest(shown, size)

    def limit_rows(self, count: int, tallest: float) -> None:
        """Keeps a few rows from stretching over the whole height."""
        self.bottom = min(self.bottom, self.top + count * tallest)

    def label_rows(self, labels: Sequence[str], *, on_right: bool = False, **style: Any) -> None:
        """A column of text beside rows that share the free height equally."""
        step = (self.bottom - self.top) / len(labels)
        size = type_size(step)
        shown, width = self.fitted(labels, LABEL_SHARE, size)
        if not width:
            return
        x = self.right - width if on_right else self.left + width
        for row, label in enumerate(shown):
            y = self.top + step * (row + 0.5)
            self.write(x, y, label, size, ha="left" if on_right else "right", **style)
        if on_right:
            self.right -= width + 12
        else:
            self.left += width + 12

    def axes(self) -> Axes:
        """Bare axes over the free room."""
        width, height = max(self.right - self.left, 1), max(self.bottom - self.top, 1)
        corner = (self.left / self.width, 1 - self.bottom / self.height)
        axes = self.figure.add_axes((*corner, width / self.width, height / self.height))
        axes.set_axis_off()
        return axes

    def plot(self, x: Scale, x_label: str, y: Scale | None = None, y_label: str = "") -> Axes:
        """Axes in the scales' positions, with a grid. Leave AXIS_HEIGHT free below them."""
        muted = self.colours.muted
        y_ticks = y.ticks(int((self.bottom - self.top) / 44), superscripts=True) if y else []
        if y:
            label = self.shortened(y_label, self.bottom - self.top)
            middle = (self.top + self.bottom) / 2
            self.write(self.left + 6, middle, label, rotation=90, ha="center", va="center")
            self.left += 30 + self.widest([text for _, text in y_ticks], SMALL)
        pitch = max(70, self.widest([text for _, text in x.ticks(8, True)], SMALL) + 24)
        x_ticks = x.ticks(int((self.right - self.left) / pitch), superscripts=True)
        overhang = self.widest([text for _, text in x_ticks], SMALL) / 2
        self.right = min(self.right, self.width - overhang - 4)
        axes = self.axes()
        axes.set_xlim(x.low, x.high)
        grid: dict[str, Any] = {"color": self.colours.grid, "linewidth": 0.5, "zorder": 0}
        for share, text in x_ticks:
            axes.axvline(x.low + share * (x.high - x.low), **grid)
            at = self.left + share * (self.right - self.left)
            self.write(at, self.bottom + 13, text, SMALL, ha="center", color=muted)
        if y:
            axes.set_ylim(y.low, y.high)
            for share, text in y_ticks:
                axes.axhline(y.low + share * (y.high - y.low), **grid)
                at = self.bottom - share * (self.bottom - self.top)
                self.write(self.left - 7, at, text, SMALL, ha="right", color=muted)
        self.line([self.left, self.right], [self.bottom] * 2, color=muted, linewidth=0.75)
        self.write((self.left + self.right) / 2, self.bottom + 37, x_label, ha="center")
        return axes

    def wrapped(self, text: str, room: float, size: float) -> list[str]:
        if self.measure(text, size) <= room:
            return [text]
        lines: list[str] = []
        for word in text.split():
            if lines and self.measure(f"{lines[-1]} {word}", size) <= room:
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines


def type_size(row_height: float) -> float:
    return max(2, min(TEXT, 0.78 * row_height))


def _distinctive(text: str, texts: Sequence[str]) -> str:
    """`text` from the word where it parts from the one most like it."""
    others = [other for other in texts if other != text]
    shared = max(n for n in range(len(text)) if any(other[:n] == text[:n] for other in others))
    return f"…{text[text.rfind(' ', 0, shared) + 1 or shared :]}"


def _typeset(text: str, size: float) -> tuple[str, FontProperties]:
    shown, families = printable(text)
    return shown, FontProperties(family=families, size=size * POINTS_PER_PIXEL)
