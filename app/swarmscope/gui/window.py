"""The main window."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QMainWindow

from swarmscope.gui.live.tab import LiveTab
from swarmscope.gui.menus import build_menus

DEFAULT_SIZE = QSize(1280, 720)


class Window(QMainWindow):
    def __init__(self, size: QSize = DEFAULT_SIZE) -> None:
        super().__init__()
        self.setWindowTitle("SwarmScope")
        self.resize(size)
        self.live = LiveTab()
        self.setCentralWidget(self.live)
        build_menus(self)
        self.live.reset_layout()
        self.live.landscape.canvas.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.live.stop()
