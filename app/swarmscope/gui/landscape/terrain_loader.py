"""Keeps the terrain up with the camera, the slice and the theme, off the GUI thread."""

import time
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, QTimer, Signal

from swarmscope.core.arrays import Floats
from swarmscope.gui.base.background import Background, Checkpoint
from swarmscope.gui.base.theme import Theme, look
from swarmscope.gui.landscape.camera import WHOLE, Region
from swarmscope.gui.landscape.plane import Plane
from swarmscope.gui.landscape.survey import survey
from swarmscope.gui.landscape.terrain import Terrain, paint_terrain
from swarmscope.gui.landscape.viewport import Viewport
from swarmscope.user_code.failure import describe_failure

_FINEST_GRID = 480
_DRAFT_SECONDS = 0.12
_FINAL_SECONDS = 3.0
_DRAFT_MARGIN = 0.15
_OVERVIEW_SIZE = (400, 400)


@dataclass(frozen=True, eq=False)
class TerrainRequest:
    """A map to be drawn."""

    plane: Plane
    anchor: Floats
    region: Region
    size: tuple[int, int]
    theme: Theme
    seconds: float = _FINAL_SECONDS

    def same_ground(self, other: "TerrainRequest") -> bool:
        return (
            self.plane is other.plane
            and self.theme is other.theme
            and self.plane.same_slice(self.anchor, other.anchor)
        )

    def sketch(self) -> "TerrainRequest":
        """A coarser map with a margin, to serve while the camera moves."""
        size = max(self.size[0] * 2 // 3, 2), max(self.size[1] * 2 // 3, 2)
        return replace(self, region=self.region.padded(_DRAFT_MARGIN), size=size)

    def draw(self, checkpoint: Checkpoint) -> tuple[Terrain, bool]:
        """The terrain, and whether more time would have made it finer."""
        finest = min(max(self.size) // 2, _FINEST_GRID)
        found = survey(self.plane, self.anchor, self.region, finest, self.seconds, checkpoint)
        maximize = self.plane.problem.maximize
        terrain = paint_terrain(found, self.region, self.size, maximize, self.theme)
        return terrain, not found.complete and self.seconds < _FINAL_SECONDS


def terrain_request_for(
    plane: Plane, anchor: Floats, viewport: Viewport, ratio: float
) -> TerrainRequest:
    """The map that fits the viewport pixel for pixel."""
    pixels = (viewport.frame.size() * ratio).toSize()
    size = max(pixels.width(), 2), max(pixels.height(), 2)
    return TerrainRequest(plane, anchor, viewport.region, size, look.theme)


class TerrainLoader(QObject):
    """Draws a quick draft while things move and a sharp map once they rest."""

    drawn = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.detail: Terrain | None = None
        self.overview: Terrain | None = None
        self.failure: str | None = None
        self._background = Background(self)
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._work)
        self._wanted: TerrainRequest | None = None
        self._moving = False
        self._detail_order: TerrainRequest | None = None
        self._overview_order: TerrainRequest | None = None
        self._improvable = False
        self._ordered_at = 0.0
        self._refining = False

    @property
    def settled(self) -> bool:
        return not self._background.busy and self._next_order() is None

    def want(self, terrain_request: TerrainRequest, moving: bool) -> None:
        previous, self._wanted, self._moving = self._wanted, terrain_request, moving
        # While the optimum is dragged, each map stays until the next is ready.
        if previous is None or not previous.plane.resembles(terrain_request.plane):
            self.stop()
            self.detail = self.overview = self.failure = None
            self._detail_order = self._overview_order = None
        elif previous.plane is not terrain_request.plane:
            self.failure = None
            if self._refining:
                self.stop()
        elif self._refining and previous.region != terrain_request.region:
            self.stop()
        if not self._rest.isActive():
            self._work()

    def draw_now(self, terrain_request: TerrainRequest) -> None:
        """Draw on this thread, for a picture that is about to be saved."""
        self.stop()
        self._wanted, self._moving = terrain_request, False
        while (order := self._next_order()) is not None:
            order = replace(order, seconds=_FINAL_SECONDS)
            try:
                self._keep(order, *order.draw(lambda: None))
            except Exception as error:
                self.failure = describe_failure(error)

    def stop(self) -> None:
        self._rest.stop()
        self._background.cancel()
        self._refining = False

    def _next_order(self) -> TerrainRequest | None:
        wanted, detail, overview = self._wanted, self._detail_order, self._overview_order
        if wanted is None or self.failure is not None:
            return None
        draft = replace(wanted, seconds=_DRAFT_SECONDS)
        if detail is not None and (overview is None or not overview.same_ground(detail)):
            return replace(detail, region=WHOLE, size=_OVERVIEW_SIZE, seconds=_DRAFT_SECONDS)
        if detail is None or not detail.same_ground(wanted):
            return draft.sketch() if self._moving else draft
        if self._moving:
            still_serves = (
                detail.region.covers(wanted.region)
                and detail.region.width < 1.8 * wanted.region.width
            )
            return None if still_serves else draft.sketch()
        if (detail.region, detail.size) != (wanted.region, wanted.size):
            return draft
        return wanted if self._improvable else None

    def _work(self) -> None:
        if self._background.busy or (order := self._next_order()) is None:
            return
        self._ordered_at = time.perf_counter()
        self._refining = order.seconds == _FINAL_SECONDS
        self._background.submit(order.draw, lambda drawn: self._receive(order, *drawn), self._fail)

    def _receive(self, order: TerrainRequest, terrain: Terrain, improvable: bool) -> None:
        self._refining = False
        self._keep(order, terrain, improvable)
        # The objective and the processor are shared with the run, which must get most of them.
        taken = time.perf_counter() - self._ordered_at
        self._rest.start(0 if order.seconds == _FINAL_SECONDS else round(3000 * min(taken, 2)))
        self.drawn.emit()

    def _keep(self, order: TerrainRequest, terrain: Terrain, improvable: bool) -> None:
        if order.region == WHOLE:
            self._overview_order, self.overview = order, terrain
        if order.size is not _OVERVIEW_SIZE:
            self._detail_order, self.detail, self._improvable = order, terrain, improvable

    def _fail(self, reason: str) -> None:
        self.failure = reason
        self.drawn.emit()
