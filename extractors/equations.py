"""The terms of a worked equation, and what its form says of its result."""

import re

from extractors import arithmetic
from extractors.figures import Expression, Figure, Operation, Role, Tag
from extractors.labels import read_label, role_of
from extractors.mentions.units import Dimension, dimension_of
from extractors.patterns import lazy
from extractors.printed import make_figure
from extractors.wording import Sentence

_INPUT_OPERANDS = frozenset({Dimension.POWER, Dimension.GAIN, Dimension.LENGTH, Dimension.FREQUENCY})

_TERM_NAME = lazy(
    r"^ \(?(?:tune.?up|tolerance|(?:antenna )?gain|(?:cable )?loss|duty cycle)\)?(?= ?(?:[-+×*]|$))", re.I
)


def operand(sentence: Sentence, index: int) -> Figure:
    """A number inside a formula is an input where its unit says which; it is never a result."""
    quantity, before = sentence.quantities[index], sentence.gaps[index].rstrip(" ([")
    label = read_label("")
    role = role_of(label, quantity.unit) if dimension_of(quantity.unit) in _INPUT_OPERANDS else Role.UNKNOWN
    if sentence.states_a_rule or (role is Role.GAIN and before.endswith(("-", "–"))) or before[-1:].isalpha():
        role = Role.UNKNOWN
    if role is Role.DISTANCE and quantity.unit == "m":
        role = Role.UNKNOWN
    return make_figure(sentence.text, quantity, role, label, {Tag.OPERAND}, "")


def expression_before(sentence: Sentence, index: int, made: list[Figure]) -> Expression | None:
    if not sentence.follows_equals(index):
        return None
    tokens: list[arithmetic.Token] = []
    for position in range(max(0, index - 24), index):
        tokens += [*arithmetic.symbols(_TERM_NAME.sub("", sentence.gaps[position][-60:])), made[position]]
    tokens += arithmetic.symbols(_TERM_NAME.sub("", sentence.gaps[index].rstrip()[-60:-1]))
    return arithmetic.parse_tail(tokens)


def is_exclusion_value(expression: Expression) -> bool:
    """Labs often write mW after it."""
    units = [term.unit for term in arithmetic.operands(expression)]
    return units[:2] == ["mW", "mm"] and "/" in arithmetic.operators(expression)


def adds_a_gain(expression: Expression) -> bool:
    terms = list(arithmetic.operands(expression))
    units = {term.unit for term in terms if term.text[0] not in "-–" or term.unit == "dBi"}
    return arithmetic.operators(expression) == {"+"} and {"dBm", "dBi"} <= units and len(terms) == 2


def role_of_arithmetic(expression: Expression) -> Role:
    used, terms = arithmetic.operators(expression), list(arithmetic.operands(expression))
    if "π" in used or "log" in used:
        return Role.UNKNOWN
    if any(term.unit == "mm" for term in terms) or {"√", "/", "*"} <= used:
        return Role.SAR_INDEX
    if any(term.in_decibels for term in terms) or "negate" in used:
        return Role.UNKNOWN
    if "+" in used:
        return Role.SUM
    return Role.RATIO if isinstance(expression, Operation) and used == {"/"} and len(terms) == 2 else Role.UNKNOWN


def is_limit_formula(expression: Expression) -> bool:
    """f/1500 or f/300, with the frequency put in."""
    terms = [term.number for term in arithmetic.operands(expression)]
    return arithmetic.operators(expression) == {"/"} and terms[1:] in ([1500], [300])
