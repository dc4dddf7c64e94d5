"""How the moves of cuckoo search and its variants are shown."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from swarmscope.algorithms.explaining.highlights import Lines, Verdicts, longest
from swarmscope.core import marks
from swarmscope.core.arrays import Bools, Floats
from swarmscope.core.box import Box
from swarmscope.core.marks import Colour, Mark
from swarmscope.core.moves import Moves, Term
from swarmscope.core.phases import Explaining, Role

EGGS = Verdicts(
    "egg kept", "egg thrown out", "flight", "old nest", "bowl", "egg", Colour.SKY, marks.leaps
)
SITES = Verdicts(
    "nest rebuilt", "site turned down", "move tried", "nest left behind", "bowl", "bowl"
)

WOLF_SCATTER = r"\frac{1}{3}\,\Sigma_k\,A_k\,|C_k\,b - x|"
_LEGIBLE_SHARE = 0.25  # a move shorter than this share of its guides is magnified without them


class Rule(NamedTuple):
    """One move as it is shown. Its arrays have a row for each nest of the division."""

    label: str
    terms: Sequence[Term]
    numbers: Mapping[str, ArrayLike]
    guides: Callable[[Bools], list[Mark]]  # what steered the chosen nest
    lines: Lines = marks.leaps
    glyph: str = "egg"
    typical: Sequence[Bools] = ()  # what makes a good example, most important first

    @property
    def equation(self) -> str:
        return " + ".join(("u = x", *(term.symbol for term in self.terms))).replace("+ -", "- ")


class Proposal(NamedTuple):
    """New sites for one division of the nests. Its rule is built only if someone watches."""

    sites: Floats
    role: Role
    rule: Callable[[], Rule]


def explain(
    positions: Floats, box: Box, divisions: Sequence[tuple[slice, Proposal]]
) -> Iterator[Explaining]:
    """Every nest's move, and in each division the longest one with what steered it."""
    close_ups = []
    for division, (sites, role, build_rule) in divisions:
        rule, rows, nests = build_rule(), np.arange(len(positions))[division], positions[division]
        ends = box.clip(sites.copy())
        moves = Moves.of(slice(None), nests, sites, ends, rule.terms, rule.equation, rule.numbers)
        yield replace(moves, rows=rows)

        moving = (ends != nests).any(axis=1)
        example = longest(nests, ends, moving, (ends == sites).all(axis=1), *rule.typical)
        yield marks.actors(rows[example])
        if not example.any():
            continue
        rest = moving & ~example
        yield rule.lines(rule.label, nests[example], ends[example]).styled(rule.glyph, role.colour)
        yield rule.lines(rule.label, nests[rest], ends[rest]).styled(None, role.colour, faint=True)

        move = np.vstack((nests[example], ends[example]))
        seen = [move]
        for guide in rule.guides(example):
            if len(divisions) > 2:  # four moves fill the map and the legend, so their guides recede
                yield replace(guide, label=rule.label, colour=role.colour, faint=True)
                continue
            yield replace(guide, colour=role.colour)
            points = guide.points if guide.ends is None else np.vstack((guide.points, guide.ends))
            yield marks.actors((positions[:, None] == points).all(axis=2).any(axis=1))
            seen.append(points)
        whole = np.vstack(seen)
        close_ups.append(whole if _span(move) >= _LEGIBLE_SHARE * _span(whole) else move)
    if close_ups:
        yield marks.close_up(max(close_ups, key=_span))


def _span(points: Floats) -> float:
    return float(np.ptp(points, axis=0).max())


def _gap_to_best(nests: Floats, best: Floats) -> Mark:
    return marks.links("gap to best", nests, best).styled(faint=True)


def _flight(nests: Floats, best: Floats, term: Term, numbers: Mapping[str, ArrayLike]) -> Rule:
    return Rule(term.label, [term], numbers, lambda example: [_gap_to_best(nests[example], best)])


def levy_flight(nests: Floats, best: Floats, length: float, levy: Floats, normal: Floats) -> Rule:
    term = Term("Lévy flight", r"\alpha\,L\,n\,(x - b)", length * levy * normal * (nests - best))
    return _flight(nests, best, term, {r"\alpha": length, "L": levy, "n": normal})


def cauchy_flight(nests: Floats, best: Floats, length: float, cauchy: Floats) -> Rule:
    term = Term("Cauchy flight", r"\alpha\,\delta\,(b - x)", length * cauchy * (best - nests))
    return _flight(nests, best, term, {r"\alpha": length, r"\delta": cauchy})


def rebuilding(p: Floats, q: Floats, r: float, discovered: Bools) -> Rule:
    return Rule(
        "to a new site",
        [Term("share of a pair's gap", r"r\,K\,(p - q)", r * discovered * (p - q))],
        {"r": r, "K": discovered},
        lambda example: [marks.links("gap it copies", q[example], p[example])],
        marks.arrows,
        "bowl",
        typical=[np.asarray(discovered.all(axis=1))],  # only then is the move parallel to the gap
    )


def two_pairs(p1: Floats, p2: Floats, p3: Floats, p4: Floats, r: float) -> Rule:
    def guides(example: Bools) -> list[Mark]:
        return [
            marks.links("gap it copies", q[example], p[example]) for p, q in ((p1, p2), (p3, p4))
        ]

    terms = [
        Term("first pair's gap", r"r\,(p_1 - p_2)", r * (p1 - p2)),
        Term("second pair's gap", r"r\,(p_3 - p_4)", r * (p3 - p4)),
    ]
    distinct = (p1 != p2).any(axis=1) & (p3 != p4).any(axis=1)
    return Rule("two-pair step", terms, {"r": r}, guides, marks.arrows, "bowl", [distinct])


def fleeing(nests: Floats, others: Floats, r: Floats) -> Rule:
    return Rule(
        "flees a nest",
        [Term("push from a nest", r"r\,(x - p)", r * (nests - others))],
        {"r": r},
        lambda example: [marks.links("nest to flee", others[example], nests[example])],
        marks.arrows,
    )


def hunting(nests: Floats, best: Floats, wolves: Floats, a: Floats, c: Floats, box: Box) -> Rule:
    def guides(example: Bools) -> list[Mark]:
        points = wolves[:, example][:, 0]
        return [
            marks.trials("points round best", points).styled("paw"),
            marks.links("points round best", points, points.mean(axis=0)),
            _gap_to_best(nests[example], best),
        ]

    terms = [
        Term("jump to the best", "(b - x)", best - nests),
        Term("scatter round it", f"-{WOLF_SCATTER}", (wolves - best).mean(axis=0)),
    ]
    numbers = {
        f"{name}_{k + 1}": draws[k] for name, draws in (("A", a), ("C", c)) for k in range(3)
    }
    on_map = np.asarray(~box.outside(wolves).any(axis=(0, 2)))
    landing, leaving = (np.linalg.norm(x - best, axis=1) for x in (wolves.mean(axis=0), nests))
    return Rule("wolf leap", terms, numbers, guides, typical=[on_map, landing < leaving])


def with_hop(hunt: Rule, means: Floats, best: Floats, length: float, cauchy: Floats) -> Rule:
    hop = Term("Cauchy hop", r"\alpha\,\delta\,(b - w)", length * cauchy * (best - means))
    numbers = {**hunt.numbers, r"\alpha": length, r"\delta": cauchy}

    def guides(example: Bools) -> list[Mark]:
        line = marks.arrows(hop.label, means[example], (means + hop.shift)[example])
        return [*hunt.guides(example), line.styled(faint=True)]

    return hunt._replace(terms=[*hunt.terms, hop], numbers=numbers, guides=guides)
