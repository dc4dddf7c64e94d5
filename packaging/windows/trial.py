"""Install, use and uninstall the Windows app: trial.py INSTALLER ZIP FOLDER_TO_WORK_IN."""

import csv
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

assert sys.platform == "win32", "build.py runs this on Windows, or under Wine"

import winreg  # noqa: E402

import pefile  # noqa: E402
from PIL import Image  # noqa: E402

import swarmscope  # noqa: E402

HOME = Path(os.environ["LOCALAPPDATA"], "Programs", "SwarmScope")
UNINSTALLER = HOME / "Uninstall SwarmScope.exe"
SETTINGS = Path(os.environ["LOCALAPPDATA"], "swarmscope")
SHORTCUT = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs/SwarmScope.lnk")
SUFFIX_KEY, TYPE_KEY = r"Software\Classes\.swarm", r"Software\Classes\SwarmScope.Scene"
APP_KEY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\SwarmScope"

_START_SECONDS, _PATIENCE_SECONDS = 20, 600
_SCENE = Path(__file__).resolve().parents[2] / "tests/released/0.1.0/steered.swarm"
_LOG = Path("errors.log")
_WINDOWED = 2  # of a program's subsystems
_STUDY = """\
algorithms = ["bsa", "cmaes"]
problems = ["cec2017-f5", "cec2020-f6"]
dimension = 10
budget = 500
runs = 3
"""


def require(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED  {claim}")
    print(f"ok  {claim}", flush=True)


def comes_true(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.2)
    return condition()


def status_of(*command: str | Path) -> int:
    return subprocess.run(command, timeout=_PATIENCE_SECONDS).returncode


def output_of(*arguments: str) -> str:
    """As typed at a prompt, so that Windows chooses between the two programs."""
    environment = {**os.environ, "PATH": f"{HOME};{os.environ['PATH']}"}
    done = subprocess.run(
        ["swarmscope", *arguments],
        shell=True,
        env=environment,
        input="",
        capture_output=True,
        encoding="utf-8",
        timeout=_PATIENCE_SECONDS,
    )
    if done.returncode:
        sys.exit(f"FAILED  swarmscope {' '.join(arguments)}\n{done.stdout}{done.stderr}")
    return done.stdout


def registry(*paths: str) -> dict[str, dict[str, object]]:
    """The values of these keys of the user's, and of all keys below them."""
    found = {}
    for path in paths:
        try:
            key = winreg.OpenKey(winreg.HKEY_CURRENT_USER, path)
        except FileNotFoundError:
            continue
        with key:
            keys, values, _ = winreg.QueryInfoKey(key)
            found[path] = dict(winreg.EnumValue(key, place)[:2] for place in range(values))
            found |= registry(*(rf"{path}\{winreg.EnumKey(key, place)}" for place in range(keys)))
    return found


def files(folder: Path) -> dict[Path, int]:
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.stat().st_size for path in found}


def try_installing(installer: Path, portable: Path) -> None:
    require(b'level="asInvoker"' in installer.read_bytes(), "the installer needs no administrator")
    require(status_of(installer, "/S") == 0, f"it installs into {HOME}")
    (HOME / "_internal" / "older.dll").touch()
    require(status_of(installer, "/S") == 0, "it installs over an older version")
    installed = files(HOME)
    del installed[Path(UNINSTALLER.name)]
    require(installed == files(portable), f"it holds just the zip's {len(installed)} files")
    require(b"SwarmScope.exe" in SHORTCUT.read_bytes(), "the Start menu has its entry")
    keys = registry(SUFFIX_KEY, APP_KEY)
    require("SwarmScope.Scene" in keys[rf"{SUFFIX_KEY}\OpenWithProgids"], "it opens .swarm files")
    require(keys[APP_KEY]["UninstallString"] == f'"{UNINSTALLER}"', "it is in the list of apps")
    with pefile.PE(HOME / "SwarmScope.exe", fast_load=True) as program:
        require(program.OPTIONAL_HEADER.Subsystem == _WINDOWED, "a double-click opens no console")


