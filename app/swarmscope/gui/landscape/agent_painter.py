"""Painting the agents, their trails, the best point and the optimum."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from swarmscope.core.arrays import Floats
from swarmscope.core.phases import Role
from swarmscope.gui.base.glyphs import OUTLINE, draw_glyph, draw_role, glyph_path, stamp
from swarmscope.gui.base.theme import look, tint
from swarmscope.gui.landscape.agent_motion import TRAIL_MOVES, AgentMotion
from swarmscope.gui.landscape.viewport import Viewport

BEST_COLOUR = "#ffd400"
OPTIMUM_COLOUR = "#ff4f8b"
_MOST_AGENTS = 500  # of one role and heading; more would hide each other anyway
_MOST_SEGMENTS = 240
CROWD = 60  # beyond this many, lines are thin: Qt draws those ten times faster


def glyph_size(map_side: float, agents: int) -> float:
    """Larger on a large map, smaller in a crowd."""
    return float(np.clip((6 + map_side / 30) * (30 / max(agents, 30)) ** 0.3, 9, 60))


def line_width(wanted: float, count: int) -> float:
    return wanted if count <= CROWD else 0.0


def paint_trails(painter: QPainter, viewport: Viewport, motion: AgentMotion, size: float) -> None:
    corners, strengths = motion.trails()
    moves = max(min(_MOST_SEGMENTS // corners.shape[1], TRAIL_MOVES), 1)
    pixels = viewport.pixels(corners[: moves + 1, :_MOST_SEGMENTS])
    shades = np.ceil(strengths[:moves, :_MOST_SEGMENTS] * TRAIL_MOVES)
    for shade in range(1, TRAIL_MOVES + 1):
        chosen = shades == shade
        if not chosen.any():
            continue
        strength = shade / TRAIL_MOVES
        width = line_width(size / 12, corners.shape[1]) if shade == TRAIL_MOVES else 0.0
        painter.setPen(QPen(tint(look.theme.text, 0.26 * strength**1.3), width))
        painter.drawLines(viewport.lines(pixels[:-1][chosen], pixels[1:][chosen]))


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
    painter.drawLines(viewport.lines(pixels[:-1], pixels[1:]))
    if viewport.shows(pixels[-1]):
        painter.setBrush(tint(accent, 0.25))
        painter.drawEllipse(QPointF(*pixels[-1]), size, size)


def paint_agents(
    painter: QPainter,
    viewport: Viewport,
    motion: AgentMotion,
    names: Sequence[str],
    roles: Sequence[Role],
    size: float,
) -> None:
    """`names` has each agent's role."""
    pixels = viewport.pixels(motion.places)
    visible, played = viewport.shows(pixels), np.array(names)
    for role in sorted(roles, key=lambda role: role.size):  # leaders on top
        playing = visible & (played == role.name)
        for facing_left in (False, True):
            places = pixels[playing & (motion.facing_left == facing_left)][:_MOST_AGENTS]
            if len(places):
                stamp(painter, draw_role, places.tolist(), size * role.size, role, facing_left)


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
