"""What Windows and macOS do differently, played on any system."""

import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QObject
from PySide6.QtGui import QFileOpenEvent

from swarmscope.gui.launch import FinderFiles
from swarmscope.gui.window.presentation import Presentation
from swarmscope.gui.window.tabs import TabbedWindow

DRAWS = """
from PySide6.QtGui import QFontDatabase, QFontInfo
from swarmscope.gui.base.application import application, can_draw_text
app = application(offscreen=True)
print(can_draw_text(), QFontInfo(app.font()).family())
QFontDatabase.removeAllApplicationFonts()
print(can_draw_text())
"""


def test_arguments_that_macos_echoes_are_not_opened(qapp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    parent, opened = QObject(), []
    finder = FinderFiles(parent, opened.append, ["--algorithm", "bis", "given.swarm"])
    for name in ("bis", "given.swarm", "clicked.swarm"):
        assert finder.eventFilter(qapp, QFileOpenEvent(str(tmp_path / name)))
    assert opened == [tmp_path / "clicked.swarm"]


@pytest.mark.parametrize(("platform", "key"), [("darwin", "Meta+Ctrl+F"), ("win32", "F11")])
def test_the_key_for_full_screen(qtbot, monkeypatch, platform, key):
    qtbot.addWidget(window := TabbedWindow())
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        presentation = Presentation(window)
    assert presentation.toggle.shortcut().toString() == key


@pytest.mark.skipif(sys.platform == "darwin", reason="its fonts cannot be hidden")
def test_a_system_without_fonts_still_draws_text(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig></fontconfig>")
    environment = os.environ | {"FONTCONFIG_FILE": str(tmp_path / "fonts.conf")}
    done = subprocess.run([sys.executable, "-c", DRAWS], env=environment, capture_output=True)
    assert done.stdout.splitlines() == [b"True DejaVu Sans", b"False"], done.stderr
