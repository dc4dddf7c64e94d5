"""The menu bar."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QMessageBox

import swarmscope
from swarmscope.gui.theme import MODES, look
from swarmscope.gui.widgets.commands import Command

if TYPE_CHECKING:
    from swarmscope.gui.window import Window


def build_menus(window: "Window") -> None:
    live, bar = window.live, window.menuBar()
    transport, landscape = live.transport, live.landscape
    _fill(
        bar.addMenu("&File"),
        [Command(window, "Open…", "Ctrl+O", run=live.ask_for_python_file)],
        [live.panel.problem.pick, live.panel.problem.type_formula],
        [live.table.export],
        [Command(window, "Quit", "Ctrl+Q", run=window.close)],
    )
    run = bar.addMenu("&Run")
    _fill(
        run,
        [transport.play, transport.step_phase, transport.step_iteration],
        [transport.restart, live.panel.run.new_seed],
        [transport.faster, transport.slower],
    )
    view = bar.addMenu("&View")
    _fill(
        view,
        [landscape.follow, landscape.zoom_in, landscape.zoom_out, landscape.show_all],
        [dock.toggleViewAction() for dock in live.docks],
        [Command(window, "Reset the layout", run=live.reset_layout)],
    )
    # Space and the arrows belong to the Batch tab's lists while it is on show.
    for action in (
        *run.actions(),
        *view.actions(),
        live.panel.problem.pick,
        live.panel.problem.type_formula,
    ):
        window.live_shown.connect(action.setEnabled)
    _add_themes(view.addMenu("Theme"))
    _fill(
        view,
        [
            Command(window, "Live tab", "Ctrl+1", run=window.show_live),
            Command(window, "Batch tab", "Ctrl+2", run=window.batch),
        ],
    )
    _fill(bar.addMenu("&Help"), [Command(window, "About SwarmScope", run=lambda: _about(window))])


def _fill(menu: QMenu, *groups: Iterable[QAction]) -> None:
    for group in groups:
        menu.addSeparator()
        menu.addActions(list(group))


def _add_themes(menu: QMenu) -> None:
    group = QActionGroup(menu)
    for mode in MODES:
        action = group.addAction(mode.capitalize())
        action.setCheckable(True)
        action.setData(mode)
    menu.addActions(group.actions())
    group.triggered.connect(lambda action: look.apply(action.data()))
    menu.aboutToShow.connect(lambda: group.actions()[MODES.index(look.mode)].setChecked(True))


def _about(window: "Window") -> None:
    QMessageBox.about(
        window,
        "About SwarmScope",
        f"<h3>SwarmScope {swarmscope.__version__}</h3>"
        "<p>Watch, tune and fairly compare swarm optimizers.</p>"
        "<p>MIT licence. Built on Qt for Python, pyqtgraph and NumPy, "
        "with Material Design Icons.</p>",
    )
