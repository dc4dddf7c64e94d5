"""What the spotlight says of a move."""

from collections.abc import Sequence

from swarmscope.core.number_text import show_number
from swarmscope.scenes.spotlight import Move, Reading, Verdict

_VERDICTS = {
    Verdict.KEPT: "Kept",
    Verdict.KEPT_ELSEWHERE: "Kept, in another's place",
    Verdict.REJECTED: "Rejected",
    Verdict.STAYED: "Stayed",
}


def figure(number: float, digits: int = 3) -> str:
    return show_number(number, digits).replace("-", "−")


def digits_to_tell_apart(first: float, second: float) -> int:
    differing = (n for n in range(4, 11) if show_number(first, n) != show_number(second, n))
    return next(differing, 4)


def verdict_text(move: Move, over: bool) -> str:
    if move.verdict is not Verdict.PENDING:
        return _VERDICTS[move.verdict]
    return "Never judged" if over else "Awaits its verdict" if move.new else "Awaits its value"


def values_text(move: Move) -> str:
    old, new = move.old, move.new
    if new is None:
        return f"value {reading_text(old)} → ?"
    digits = digits_to_tell_apart(old.value, new.value)
    change = "better" if new.score < old.score else "worse" if new.score > old.score else "a tie"
    fate = "; a newcomer took its place" if move.displaced else ""
    return f"value {reading_text(old, digits)} → {reading_text(new, digits)}, {change}{fate}"


def reading_text(reading: Reading, digits: int = 4) -> str:
    excess = f" (infeasible by {figure(reading.violation)})" if reading.violation > 0 else ""
    return figure(reading.value, digits) + excess


def numbers_text(move: Move, axes: Sequence[int]) -> str:
    """A symbol with a value per variable shows those of `axes`. A line breaks between symbols."""
    said = []
    for symbol, values in move.numbers.items():
        shown = [figure(value) for value in (values[list(axes)] if len(values) > 1 else values)]
        value = f"({', '.join(shown)})" if len(shown) > 1 else shown[0]
        said.append(f"${symbol}$" + f" = {value}".replace(" ", "\N{NO-BREAK SPACE}"))
    return ",  ".join(said)
