"""One antenna with one gain in the product's description and another in the calculation."""

import math
import re
from collections.abc import Iterator
from functools import lru_cache

from auditor.checks import describe, printed
from auditor.checks.radios.naming import families_in
from auditor.checks.whole.evaluation import Evaluation, Row
from auditor.checks.whole.stated_gains import StatedGain, gain_used, stated_gains
from auditor.models import Finding
from extractors.figures import Figure, Role, Tag
from extractors.patterns import lazy

_ROUNDING_DB, _SLIGHT_DB = 0.06, 0.5
_ON_PURPOSE = lazy(
    r"(?:conservativ|worst.case|assum|round(?:ed)? up|margin|highest|upper bound)[^\n]{0,80}(?:gain|dbi)"
    r"|(?:gain|dbi)[^\n]{0,80}(?:conservativ|worst.case|assumed|rounded up)"
)
_ARRAY = lazy(r"mimo|beam.?form|directional gain|array gain|correlated|\b[2-8] ?tx|\b[2-8] ?[x×t] ?[2-8]r?\b")
_LOSS = lazy(r"(?:cable|feeder|line|insertion|path) (?:loss|attenuation)")
_ONE_ANTENNA = lazy(r"\b(?:one|single|only|1) (?:[\w-]+ ){0,2}antenna\b|number of antennas\W{1,4}(?:1|one)\b")
_Used = dict[Row, tuple[Figure, float]]


def two_gains(evaluation: Evaluation) -> Iterator[Finding]:
    used: _Used = {row: (found[0].figure, found[1]) for row in evaluation.rows if (found := gain_used(evaluation, row))}
    stated = list(stated_gains(evaluation)) if used else []
    at_odds: dict[StatedGain, list[Row]] = {}
    for gain in stated:
        if rows := _at_odds(evaluation, gain, stated, used):
            at_odds[gain] = rows
    # One finding for those that are used too low, and one for the rest.
    for too_low in (True, False):
        alike = [g for g, rows in at_odds.items() if any(used[row][1] < g.value for row in rows) == too_low]
        if alike:
            gain = max(alike, key=lambda g: max(row.ratio * g.value / used[row][1] for row in at_odds[g]))
            yield _finding(evaluation, gain, {row: used[row] for row in at_odds[gain]}, len(alike) - 1)


def _at_odds(evaluation: Evaluation, gain: StatedGain, stated: list[StatedGain], used: _Used) -> list[Row]:
    rows = [row for row in used if gain.is_for(row)]
    if any(figure is gain.figure for figure, _ in used.values()):
        return []
    agreeing = [row for row in rows if _is_explained(evaluation, gain, *used[row])]
    one_antenna = bool(_ONE_ANTENNA.search(evaluation.passages.text)) and len({row.radio for row in used}) == 1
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
        beside = any(row.span and other.span and abs(other.span[0] / row.span[0] - 1) < 0.03 for other in agreeing)
        if not agreeing or (one_antenna and beside and value < gain.value):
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
    text = evaluation.passages.text
    losses = (-_decibels(loss) for f in evaluation.scope.all(Role.LOSS) if (loss := printed.value_of(f)) > 0)
    if any(_is_equal(gain, figure, value, offset) for offset in (0, *(-abs(loss) for loss in losses))):
        return True
    if value < gain.value:
        # A loss that was not read may lie between the two.
        return _says(_LOSS, text) and not evaluation.scope.all(Role.LOSS)
    arrayed = Tag.DIRECTIONAL in figure.tags or gain.of_one_among_several or _says(_ARRAY, text)
    return math.isclose(value, 1) or _says(_ON_PURPOSE, text) or (bool(arrayed) and value < 8.2 * gain.value)


@lru_cache(maxsize=4)
def _says(pattern: re.Pattern[str], text: str) -> bool:
    """Every row asks this of the whole report."""
    return bool(pattern.search(text))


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
