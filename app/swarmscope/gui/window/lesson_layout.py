"""Arranges the window for a lesson's step, and puts it back afterwards."""

from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QByteArray, QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication, QDockWidget, QWidget

from swarmscope.core.checks import known_name
from swarmscope.gui.controls.player import SPEEDS
from swarmscope.scenes.lessons import LessonStep
from swarmscope.scenes.scene import Scene

if TYPE_CHECKING:
    from swarmscope.gui.landscape.view import LandscapeView
    from swarmscope.gui.race.view import RaceView
    from swarmscope.gui.window.main_window import Window

_PANEL_SHARE, _PLOTS_SHARE = 0.23, 0.29  # of the window's width
_NARROWEST_PAGE = 700  # pixels; left to itself, a race of four would squeeze the lesson


class _Before(NamedTuple):
    layout: QByteArray | None  # none while presenting, as that layout is not the user's own
    scene: Scene
    speed: int
    follow: bool


class LessonLayout(QObject):
    """The lesson takes the place of the set-up panel, so that the landscape keeps its size."""

    def __init__(self, window: "Window", panel: QWidget) -> None:
        super().__init__(window)
        self._window, self._live = window, window.live
        self._step: LessonStep | None = None
        self._before: _Before | None = None
        self._dock = QDockWidget("Lesson")
        self._dock.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        self._dock.setTitleBarWidget(QWidget())
        self._dock.toggleViewAction().setVisible(False)
        self._dock.setWidget(panel)
        window.addDockWidget(Qt.DockWidgetArea.LeftDockWidgetArea, self._dock)
        self._fitter = QTimer(self, singleShot=True, interval=0)
        self._fitter.timeout.connect(self._fit)
        window.installEventFilter(self)
        window.presentation.rearranged.connect(self._on_presenting)

    def set(self, step: LessonStep) -> None:
        """The run waits, so that the class can answer first."""
        window, live = self._window, self._live
        if self._before is None:
            layout = None if self._presenting else live.saveState()
            follow = live.landscape.follow.isChecked()
            self._before = _Before(layout, live.scene(), live.player.speed, follow)
        self._step = step
        self._narrow_pages_to(_NARROWEST_PAGE)
        self._dock.show()
        speed = min(range(len(SPEEDS)), key=lambda notch: abs(SPEEDS[notch] - step.speed))
        if len(step.scenes) > 1:
            race = window.race(step.scenes, play=False, names=step.labels)
            race.transport.speed.setValue(speed)
            _aim(race.view, step.follow)
            race.view.lanes[0].canvas.setFocus()
        else:
            window.show_live()
            self._arrange(step)
            live.transport.speed.setValue(speed)
            _aim(live.landscape, step.follow)
            live.open_scene(step.scenes[0], play=False, iteration=step.iteration)
            live.landscape.canvas.setFocus()
            for title in step.docks:
                known_name("dock", title, self._docks())
        self._fitter.start()

    def strike(self) -> None:
        self._step = None
        self._dock.hide()
        self._window.show_live()  # out of sight, it would keep its narrower size
        self._narrow_pages_to(0)  # no limit but their own
        if self._before is not None:
            self._live.open_scene(self._before.scene, play=False)
        self._fitter.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and self._step is not None:
            self._fitter.start()
        elif event.type() == QEvent.Type.Close:  # before the layout is saved for the next launch
            self._window.presentation.end()
            if self._before is not None:
                self._live.panel.set_scene(self._before.scene)
            self._put_back()
        return False

    @property
    def _presenting(self) -> bool:
        return self._window.presentation.toggle.isChecked()

    def _narrow_pages_to(self, width: int) -> None:
        if pages := self._window.centralWidget():
            pages.setMinimumWidth(width)

    def _docks(self) -> dict[str, QDockWidget]:
        """By their names in the View menu."""
        docks = self._live.docks
        every = (*docks.usual.values(), *docks.extras.values())
        return {dock.toggleViewAction().text(): dock for dock in every}

    def _arrange(self, step: LessonStep) -> None:
        docks = self._live.docks
        for title, dock in docks.extras.items():
            if title not in step.docks:
                dock.hide()
        second = "Results" if "Results" in step.docks else "Diversity"
        for title, dock in self._docks().items():
            if title not in docks.extras:
                dock.setVisible(title in ("Convergence", second, *step.docks))
        pair = [docks.usual["Convergence"], docks.usual[second]]
        self._live.resizeDocks(pair, [self._live.height() // 2] * 2, Qt.Orientation.Vertical)
        for title in step.docks:
            if title in docks.extras:
                docks.show(title)

    def _on_presenting(self) -> None:
        if self._step is not None and len(self._step.scenes) == 1:
            self._arrange(self._step)
        self._fitter.start()

    def _fit(self) -> None:
        window, live, across = self._window, self._live, Qt.Orientation.Horizontal
        if self._step is not None:
            window.resizeDocks([self._dock], [round(_PANEL_SHARE * window.width())], across)
            QApplication.sendPostedEvents(window, QEvent.Type.LayoutRequest)
            plots = live.docks.usual["Convergence"]
            live.resizeDocks([plots], [round(_PLOTS_SHARE * window.width())], across)
        elif not self._presenting:
            QApplication.sendPostedEvents(window, QEvent.Type.LayoutRequest)
            self._put_back()

    def _put_back(self) -> None:
        before, self._before, live = self._before, None, self._live
        if before is not None:
            live.docks.reset()
            if before.layout is not None:
                live.restoreState(before.layout)
            live.transport.speed.setValue(before.speed)
            live.landscape.follow.setChecked(before.follow)


def _aim(view: "LandscapeView | RaceView", follow: bool) -> None:
    view.follow.setChecked(follow)
    if not follow:
        view.show_all.trigger()
