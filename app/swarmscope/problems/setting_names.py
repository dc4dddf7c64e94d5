"""What the names in a problem file stand for, and which of them its own code uses."""

import ast
import difflib
import inspect
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache, partial
from types import CodeType, ModuleType
from typing import Any, NamedTuple

# Without case, spaces or underscores. The first of each is the documented one.
_SPELLINGS = {
    "bounds": "bounds bound bnds bnd varbound varbounds xbounds parambounds searchspace",
    "lb": "lb lbs lower lowerbound lowerbounds lbound lbounds xl xmin lows",
    "ub": "ub ubs upper upperbound upperbounds ubound ubounds xu xmax highs",
    "dimension": "dimension dimensions dim dims ndim ndims nvar nvars numvars nvariables",
    "constraints": "constraints constraint cons constr constrs",
    "maximize": "maximize maximise maximizing maximising maximization maximisation",
    "minimize": "minimize minimise minimizing minimising minimization minimisation",
    "sense": "sense direction minmax goal",
    "integrality": "integrality",
    "vectorized": "vectorized vectorised vectorize vectorise",
    "args": "args",
    "kwargs": "kwargs",
    "variables": "variables",
    "skip_infeasible": "skipinfeasible",
}
_SETTINGS = {name: setting for setting, names in _SPELLINGS.items() for name in names.split()}
_HINTS = {
    "constraints": r"constraints?|constrs?|cons?|ineqs?|ueq|(in)?equalit(y|ies)|^(a|b) (ub|eq)$",
    "bounds": r"bounds?|bnds|[lu]b|^(limits|ranges|domain|box)$",
    "maximize": r"maximi[sz]\w+|^(is )?max$",
    "integrality": r"integrality|integers?|ints|int vars?|is int|discrete|binary|(var|x) ?types?",
    "vectorized": r"vectori[sz]ed?|batched",
    "args": r"args|arguments",
}
_RUN_SETTINGS = re.compile(
    r"x0|seed|budget|target|optimum|population|pop(ulation)?size|iterations|max(iters?|fev|evals)"
    r"|workers"
)
_LIKENESS = 0.85  # of a misspelt name to the right one


class SourceNames(NamedTuple):
    """The names that a file imports, reads, and sets in its main program, which is never run."""

    imported: set[str]
    read: set[str]  # outside the main program
    set_in_main: set[str]
    given_args: set[str]  # as f is in `minimize(f, x0, args=...)`


def setting_named(name: str) -> str | None:
    return _SETTINGS.get(_folded(name))


def setting_resembled(name: str) -> str | None:
    """The setting that a name such as `contraints` or `eq_cons` brings to mind."""
    words = " ".join(re.findall(r"[A-Z]?[a-z]+|[A-Z]+", name)).lower()
    for setting, hint in _HINTS.items():
        if re.search(rf"\b({hint})\b", words):
            return setting
    return next(iter(difflib.get_close_matches(_folded(name), _HINTS, 1, _LIKENESS)), None)


def is_run_setting(name: str) -> bool:
    return bool(_RUN_SETTINGS.fullmatch(_folded(name)))


@lru_cache(maxsize=32)
def names_in(source: str) -> SourceNames:
    tree = ast.parse(source)
    given_args = {
        ast.unparse(call.args[0])
        for call in ast.walk(tree)
        if isinstance(call, ast.Call) and call.args
        if any(keyword.arg == "args" for keyword in call.keywords)
    }
    names = SourceNames(set(), set(), set(), given_args)
    waiting: list[ast.AST] = [tree]
    while waiting:
        node = waiting.pop()
        is_main = isinstance(node, ast.FunctionDef) and node.name == "main"
        if is_main or (isinstance(node, ast.If) and "__main__" in ast.unparse(node.test)):
            for part in ast.walk(node):
                if isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store):
                    names.set_in_main.add(part.id)
            continue
        if isinstance(node, ast.alias):
            names.imported.add(node.asname or node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            names.read.add(node.id)
        waiting += ast.iter_child_nodes(node)
    return names


def names_reached(start: object, module: ModuleType) -> set[str]:
    """The module's names that the functions in `start` use, directly or through one another."""
    reached: set[str] = set()
    waiting = list(functions_in(start))
    while waiting:
        function = inspect.unwrap(waiting.pop())
        code = getattr(function, "__code__", None)
        if code is not None and getattr(function, "__globals__", None) is vars(module):
            for name in set(_global_names(code)) & vars(module).keys() - reached:
                reached.add(name)
                waiting += functions_in(vars(module)[name])
    return reached


def functions_in(value: Any, depth: int = 3) -> Iterator[Any]:
    """Those in a list of constraints, in any of its forms."""
    if isinstance(value, partial):
        yield from functions_in(value.func, depth)
    elif callable(value):
        yield value
    elif depth:
        for part in parts_of(value) or [getattr(value, "fun", None), getattr(value, "jac", None)]:
            if part is not None and not isinstance(part, int | float | str):
                yield from functions_in(part, depth - 1)


def parts_of(value: object) -> list[Any]:
    if isinstance(value, Mapping):
        return list(value.values())
    return list(value) if isinstance(value, list | tuple) else []


def _global_names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _global_names(constant)


def _folded(name: str) -> str:
    return name.lower().replace("_", "")
