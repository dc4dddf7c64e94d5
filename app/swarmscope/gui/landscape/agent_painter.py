"""Painting the agents, their trails, the best point and the optimum."""

import math
from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from swarmscope.core.arrays import Bools, Floats
from swarmscope.core.phases import Role
from swarmscope.gui.base.bulk import draw_lines
from swarmscope.gui.base.glyphs import OUTLINE, draw_glyph, draw_icon, draw_role, glyph_path, stamp
from swarmscope.gui.base.theme import look, tint
from swarmscope.gui.landscape.agent_motion import TRAIL_MOVES, AgentMotion
from swarmscope.gui.landscape.viewport import Viewport

BEST_COLOUR = "#ffd400"
OPTIMUM_COLOUR = "#ff4f8b"
_MOST_SEGMENTS = 240
_BYSTANDER_SIZE, _BYSTANDER_OPACITY = 0.68, 0.48
_PILED = 0.7  # in glyph sizes: of agents nearer than this, all but one are dots
_FEW_ACTORS = 6
_COVERED_ACTOR_SIZE = 0.55
CROWD = 60  # beyond this many, lines are thin: Qt draws those ten times faster
_THRONG = 200  # beyond this many, the agents of any role that has more than CROWD are dots
_PILED_DOT, _THRONG_DOT = 0.3, 0.55  # in glyph sizes


def glyph_size(map_side: float, agents: int) -> float:
    """Larger on a large map, smaller in a crowd."""
    return min(max((7 + map_side / 29) * math.pow(30 / max(agents, 30), 0.3), 9), 60)


