"""Gives a role to a bare number in a sentence where it can only be one thing."""

from dataclasses import replace
from itertools import zip_longest

from auditor.checks import printed
from auditor.engine.interval import Interval
from auditor.engine.rules import kdb
from extractors.figures import EXPOSURES, POWERS, RESULTS, Evaluation, Figure, Record, Role, Tag
from extractors.labels import read_label

_REACH = 150
_INDEX_LIMITS = (kdb.SAR_INDEX_LIMIT, kdb.SAR_INDEX_LIMIT_LIMB)
_REPEATED = (RESULTS | POWERS | {Role.GAIN, Role.DISTANCE, Role.FREQUENCY}) - {Role.THRESHOLD}
_HELD_AGAINST = {Role.DENSITY: Role.LIMIT, Role.FIELD: Role.LIMIT, Role.SUM: Role.SUM_LIMIT, Role.RATIO: Role.SUM_LIMIT}


def with_loose_numbers_settled(evaluation: Evaluation) -> Evaluation:
    seen: list[Figure] = []
    records = []
    for record, next_record in zip_longest(evaluation.records, evaluation.records[1:]):
        figures: list[Figure] = []
        for figure, following in zip_longest(record.figures, record.figures[1:]):
            settled = figure
            if figure.role is Role.UNKNOWN and figure.unit is None and not figure.problem:
                if not figure.expression:
                    settled = _settled(figure, seen[-_REACH:], in_table=record.table is not None)
                if settled is figure and following and Tag.COMPARED in following.tags:
                    settled = _concluded(figure, following, seen[-_REACH:])
                elif (
                    settled is figure
                    and record.table is None
                    and next_record
                    and _is_result_over_limit(figure, next_record)
                ):
                    settled = replace(figure, role=Role.SAR_INDEX)
            elif record.table is None and _repeats_an_index(figure, seen):
                settled = replace(figure, role=Role.SAR_INDEX)
            elif Tag.COMPARED in figure.tags and figure.unit is None and figures and figures[-1].role in _HELD_AGAINST:
                settled = replace(figure, role=_HELD_AGAINST[figures[-1].role], unit=figures[-1].unit)
            figures.append(settled)
            seen.append(settled)
        unchanged = all(new is old for new, old in zip(figures, record.figures, strict=True))
        records.append(record if unchanged else replace(record, figures=tuple(figures)))
    return replace(evaluation, records=tuple(records))


def _settled(figure: Figure, earlier: list[Figure], in_table: bool) -> Figure:
    stated = [f for f in reversed(earlier) if not f.tags & {Tag.QUOTED, Tag.OPERAND}]
    if in_table:
        distance = next((f for f in stated if f.role is Role.DISTANCE and f.number == figure.number), None)
        return replace(figure, role=Role.DISTANCE, unit=distance.unit) if distance and not figure.label else figure
    after_index = Tag.OPERAND not in figure.tags and any(f.role is Role.SAR_INDEX for f in stated[:4])
    if after_index and figure.number in _INDEX_LIMITS:
        return replace(figure, role=Role.THRESHOLD)
    if Tag.OPERAND in figure.tags:
        gain = figure.digits > 2 and any(f.role is Role.GAIN and _is_numeric_form(figure, f) for f in stated[:8])
        return replace(figure, role=Role.GAIN, unit="numeric", tags=frozenset()) if gain else figure
    if figure.step < 0.1 and (figure.digits > 1 or figure.step < 0.001):
        original = next((f for f in stated if f.role in _REPEATED and f.text == figure.text), None)
        if original:
            return replace(
                figure, role=original.role, unit=original.unit, tags=figure.tags - {Tag.QUOTED} | {Tag.GENERIC}
            )
    return figure


def _concluded(figure: Figure, limit: Figure, earlier: list[Figure]) -> Figure:
    """ "The highest result is 0.79 < 3.0": what it is held against tells what it is."""
    exposures = [f for f in reversed(earlier) if f.role in EXPOSURES and Tag.QUOTED not in f.tags]
    if limit.number in _INDEX_LIMITS and limit.unit is None:
        return replace(figure, role=Role.SAR_INDEX, tags=figure.tags - {Tag.QUOTED})
    summed = any(f.role in (Role.RATIO, Role.SUM) for f in earlier) or Tag.TOTAL in figure.tags
    if (
        exposures
        and Tag.MAXIMUM in figure.tags
        and not summed
        and any(f.role is Role.LIMIT and f.number == limit.number for f in earlier)
    ):
        return replace(figure, role=exposures[0].role, unit=exposures[0].unit, tags=figure.tags - {Tag.QUOTED})
    return figure


def _is_result_over_limit(figure: Figure, below: Record) -> bool:
    """A bare "Result: 0.16" on the line above "Limit: 3.0"."""
    limit = below.figures[0]
    of_index = (limit.role, limit.unit) == (Role.THRESHOLD, None) and limit.number in _INDEX_LIMITS
    return of_index and not figure.tags & {Tag.QUOTED, Tag.OPERAND} and read_label(figure.label).has("result")


def _repeats_an_index(figure: Figure, earlier: list[Figure]) -> bool:
    """Labs call the exclusion value a threshold too."""
    named = figure.role is Role.THRESHOLD and figure.unit is None
    own = named and figure.number not in _INDEX_LIMITS
    return own and any(f.role is Role.SAR_INDEX and f.text == figure.text for f in earlier[-_REACH:])


def _is_numeric_form(number: Figure, gain: Figure) -> bool:
    return gain.in_decibels and printed.as_rounded(number).meets(Interval.of(printed.value_of(gain)))
