"""A figure laid out in logical pixels from its top left, with text measured before it is placed."""

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.transforms import Affine2D

from swarmscope.analysis.figures.fonts import printable
from swarmscope.analysis.figures.looks import PRINT_PIXELS_PER_INCH, FigureColours
from swarmscope.scales import Scale

TEXT = 13.0  # type sizes, in logical pixels
SMALL = 12.0
_TITLE = 16.0
_MARGIN = 16
_PIXELS_PER_INCH = 96
AXIS_HEIGHT = 46  # of the ticks and the label under a plot
_SMALLEST = (420, 300)
_SAMPLE_WIDTH = 38  # of a legend's piece of line
_BREAK = "\N{LINE SEPARATOR}"  # in a label that was wrapped; a newline in a label is a space


class TooLittleDataError(Exception):
    """A figure cannot be drawn; the message is shown in its place."""


class Page:
    """A figure being laid out. `left`, `top`, `right` and `bottom` bound its free room."""

    def __init__(
        self,
        size: tuple[int, int],
        pixel_ratio: float,
        colours: FigureColours,
        for_print: bool = False,
    ) -> None:
        # On screen, a tiny figure is a small copy of one that has room for its parts.
        zoom = min(1, *(max(side, 60) / least for side, least in zip(size, _SMALLEST, strict=True)))
        zoom = 1 if for_print else zoom
        self.width, self.height = (max(side, 60) / zoom for side in size)
        self._ratio = pixel_ratio * zoom
        self.colours, self.for_print = colours, for_print
        # The most of the width that a column of labels may take.
        self.label_share = 0.36 if for_print else 0.27
        self._pixels_per_inch = PRINT_PIXELS_PER_INCH if for_print else _PIXELS_PER_INCH
        self.figure = Figure(dpi=self._pixels_per_inch * self._ratio, facecolor=colours.background)
        self._to_fractions = Affine2D()
        self._pixels = self._to_fractions + self.figure.transFigure
        margin = 4 if for_print else _MARGIN
        self.left: float = margin
        self.top: float = margin
        self.right: float = self.width - margin
        self.bottom: float = self.height - margin
        self._lengthen(0)
        self._renderer = FigureCanvasAgg(self.figure).get_renderer()  # type: ignore[no-untyped-call]

    def measure(self, text: str, size: float = TEXT) -> float:
        shown, font = self._typeset(text, size)
        extent = self._renderer.get_text_width_height_descent
        return max(extent(line, font, False)[0] for line in shown.split("\n")) / self._ratio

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
        shown, font = self._typeset(text, size)
        if "\n" in shown:
            style = {"va": "center", "linespacing": 1.05, **style}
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
            "linewidth": 1.1 if self.for_print else 1.5,
            "marker": look.marker,
            "markersize": 4.5 if self.for_print else 6,
            "markeredgecolor": self.colours.background,
            "markeredgewidth": 0.6,
        }

    def say(self, sentence: str) -> None:
        self.figure.set_label(sentence)
        lines = self.wrapped(sentence, min(460, self.right - self.left), TEXT + 1)
        for number, line in enumerate(lines):
            y = self.height / 2 + 22 * (number - (len(lines) - 1) / 2)
            self.write(self.width / 2, y, line, TEXT + 1, ha="center", color=self.colours.muted)

    def heading(self, title: str, subtitle: str) -> None:
        """In print it is left to the caption, which the figure carries as its label."""
        self.figure.set_label(f"{' '.join(title.split())}.\n{subtitle}")
        if self.for_print:
            return
        room = self.right - self.left
        self.write(self.left, self.top + 8, self.shortened(title, room, _TITLE), _TITLE)
        self.top += 22
        for line in self.wrapped(subtitle, room, SMALL):
            self.write(self.left, self.top + 8, line, SMALL, color=self.colours.muted)
            self.top += 17
        self.top += 14

    def legend(self, entries: Sequence[tuple[int, str]]) -> None:
        """Algorithms and their labels, on the right of the plot, or in print above it."""
        if self.for_print:
            self._legend_above(entries)
            return
        step = min(34, (self.bottom - self.top) / len(entries))
        size = type_size(step)
        labels, width = self.fitted([label for _, label in entries], self.label_share, size, step)
        step = step if any(_BREAK in label for label in labels) else min(step, 22)
        x = self.right - width - _SAMPLE_WIDTH - 8
        for row, ((algorithm, _), label) in enumerate(zip(entries, labels, strict=True)):
            self._legend_entry(x, self.top + step * (row + 0.5), algorithm, label, size)
        self.right = x - 18

    def fitted(
        self, texts: Sequence[str], share: float, size: float, height: float = 0
    ) -> tuple[list[str], float]:
        """The texts within a share of the figure's width, and the width that they take.

        A text is wrapped if it then fits `height`, and is otherwise cut.
        """

        def fit(text: str) -> str:
            lines = self.wrapped(text, share * self.width, size)
            fits = self.widest(lines, size) <= share * self.width
            if fits and 1.15 * size * len(lines) <= height:
                return _BREAK.join(lines)
            return self.shortened(text, share * self.width, size)

        shown = list(map(fit, texts))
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
        shown, width = self.fitted(labels, self.label_share, size, step)
        if not width:
            return
        x = self.right - width if on_right else self.left + width
        for row, label in enumerate(shown):
            y = self.top + step * (row + 0.5)
            if label:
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
        pitch = max(
            44 if self.for_print else 70,
            self.widest([text for _, text in x.ticks(8, True)], SMALL) + 24,
        )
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

    def _legend_above(self, entries: Sequence[tuple[int, str]]) -> None:
        """In as many columns as fit. The figure grows, so that the plot keeps its height."""
        labels = self.fitted([label for _, label in entries], 0.85, SMALL)[0]
        widths = [self.measure(label, SMALL) + _SAMPLE_WIDTH + 16 for label in labels]
        for rows in range(math.ceil(len(labels) / 4), len(labels) + 1):
            columns = [max(widths[start : start + rows]) for start in range(0, len(labels), rows)]
            if sum(columns) - 8 <= self.right - self.left:
                break
        self._lengthen(16 * rows + 10)
        for place, ((algorithm, _), label) in enumerate(zip(entries, labels, strict=True)):
            column, row = divmod(place, rows)
            x = (self.width - sum(columns) + 8) / 2 + sum(columns[:column])
            self._legend_entry(x, self.top + 16 * (row + 0.5), algorithm, label, SMALL)
        self.top += 16 * rows + 10

    def _legend_entry(self, x: float, y: float, algorithm: int, label: str, size: float) -> None:
        xs = [x, x + _SAMPLE_WIDTH / 2, x + _SAMPLE_WIDTH]
        self.line(xs, [y] * 3, markevery=[1], **self.stroke(algorithm))
        self.write(x + _SAMPLE_WIDTH + 8, y, label, size)

    def _lengthen(self, pixels: float) -> None:
        """Only before there are any axes, as these are placed by shares of the height."""
        self.height += pixels
        self.bottom += pixels
        slack = 1e-6  # keeps rounding from costing the image its last row or column
        wide, high = ((side + slack) / self._pixels_per_inch for side in (self.width, self.height))
        self.figure.set_size_inches(wide, high)
        self._to_fractions.clear().scale(1 / self.width, -1 / self.height).translate(0, 1)

    def _typeset(self, text: str, size: float) -> tuple[str, FontProperties]:
        shown = "\n".join(printable(line)[0] for line in text.split(_BREAK))
        points = size * 72 / self._pixels_per_inch
        return shown, FontProperties(family=printable(text)[1], size=points)


def type_size(row_height: float) -> float:
    return max(2, min(TEXT, 0.78 * row_height))


def _distinctive(text: str, texts: Sequence[str]) -> str:
    """`text` from the word where it parts from the one most like it."""
    others = [other for other in texts if other != text]
    shared = max(n for n in range(len(text)) if any(other[:n] == text[:n] for other in others))
    return f"…{text[text.rfind(' ', 0, shared) + 1 or shared :]}"
