"""The bundled app as a Debian package, with a menu entry and the scene file type."""

import platform
import shutil
import subprocess
from pathlib import Path

import swarmscope
from swarmscope.cli.system_libraries import ALWAYS, BY_PLATFORM

_HERE = Path(__file__).parent
_PLACES = {
    _HERE / "linux/swarmscope.desktop": "usr/share/applications/swarmscope.desktop",
    _HERE / "linux/swarmscope.xml": "usr/share/mime/packages/swarmscope.xml",
    _HERE.parent / "resources/icon.svg": "usr/share/icons/hicolor/scalable/apps/swarmscope.svg",
}
_CONTROL = """\
Package: swarmscope
Version: {version}
Architecture: {architecture}
Maintainer: The SwarmScope contributors
Installed-Size: {kilobytes}
Depends: {depends}
Section: science
Priority: optional
Description: watch, tune and fairly compare swarm optimizers
 Plays swarm optimizers step by step on a contour landscape, previews and
 sweeps their parameters, and runs benchmark studies with statistics.
"""


def dependencies() -> list[str]:
    """The app holds this machine's Python, so it needs a C library at least as new."""
    libraries = (*ALWAYS, *(each for needed in BY_PLATFORM.values() for each in needed))
    basics = [f"libc6 (>= {platform.libc_ver()[1]})", "libstdc++6", "zlib1g", "fonts-dejavu-core"]
    return [*basics, *sorted({library.debian for library in libraries})]


def build_deb(app: Path, root: Path) -> Path:
    """`root` is a folder to work in. The package is written beside `app`."""
    shutil.rmtree(root, ignore_errors=True)
    shutil.copytree(app, root / "usr/lib/swarmscope", symlinks=True)
    places = {**_PLACES, app / "NOTICES.txt": "usr/share/doc/swarmscope/copyright"}
    for source, place in places.items():
        (root / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, root / place)
    (root / "usr/bin").mkdir()
    (root / "usr/bin/swarmscope").symlink_to("../lib/swarmscope/swarmscope")

    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    control = _CONTROL.format(
        version=swarmscope.__version__,
        architecture=architecture,
        kilobytes=sum(each.lstat().st_size for each in root.rglob("*")) // 1024,
        depends=", ".join(dependencies()),
    )
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN/control").write_text(control)
    subprocess.run(["chmod", "-R", "u=rwX,go=rX", root], check=True)  # whatever the umask
    package = app.parent / f"swarmscope_{swarmscope.__version__}_{architecture}.deb"
    command = ["dpkg-deb", "--root-owner-group", "-z3", "--build"]
    subprocess.run([*command, root, package], check=True, stdout=subprocess.DEVNULL)
    return package
