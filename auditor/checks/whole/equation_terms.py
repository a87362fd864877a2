"""An operand of a worked equation that is not the input which the report states."""

import math
from collections.abc import Iterator
from itertools import islice

from auditor.checks import describe, printed
from auditor.checks.terms import Leaf, Way, evaluate, leaves
from auditor.checks.whole.evaluation import Evaluation
from auditor.checks.written_ways import written_ways
from auditor.engine.interval import Interval
from auditor.engine.rules import kdb
from auditor.engine.units import from_engine, to_engine
from auditor.models import Finding
from extractors.figures import EXPOSURES, POWERS, Figure, Role, Tag
from extractors.frozen import frozen
from extractors.propose import arithmetic

_UNITS: dict[Role, tuple[str | None, ...]] = dict.fromkeys(POWERS, ("mW", "W", "dBm")) | {
    Role.GAIN: (None, "dBi"), Role.DISTANCE: ("cm", "m", "mm"), Role.FREQUENCY: ("GHz", "MHz"),
}  # fmt: skip
_WORKED = (*EXPOSURES, Role.EIRP, Role.ERP, Role.SAFE_DISTANCE)
_MOST_WAYS = 40
_MOST_TUNE_UP, _BAND_WIDTH = 2.01, 0.045


@frozen()
class _Mismatch:
    operand: Figure
    stated: Figure
    unit: str | None  # in which the equation takes it

    @property
    def used(self) -> float:
        return to_engine(self.operand.number, self.unit)


def differing_operands(evaluation: Evaluation) -> Iterator[Finding]:
    recomputation, seen = evaluation.recomputation, set()
    for result in evaluation.scope.all(*_WORKED):
        if result.expression is None or recomputation.outcome(result).state != "agrees" or Tag.QUOTED in result.tags:
            continue
        ways = [
            way
            for way in islice(recomputation.derivations(result), 10 * _MOST_WAYS)
            if all(_is_stated(evaluation, leaf.figure) for leaf in leaves(way.term))
        ]
        if any((span := recomputation.span(way)) and printed.agrees(result, span) for way in ways):
            continue
        found = next(_replayed(evaluation, result, [way for way in ways if way.firm][:_MOST_WAYS]), None)
        if found and not _is_excused(evaluation, found) and (found.stated, found.operand.number) not in seen:
            seen.add((found.stated, found.operand.number))
            yield _finding(evaluation, result, found)


def _replayed(evaluation: Evaluation, result: Figure, ways: list[Way]) -> Iterator[_Mismatch]:
    """With the operand in the place of one stated input, the stated inputs give the printed result."""
    recomputation = evaluation.recomputation
    written = next(written_ways(evaluation.scope, result), None)
    operands = [f for f in arithmetic.operands(result.expression) if evaluation.scope.position(f) >= 0]
    for way in ways if written else ():
        inputs = [leaf for leaf in leaves(way.term) if leaf.figure.role in _UNITS]
        spare = [o for o in operands if not any(_repeats(evaluation, o, leaf.figure) for leaf in inputs)]
        for leaf in (leaf for leaf in inputs if Tag.OPERAND not in leaf.figure.tags):
            for operand in spare:
                for unit in [operand.unit] if operand.unit else _UNITS[leaf.figure.role]:
                    found = _Mismatch(operand, leaf.figure, unit)

                    def value_of(other: Leaf, found: _Mismatch = found) -> Interval:
                        return (
                            Interval.of(found.used) if other.figure is found.stated else recomputation.leaf_span(other)
                        )

                    fits = operand.unit is None or operand.dimension is leaf.figure.dimension
                    if fits and (span := evaluate(way.term, value_of)) and printed.agrees(result, span):
                        yield found


def _is_stated(evaluation: Evaluation, figure: Figure) -> bool:
    """An operand may stand in for the statement that it repeats, or for one that is not made."""
    if Tag.OPERAND not in figure.tags or figure.role not in _UNITS:
        return True
    stated = _stated(evaluation, figure)
    return not stated or any(_repeats(evaluation, figure, other) for other in stated)


def _stated(evaluation: Evaluation, like: Figure) -> list[Figure]:
    roles = POWERS if like.role in POWERS else {like.role}
    return [f for f in evaluation.scope.all(*roles) if not f.tags & {Tag.OPERAND, Tag.QUOTED}]


def _repeats(evaluation: Evaluation, operand: Figure, stated: Figure) -> bool:
    """In any unit, and within the rounding of either."""
    span = evaluation.recomputation.outcome(stated).span.including(printed.value_of(stated)).widened(0.003)
    units = [operand.unit] if operand.unit else _UNITS[stated.role]
    half = operand.step * (0.999 if operand.step < 1 else 0.5 if stated.role in POWERS else 0)
    return any(
        span.meets(Interval.of(to_engine(operand.number - half, unit), to_engine(operand.number + half, unit)))
        for unit in units
        if abs(operand.number) < 300 or not (unit or "").startswith("dB")
    )


def _is_excused(evaluation: Evaluation, found: _Mismatch) -> bool:
    stated, used = found.stated, found.used
    value = printed.value_of(stated)
    if value <= 0 or stated.rival or any(_repeats(evaluation, found.operand, f) for f in _stated(evaluation, stated)):
        return True
    text = evaluation.passages.text
    if stated.role in POWERS:
        # A tune-up tolerance or a duty cycle may be applied without being worked out in print.
        tuned = Tag.TUNE_UP not in stated.tags and value < used <= _MOST_TUNE_UP * value
        lowered = used < value and any(word in text for word in ("duty", "loss", "averag"))
        return (tuned and ("tune" in text or "toleran" in text or "±" in text)) or (lowered and _is_round(used / value))
    if stated.role is Role.FREQUENCY:
        return math.isclose(used, value, rel_tol=_BAND_WIDTH) or Tag.NOMINAL in stated.tags
    if stated.role is Role.DISTANCE:
        return (math.isclose(used, kdb.FLOOR_MM / 10) and value < used) or (Tag.BOUND in stated.tags and used < value)
    return math.isclose(used, 1) and value < 1


def _is_round(share: float) -> bool:
    """A whole percentage, a number of time slots, or half decibels."""
    steps = (100 * share, 8 * share, -20 * math.log10(share)) if share > 0 else ()
    return any(abs(step - round(step)) < 0.03 for step in steps)


def _finding(evaluation: Evaluation, result: Figure, found: _Mismatch) -> Finding:
    operand, stated = found.operand, found.stated
    value = evaluation.recomputation.outcome(stated).value
    name = describe.KINDS[stated.role][1] if stated.role in describe.KINDS else stated.role.value
    same = stated.unit == found.unit or (stated.unit == "numeric" and found.unit is None)
    converted = "" if same else f" ({printed.with_unit(printed.shown(from_engine(value, found.unit)), found.unit)})"
    rows = [row for row in evaluation.rows if any(leaf.figure is operand for leaf in row.roots)]
    raw = from_engine(value, found.unit) if operand.unit is None else value
    worse = any((evaluation.ratio_if(row, lambda f: raw if f is operand else None) or 0) > row.ratio for row in rows)
    said, changes = evaluation.consequence(
        rows, lambda f: raw if f is operand and worse else None, describe.as_text(stated if worse else operand)
    )
    message = (
        f"The equation uses {describe.placed(operand)}, but the {name if name[1].isupper() else name.lower()} is given "
        f"as {describe.placed(stated)}{converted}. {said}"
    )
    return evaluation.at(
        operand, "operand-differs", message.strip(), stated, verdict_changes=changes,
        transmitter=evaluation.transmitters.index(result),
    )  # fmt: skip
