"""A Windows Python with the app's libraries, which runs on Linux under Wine."""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path, PureWindowsPath

_PYTHON_VERSION = "3.11"
_ALSO = (
    "PySide6-Essentials==6.8.3",  # 6.12 does not load under Wine 8
    *("colorama", "pefile", "pywin32-ctypes"),  # for Windows alone, so pip on Linux skips them
)


class Wine:
    """Keeps its Python and its own copy of Windows in `folder`, apart from the user's."""

    def __init__(self, checkout: Path, folder: Path) -> None:
        self._checkout, self._home = checkout, folder / "python"
        self._prefix = folder / "prefix"
        self._receipt = folder / "installed.txt"  # written last, so a cut-off set-up has none
        libraries = (self._home, self._home / "Library" / "bin")
        self._environment = {
            **{name: value for name, value in os.environ.items() if "DISPLAY" not in name},
            "PYTHONPATH": windows_path(checkout / "app"),
            "WINEPREFIX": str(self._prefix),
            "WINEPATH": ";".join(map(windows_path, libraries)),
            "WINEDEBUG": "-all",
            # No .NET, no browser, no entries in Linux's menus, and Microsoft's C library.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=;ucrtbase=n,b",
            "WINEQT_QPA_PLATFORM": "offscreen",  # Qt's own Windows platform aborts under Wine 8
        }

    def set_up(self) -> None:
        wanted = requirements(self._checkout / "pyproject.toml")
        if self._receipt.exists() and self._receipt.read_text().splitlines() == wanted:
            return
        print(f"Installing Python for Windows in {self._home}.", flush=True)
        self._receipt.unlink(missing_ok=True)
        shutil.rmtree(self._home, ignore_errors=True)
        create = ["micromamba", "create", "--yes", "--quiet", "--platform=win-64", "--always-copy"]
        python = ["--channel=conda-forge", f"python={_PYTHON_VERSION}"]
        subprocess.run([*create, f"--prefix={self._home}", *python], check=True)
        gather_licences(self._home)
        install = [sys.executable, "-P", "-m", "pip", "install", "--quiet", "--no-compile"]
        wheels = ["--platform=win_amd64", f"--python-version={_PYTHON_VERSION}"]
        target = f"--target={self._home / 'Lib' / 'site-packages'}"
        subprocess.run([*install, *wheels, "--only-binary=:all:", target, *wanted], check=True)
        self._make_windows()
        self._receipt.write_text("\n".join(wanted))

    def _make_windows(self) -> None:
        """With the C library that Windows has, as Wine's lacks functions that numpy calls."""
        subprocess.run(["wine", "wineboot", "--init"], env=self._environment, check=True)
        library = self._prefix / "drive_c/windows/system32/ucrtbase.dll"
        library.unlink()  # not overwritten, as Wine is still using it
        shutil.copy(self._home / library.name, library)

    def run_python(self, *paths: Path) -> None:
        """Through pipes, as Python under Wine cannot use other standard streams."""
        command = ["wine", str(self._home / "python.exe"), "-u", *map(windows_path, paths)]
        pipe, merged = subprocess.PIPE, subprocess.STDOUT
        with subprocess.Popen(
            command, env=self._environment, stdin=pipe, stdout=pipe, stderr=merged
        ) as process:
            for line in process.stdout or ():
                print(line.decode(errors="replace").rstrip(), flush=True)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)


def windows_path(path: Path) -> str:
    return str(PureWindowsPath("Z:", path))


def requirements(pyproject: Path) -> list[str]:
    project = tomllib.loads(pyproject.read_text(encoding="utf-8"))["project"]
    return [*project["dependencies"], *project["optional-dependencies"]["bundle"], *_ALSO]


def gather_licences(home: Path) -> None:
    """Into the one file in which Python's own Windows build has those of its libraries."""
    sections = []
    for record in sorted(home.glob("conda-meta/*.json")):
        package = json.loads(record.read_text(encoding="utf-8"))
        if any(file.endswith(".dll") for file in package["files"]):
            folder = Path(package["extracted_package_dir"], "info", "licenses")
            files = sorted(file for file in folder.rglob("*") if file.is_file())
            sections.append(f"{package['name']} {package['version']} ({package['license']})")
            sections += (file.read_text(encoding="utf-8", errors="replace") for file in files)
    (home / "LICENSE.txt").write_text("\n\n".join(sections), encoding="utf-8")
