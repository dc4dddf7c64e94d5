"""The docks that stay out of sight, and unloaded, until they are asked for."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

if TYPE_CHECKING:
    from swarmscope.gui.live.tab import LiveTab

BEST_POINT = "Best point"
PREVIEW = "Preview"


def add_extras(live: "LiveTab") -> None:
    live.docks.add_extra(BEST_POINT, _best_point)
    live.docks.add_extra("Explanation", _explanation)
    live.docks.add_extra("Surface", lambda: _surface(live))
    live.docks.add_extra("Parallel coordinates", _parallel_coordinates)
    live.docks.add_extra("Where it looked", lambda: _visit_map(live))
    live.docks.add_extra("Exploration", lambda: _exploration(live))
    live.docks.add_extra(PREVIEW, lambda: _preview(live))
    # Once built, it has been seen, and is either open or was closed on purpose.
    live.panel.algorithm.grabbed.connect(
        lambda: PREVIEW in live.docks.built or live.docks.show(PREVIEW)
    )


def _best_point() -> QWidget:
    from swarmscope.gui.views.best_point import DesignView

    return DesignView()


def _preview(live: "LiveTab") -> QWidget:
    from swarmscope.gui.views.preview import PreviewView

    view = PreviewView(live.panel)
    live.python_files.opened.connect(view.start_afresh)
    return view


def _explanation() -> QWidget:
    from swarmscope.gui.views.explanation import Explanation

    return Explanation()


def _surface(live: "LiveTab") -> QWidget:
    from swarmscope.gui.views.surface import Surface

    return Surface(live.landscape)


def _parallel_coordinates() -> QWidget:
    from swarmscope.gui.views.parallel import ParallelCoordinates

    return ParallelCoordinates()


def _visit_map(live: "LiveTab") -> QWidget:
    from swarmscope.gui.views.visits import VisitMap

    return VisitMap(live.landscape)


def _exploration(live: "LiveTab") -> QWidget:
    from swarmscope.gui.views.exploration import Exploration

    view = Exploration()
    view.iteration_clicked.connect(live.player.seek)
    return view
