"""The parts of the recipe that need no PyInstaller. `swarmscope self-test` checks a real bundle."""

import importlib
import shutil
import subprocess
from pathlib import Path

import pytest

import swarmscope as ss
from swarmscope.problems.cec import sources

LINUX = pytest.mark.skipif(not shutil.which("dpkg-deb"), reason="needs Debian's tools")


@pytest.fixture
def recipe(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "packaging")
    return importlib.import_module


def test_zipped_cec_data_gives_the_same_values(recipe, tmp_path, monkeypatch):
    def values():
        problems = [ss.get_problem(name, 10) for name in ("cec2017-f29", "cec2020-f6")]
        return [problem([1.5] * 10) for problem in problems]

    bundle, expected = recipe("bundle"), values()
    monkeypatch.setattr(bundle, "BUILD", tmp_path)
    bundle.pack_cec_data()
    monkeypatch.setattr(sources, "resource_path", lambda name: tmp_path / name)
    monkeypatch.setattr(sources.importlib.util, "find_spec", lambda name: None)
    assert values() == expected


@LINUX
def test_the_deb_has_a_menu_entry_a_file_type_and_its_libraries(recipe, tmp_path):
    app = tmp_path / "SwarmScope"
    app.mkdir()
    for name in ("swarmscope", "NOTICES.txt"):
        (app / name).write_text(name)
    package = recipe("deb").build_deb(app, tmp_path / "work")
    subprocess.run(["dpkg-deb", "--raw-extract", package, tmp_path / "root"], check=True)
    root = tmp_path / "root"
    assert (root / "usr/bin/swarmscope").read_text() == "swarmscope"
    assert "libxcb-cursor0" in (root / "DEBIAN/control").read_text()
    for file in ("applications/swarmscope.desktop", "mime/packages/swarmscope.xml"):
        assert "application/x-swarmscope-scene" in (root / "usr/share" / file).read_text()
