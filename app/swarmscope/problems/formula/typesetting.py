"""A parsed formula as TeX, which shows its author how it was understood."""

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

_AROUND = {
    "sqrt": r"\sqrt{%s}",
    "abs": "|%s|",
    "floor": r"\lfloor %s\rfloor",
    "ceil": r"\lceil %s\rceil",
    SUBSCRIPT: "x_{%s}",
    ELEMENT: "x[%s]",
}
_BIG_SIGNS = {"sum": r"{\sum}\,", "prod": r"{\prod}\,"}
_OPERATORS = {"*": r"\cdot ", "/": "/", "%": r"\ \mathrm{mod}\ "}


def tex_of(node: Node) -> str:
    if node.kind == NUMBER:
        digits, _, exponent = f"{node.number:.15g}".partition("e")
        return rf"({digits}\cdot 10^{{{int(exponent)}}})" if exponent else digits
    if not node.parts:
        return r"\pi" if node.kind == "pi" else node.kind
    first, *others = node.parts
    name = node.operators[0] if node.kind == OVER_I else node.kind
    if node.kind == CHAIN:
        return _sum(node) if _is_sum(node) else _product(node)
    if node.kind == NEGATIVE:
        return "{-}" + _factor(first)
    if node.kind == "pow":
        is_simple = not first.parts or first.kind in (SUBSCRIPT, ELEMENT, "abs")
        return f"{_bracketed(first, not is_simple)}^{{{tex_of(others[0])}}}"
    if node.kind == OVER_I and name in _BIG_SIGNS:
        return _BIG_SIGNS[name] + _bracketed(first, _is_sum(first))
    inside = ", ".join(map(tex_of, node.parts))
    return _AROUND[name] % inside if name in _AROUND else rf"\mathrm{{{name}}}({inside})"


def tex_of_comparison(comparison: Comparison) -> str:
    """With its sides in the order in which they were typed."""
    less, more = comparison.excess.parts
    if less.start > more.start:
        return rf"{tex_of(more)} \geq {tex_of(less)}"
    relation = "=" if comparison.is_equation else r"\leq"
    return f"{tex_of(less)} {relation} {tex_of(more)}"


def _is_sum(node: Node) -> bool:
    return node.kind == CHAIN and node.operators[0] in "+-"


def _bracketed(node: Node, needed: bool) -> str:
    return f"({tex_of(node)})" if needed else tex_of(node)


def _factor(node: Node) -> str:
    is_open_ended = node.kind == OVER_I and node.operators[0] in _BIG_SIGNS
    return _bracketed(node, is_open_ended or node.kind in (CHAIN, NEGATIVE))


def _sum(node: Node) -> str:
    tex = tex_of(node.parts[0])
    for operator, term in zip(node.operators, node.parts[1:], strict=True):
        tex += f" {operator} {_bracketed(term, _is_sum(term) or term.kind == NEGATIVE)}"
    return tex


def _product(node: Node) -> str:
    first = node.parts[0]
    tex = tex_of(first) if first.kind == NEGATIVE else _factor(first)
    for operator, part in zip(node.operators, node.parts[1:], strict=True):
        factor = _factor(part)
        # Side by side, 2·3 would read as 23 and a/b·c as a/(bc).
        is_implied = set(node.operators) == {"*"} and not factor[0].isdigit()
        tex += (r"\," if is_implied else _OPERATORS[operator]) + factor
    return tex
