"""One antenna with one gain in the product's description and another in the calculation."""

import math
from collections.abc import Iterator

from auditor.checks import describe, printed
from auditor.checks.radios.naming import families_in
from auditor.checks.whole.evaluation import Evaluation, Row
from auditor.checks.whole.stated_gains import StatedGain, gain_used, stated_gains
from auditor.models import Finding
from extractors.figures import EXPOSURES, RESULTS, Figure, Role, Tag
from extractors.patterns import lazy

_ROUNDING_DB, _SLIGHT_DB = 0.06, 0.5
_ON_PURPOSE = lazy(
    r"(?:conservativ|worst.case|assum|round(?:ed)? up|margin|highest|upper bound)[^\n]{0,80}(?:gain|dbi)"
    r"|(?:gain|dbi)[^\n]{0,80}(?:conservativ|worst.case|assumed|rounded up)"
)
_ARRAY = lazy(r"mimo|beam.?form|directional gain|array gain|correlated|\b[2-8] ?tx|\b[2-8] ?[x×t] ?[2-8]r?\b")
_LOSS = lazy(r"(?:cable|feeder|line|insertion|path) (?:loss|attenuation)")
_ONE_ANTENNA = lazy(r"\b(?:one|single|only|1) (?:[\w-]+ ){0,2}antenna\b|number of antennas\W{1,4}(?:1|one)\b")
_CALCULATED = EXPOSURES | {Role.EIRP, Role.ERP, Role.THRESHOLD}
_Used = dict[Row, tuple[Figure, float]]


def two_gains(evaluation: Evaluation) -> Iterator[Finding]:
    used: _Used = {row: (found[0].figure, found[1]) for row in evaluation.rows if (found := gain_used(evaluation, row))}
    stated = list(stated_gains(evaluation)) if used else []
    at_odds: dict[StatedGain, list[Row]] = {}
    for gain in _outside_calculations(evaluation, stated, used):
        if rows := _at_odds(evaluation, gain, stated, used):
            at_odds[gain] = rows
    # One finding for those that are used too low, and one for the rest.
    for too_low in (True, False):
        alike = [g for g, rows in at_odds.items() if any(used[row][1] < g.value for row in rows) == too_low]
        if alike:
            gain = max(alike, key=lambda g: max(row.ratio * g.value / used[row][1] for row in at_odds[g]))
            yield _finding(evaluation, gain, {row: used[row] for row in at_odds[gain]}, len(alike) - 1)


def _outside_calculations(evaluation: Evaluation, stated: list[StatedGain], used: _Used) -> list[StatedGain]:
    """A gain that another transmitter's figures are worked out with, or that stands among them, is that one's."""
    scope = evaluation.scope
    results = [f for f in scope.all(*RESULTS, Role.EIRP, Role.ERP) if Tag.QUOTED not in f.tags] if stated else []
    ways = (way for f in results if (way := evaluation.recomputation.outcome(f).way))
    taken = {leaf.figure for leaf in evaluation.roots(way.term for way in ways)} | {f for f, _ in used.values()}
    blocks = {scope.record(f).context.block for f in results if f.role in _CALCULATED and not scope.in_table(f)}
    blocks -= {row.record.context.block for row in used}
    return [g for g in stated if g.figure not in taken and scope.record(g.figure).context.block not in blocks]


def _at_odds(evaluation: Evaluation, gain: StatedGain, stated: list[StatedGain], used: _Used) -> list[Row]:
    rows = [row for row in used if gain.is_for(row)]
    agreeing = {row for row in rows if _is_explained(evaluation, gain, *used[row])}
    agreeing_at = {row.span[0] for row in agreeing if row.span}
    one_antenna = evaluation.passages.say(_ONE_ANTENNA) and len({row.radio for row in used}) == 1
    # With one calculation and a plain "antenna gain", the figure that is used is no second antenna's.
    lone = gain.is_plain and len({figure for figure, _ in used.values()}) == 1 and _is_all_there_is(evaluation)
    found = []
    for row in (row for row in rows if row not in agreeing):
        figure, value = used[row]
        rivals = [other for other in stated if other is not gain and other.is_for(row)]
        if (
            lone
            and value < gain.value
            and evaluation.passages.holding(figure.mention) is not evaluation.passages.holding(gain.figure.mention)
        ):
            rivals = [other for other in rivals if other.figure is not figure or other.of_one_among_several]
        # Of several antennas for one band, a report may evaluate any, or their mean.
        if any(other.specificity > gain.specificity for other in rivals):
            continue
        rivals = [other for other in rivals if other.specificity == gain.specificity or value > gain.value]
        plain = one_antenna and not any(other.of_one_among_several for other in (gain, *rivals))
        if not plain and any(
            other.value <= value or _is_explained(evaluation, other, figure, value) for other in rivals
        ):
            continue
        # The highest gain of a radio's bands may serve for them all.
        highest = (other for other in stated if not other.radios or row.radio in other.radios)
        if value > gain.value and not plain and any(_is_equal(other, figure, value) for other in highest):
            continue
        beside = one_antenna and any(row.span and math.isclose(mhz, row.span[0], rel_tol=0.03) for mhz in agreeing_at)
        if not agreeing or (beside and value < gain.value):
            found.append(row)
    return found