def paint_trails(
    painter: QPainter, viewport: Viewport, motion: AgentMotion, size: float, thin: bool
) -> None:
    corners, strengths = motion.trails(_MOST_SEGMENTS)
    moves = max(min(_MOST_SEGMENTS // corners.shape[1], TRAIL_MOVES), 1)
    pixels = viewport.pixels(corners[: moves + 1])
    lines = viewport.lines(pixels[:-1].reshape(-1, 2), pixels[1:].reshape(-1, 2))
    shades = np.ceil(strengths[:moves] * TRAIL_MOVES).ravel()
    for shade in range(1, TRAIL_MOVES + 1):
        width = size / 12 if shade == TRAIL_MOVES and not thin else 0.0
        painter.setPen(QPen(tint(look.theme.text, 0.26 * (shade / TRAIL_MOVES) ** 1.3), width))
        draw_lines(painter, lines[shades == shade])


def paint_path(
    painter: QPainter,
    viewport: Viewport,
    path: list[Floats],
    motion: AgentMotion,
    row: int,
    size: float,
) -> None:
    """All the way that one agent has come, and a ring around it."""
    while path and (path[-1] == motion.goals[row]).all():
        path.pop()  # it may still be gliding there
    pixels = viewport.pixels(np.array([*path, motion.places[row]]))
    accent = look.theme.accent
    painter.setPen(QPen(QColor(accent), size / 12, c=Qt.PenCapStyle.RoundCap))
    draw_lines(painter, viewport.lines(pixels[:-1], pixels[1:]))
    if viewport.shows(pixels[-1]):
        painter.setBrush(tint(accent, 0.25))
        painter.drawEllipse(QPointF(*pixels[-1]), size, size)


def uncovered(pixels: Floats, distance: float) -> Bools:
    """Which points to draw in full so that none is within `distance` of an earlier one."""
    if len(pixels) > CROWD:  # roughly, but quickly: one to each cell of a grid
        clear = np.zeros(len(pixels), dtype=bool)
        cells = np.floor(pixels / distance) @ np.array([1.0, 1e5])
        clear[np.unique(cells, return_index=True)[1]] = True
        return clear
    places, clear = pixels[:, 0] + 1j * pixels[:, 1], np.ones(len(pixels), dtype=bool)
    apart = abs(places[:, None] - places) >= distance
    for row in (apart.sum(axis=1) < len(places) - 1).nonzero()[0].tolist():
        if clear[row]:
            clear[row + 1 :] &= apart[row, row + 1 :]
    return clear


def _actor_scale(count: int) -> float:
    """The fewer they are, the larger."""
    return 1.15 if count <= _FEW_ACTORS else 1.0 if count <= 12 else 0.85


class AgentPainter:
    """Paints the agents: actors large, and as dots a throng and all but one of a pile."""

    def __init__(
        self,
        viewport: Viewport,
        motion: AgentMotion,
        names: Sequence[str],
        roles: Sequence[Role],
        actors: Bools | None,
        size: float,
    ) -> None:
        """`names` has each agent's role."""
        self._roles = sorted(roles, key=lambda role: role.size)  # leaders on top
        rank_of = {role.name: rank for rank, role in enumerate(self._roles)}
        ranks = np.array([rank_of.get(name, 0) for name in names])
        acting = np.ones(len(names), dtype=bool) if actors is None else actors
        scale = 1.0 if actors is None else _actor_scale(int(actors.sum()))
        self._sizes = {True: size * scale, False: size * _BYSTANDER_SIZE}
        self.goals = viewport.pixels(motion.goals)  # these decide, so that no glyph flickers
        few = actors is not None and actors.sum() <= _FEW_ACTORS
        in_throng = (np.bincount(ranks) > CROWD)[ranks] & (len(names) > _THRONG) & ~(acting & few)
        rows = np.flatnonzero(~in_throng)
        rows = rows[np.lexsort((-ranks[rows], ~acting[rows]))]
        clear = np.zeros(len(names), dtype=bool)
        clear[rows] = uncovered(self.goals[rows], _PILED * size)
        looks = acting, clear, ranks, motion.facing_left & clear, in_throng
        codes = np.ravel_multi_index(looks, (2, 2, len(self._roles), 2, 2))
        groups = ((codes == code).nonzero()[0] for code in np.bincount(codes).nonzero()[0].tolist())
        self._alike = [([each.item(rows.item(0)) for each in looks], rows) for rows in groups]
        covered = rows[acting[rows] & ~clear[rows]].tolist() if few else []
        self._covered = [(row, self._roles[ranks[row]]) for row in covered]

    def paint(self, painter: QPainter, places: Floats, seen: Bools, acting: bool) -> None:
        """The actors, or else the others. Each agent has a pixel, and is `seen` if in view."""
        painter.setOpacity(1.0 if acting else _BYSTANDER_OPACITY)
        for (acts, in_full, rank, facing_left, in_throng), rows in self._alike:
            if acts == acting:
                role, size, at = (
                    self._roles[rank],
                    self._sizes[acting],
                    places.take(rows, 0)[seen[rows]],
                )
                if in_full:
                    stamp(painter, draw_role, at, size * role.size, role, facing_left)
                else:
                    size *= _THRONG_DOT if in_throng else _PILED_DOT
                    stamp(painter, draw_icon, at, size, "circle", role.colour.value)
        painter.setOpacity(1.0)

    def paint_covered(self, painter: QPainter, places: Floats, seen: Bools) -> None:
        """Of a few actors none may vanish: those under another are small, around its edge."""
        size = self._sizes[True]
        for turn, (row, role) in enumerate(self._covered):
            if seen[row]:
                aside = 0.6 * size * np.exp(1j * (0.8 + 1.6 * turn))
                at = places[row, 0] + aside.real, places[row, 1] + aside.imag
                stamp(painter, draw_role, [at], _COVERED_ACTOR_SIZE * size * role.size, role, False)


def paint_best(painter: QPainter, place: QPointF, size: float) -> None:
    star = QTransform.fromScale(size, size).map(glyph_path("star-four-points"))
    draw_glyph(painter, star.translated(place), BEST_COLOUR, 2.2)


def paint_optimum(painter: QPainter, place: QPointF, size: float) -> None:
    """Open cross-hairs, which stay visible around whatever sits on the optimum."""
    painter.setBrush(Qt.BrushStyle.NoBrush)
    hairs = [
        QLineF(place + direction * size * 0.26, place + direction * size * 0.56)
        for direction in (QPointF(1, 0), QPointF(-1, 0), QPointF(0, 1), QPointF(0, -1))
    ]
    for colour, width in ((OUTLINE, 1.8 + size / 14), (OPTIMUM_COLOUR, 0.4 + size / 14)):
        painter.setPen(QPen(QColor(colour), width, c=Qt.PenCapStyle.RoundCap))
        painter.drawEllipse(place, size * 0.4, size * 0.4)
        painter.drawLines(hairs)
