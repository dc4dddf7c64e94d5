"""Turns a tree into a function of (n, D) points, for one dimension D.

Every part has a row per point, and a column per i where it depends on i. A part that depends on
no variable is worked out here, in floating point, so 9^9^9^9 overflows at once.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from swarmscope.core.arrays import Floats
from swarmscope.core.checks import MAX_DIMENSION
from swarmscope.problems.formula.mistake import FormulaError
from swarmscope.problems.formula.tokens import NUMBER
from swarmscope.problems.formula.tree import (
    CHAIN,
    ELEMENT,
    NEGATIVE,
    OVER_I,
    SUBSCRIPT,
    Comparison,
    Node,
)
from swarmscope.problems.formula.vocabulary import (
    CONSTANTS,
    FUNCTIONS,
    LETTERS,
    OPERATORS,
    REDUCTIONS,
)

Compiled: TypeAlias = Callable[[Floats], Floats]
_Part: TypeAlias = Compiled | Floats  # an array if it is constant

_INDEXED = (SUBSCRIPT, ELEMENT)


def compile_objective(tree: Node, dimension: int) -> Compiled:
    with np.errstate(all="ignore"):
        return _finished(_Scope(dimension).compile(tree))


def compile_comparison(comparison: Comparison, dimension: int, tolerance: float) -> Compiled:
    """The g of g(x) <= 0. An i outside any sum gives it a column for each i."""
    tree, scope = comparison.excess, _Scope(dimension)
    with np.errstate(all="ignore"):
        if any(node.kind == "i" for node in tree.walk(into_sums=False)):
            scope = scope.over_i(tree)
        excess = _finished(scope.compile(tree))
    return (lambda points: np.abs(excess(points)) - tolerance) if comparison.is_equation else excess


def variables_named(tree: Node) -> int:
    """How many variables it takes to have each one that is named outright, as y or x_5 are."""
    count = 1
    for node in tree.walk():
        if node.kind in LETTERS:
            count = max(count, LETTERS.index(node.kind) + 1)
        elif node.kind in _INDEXED and not node.mentions("i", "n"):
            with np.errstate(all="ignore"):
                column = _Scope(0).columns(node).item()
            count = max(count, int(np.clip(column + 1, 1, MAX_DIMENSION)))
    return count


def _finished(part: _Part) -> Compiled:
    def function(points: Floats) -> Floats:
        if not callable(part):
            return np.tile(part, (len(points), 1))
        with np.errstate(all="ignore"):
            return part(points)

    return function


def _mistake(node: Node, reason: str) -> FormulaError:
    return FormulaError(reason, node.start, node.end)


def _constant(node: Node, value: Any) -> Floats:
    if np.isnan(value).any():
        raise _mistake(node, "this part is undefined")
    if np.isinf(value).any():
        raise _mistake(node, "this part is infinite or too large: numbers end at 1.8e308")
    return np.asarray(value, dtype=float)


def _as_function(part: _Part) -> Compiled:
    return part if callable(part) else lambda _: part


def _applied(node: Node, operation: Callable[..., Any], parts: Sequence[_Part]) -> _Part:
    if not any(map(callable, parts)):
        return _constant(node, operation(*parts))
    functions = [_as_function(part) for part in parts]
    return lambda points: operation(*[function(points) for function in functions])


@dataclass(frozen=True, eq=False)
class _Scope:
    """Compiles parts of a formula for one dimension, inside or outside a sum."""

    dimension: int
    i: Floats | None = None  # its values, inside a sum

    def compile(self, node: Node) -> _Part:
        if node.kind == NUMBER or node.kind in CONSTANTS:
            return _constant(node, CONSTANTS.get(node.kind, node.number))
        if node.kind == "n":
            return _constant(node, self.dimension)
        if node.kind == "i":
            if self.i is None:
                raise _mistake(node, "i has a meaning only inside sum, prod, mean, max or min")
            return self.i
        if node.kind in (*LETTERS, *_INDEXED):
            return self._variable(node)
        if node.kind == OVER_I:
            return self._reduction(node)
        parts = [self.compile(part) for part in node.parts]
        if node.kind == CHAIN:
            return self._chain(node, parts)
        if node.kind in REDUCTIONS:
            reduce = REDUCTIONS[node.kind]
            return _applied(
                node, lambda *terms: reduce(np.stack(np.broadcast_arrays(*terms)), axis=0), parts
            )
        if node.kind == "pow" and node.parts[1].number == 2:
            return _applied(node, np.square, parts[:1])
        return _applied(node, np.negative if node.kind == NEGATIVE else FUNCTIONS[node.kind], parts)

    def over_i(self, term: Node) -> "_Scope":
        """With i at every value for which all of the term's variables exist."""
        nodes = list(term.walk(into_sums=False))
        kinds = {node.kind for node in nodes}
        running = [node for node in nodes if node.kind in _INDEXED and node.mentions("i")]
        if "x" in kinds and (running or kinds & {"y", "z"}):
            bare = next(node for node in nodes if node.kind == "x")
            raise _mistake(bare, "write x_i here for each variable in turn, or x1 for the first")
        if not kinds & {"i", "x"}:
            raise _mistake(term, "nothing here runs over the variables, as x_i does in sum(x_i^2)")
        if len({node.kind for node in running}) > 1:
            raise _mistake(term, "x_i counts from 1 and x[i] from 0; use only one of them here")

        first = 0.0 if running and running[0].kind == ELEMENT else 1.0
        i = first + np.arange(self.dimension, dtype=float)
        for node in running:
            columns = replace(self, i=i).columns(node)
            i = i[(columns >= 0) & (columns < self.dimension)]
            if len(i) == 0:
                raise _mistake(node, f"no i gives such a variable in {self.dimension}-D")
        return replace(self, i=i)

    def columns(self, variable: Node) -> Floats:
        """Where a variable stands in a point, counted from 0. It may lie outside."""
        if variable.kind == "x" and self.i is not None:
            return self.i - 1  # as in sum(x^2)
        if variable.kind in LETTERS:
            return np.array(float(LETTERS.index(variable.kind)))
        (subscript,) = variable.parts
        index = None if subscript.mentions(OVER_I, *LETTERS, *_INDEXED) else self.compile(subscript)
        if not isinstance(index, np.ndarray) or (index != np.rint(index)).any():
            raise _mistake(subscript, "a subscript must be a whole number, made of i, n and digits")
        if variable.kind == SUBSCRIPT:
            return index - 1
        return index + self.dimension if index.ndim == 0 and index < 0 else index  # x[-1]

    def _variable(self, node: Node) -> Compiled:
        columns = np.atleast_1d(self.columns(node))
        if columns.min() < 0:
            raise _mistake(node, "there is no such variable: the first is x1, or x[0]")
        if columns.max() >= self.dimension:
            raise _mistake(node, f"there is no such variable in {self.dimension}-D")
        is_run = (np.diff(columns) == 1).all()
        chosen = slice(int(columns[0]), int(columns[-1]) + 1) if is_run else columns.astype(int)
        return lambda points: points[:, chosen]

    def _reduction(self, node: Node) -> _Part:
        (term,), reduce = node.parts, REDUCTIONS[node.operators[0]]
        part = self.over_i(term).compile(term)
        if not callable(part):
            return _constant(node, reduce(part))
        return lambda points: reduce(part(points), axis=1, keepdims=True)

    def _chain(self, node: Node, parts: list[_Part]) -> _Part:
        """A loop, because a long sum as nested calls would overflow the stack."""
        first, steps = parts[0], list[tuple[np.ufunc, Compiled]]()
        for symbol, operand, part in zip(node.operators, node.parts[1:], parts[1:], strict=True):
            if symbol in "/%" and not callable(part) and not part.all():
                raise _mistake(operand, "this divides by zero")
            if steps or callable(first) or callable(part):
                steps.append((OPERATORS[symbol], _as_function(part)))
            else:
                first = _constant(node._replace(end=operand.end), OPERATORS[symbol](first, part))
        start = _as_function(first)

        def chain(points: Floats) -> Floats:
            value = start(points)
            for operation, operand in steps:
                value = operation(value, operand(points))
            return value

        return chain if steps else first
