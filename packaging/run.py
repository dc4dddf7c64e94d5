"""Set SwarmScope up in this checkout's .venv and start it. Needs nothing but Python.

python3 packaging/run.py [ARGUMENTS]         runs `swarmscope ARGUMENTS`
python3 packaging/run.py test [ARGUMENTS]    runs `pytest ARGUMENTS` at the top of the checkout
python3 packaging/run.py bundle              builds the standalone app in dist/
python3 packaging/run.py windows             builds and tries the Windows installer and zip
"""

# Old Pythons must be able to read this file, so that they reach the message about the version.
import hashlib
import importlib.util
import os
import signal
import subprocess
import sys
from pathlib import Path

OLDEST_PYTHON = (3, 11)
CHECKOUT = Path(__file__).resolve().parent.parent
VENV = CHECKOUT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
RECEIPT = VENV / "swarmscope-installed.txt"  # written last, so a cut-off installation has none
EXTRAS = {"test": "dev", "bundle": "bundle", "windows": "bundle"}
SCRIPTS = {"bundle": "bundle.py", "windows": "windows/build.py"}


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(
            "SwarmScope needs Python {}.{} or newer, but this is {}.{}.".format(
                *OLDEST_PYTHON, *sys.version_info[:2]
            )
        )
    command = arguments[0] if arguments else ""
    extra = EXTRAS.get(command)
    present = installed_extras()
    if present is None or (extra is not None and extra not in present):
        install(sorted({*(present or ()), *filter(None, [extra])}))
    if command == "test":
        os.chdir(CHECKOUT)
        return hand_over(["-P", "-m", "pytest", *arguments[1:]])
    if command in SCRIPTS:
        return hand_over([str(CHECKOUT / "packaging" / SCRIPTS[command]), *arguments[1:]])
    # -P keeps a random.py in the caller's folder from standing in for the real one.
    return hand_over(["-P", "-m", "swarmscope", *arguments])


def fingerprint() -> str:
    """Covers the checkout's path too, because an editable installation points at it."""
    return hashlib.sha256(bytes(CHECKOUT) + (CHECKOUT / "pyproject.toml").read_bytes()).hexdigest()


def installed_extras() -> "list[str] | None":
    """None if SwarmScope itself is missing or out of date."""
    words = RECEIPT.read_text().split() if PYTHON.exists() and RECEIPT.exists() else []
    return words[1:] if words[:1] == [fingerprint()] else None


def install(extras: "list[str]") -> None:
    print(f"Installing SwarmScope in {VENV}. This can take a few minutes.", file=sys.stderr)
    RECEIPT.unlink(missing_ok=True)
    if not has_pip():
        make_venv()
    target = f".[{','.join(extras)}]" if extras else "."
    set_up(
        [str(PYTHON), "-P", "-m", "pip", "install", "--disable-pip-version-check", "-e", target],
        "The installation failed; pip says why above. Run this command again to retry.",
    )
    # pip leaves an editable package uncompiled, which would slow the first launch by a third.
    subprocess.run(
        [str(PYTHON), "-P", "-m", "compileall", "-q", "app"], cwd=CHECKOUT, stdout=sys.stderr
    )
    RECEIPT.write_text(" ".join([fingerprint(), *extras]))


def has_pip() -> bool:
    command = [str(PYTHON), "-P", "-m", "pip", "--version"]
    return PYTHON.exists() and subprocess.run(command, capture_output=True).returncode == 0


def make_venv() -> None:
    if not all(map(importlib.util.find_spec, ("venv", "ensurepip"))):
        sys.exit(
            "This Python lacks its venv module. On Debian or Ubuntu: "
            "sudo apt install python{}.{}-venv".format(*sys.version_info[:2])
        )
    # Only an environment whose Python is gone is emptied; any other keeps what it holds.
    orphaned = (VENV / "pyvenv.cfg").exists() and not PYTHON.exists()
    set_up(
        [sys.executable, "-P", "-m", "venv", *(["--clear"] if orphaned else []), str(VENV)],
        f"Could not make {VENV}. Check that the folder can be written to.",
    )


def set_up(command: "list[str]", failure: str) -> None:
    """Its output goes to standard error, so that `run --json` stays readable by programs."""
    if subprocess.run(command, cwd=CHECKOUT, stdout=sys.stderr).returncode:
        sys.exit(failure)


def hand_over(arguments: "list[str]") -> int:
    command = [str(PYTHON), *arguments]
    if os.name != "nt":
        os.execv(PYTHON, command)
    # Ctrl+C reaches the program too. Raised here, it would kill it before it has saved.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.run(command).returncode  # exec on Windows would not wait for the program


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.exit(f"SwarmScope could not be set up: {error}")
