"""The docks that stay out of sight, and unloaded, until they are asked for."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

if TYPE_CHECKING:
    from swarmscope.gui.live.tab import LiveTab

BEST_POINT = "Best point"


def add_extras(live: "LiveTab") -> None:
    live.docks.add_extra(BEST_POINT, _best_point)


def _best_point() -> QWidget:
    from swarmscope.gui.live.design_view import DesignView

    return DesignView()
