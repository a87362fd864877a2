"""Holds back an alarm where the fault may be the reader's: the wrong statement was taken for an input.

A figure that another printed number reproduces is not thereby right. It is reported as unchecked, for a look.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from auditor.checks import printed
from auditor.checks.terms import Applied, Leaf, Term, Way, evaluate, leaves, substituted
from auditor.engine import relations as r
from auditor.engine.interval import Interval
from extractors.figures import POWERS, Figure, Role, Tag
from extractors.linking.scope import OTHER_TABLE, SAME_ROW, SAME_SENTENCE, Source
from extractors.mentions.units import Dimension

if TYPE_CHECKING:
    from auditor.checks.recompute import Recomputation

# Far tighter than an ordinary check, so that trying many numbers seldom fits by chance.
_SLACK = 0.002
_NEIGHBOURS = 25
_MOST_WAYS = 6
_READINGS: dict[Dimension | None, tuple[str, ...]] = {
    Dimension.POWER: ("dBm", "mW", "W"),
    Dimension.GAIN: ("dBi", "numeric"),
    Dimension.LENGTH: ("cm", "mm"),
    Dimension.FREQUENCY: ("MHz", "GHz"),
}


def other_reading(recomputation: "Recomputation", figure: Figure, ways: list[Way]) -> Figure | None:
    """The printed number, not taken for an input, with which the figure would be right."""
    if figure.digits < 2 or ways[0].written or _is_conversion(figure, ways[0].term):
        return None
    scope = recomputation.scope
    near = [
        f
        for f in scope.around(figure, _NEIGHBOURS)
        if not scope.in_table(f) or not scope.in_table(figure) or f.role is Role.UNKNOWN
    ]
    # The numbers inside some other formula, and small counts, would fit too much by chance.
    near = [f for f in near if Tag.OPERAND not in f.tags or scope.record(f) is scope.record(figure)]
    near = [f for f in near if f.unit or f.digits > 1]
    target = printed.as_rounded(figure)
    for way in ways[:_MOST_WAYS]:
        for other, term in _variants(way.term, figure, near):
            span = evaluate(term, lambda leaf: _as_printed(recomputation, leaf))
            if span and span.widened(_SLACK).meets(target):
                return other
    return None


def _is_conversion(figure: Figure, term: Term) -> bool:
    """ "20 dBm = 100 mW" leaves no doubt of its input."""
    beside = isinstance(term, Leaf) and term.source.origin == SAME_SENTENCE and term.figure.unit != figure.unit
    return beside and Tag.EQUATED in figure.tags


def _as_printed(recomputation: "Recomputation", leaf: Leaf) -> Interval:
    if leaf.source.origin:
        return recomputation.leaf_span(leaf, as_printed=True)
    return Interval.of(printed.value_of(leaf.figure, leaf.unit))


def _variants(term: Term, figure: Figure, near: list[Figure]) -> Iterator[tuple[Figure, Term]]:
    """The formula with one input exchanged, or with a factor that was given no role."""
    used = list(leaves(term))
    for other in near:
        if any(leaf.figure is other for leaf in used):
            continue
        if Tag.CONDUCTED in figure.tags and other.role in (Role.EIRP, Role.ERP):
            continue
        loose = other.role is Role.UNKNOWN
        for leaf in used:
            settled = leaf.source.origin in (SAME_ROW, OTHER_TABLE) and not loose
            repeats = other.number == figure.number
            if (
                settled
                or repeats
                or leaf.raw
                or leaf.figure.role is Role.RANGE
                or (other.role in (Role.LIMIT, Role.DENSITY) and other.role is not leaf.figure.role)
            ):
                continue
            same = other.unit is not None and other.dimension is leaf.figure.dimension
            for unit in (
                (None,) if same else _READINGS.get(leaf.figure.dimension, ()) if other.unit is None and loose else ()
            ):
                yield other, substituted(term, leaf, Leaf(Source(other, ""), unit=unit))
        scalable = figure.role in POWERS or figure.role in (Role.DENSITY, Role.SAR_INDEX)
        factor = other.dimension in (Dimension.DECIBEL, Dimension.PERCENT) or (
            loose and other.unit is None and other.step < 1
        )
        if scalable and factor and (loose or other.role in (Role.DUTY, Role.LOSS)) and Tag.QUOTED not in other.tags:
            for relation in (r.TIMES, r.OVER):
                yield other, Applied(relation, (term, Leaf(Source(other, ""))))
