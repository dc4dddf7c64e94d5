"""Pictures of a scene, made off screen."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize, Qt
from PySide6.QtWidgets import QWidget

from swarmscope.core.checks import InputError
from swarmscope.core.result import Result
from swarmscope.gui.application import application
from swarmscope.gui.landscape.view import LandscapeView
from swarmscope.gui.window import Window
from swarmscope.study.files import replacing
from swarmscope.study.playback import Playback, Progress
from swarmscope.study.scene import Scene


def record_window(scene: Scene, path: Path, size: tuple[int, int] = (1280, 720)) -> Result:
    """Run the scene to its end and save a PNG of the whole window."""
    application(offscreen=True)
    progress = _played(scene)
    window = Window(QSize(*size))
    live = window.live
    live.panel.set_scene(scene)
    live.begin(progress)
    live.record(progress)
    _photograph(window, live.landscape, lambda: live.show_progress(progress, 1.0), path)
    return progress.result


def record_landscape(scene: Scene, path: Path, size: tuple[int, int] = (900, 720)) -> Result:
    """Run the scene to its end and save a PNG of the whole landscape."""
    application(offscreen=True)
    progress = _played(scene)
    landscape = LandscapeView()
    landscape.resize(*size)
    landscape.begin(progress)
    _photograph(landscape, landscape, lambda: landscape.show_progress(progress, 1.0), path)
    return progress.result


def _played(scene: Scene) -> Progress:
    progress = Playback(scene).play()
    if progress.failure is not None:
        raise InputError(f"the run stopped: {progress.failure}")
    return progress


def _photograph(
    widget: QWidget, landscape: LandscapeView, fill: Callable[[], None], path: Path
) -> None:
    landscape.follow.setChecked(False)
    widget.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    widget.show()
    fill()
    application().processEvents()  # lays out what `fill` has changed
    landscape.canvas.settle()
    png = QBuffer()
    widget.grab().save(png, "PNG")
    landscape.canvas.stop()
    widget.close()
    with replacing(path) as draft:
        draft.write_bytes(png.data().data())
