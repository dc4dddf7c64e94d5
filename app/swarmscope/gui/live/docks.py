"""The arrangement of the panels around the landscape."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QDockWidget, QMainWindow, QWidget

from swarmscope.gui.widgets.boxes import row
from swarmscope.gui.widgets.commands import Command, button
from swarmscope.gui.widgets.labels import label

_LEFT, _RIGHT = Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea
_HEIGHTS = {"Convergence": 0.5, "Diversity": 0.35, "Results": 0.35, "Surface": 1.0}  # in proportion
_EXTRA_HEIGHT = 0.65
_TALL = ("Surface",)  # these take two places on the right
_ASKED_FOR = ("Diversity",)  # usual docks that are closed at first
_SHORT_WINDOW, _NARROW_WINDOW = 800, 1800  # pixels
_EXTRA_SHARE = 0.3  # of the window's width
_WIDEST_SWEEP = 480  # pixels
TUNE = "Tune"  # the extra that stands beside the sliders


def _side_widths(window_width: int) -> list[int]:
    """For the left and the right, which leave the landscape more than half."""
    return [round(175 + 0.075 * window_width), round(0.25 * window_width)]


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
        self._put_away: list[QDockWidget] = []  # what was displaced when presenting began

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

    def switch_with(self, title: str, command: Command) -> None:
        """Let a button open and close an extra."""
        dock = self.extras[title]
        command.setCheckable(True)
        command.triggered.connect(lambda shown: self.show(title) if shown else dock.close())
        dock.toggleViewAction().toggled.connect(command.setChecked)

    def show(self, title: str) -> Any:
        """Open an extra and return its widget. Where room is short, other docks make way."""
        shown = self.extras[title]
        self._build(title)
        if title == TUNE:
            self._show_beside_panel(shown)
        else:
            self._show_on_the_right(shown)
        return self.built[title]

    def set_presenting(self, presenting: bool) -> None:
        """Presenting starts with no dock, and none comes back unasked."""
        self._put_away, self._displaced = self._displaced, [] if presenting else self._put_away
        if presenting:
            for each in self._all():
                each.hide()

    def visible_extras(self) -> list[Any]:
        return [widget for widget in self.built.values() if widget.isVisible()]

    def reset(self) -> None:
        window = self._window
        panel, first, *others = self.usual.values()
        window.addDockWidget(_LEFT, panel)
        for each in (first, *self.extras.values(), *others):
            window.addDockWidget(_RIGHT, each)
        self._displaced.clear()
        for title, each in (self.extras | self.usual).items():
            each.setVisible(title in self.usual and title not in _ASKED_FOR)
        widths = _side_widths(window.window().width())
        window.resizeDocks([panel, first], widths, Qt.Orientation.Horizontal)
        self._share_height()

    def follow_width(self, before: int, after: int) -> None:
        """Qt would give or take all of a change in width at the landscape's expense."""
        growth = [new - old for old, new in zip(*map(_side_widths, (before, after)), strict=True)]
        shown = [each for each in self._all() if each.isVisible()]
        widths = [each.width() + growth[each in self._on_the_right()] for each in shown]
        self._window.resizeDocks(shown, widths, Qt.Orientation.Horizontal)

    def _show_beside_panel(self, shown: QDockWidget) -> None:
        panel, across = self.usual["Algorithm"], Qt.Orientation.Horizontal
        panel_width, width = _side_widths(self._window.window().width())[0], self._extra_width()
        panel.show()
        width = min(width, _WIDEST_SWEEP)
        self._window.splitDockWidget(panel, shown, across)
        shown.show()
        if self._is_narrow():
            self._displace(self._on_the_right())
        self._window.resizeDocks([panel, shown], [panel_width, width], across)
        if right := self._on_the_right():  # four columns: the plots spare some room for the map
            self._window.resizeDocks(right[:1], [panel_width], across)

    def _show_on_the_right(self, shown: QDockWidget) -> None:
        if self._is_narrow() and TUNE in self.extras:
            self.extras[TUNE].close()
        width = max(each.width() for each in right) if (right := self._on_the_right()) else 0
        shown.show()
        self._opened = [*(each for each in self._opened if each is not shown), shown]
        for other in (self.usual["Diversity"], self.usual["Results"], *self._opened[:-1]):
            if self._spare_places() < 0 and other in self._on_the_right():
                self._displace([other])
        width = max(width, self._extra_width())
        self._window.resizeDocks([shown], [width], Qt.Orientation.Horizontal)
        self._share_height()

    def _displace(self, docks: list[QDockWidget]) -> None:
        for each in docks:
            each.hide()
        self._displaced += [each for each in reversed(docks) if each in self.usual.values()]

    def _extra_width(self) -> int:
        return round(_EXTRA_SHARE * self._window.window().width())

    def _is_narrow(self) -> bool:
        return self._window.width() < _NARROW_WINDOW

    def _all(self) -> list[QDockWidget]:
        return [*self.usual.values(), *self.extras.values()]

    def _on_the_right(self) -> list[QDockWidget]:
        area = self._window.dockWidgetArea
        return [each for each in self._all() if not each.isHidden() and area(each) == _RIGHT]

    def _spare_places(self) -> int:
        places = 3 if self._window.height() < _SHORT_WINDOW else 4
        return places - sum(1 + (each.objectName() in _TALL) for each in self._on_the_right())

    def _share_height(self) -> None:
        if shown := self._on_the_right():
            parts = [_HEIGHTS.get(each.objectName(), _EXTRA_HEIGHT) for each in shown]
            heights = [round(self._window.window().height() * part / sum(parts)) for part in parts]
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
            self._bring_back(self.extras[title])

    def _bring_back(self, closed: QDockWidget) -> None:
        tune = self.extras.get(TUNE, closed)
        if self._is_narrow() and not tune.isHidden():
            return
        while self._displaced and self._spare_places() > 0:
            self._displaced.pop().show()
        if closed is tune:
            sides = [self.usual["Algorithm"], self.usual["Convergence"]]
            widths = _side_widths(self._window.window().width())
            self._window.resizeDocks(sides, widths, Qt.Orientation.Horizontal)
        self._share_height()
