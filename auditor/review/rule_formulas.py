"""A limit or threshold as a function of any frequency and distance, where the audit needed it at just one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice, pairwise, product
from typing import Any, get_args

from auditor.engine.rules import EXEMPTIONS, LIMITS, Exemption, LimitTable, Quantity, Tier
from auditor.engine.rules.exemptions import Use
from auditor.review.formulas import NO_ANSWER, Formula, TooIntricateError, call, choice, written

_MOST_READINGS = 8
_LONGEST_FORMULA = 4000


@dataclass(frozen=True)
class Function:
    value: Callable[..., float]
    write: Callable[..., Formula]

    @classmethod
    def of(cls, function: Callable[..., float]) -> "Function":
        return cls(function, partial(written, function))


def whole_rule(rule: str, tier: Tier, arguments: Sequence[float], value: float) -> Function | None:
    """The part of a rule that gives `value` for these arguments."""
    if rule in LIMITS:
        candidates = [_limit(LIMITS[rule], tier, quantity) for quantity in get_args(Quantity)] * (len(arguments) == 1)
    else:
        exemption = EXEMPTIONS[rule]
        readings = product((False, True), range(_MOST_READINGS))
        fits = len(arguments) == exemption.needs_frequency + exemption.needs_distance
        candidates = [_threshold(exemption, tier, limb, index, arguments) for limb, index in readings if fits]
    for candidate in candidates:
        try:
            if math.isclose(candidate.value(*arguments), value):
                return candidate
        except (ArithmeticError, ValueError, IndexError):
            continue
    return None


def _limit(table: LimitTable, tier: Tier, quantity: Quantity) -> Function:
    def at(f_mhz: float, frequency: Formula) -> Formula:
        covering = [written(band.value, frequency) for band in table.at(f_mhz, tier, quantity)]
        return call("MIN", *covering) if len(covering) > 1 else next(iter(covering), NO_ANSWER)

    def write(frequency: Formula) -> Formula:
        edges = sorted({edge for band in table.bands(tier, quantity) for edge in (band.low, band.high)})
        formula = NO_ANSWER
        for below, edge in reversed(list(pairwise([-1.0, *edges]))):
            inside = (below + edge) / 2 if below >= 0 else below
            on_edge = table.at(edge, tier, quantity)[:1]
            if on_edge and on_edge[0].low == on_edge[0].high:
                formula = choice(frequency, "=", edge, at(edge, frequency), formula)
            sign = "<=" if on_edge and on_edge[0].covers(inside) else "<"
            formula = choice(frequency, sign, edge, at(inside, frequency), formula)
        return formula

    return Function(lambda f_mhz: table.at(f_mhz, tier, quantity)[0].value(f_mhz), write)


def _threshold(rule: Exemption, tier: Tier, limb: bool, index: int, printed: Sequence[float]) -> Function:
    def value(*arguments: Any) -> float:
        f_mhz = arguments[0] if rule.needs_frequency else math.nan
        distance = arguments[-1] if rule.needs_distance else math.nan
        readings = list(islice(rule.readings(Use(f_mhz, distance, limb, tier)), index + 1))
        if not readings:
            raise ValueError("outside the rule's table")
        return readings[-1].value

    def write(*arguments: Formula, held: int = 0) -> Formula:
        """Where the whole rule is too much for one cell, the frequency is held, and another gives no answer."""
        try:
            formula = written(value, *printed[:held], *arguments[held:])
            if len(formula.text) > _LONGEST_FORMULA:
                raise TooIntricateError
        except TooIntricateError:
            return write(*arguments, held=held + 1)
        for argument, number in zip(arguments[:held], printed, strict=False):
            formula = choice(argument, "=", number, formula, NO_ANSWER)
        return formula

    return Function(value, write)
