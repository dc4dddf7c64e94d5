"""Build the Windows installer and portable zip into dist/, and try both. On Linux it uses Wine."""

import os
import platform
import shutil
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path

from PIL import Image
from wine import Wine

import swarmscope

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parents[1]
BUILD, DIST = CHECKOUT / "build", CHECKOUT / "dist"

_NSIS = {"makensis": "winget install NSIS.NSIS"}
_FOR_WINE = {
    "makensis": "sudo apt install nsis",
    "wine": "sudo apt install wine wine64",
    "micromamba": "from the Mamba project; it fetches Python for Windows",
}


def find(program: str) -> str | None:
    """The installer of NSIS does not put it on the path."""
    programs = os.environ.get("PROGRAMFILES(X86)")
    return shutil.which(program) or (programs and shutil.which(program, path=f"{programs}/NSIS"))


def require_tools() -> None:
    if sys.platform == "darwin" or platform.machine().lower() not in ("amd64", "x86_64"):
        sys.exit("The Windows app is built on Windows or Linux, on an x86-64 processor.")
    tools = _NSIS if sys.platform == "win32" else _FOR_WINE
    if missing := [f"{name} ({source})" for name, source in tools.items() if not find(name)]:
        sys.exit(f"The Windows build needs {', '.join(missing)}.")


def build_installer(app: Path, picture: Path, installer: Path) -> None:
    icon = picture.with_suffix(".ico")
    with Image.open(picture) as image:
        image.save(icon)
    names = {"FILES": app / "*", "ICON": icon, "OUT": installer, "VERSION": swarmscope.__version__}
    options = ["-V2", "-WX", *(f"-D{name}={value}" for name, value in names.items())]
    if sys.platform != "win32":  # Wine may lack its 32-bit half, and NSIS on Windows its 64-bit one
        options.append("-XTarget amd64-unicode")
    subprocess.run([find("makensis") or "makensis", *options, HERE / "installer.nsi"], check=True)


def run_natively(*paths: Path) -> None:
    subprocess.run([sys.executable, *paths], check=True)


def main() -> None:
    ArgumentParser(prog="run.py windows", description=__doc__).parse_args()
    require_tools()
    run_python = run_natively
    if sys.platform != "win32":
        wine = Wine(CHECKOUT, BUILD / "wine")
        wine.set_up()
        run_python = wine.run_python
        shutil.rmtree(DIST / "SwarmScope", ignore_errors=True)  # Wine cannot delete Linux's links
    stem = f"SwarmScope-{swarmscope.__version__}-windows-amd64"
    installer, portable = DIST / f"{stem}-setup.exe", DIST / f"{stem}.zip"
    print("Building the app.", flush=True)
    run_python(HERE.parent / "bundle.py")
    build_installer(DIST / "SwarmScope", BUILD / "bundle" / "icon.png", installer)
    print(f"{installer.stat().st_size / 1e6:4.0f} MB  {installer}", flush=True)
    run_python(HERE / "trial.py", installer, portable, BUILD / "trial")


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError:
        sys.exit("The Windows build failed; the lines above say why.")
