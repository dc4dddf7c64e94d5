"""A parsed formula."""

from collections.abc import Iterator
from typing import NamedTuple

# The kinds of node, besides NUMBER and the names of the vocabulary.
CHAIN = "chain"  # operands joined by operators, from left to right
NEGATIVE = "negative"
SUBSCRIPT = "subscript"  # x_k, counted from 1
ELEMENT = "element"  # x[k], counted from 0
OVER_I = "over i"  # a reduction of one term; its name is the one operator


class Node(NamedTuple):
    """An operation or a value in a parsed formula, and its place in the text."""

    kind: str
    start: int
    end: int
    parts: tuple["Node", ...] = ()
    operators: tuple[str, ...] = ()
    number: float = 0.0

    def walk(self, *, into_sums: bool = True) -> Iterator["Node"]:
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            if into_sums or node.kind != OVER_I:
                waiting.extend(reversed(node.parts))

    def mentions(self, *kinds: str) -> bool:
        return any(node.kind in kinds for node in self.walk())


class Comparison(NamedTuple):
    """A parsed constraint: an inequality or an equation."""

    excess: Node  # at most 0 where an inequality holds, and 0 where an equation does
    is_equation: bool
