"""TeX from a formula in Unicode, so that each is written once and reads in a terminal too."""

import re
import unicodedata

_SIGNS = {
    "Σ": r"{\sum}",  # the braces keep an index beside the sign, and the line low
    "Π": r"{\prod}",
    "π": r"\pi ",
    "−": "-",
    "·": r"\cdot ",
    "…": r"\ldots ",
    "‖": r"\Vert ",
    "⌊": r"\lfloor ",
    "⌋": r"\rfloor ",
    "½": r"\frac{1}{2}",
    "¼": "1/4",
    "¾": "3/4",
}
_LOWERED, _RAISED = "[₀-₎ᵢⱼₖₙ]", "[⁰¹²³⁴-⁹ⁱ⁺ᵏ]"
_BRACKETED = r"\((?:[^()]|\([^()]*\))*\)"
_OPERAND = rf"({_BRACKETED}|\|[^|]*\||[\d.]+|\w{_LOWERED}*)"  # of a root or a power
_WORDS = re.compile(r"(, (?:else )?(?=\w+ = |round)| if | over .*)")
_RULES = (
    (r"[{}]", lambda found: r"\lbrace " if found[0] == "{" else r"\rbrace "),
    # A line may end at any spaced operator, but should not within bars or a definition.
    (r"\|[^|]*\||^\w+ = .*", lambda found: re.sub(" ([+−=]) ", r"\1", found[0])),
    (rf"√{_OPERAND}", lambda found: rf"\sqrt{{{_bare(found[1])}}}"),
    (rf"\^{_OPERAND}", lambda found: f"^{{{_bare(found[1])}}}"),
    (rf"{_LOWERED}+(?:…{_LOWERED}+)?", lambda found: _script("_", found[0])),
    (rf"{_RAISED}+", lambda found: _script("^", found[0])),
    (r"sin|cos|exp|max", lambda found: rf"\{found[0]} "),
    (r"round|uniform", lambda found: rf"\mathrm{{{found[0]}}}"),
    (r"(?<=[^-+−=,<\s]) (?=\\(?:sin|cos|exp|max))|(?<=Σ) ", lambda found: r"\,"),
    (r"(?:^|(?<=\())−", lambda found: "{-}"),  # a sign, with no space around it
)


def _bare(operand: str) -> str:
    return operand[1:-1] if operand.startswith("(") else operand


def _script(mark: str, text: str) -> str:
    """A range of indices, as in ᵢ₌₁…ₙ, gives a sum's two limits."""
    low, *high = (unicodedata.normalize("NFKC", part) for part in text.split("…"))
    return f"{mark}{{{low}}}" + "".join(f"^{{{limit}}}" for limit in high)


def _tex(formula: str) -> str:
    for pattern, replacement in _RULES:
        formula = re.sub(pattern, replacement, formula)
    return formula.translate(str.maketrans(_SIGNS)).strip()


def typeset(formula: str) -> str:
    """Its mathematics as TeX between dollars, and its words as they are."""
    parts = _WORDS.split(formula)
    parts[::2] = [part and f"${_tex(part)}$" for part in parts[::2]]
    return "".join(parts)
