"""Whether a difference could be the OCR's rather than the lab's."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from auditor.checks import printed
from auditor.checks.recompute import Outcome, Recomputation
from auditor.checks.terms import Leaf, evaluate, leaves
from auditor.engine.interval import Interval
from extractors.figures import Figure

_CHARACTERS = "0123456789.-"
_LONGEST = 12


def misread_explains(recomputation: Recomputation, figure: Figure, outcome: Outcome) -> bool:
    assert outcome.way is not None
    if figure.place.ocr and any(printed.agrees(other, outcome.span) for other in _one_character_off(figure)):
        return True
    for suspect in leaves(outcome.way.term):
        for other in _one_character_off(suspect.figure) if suspect.figure.place.ocr else ():

            def value_of(leaf: Leaf, suspect: Leaf = suspect, other: Figure = other) -> Interval:
                if leaf is not suspect:
                    return recomputation.leaf_span(leaf, as_printed=True)
                return Interval.of(other.number) if leaf.raw else printed.as_input(other, leaf.unit)

            span = evaluate(outcome.way.term, value_of)
            if span and printed.agrees(figure, span):
                return True
    return False


def _one_character_off(figure: Figure) -> Iterator[Figure]:
    text = figure.text.replace(",", ".")[:_LONGEST]
    for index in range(len(text) + 1):
        head, tail = text[:index], text[index:]
        for changed in {head + tail[1:], *(head + c + rest for c in _CHARACTERS for rest in (tail, tail[1:]))}:
            with suppress(ValueError):
                if abs(number := float(changed)) < 300 or not figure.in_decibels:
                    yield replace(figure, number=number, step=10.0 ** -len(changed.partition(".")[2]), upper=None)
