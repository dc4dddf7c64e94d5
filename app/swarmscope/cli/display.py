"""Finds out whether Qt can open a window, because Qt itself aborts the process when it cannot.

What is loaded here Qt would load a moment later anyway, so the checks add almost no time.
"""

import ctypes
import importlib
import os
import socket
import sys
import threading
from pathlib import Path

from swarmscope.cli.system_libraries import ALWAYS, BY_PLATFORM, advice, load_failure

_TIMEOUT = 5.0  # seconds for a display to answer; a forwarded one can be slow


class QtUnavailableError(Exception):
    """Qt cannot start on this machine. The message says what to install."""


def require_qt() -> None:
    """Load the part of Qt that is needed even off screen."""
    try:
        importlib.import_module("PySide6.QtGui")
    except ImportError as failure:
        needed = [*ALWAYS] if sys.platform == "linux" else []
        if needed and os.environ.get("DISPLAY"):
            needed += BY_PLATFORM["xcb"]  # so that one installation is enough
        raise QtUnavailableError(advice(needed, str(failure))) from None


def can_open_window() -> bool:
    """False if there is no display. Raises if there is one that Qt lacks the libraries for."""
    if sys.platform != "linux":
        return True
    chosen = os.environ.get("QT_QPA_PLATFORM") or "wayland;xcb"
    lack = None
    for option in filter(None, chosen.split(";")):
        platform = option.partition(":")[0].partition("-")[0]  # as in xcb:nograb or wayland-egl
        if platform not in BY_PLATFORM:
            return True  # offscreen, vnc and the like need no display
        if _x_answers() if platform == "xcb" else _wayland_answers():
            failure = _plugin_failure(platform)
            if failure is None:
                return True
            lack = advice(BY_PLATFORM[platform], failure)
    if lack is not None:
        raise QtUnavailableError(lack)
    return False


def _plugin_failure(platform: str) -> str | None:
    from PySide6.QtCore import QLibraryInfo

    folder = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms")
    plugin = max(folder.glob(f"libq{platform}*.so"), default=None)  # -generic rather than -egl
    return None if plugin is None else load_failure(str(plugin))


def _wayland_answers() -> bool:
    name = os.environ.get("WAYLAND_DISPLAY")
    if not name:
        return False
    with socket.socket(socket.AF_UNIX) as connection:
        connection.settimeout(_TIMEOUT)
        try:
            connection.connect(str(Path(os.environ.get("XDG_RUNTIME_DIR", ""), name)))
        except OSError:
            return False
    return True


def _x_answers() -> bool:
    """Connects as Qt will, so that a display which refuses this user counts as none."""
    if not os.environ.get("DISPLAY"):
        return False
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # no way to ask; loading the plugin will tell what is missing
    xcb.xcb_connect.restype = ctypes.c_void_p
    connected = threading.Event()

    def connect() -> None:
        # A good connection stays open: a server that loses its last client resets, and would
        # turn Qt away while it does.
        connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
        if not xcb.xcb_connection_has_error(connection):
            connected.set()

    attempt = threading.Thread(target=connect, daemon=True)  # xcb_connect has no time limit
    attempt.start()
    attempt.join(_TIMEOUT)
    return connected.is_set()