def try_commands() -> None:
    require(swarmscope.__version__ in output_of("--version"), "the command line prints")
    require("The self-test passed." in output_of("self-test"), "the self-test passes")

    pictures = []
    for number, name in enumerate(("hill", "hill", "bowl")):
        Path(f"{name}.py").write_text(f"def {name}(x):\n    return x @ x\n")
        path = Path(f"window-{number}.png")
        scene = (f"--problem={name}.py:{name}", "--bounds=-5,5", "--dimension=2", "--seed=1")
        output_of("record", "--algorithm=pso", *scene, "--budget=200", "--window", f"--out={path}")
        with Image.open(path) as picture:  # not the landscape, whose detail varies with the load
            pictures.append(picture.crop((0, 0, picture.width // 5, picture.height)).tobytes())
    # Only the letters of a name differ. Without a font they would all be the same box.
    require(pictures[0] == pictures[1] != pictures[2], f"{path.resolve()} has text in it")

    Path("study.toml").write_text(_STUDY)
    output_of("batch", "study.toml", "--out=study", "--workers=2")
    runs = list(csv.DictReader(Path("study/runs.csv").read_text("utf-8-sig").splitlines()))
    require([run["evaluations"] for run in runs] == ["500"] * 12, "two workers finish a batch")


def try_opening_a_scene(installer: Path) -> None:
    scene = Path("a scene.swarm").resolve()
    shutil.copy(_SCENE, scene)
    logged = files(SETTINGS).get(_LOG, 0)
    key = rf"{TYPE_KEY}\shell\open\command"
    with subprocess.Popen(str(registry(key)[key][""]).replace("%1", str(scene))) as window:
        try:
            with suppress(subprocess.TimeoutExpired):
                window.wait(_START_SECONDS)
            is_well = window.poll() is None and files(SETTINGS).get(_LOG) == logged
            require(is_well, "the command for .swarm files starts the app, which logs no error")
            require(status_of(installer, "/S") != 0, "the installer leaves a running app alone")
        finally:
            window.kill()


def uninstall() -> None:
    """The uninstaller returns at once, and works on from a copy of itself."""
    status_of(UNINSTALLER, "/S")
    require(comes_true(lambda: not registry(APP_KEY)), "it uninstalls")


def main(installer: Path, archive: Path, folder: Path) -> None:
    before = registry(SUFFIX_KEY, TYPE_KEY, APP_KEY)
    if APP_KEY in before or HOME.exists() or SHORTCUT.exists():
        sys.exit(f"The app is built but not tried, as that would replace the one in {HOME}.")
    shutil.rmtree(folder, ignore_errors=True)
    shutil.unpack_archive(archive, folder / "clé USB")
    portable, own_file = folder / "clé USB" / "SwarmScope", HOME / "mine.swarm"
    os.chdir(folder)
    # The app must bring all that it needs, and borrow nothing from the Python that built it.
    os.environ["PATH"] = str(Path(os.environ["SYSTEMROOT"], "System32"))
    os.environ.pop("PYTHONPATH", None)
    try:
        try_installing(installer, portable)
        try_commands()
        try_opening_a_scene(installer)
        own_file.write_text("mine")
        settings = files(SETTINGS)
    finally:
        if UNINSTALLER.exists():
            uninstall()
    require(list(HOME.iterdir()) == [own_file], "only the user's own file is left")
    shutil.rmtree(HOME)
    require(files(SETTINGS) == settings, "the settings are left")
    require(not SHORTCUT.exists(), "the Start menu's entry is gone")
    require(registry(SUFFIX_KEY, TYPE_KEY, APP_KEY) == before, "the registry is as it was")
    windowed = subprocess.run(
        [portable / "SwarmScope.exe", "self-test"],
        creationflags=subprocess.DETACHED_PROCESS,  # as after a double-click
        timeout=_PATIENCE_SECONDS,
    )
    require(windowed.returncode == 0, "the zip's app passes the self-test with no console")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
