"""Other libraries' optimizers by id, such as "mealpy:OriginalWOA". Listing them imports none."""

import difflib
import importlib
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from swarmscope.algorithms.adoption import Algorithm
from swarmscope.algorithms.foreign import from_mealpy, from_niapy, from_scipy
from swarmscope.core.checks import InputError, known_name
from swarmscope.core.optimizer import Group
from swarmscope.core.packages import how_to_install
from swarmscope.user_code.failure import describe_failure

# How to install each. mealpy pins an old numpy that it does not need.
LIBRARIES = {
    "scipy": "scipy",
    "mealpy": "--no-deps mealpy, and pip install pandas",
    "niapy": "niapy",
}
_SOURCES = {"mealpy": "*_based/*.py", "niapy": "algorithms/*/*.py"}
_CLASS = re.compile(r'^class (\w+)\(([\w.]+).*\):\s+(?:r?"""\s*(.*))?', re.MULTILINE)
_LEAD_IN = re.compile(r"^(.*? version( of)?:|.*?implementation of( the| an?\b)?)\s*", re.IGNORECASE)


class _Entry(NamedTuple):
    """Where a library defines an optimizer, and what it calls it."""

    module: str
    title: str


def library_titles() -> dict[str, str]:
    """The id and full title of every optimizer of the installed libraries."""
    return {
        f"{library}:{name}": entry.title
        for library in LIBRARIES
        for name, entry in _entries(library).items()
    }


def library_of(algorithm_id: str) -> str | None:
    library, colon, _ = algorithm_id.partition(":")
    return library if colon and library in LIBRARIES else None


@cache
def library_algorithm(algorithm_id: str) -> Algorithm:
    library, _, name = algorithm_id.partition(":")
    entries = _entries(known_name("library", library, LIBRARIES))
    advice = how_to_install(LIBRARIES[library])
    if not entries:
        raise InputError(f"{algorithm_id} needs {library}, which is not installed; {advice}")
    if name not in entries:
        raise InputError(f"unknown algorithm {algorithm_id[:200]!r}; {_hint(library, name)}")
    try:
        module = importlib.import_module(entries[name].module)
    except ImportError as error:
        raise InputError(f"cannot load {library}: {describe_failure(error)}; {advice}") from error
    if library == "scipy":
        algorithm = from_scipy.adapted(name)
    else:
        adapter = from_mealpy if library == "mealpy" else from_niapy
        algorithm = adapter.adapted(getattr(module, name))
    shown = "its own population" if algorithm.shows_population else "the latest evaluated points"
    algorithm.__name__, algorithm.group = name, Group.LIBRARIES
    algorithm.title = f"{name} ({library})"
    algorithm.summary = f"{entries[name].title}, run by {library}'s code. You see {shown}."
    return algorithm


def _hint(library: str, name: str) -> str:
    names = {each.lower(): each for each in _entries(library)}
    typed = name[:200].lower()
    nearest = [each for each in (typed, f"original{typed}") if each in names]
    nearest += difflib.get_close_matches(typed, names, n=1, cutoff=0.5)
    if nearest:
        return f"did you mean '{library}:{names[nearest[0]]}'?"
    return "see `swarmscope list libraries`"


@cache
def _entries(library: str) -> dict[str, _Entry]:
    """Read from the source, since an import takes seconds."""
    if library == "scipy":
        return {name: _Entry("scipy.optimize", title) for name, title in from_scipy.TITLES.items()}
    spec = find_spec(library)
    if spec is None or spec.origin is None:
        return {}
    root, entries, bases = Path(spec.origin).parent, {}, {}
    for path in sorted(root.glob(_SOURCES[library])):
        module = ".".join(path.relative_to(root.parent).with_suffix("").parts)
        for name, base, line in _CLASS.findall(path.read_text("utf-8", errors="replace")):
            bases[name] = base.rpartition(".")[2]
            entries[name] = _Entry(module, _LEAD_IN.sub("", line).strip(' ."') or name)

    def is_optimizer(name: str) -> bool:
        base = bases.get(name)
        return base in ("Optimizer", "Algorithm") or (
            base not in (None, name) and is_optimizer(bases[name])
        )

    return {name: entries[name] for name in sorted(entries) if is_optimizer(name)}
