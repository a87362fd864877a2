"""The arithmetic that a report writes out, worked on its printed numbers."""

import math
from collections.abc import Iterator

from auditor.checks.sum_ways import SUM_CLAUSE
from auditor.checks.terms import Applied, Leaf, Term, Way
from auditor.engine import relations as r
from auditor.engine.units import to_engine
from extractors.figures import EXPOSURES, POWERS, Expression, Figure, Operation, Role, Tag
from extractors.frozen import replace
from extractors.linking.scope import SAME_SENTENCE, Scope, Source
from extractors.mentions.unit_words import Dimension
from extractors.propose import arithmetic

_REPEATABLE = (*EXPOSURES, *POWERS, Role.RATIO, Role.LIMIT, Role.THRESHOLD, Role.GAIN)
# Converters drop π and √, so without its sign the arithmetic of these cannot be held against the lab.
_NEEDS_SIGN = {
    Role.DENSITY: "π", Role.SAR_INDEX: "√", Role.FIELD: "√", Role.SAFE_DISTANCE: "√", Role.THRESHOLD: "√",
    Role.MAX_GAIN: "log", Role.MARGIN: "log",
}  # fmt: skip
_WORKED_IN = {Dimension.POWER: ("mW", "W"), Dimension.PERCENT: (None,), Dimension.LENGTH: ()}


def written_ways(scope: Scope, figure: Figure) -> Iterator[Way]:
    if figure.expression is None:
        return
    used, operands = arithmetic.operators(figure.expression), list(arithmetic.operands(figure.expression))
    term = _term(scope, figure.expression, figure)
    firm = _NEEDS_SIGN.get(figure.role, "") in {*used, ""} and not any(operand.problem for operand in operands)
    # An exponent that lost its place reads as a factor or a digit.
    whole = figure.role in _NEEDS_SIGN and (
        "^" in used or figure.role not in (Role.DENSITY, Role.THRESHOLD) or "π" not in used
    )
    firm = firm and (
        whole
        or figure.role in (Role.SUM, Role.RATIO)
        or used <= {"+", "negate"}
        or (used <= {"*", "/"} and len(operands) == 2)
    )
    units = [figure.unit, *_WORKED_IN.get(figure.dimension or Dimension.OTHER, ())]
    if figure.dimension is Dimension.POWER and used <= {"+", "negate"} and any(o.in_decibels for o in operands):
        units.insert(0, "dBm")
    clause = SUM_CLAUSE if figure.role is Role.SUM else None
    for unit in dict.fromkeys(units):
        reading = r.Relation(lambda number, unit=unit: to_engine(number, unit), "{0}")
        yield Way(Applied(reading, (term,)), firm, clause=clause, written=True)


def _term(scope: Scope, expression: Expression, result: Figure) -> Term:
    if isinstance(expression, Operation):
        return Applied(r.WRITTEN[expression.operator], tuple(_term(scope, e, result) for e in expression.operands))
    if not isinstance(expression, Figure):
        return Applied(r.constant(expression, "π" if expression == math.pi else f"{expression:g}"))
    if scope.position(expression) < 0:
        return Applied(r.constant(expression.number, expression.text))
    original = original_of(scope, expression, result)
    source = Source(original, "stated above") if original else Source(expression, SAME_SENTENCE)
    return replace(Leaf(source), raw=True)


def original_of(scope: Scope, operand: Figure, result: Figure) -> Figure | None:
    """The figure above that an operand repeats, so that an error in it is seen to carry on."""
    telling = operand.digits > 2 or operand.step < 1
    roles = _REPEATABLE if telling else (Role.LIMIT,) if result.role in (Role.SUM, Role.RATIO) else ()
    found = [
        f
        for f in scope.nearby(operand, *roles)[0]
        if f.number == operand.number and not f.tags & {Tag.OPERAND, Tag.QUOTED} and operand.unit in (None, f.unit)
    ]
    found.sort(
        key=lambda f: (
            f.role in (*EXPOSURES, Role.RATIO, Role.LIMIT) and not scope.compatible(f, result),
            f.role is not Role.RATIO,
        )
    )
    return found[0] if found else None
