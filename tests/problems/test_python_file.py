import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import swarmscope as ss
from swarmscope.core.checks import InputError
from swarmscope.problems.python_file import problems_in_file
from swarmscope.user_code.loading import load_file, load_module, split_reference

PLAIN = "bounds = [(0, 1)] * 3\ndef cost(x):  # Größe\n    return sum(x)\n"
OBJECTS = """import swarmscope as ss
def cost(x): return sum(x)
ready = ss.Problem(cost, [(0, 1)])
def made(): return ss.Problem(cost, [(0, 1)] * 3)
def sized(dimension): return ss.Problem(cost, [(0, 1)] * dimension)
def plot(): raise SystemExit
"""


@pytest.fixture
def file(tmp_path):
    return tmp_path / "own.py"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_plain_function(file, encoding):
    file.write_text(PLAIN, encoding, newline="\r\n")
    assert ss.get_problem(str(file))([1, 2, 3]) == 6
    assert ss.get_problem(f"{file}:cost", bounds=(2, 4)).bounds.tolist() == [[2, 4]] * 3
    assert ss.get_problem(f"{file}:cost", 5, bounds=(2, 4)).dimension == 5


def test_objects_and_their_makers(file):
    file.write_text(OBJECTS)
    ids = problems_in_file(file)
    assert ids == [f"{file}:{name}" for name in ("ready", "made", "sized")]
    assert [ss.get_problem(each).dimension for each in ids] == [1, 3, 2]
    assert ss.get_problem(ids[2], 7).dimension == 7
    for name, hint in {"": "choose one", "redy": "mean 'ready'", "cost": "needs bounds"}.items():
        with pytest.raises(InputError, match=hint):
            ss.get_problem(f"{file}:{name}")
    with pytest.raises(InputError, match="must be 3, not 4"):
        ss.get_problem(ids[1], 4)


@pytest.mark.parametrize("line", ["a = (", "a = 1 / 0", "sys.exit(3)", "import no_such_module"])
def test_a_file_that_fails_names_its_line(file, line):
    file.write_text(f"import sys\n{line}\n")
    with pytest.raises(InputError, match=r"^own\.py, line 2: ") as caught:
        load_module(file)
    assert str(caught.value).endswith(f"`{line}`")


def test_a_file_runs_again_when_it_or_a_sibling_changes(file):
    sibling = file.with_name("own_sizes.py")
    sibling.write_text("SIZE = 1")
    file.write_text(
        "import dataclasses, own_sizes\n"
        "@dataclasses.dataclass\nclass Beam:\n    size: 'int' = own_sizes.SIZE\n"
    )
    assert load_module(file) is load_module(file)
    sibling.write_text("SIZE = 2")
    assert load_module(file).Beam().size == 2
    assert not file.with_name("__pycache__").exists()


def test_references():
    assert split_reference(r"C:\work\own.py:f") == (Path(r"C:\work\own.py"), "f")
    assert split_reference(r"C:\work\own.py") == (Path(r"C:\work\own.py"), None)
    assert split_reference("sphere") is None


def test_two_threads_take_turns(file):
    file.write_text("bounds = [(0, 1)]\ndef cost(x):\n    return visit(x[0])\n")
    problems = [ss.get_problem(str(file)) for _ in (0, 1)]
    loaded, log, finished = load_file(file), [], threading.Event()

    def visit(caller):
        log.append(caller)
        # Stay inside until the other thread is waiting to come in.
        while len(loaded.lock._queue) < 2 and not finished.wait(0.001):
            assert len(log) % 2, "both are inside"
        log.append(caller)
        return 0

    def call(caller):
        try:
            problems[caller]([[caller]] * 20)
        finally:
            finished.set()

    loaded.module.visit = visit
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(call, (0, 1)))
    assert log == [log[0], log[0], 1 - log[0], 1 - log[0]] * 20
