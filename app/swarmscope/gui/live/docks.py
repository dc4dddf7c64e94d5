"""The arrangement of the panels around the landscape."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from swarmscope.gui.widgets.boxes import row
from swarmscope.gui.widgets.commands import Command, button
from swarmscope.gui.widgets.labels import label

_LEFT, _RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
_HEIGHTS = {"Convergence": 0.41, "Diversity": 0.3, "Results": 0.29}  # shares of the window's
_EXTRA_HEIGHT = 0.5


def _side_widths(window_width: int) -> list[int]:
    """For the left and the right, so that the landscape between them is nearly square."""
    return [round(190 + 0.075 * window_width), round(0.385 * window_width - 100)]


def _dock(title: str, content: QWidget, *controls: QWidget) -> QDockWidget:
    """A movable panel with a quiet title row that can hold controls."""
    made = QDockWidget(title)
    made.setObjectName(title)  # the key of its place in the saved layout
    made.setWidget(content)
    features = QDockWidget.DockWidgetFeature
    made.setFeatures(features.DockWidgetMovable | features.DockWidgetClosable)
    bar, heading = QWidget(), label(title, "heading")
    row(bar, heading, *controls, margins=(8, 3, 6, 3), spacing=4, stretch=heading)
    made.setTitleBarWidget(bar)
    return made


class Docks(QObject):
    """The usual docks, and extras that are hidden, and not even built, until they are asked for."""

    extra_shown = Signal(QWidget)

    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._window = window
        self.usual: dict[str, QDockWidget] = {}
        self.extras: dict[str, QDockWidget] = {}
        self.built: dict[str, Any] = {}  # the extras' widgets
        self._builders: dict[str, Callable[[], QWidget]] = {}
        self._displaced: list[QDockWidget] = []
        self._opened: list[QDockWidget] = []

    def add(self, title: str, content: QWidget, *controls: QWidget) -> None:
        """The first goes on the left, and the others on the right."""
        self.usual[title] = _dock(title, content, *controls)

    def add_extra(self, title: str, build: Callable[[], QWidget]) -> None:
        close = Command(self, f"Close {title.lower()}", glyph="close")
        made = self.extras[title] = _dock(title, QWidget(), button(close, 14))
        self._builders[title] = build
        close.triggered.connect(made.close)
        made.visibilityChanged.connect(lambda visible: self._on_visibility(title, visible))
        made.toggleViewAction().triggered.connect(lambda shown: shown and self.show(title))

    def show(self, title: str) -> Any:
        """Open an extra and return its widget. Where height is short, other docks make way."""
        shown = self.extras[title]
        self._build(title)
        shown.show()
        self._opened = [*(each for each in self._opened if each is not shown), shown]
        for other in (self.usual["Diversity"], self.usual["Results"], *self._opened[:-1]):
            if self._spare_places() < 0 and other in self._on_the_right():
                other.hide()
                self._displaced += [other] if other in self.usual.values() else []
        self._share_height()
        return self.built[title]

    def visible_extras(self) -> list[Any]:
        return [widget for widget in self.built.values() if widget.isVisible()]

    def reset(self) -> None:
        window = self._window
        panel, first, *others = self.usual.values()
        window.addDockWidget(_LEFT, panel)
        for each in (first, *self.extras.values(), *others):
            window.addDockWidget(_RIGHT, each)
        for each in (*self.extras.values(), *self.usual.values()):
            each.setVisible(each in self.usual.values())
        widths = _side_widths(window.window().width())
        window.resizeDocks([panel, first], widths, Qt.Orientation.Horizontal)
        self._share_height()

    def follow_width(self, before: int, after: int) -> None:
        """Qt would give or take all of a change in width at the landscape's expense."""
        growth = [new - old for old, new in zip(*map(_side_widths, (before, after)), strict=True)]
        shown = [each for each in self._all() if each.isVisible()]
        widths = [each.width() + growth[each.x() > 0] for each in shown]
        self._window.resizeDocks(shown, widths, Qt.Orientation.Horizontal)

    def _all(self) -> list[QDockWidget]:
        return [*self.usual.values(), *self.extras.values()]

    def _on_the_right(self) -> list[QDockWidget]:
        area = self._window.dockWidgetArea
        return [each for each in self._all() if not each.isHidden() and area(each) == _RIGHT]

    def _spare_places(self) -> int:
        places = 3 if self._window.height() < 45 * self._window.fontMetrics().height() else 4
        return places - len(self._on_the_right())

    def _share_height(self) -> None:
        shown, height = self._on_the_right(), self._window.window().height()
        heights = [round(height * _HEIGHTS.get(each.objectName(), _EXTRA_HEIGHT)) for each in shown]
        self._window.resizeDocks(shown, heights, Qt.Orientation.Vertical)

    def _build(self, title: str) -> None:
        if title not in self.built:
            self.built[title] = self._builders[title]()
            self.extras[title].setWidget(self.built[title])
            self.built[title].show()

    def _on_visibility(self, title: str, visible: bool) -> None:
        if visible:
            self._build(title)  # a restored layout may have it open
            self.extra_shown.emit(self.built[title])
        elif self._displaced and self.extras[title].isHidden():
            while self._displaced and self._spare_places() > 0:
                self._displaced.pop().show()
            self._share_height()