def _is_all_there_is(evaluation: Evaluation) -> bool:
    """Every power and frequency belongs to a row, and no other radio is named."""
    scope = evaluation.scope
    rooted = {printed.value_of(leaf.figure) for row in evaluation.rows for leaf in row.roots}
    powers = (f for f in scope.all(Role.POWER) if evaluation.recomputation.outcome(f).state == "input")
    for frequency in scope.all(Role.FREQUENCY):
        span, aside = printed.as_input(frequency), frequency.tags & {Tag.QUOTED, Tag.OPERAND}
        if not aside and not any(row.lies_in([(span.low / 1.05, span.high * 1.05)]) for row in evaluation.rows):
            return False
    radios = {radio for passage in evaluation.passages.all for radio in families_in(passage.text)}
    return len(radios) <= 1 and all(printed.value_of(f) in rooted or f.tags & {Tag.QUOTED, Tag.OPERAND} for f in powers)


def _decibels(ratio: float) -> float:
    return 10 * math.log10(ratio)


def _is_equal(gain: StatedGain, figure: Figure, value: float, offset_db: float = 0) -> bool:
    """Within the rounding of the coarser of the two, where that has decimals or is a plain number."""
    steps = (
        f.step / 2 if f.in_decibels or f.number <= 0 else _decibels(1 + f.step / 2 / f.number)
        for f in (gain.figure, figure)
        if f.step < 1
    )
    return abs(_decibels(value / gain.value) - offset_db) <= max([_ROUNDING_DB, *steps]) + 0.005


def _is_explained(evaluation: Evaluation, gain: StatedGain, figure: Figure, value: float) -> bool:
    say = evaluation.passages.say
    losses = (-_decibels(loss) for f in evaluation.scope.all(Role.LOSS) if (loss := printed.value_of(f)) > 0)
    if any(_is_equal(gain, figure, value, offset) for offset in (0, *(-abs(loss) for loss in losses))):
        return True
    if value < gain.value:
        # A loss that was not read may lie between the two.
        return say(_LOSS) and not evaluation.scope.all(Role.LOSS)
    arrayed = Tag.DIRECTIONAL in figure.tags or gain.of_one_among_several or say(_ARRAY)
    return math.isclose(value, 1) or say(_ON_PURPOSE) or (arrayed and value < 8.2 * gain.value)


def _finding(evaluation: Evaluation, gain: StatedGain, used: _Used, more: int) -> Finding:
    row = max(used, key=lambda row: row.ratio * gain.value / used[row][1])
    figure, value = used[row]
    figures = {figure for figure, value in used.values() if value < gain.value}
    worse = describe.as_text(gain.figure if figures else figure)
    said, changes = evaluation.consequence(used, lambda f: gain.value if f in figures else None, worse)
    message = (
        f"The antenna gain is given as {describe.placed(gain.figure)}, but {row.name} is worked out with "
        f"{describe.placed(figure)}. {said}"
    )
    if more:
        message += f" {more} more {'gain differs' if more == 1 else 'gains differ'} in the same way."
    slight = not changes and abs(_decibels(value / gain.value)) < (_SLIGHT_DB if value > gain.value else 0.15)
    return evaluation.at(
        figure, "two-gains", message, gain.figure, transmitter=row.transmitter, verdict_changes=changes,
        severity="note" if slight else "warning",
    )  # fmt: skip
