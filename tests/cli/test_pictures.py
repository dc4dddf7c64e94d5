"""What the commands ask of the window's package, with a stand-in for it."""

import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace

import pytest

from swarmscope.cli import display
from swarmscope.cli.main import main
from swarmscope.core.checks import InputError

CHOICE = ["--algorithm", "random", "--problem", "beale"]


@pytest.fixture(autouse=True)
def recording(monkeypatch, tmp_path):
    def recorder(subject):
        def record(scene, path, size="the usual size"):
            path.write_text(f"{subject} in {size}")
            return scene.start().finish()

        return record

    module = SimpleNamespace(record_window=recorder("window"), record_landscape=recorder("land"))
    monkeypatch.setitem(sys.modules, "swarmscope.gui.recording", module)
    monkeypatch.setattr(display, "can_open_window", lambda: False)
    monkeypatch.chdir(tmp_path)
    return module


@pytest.mark.parametrize(
    ("options", "picture"),
    [([], "land in the usual size"), (["--window", "--size", "800x600"], "window in (800, 600)")],
)
def test_record(options, picture):
    assert main(["record", *CHOICE, "--budget", "9", "--out", "a.png", *options]) == 0
    assert Path("a.png").read_text() == picture


def test_with_a_display_the_window_opens(monkeypatch):
    calls = []
    app = SimpleNamespace(open_window=lambda **options: calls.append(options) or 7)
    monkeypatch.setitem(sys.modules, "swarmscope.gui.app", app)
    monkeypatch.setattr(display, "can_open_window", lambda: True)
    assert main(["--problem", "beale", "--play"]) == 7
    assert calls == [{"algorithm": None, "problem": "beale", "play": True}]


def test_without_a_display_a_picture_is_saved_beside_older_files(capsys):
    Path("swarmscope.png").write_text("mine")
    assert main(CHOICE) == 0
    printed = capsys.readouterr().out
    assert "beale, 2-D" in printed
    assert str(Path("swarmscope-2.png").resolve()) in printed
    assert Path("swarmscope.png").read_text() == "mine"
    assert Path("swarmscope-2.png").read_text().startswith("window")


def test_an_unusable_folder_gives_way_to_a_temporary_one(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(Path, "cwd", lambda: tmp_path / "gone")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    assert main(CHOICE) == 0
    (picture,) = tmp_path.glob("swarmscope-*/swarmscope.png")
    assert str(picture) in capsys.readouterr().out


def test_a_failure_leaves_no_empty_picture(recording, tmp_path):
    def refuse(scene, path):
        raise InputError("the disk is full")

    recording.record_window = refuse
    assert main(CHOICE) == 2
    assert not list(tmp_path.iterdir())
