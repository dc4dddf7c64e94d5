"""Saving what is on a recorder: its end as a picture, or all of it as a GIF.

Both are generators that draw on the GUI thread and yield whatever is slow as a job, to be done
by a worker, or at once where no window is waiting.
"""

from collections.abc import Callable, Generator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QWidget

from swarmscope.core.checks import InputError
from swarmscope.files.writing import replacing
from swarmscope.gui.base.background import Checkpoint, Job
from swarmscope.gui.base.theme import look
from swarmscope.gui.landscape.camera import WHOLE
from swarmscope.gui.landscape.canvas import Canvas
from swarmscope.gui.landscape.terrain import Terrain
from swarmscope.gui.landscape.terrain_loader import TerrainRequest
from swarmscope.gui.race.arena import Arena
from swarmscope.gui.recording.gif import GifEncoder
from swarmscope.gui.recording.recorder import Recorder
from swarmscope.gui.recording.storyboard import PICTURE_MILLISECONDS, picture_count
from swarmscope.gui.recording.svg import svg_of
from swarmscope.user_code.failure import describe_failure

Work: TypeAlias = Generator[Job[Any], Any, None]

SECONDS = 10.0
_GLIDE_PICTURES = 6
# A moving camera changes every pixel, so it makes short flights with rests between them.
_FLIGHT = (0.07, 0.19, 0.36, 0.7)  # seconds of the live camera's glide, for each picture
_REST_PICTURES = 10
_SURVEY_SECONDS = 0.4
_OVERVIEW_SIZE = (300, 300)


def save_picture(widget: QWidget, path: Path) -> None:
    """As it stands, as SVG or else as PNG."""
    if path.suffix.lower() == ".svg":
        content = svg_of(widget)
    else:
        png = QBuffer()
        widget.grab().save(png, "PNG")
        content = bytes(png.data().data())
    with replacing(path) as draft:
        draft.write_bytes(content)


def do_now(work: Work) -> None:
    answer = None
    try:
        while True:
            answer = work.send(answer)(lambda: None)
    except StopIteration:
        return
    except Exception as error:  # such as an objective that fails on the first population
        raise InputError(describe_failure(error)) from error
    finally:
        work.close()


def photograph(recorder: Recorder[Any], path: Path) -> Work:
    """The end of the run, with the whole landscape in view."""
    recorder.show((yield partial(recorder.play_to, None)), narrated=True)
    if recorder.maps is not None:
        recorder.maps.camera.show_all()
        recorder.maps.settle()
    save_picture(recorder.subject, path)


def film(
    recorder: Recorder[Any],
    path: Path,
    seconds: float = SECONDS,
    on_share: Callable[[float], None] = lambda share: None,
) -> Work:
    total, taken = picture_count(seconds), 0
    encoder = GifEncoder(look.theme, recorder.inks)
    crew = None if recorder.maps is None else _Crew(recorder.maps)
    with replacing(path) as draft, draft.open("wb") as file:
        shots = yield partial(recorder.plan, total)
        for shot in shots:
            recorder.show((yield partial(recorder.play_to, shot.goal)), shot.narrated)
            for picture in range(shot.pictures):
                for motion in filter(None, (canvas.motion for canvas in recorder.canvases)):
                    motion.glide(1.001 / min(shot.pictures, _GLIDE_PICTURES))
                if crew is not None:
                    is_last_chance = shot is shots[-1] and picture == 0
                    crew.move_camera(total - taken > len(_FLIGHT) + 1, is_last_chance)
                    yield from crew.map_ground(is_last_chance)
                file.write((yield partial(_encode, encoder, recorder.subject.grab().toImage())))
                on_share((taken := taken + 1) / total)
        file.write(encoder.ending())


def _encode(encoder: GifEncoder, image: QImage, checkpoint: Checkpoint) -> bytes:
    return encoder.picture(image, PICTURE_MILLISECONDS)


class _Crew:
    """Moves the camera on by a picture at a time, and keeps the terrain up with it."""

    def __init__(self, maps: Canvas | Arena) -> None:
        self._maps = maps
        self._flight: list[float | None] = []
        self._rested = _REST_PICTURES
        self._mapped: TerrainRequest | None = None
        self._overview: TerrainRequest | None = None

    def move_camera(self, time_to_fly: bool, is_last_chance: bool) -> None:
        camera = self._maps.camera
        self._rested += 1
        is_due = is_last_chance or (not self._flight and self._rested > _REST_PICTURES)
        if is_due and time_to_fly and camera.moving:
            self._flight = [*_FLIGHT, None]
        if self._flight:
            step, self._rested = self._flight.pop(0), 0
            camera.arrive() if step is None else camera.glide(step)

    def map_ground(self, is_last_chance: bool) -> Work:
        maps, wanted, mapped = self._maps.terrain_loader, self._maps.terrain_request(), self._mapped
        if wanted is None or maps.failure is not None:
            return
        if mapped is not None and (mapped.region, mapped.size) == (wanted.region, wanted.size):
            # In many dimensions the slice moves with the best point; that too waits for a rest.
            if mapped.same_ground(wanted) or not (is_last_chance or self._rested > _REST_PICTURES):
                return
            self._rested = 0
        self._mapped = wanted = replace(wanted, seconds=_SURVEY_SECONDS)
        maps.detail, maps.failure = yield partial(_draw, wanted)
        if maps.detail and (self._overview is None or not self._overview.same_ground(wanted)):
            self._overview = replace(wanted, region=WHOLE, size=_OVERVIEW_SIZE)
            maps.overview, _ = yield partial(_draw, self._overview)


def _draw(order: TerrainRequest, checkpoint: Checkpoint) -> tuple[Terrain | None, str | None]:
    """The terrain, or why there is none."""
    try:
        return order.draw(checkpoint)[0], None
    except Exception as error:
        return None, describe_failure(error)
