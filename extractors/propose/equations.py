"""The arithmetic before a result, and what its form says of that result."""

import re

from extractors.figures import Expression, Figure, Operation
from extractors.patterns import lazy
from extractors.propose import arithmetic
from extractors.propose.phrasing import Sentence

_TERM_NAME = lazy(
    r"^ \(?(?:tune.?up|tolerance|(?:antenna )?gain|(?:cable )?loss|duty cycle)\)?(?= ?(?:[-+×*]|$))", re.I
)
_LEAST_DIVISOR_OF_A_FREQUENCY = 100


def expression_before(sentence: Sentence, index: int, drafts: list[Figure]) -> Expression | None:
    if not sentence.follows_equals(index):
        return None
    tokens: list[arithmetic.Token] = []
    for position in range(max(0, index - 24), index):
        tokens += [*arithmetic.symbols(_TERM_NAME.sub("", sentence.gaps[position][-60:])), drafts[position]]
    tokens += arithmetic.symbols(_TERM_NAME.sub("", sentence.gaps[index].rstrip()[-60:-1]))
    return arithmetic.parse_tail(tokens)


def signs_of_form(expression: Expression) -> set[str]:
    used, terms = arithmetic.operators(expression), list(arithmetic.operands(expression))
    units = [term.unit for term in terms if term.text[0] not in "-–" or term.unit == "dBi"]
    plain = not used & {"π", "log", "negate"} and not any(term.in_decibels for term in terms)
    quotient = isinstance(expression, Operation) and used == {"/"} and len(terms) == 2
    divisor = terms[-1].number if quotient and terms[-1].step >= 1 and not terms[-1].unit else 0
    over_millimetres = units[:2] == ["mW", "mm"] and "/" in used
    last = expression.operands[-1] if isinstance(expression, Operation) and expression.operator == "/" else None
    over_a_root = isinstance(last, Operation) and last.operator == "√"
    seen = {
        "exclusion_form": over_millimetres,
        "over_a_root": over_a_root,
        "bare_exclusion_form": plain and not over_a_root and ("mm" in units or {"√", "/", "*"} <= used),
        "adds": plain and "+" in used,
        "divides": plain and quotient,
        "times": quotient and units == ["other", "other"],
        "adds_gain": used == {"+"} and {"dBm", "dBi"} <= set(units) and len(terms) == 2,
        "over_frequency": divisor >= _LEAST_DIVISOR_OF_A_FREQUENCY and divisor % 50 == 0,
    }
    return {sign for sign, present in seen.items() if present}
