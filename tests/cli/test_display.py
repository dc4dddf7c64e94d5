import ctypes
import shutil
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from swarmscope.cli import display
from swarmscope.cli.main import main

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")


@pytest.fixture(autouse=True)
def _no_display(monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture(scope="module")
def x_display():
    if shutil.which("Xvfb") is None:
        pytest.skip("needs Xvfb")
    command = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "64x64x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


def uninstall(monkeypatch, *files):
    load = ctypes.CDLL

    def load_unless_uninstalled(file):
        if Path(file).name in files:
            raise OSError(f"{file}: cannot open shared object file")
        return load(file)

    monkeypatch.setattr(ctypes, "CDLL", load_unless_uninstalled)


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({}, False),
        ({"DISPLAY": "malformed"}, False),
        ({"QT_QPA_PLATFORM": "xcb"}, False),
        ({"QT_QPA_PLATFORM": "offscreen"}, True),
        ({"QT_QPA_PLATFORM": "wayland-egl;vnc:size=800x600"}, True),
    ],
)
def test_the_environment_decides(variables, expected, monkeypatch):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    assert display.can_open_window() is expected


def test_a_wayland_display_must_answer(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(tmp_path))
    monkeypatch.setenv("WAYLAND_DISPLAY", "w")
    monkeypatch.setattr(display, "load_failure", lambda file: None)
    with socket.socket(socket.AF_UNIX) as server:
        server.bind(str(tmp_path / "w"))
        server.listen()
        assert display.can_open_window()
    assert not display.can_open_window()


def test_an_x_display_is_found(monkeypatch, x_display):
    monkeypatch.setenv("DISPLAY", x_display)
    monkeypatch.setattr(display, "load_failure", lambda file: None)
    assert display.can_open_window()


def test_missing_window_libraries_are_named(monkeypatch, capsys, x_display):
    monkeypatch.setenv("DISPLAY", x_display)
    uninstall(monkeypatch, "libqxcb.so", "libxcb-cursor.so.0")
    assert main([]) == 1
    assert {"libxcb-cursor0", "xcb-util-cursor"} <= set(capsys.readouterr().err.split())


def test_libraries_missing_from_qt_itself_are_named(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "PySide6.QtGui", None)
    uninstall(monkeypatch, "libEGL.so.1")
    assert main([]) == 1
    assert {"libegl1", "libglvnd-egl"} <= set(capsys.readouterr().err.split())
