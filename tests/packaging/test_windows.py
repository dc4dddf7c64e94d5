"""What needs neither Windows nor Wine. `packaging/run.py windows` tries the real installer."""

import importlib
import json
import runpy
import shutil
import sys
from pathlib import Path, PurePosixPath

import pytest
from PIL import Image

PACKAGING = Path(__file__).parents[2] / "packaging"


@pytest.fixture
def recipe(monkeypatch):
    monkeypatch.syspath_prepend(PACKAGING / "windows")
    return importlib.import_module


@pytest.mark.skipif(sys.platform != "linux", reason="other systems need other tools")
def test_missing_tools_are_named_together(recipe, monkeypatch, tmp_path):
    (tmp_path / "wine").touch(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("platform.machine", lambda: "x86_64")
    with pytest.raises(SystemExit, match=r"needs makensis \(sudo apt install nsis\), micromamba"):
        recipe("build").require_tools()


def test_another_processor_is_refused(recipe, monkeypatch):
    monkeypatch.setattr("platform.machine", lambda: "aarch64")
    with pytest.raises(SystemExit, match="x86-64"):
        recipe("build").require_tools()


@pytest.mark.skipif(not shutil.which("makensis"), reason="needs NSIS")
def test_the_installer_compiles_and_asks_for_no_administrator(recipe, tmp_path):
    app, installer = tmp_path / "the app", tmp_path / "set up.exe"
    app.mkdir()
    (app / "SwarmScope.exe").write_text("a program")
    Image.new("RGBA", (64, 64)).save(tmp_path / "icon.png")
    recipe("build").build_installer(app, tmp_path / "icon.png", installer)
    assert b'level="asInvoker"' in installer.read_bytes()


def test_wine_sees_linux_as_drive_z(recipe):
    assert recipe("wine").windows_path(PurePosixPath("/my work/app")) == r"Z:\my work\app"


def test_the_licences_of_pythons_libraries_are_gathered(recipe, tmp_path):
    (tmp_path / "conda-meta").mkdir()
    for name, file in (("zlib", "zlib.dll"), ("wheel", "wheel.py")):
        licences = tmp_path / name / "info" / "licenses"
        licences.mkdir(parents=True)
        (licences / "COPYING").write_text(f"Terms of {name}")
        record = {"name": name, "version": "1", "license": "MIT", "files": [file]}
        record["extracted_package_dir"] = str(tmp_path / name)
        (tmp_path / "conda-meta" / f"{name}.json").write_text(json.dumps(record))
    recipe("wine").gather_licences(tmp_path)
    assert (tmp_path / "LICENSE.txt").read_text() == "zlib 1 (MIT)\n\nTerms of zlib"


def test_a_file_dropped_on_the_app_has_its_trouble_told_in_the_window(monkeypatch):
    monkeypatch.setattr("swarmscope.cli.main.main", lambda: sys.argv[1:])
    with monkeypatch.context() as no_console:
        no_console.setattr(sys, "argv", ["SwarmScope.exe", __file__])
        no_console.setattr(sys, "stdout", None)
        no_console.setattr(sys, "stderr", None)
        with pytest.raises(SystemExit) as ending:
            runpy.run_path(str(PACKAGING / "entry.py"))
        sys.stderr.close()
    assert ending.value.code == ["--open", __file__]
