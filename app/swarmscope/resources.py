"""Where the files that ship with SwarmScope lie."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def resource_path(name: str) -> Path:
    """A file or folder of resources/, which a wheel carries inside the package as `_resources`."""
    installed = _PACKAGE / "_resources"
    return (installed if installed.is_dir() else _PACKAGE.parents[1] / "resources") / name
