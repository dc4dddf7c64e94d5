"""The launcher in a toy checkout, whose .venv has a stand-in for Python that logs its calls."""

import importlib.util
import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in is a shell script")

LAUNCHER = Path(__file__).parents[2] / "packaging" / "run.py"
STAND_IN = """#!/bin/sh
shift 2
case "$1 $2" in
    "pip --version") ;;
    "pip install") echo chatter; echo "$5" >> installs; test ! -e offline ;;
    *) pwd -P; printf '%s\\n' "$@"; exit 7 ;;
esac
"""


@pytest.fixture
def checkout(tmp_path):
    root = tmp_path.resolve() / "my checkout"
    (root / "packaging").mkdir(parents=True)
    shutil.copy(LAUNCHER, root / "packaging")
    (root / "pyproject.toml").write_text("first")
    python = root / ".venv" / "bin" / "python"
    python.parent.mkdir(parents=True)
    python.write_text(STAND_IN)
    python.chmod(0o755)
    return root


def launch(checkout, *arguments):
    command = [sys.executable, checkout / "packaging" / "run.py", *arguments]
    return subprocess.run(command, cwd=checkout.parent, capture_output=True, text=True)


def installs(checkout):
    return (checkout / "installs").read_text().split()


def test_arguments_folder_and_status_pass_through(checkout):
    done = launch(checkout, "run", "two words")
    assert done.stdout.splitlines() == [str(checkout.parent), "swarmscope", "run", "two words"]
    assert done.returncode == 7
    assert "chatter" in done.stderr


def test_tests_run_in_the_checkout_with_the_dev_extra(checkout):
    launch(checkout)
    assert launch(checkout, "test", "-q").stdout.splitlines() == [str(checkout), "pytest", "-q"]
    launch(checkout)
    assert installs(checkout) == [".", ".[dev]"]


def test_only_a_change_brings_a_new_installation(checkout):
    launch(checkout)
    launch(checkout)
    assert len(installs(checkout)) == 1
    (checkout / "pyproject.toml").write_text("second")
    launch(checkout)
    assert len(installs(checkout)) == 2
    moved = checkout.rename(checkout.with_name("moved"))
    launch(moved)
    assert len(installs(moved)) == 3


def test_a_failed_installation_is_tried_again(checkout):
    (checkout / "offline").touch()
    failed = launch(checkout)
    assert (failed.returncode, failed.stdout) == (1, "")
    (checkout / "offline").unlink()
    assert launch(checkout).returncode == 7
    assert len(installs(checkout)) == 2


def test_an_old_python_is_told_so(checkout, monkeypatch):
    main = runpy.run_path(str(checkout / "packaging" / "run.py"))["main"]
    with monkeypatch.context() as patch:
        patch.setattr(sys, "version_info", (3, 9, 2))
        with pytest.raises(SystemExit, match=r"3\.11 or newer, but this is 3\.9"):
            main([])


def test_a_missing_venv_module_is_named(checkout, monkeypatch):
    shutil.rmtree(checkout / ".venv")
    main = runpy.run_path(str(checkout / "packaging" / "run.py"))["main"]
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(SystemExit, match=r"apt install python3\.\d+-venv"):
        main([])


def test_bundling_adds_its_extra_to_those_installed(checkout):
    launch(checkout, "test")
    launch(checkout, "bundle")
    launch(checkout, "test")
    assert installs(checkout) == [".[dev]", ".[bundle,dev]"]


def test_on_windows_ctrl_c_lets_the_program_finish():
    program = "import os, signal; os.kill(os.getppid(), signal.SIGINT); raise SystemExit(7)"
    script = f"""
import runpy, sys, types
hand_over = runpy.run_path({str(LAUNCHER)!r})["hand_over"]
hand_over.__globals__.update(os=types.SimpleNamespace(name="nt"), PYTHON=sys.executable)
sys.exit(hand_over(["-c", {program!r}]))
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 7
