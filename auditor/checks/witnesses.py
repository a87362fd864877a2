"""Which figures from OCR are too unsure to rest an alarm on, once the rest of their row has been heard."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import product

from auditor.checks import describe, printed
from auditor.checks.recompute import Recomputation
from auditor.checks.terms import Leaf, evaluate, leaves
from auditor.engine.interval import Interval
from auditor.models import Finding
from extractors.figures import Figure, Role
from extractors.frozen import cached_property, replace
from extractors.mentions.numbers import Comma, quantities

OCR_DOUBT = "ocr-doubt"
_MOST_WITNESSES = 12


class Witnesses:
    """A witness to a figure is a result that follows as printed: the figure itself, or one worked out from it."""

    def __init__(self, recomputation: Recomputation) -> None:
        self._recomputation = recomputation
        self._open_readings: dict[Figure, list[Figure]] = {}
        self._by_place = {(f.place.page, f.place.box): f for f in recomputation.scope.figures if f.place.ocr}

    def against_difference(self, figure: Figure) -> list[Figure]:
        """The figures whose misreading may be why this one differs, or why it seems that it should be otherwise."""
        return [suspect for f in self._with_sources(figure) for suspect in self._suspects(f)]

    def against_row(self, *figures: Figure) -> list[Figure]:
        """The unsure among the figures of these rows or sentences, and among all that those are worked out from."""
        if not self._by_place:
            return []
        rows = (self._recomputation.scope.record(figure).figures for figure in figures)
        found = self._with_sources(*(f for row in rows for f in row if f.role is not Role.OTHER))
        return [unsure for f in found for unsure in self._suspects(f) or [f] * self._stands_alone(f)]

    def weighed(self, found: Finding) -> Finding:
        """For a finding that is about how figures are used, and not about a difference."""
        cited = (found.declared, *(given.declared for given in found.inputs))
        figures = (self._by_place.get((declared.page, declared.box)) for declared in cited if declared)
        return held_back(found, self.against_row(*filter(None, figures)))

    def _suspects(self, figure: Figure) -> list[Figure]:
        if self._recomputation.outcome(figure).state != "differs":
            return []
        return [f for f in (figure, *self._inputs(figure)) if f.place.doubts and self._may_explain(f, figure)]

    def _stands_alone(self, figure: Figure) -> bool:
        """An unsure figure that is taken as printed, though the witnesses do not settle it."""
        if not figure.place.doubts or self._recomputation.outcome(figure).wrong:
            return False
        return not self._witnesses[figure] or (_was_seen_otherwise(figure) and bool(self._open(figure)))

    def _with_sources(self, *figures: Figure) -> list[Figure]:
        found, waiting = dict.fromkeys(figures), list(figures)
        while waiting:
            new = [f for f in self._inputs(waiting.pop()) if f not in found]
            found |= dict.fromkeys(new)
            waiting += new
        return list(found)

    def _inputs(self, figure: Figure) -> list[Figure]:
        way = self._recomputation.outcome(figure).way
        return list(dict.fromkeys(leaf.figure for leaf in leaves(way.term))) if way else []

    @cached_property
    def _witnesses(self) -> dict[Figure, list[Figure]]:
        found: dict[Figure, list[Figure]] = defaultdict(list)
        for result in self._recomputation.scope.figures:
            if self._follows(result):
                for figure in (result, *self._inputs(result)):
                    found[figure].append(result)
        return found

    def _open(self, figure: Figure) -> list[Figure]:
        """The other readings of a figure that no witness rules out."""
        if figure not in self._open_readings:
            witnesses = self._witnesses[figure][:_MOST_WITNESSES]
            self._open_readings[figure] = [
                other for other in _readings(figure) if all(self._follows(w, figure, other) for w in witnesses)
            ]
        return self._open_readings[figure]

    def _may_explain(self, suspect: Figure, result: Figure) -> bool:
        # Where two looks disagree the print is bad, and both may be wrong.
        if _was_seen_otherwise(suspect) and not self._witnesses[suspect]:
            return True
        way = self._recomputation.outcome(result).way
        if suspect.role is Role.FREQUENCY and way and way.rule:
            # Another frequency may lie in another band, with a formula of its own.
            return bool(self._open(suspect))
        return any(self._follows(result, suspect, other) for other in self._open(suspect))

    def _follows(self, result: Figure, figure: Figure | None = None, other: Figure | None = None) -> bool:
        """Whether a result follows from its printed inputs, with `other` read in place of `figure`."""

        def value_of(leaf: Leaf) -> Interval:
            if other is None or leaf.figure is not figure:
                return self._recomputation.leaf_span(leaf, as_printed=True)
            return Interval.of(other.number) if leaf.raw else printed.as_input(other, leaf.unit, leaf.rounded)

        way = self._recomputation.outcome(result).way
        span = evaluate(way.term, value_of) if way else None
        with suppress(ArithmeticError):
            return span is not None and printed.agrees(other if other and result is figure else result, span)
        return False


def held_back(found: Finding, unsure: list[Figure]) -> Finding:
    """The finding, or if it rests on unsure figures, a note that asks for a look at them."""
    if not unsure or found.severity == "note":
        return found
    caution = f"OCR is not sure of {' and '.join(map(_described, list(dict.fromkeys(unsure))[:3]))}: look at the page."
    explanation = f"{caution} If that was read correctly: {found.explanation}" if found.explanation else None
    return found.model_copy(
        update={
            "code": OCR_DOUBT,
            "cause": "arithmetic",
            "severity": "note",
            "message": f"{caution} If that was read correctly: {found.message}",
            "explanation": explanation,
            "verdict_changes": None,
        }
    )


def _described(figure: Figure) -> str:
    rivals = (figure.text.replace(d.read, rival, 1) for d in figure.place.doubts for rival in d.rivals)
    others = [text for text in dict.fromkeys(rivals) if any(other.text == text for other in _readings(figure))]
    return describe.as_text(figure) + (f" (it may read {' or '.join(others[:3])})" if others else "")


def _was_seen_otherwise(figure: Figure) -> bool:
    return any(doubt.rivals for doubt in figure.place.doubts)


def _readings(figure: Figure) -> Iterator[Figure]:
    """The figure with each rival put in, where that still makes one number."""
    texts = (
        figure.text[: found.start()] + rival + figure.text[found.end() :]
        for doubt in figure.place.doubts
        for found in re.finditer(rf"(?<!\d){re.escape(doubt.read)}(?!\d)", figure.text)
        for rival in doubt.readings()
    )
    for text, comma in product(dict.fromkeys(texts), (Comma.DECIMAL, Comma.THOUSANDS)):
        found = quantities(text, comma) if "," in text or comma is Comma.DECIMAL else []
        if len(found) == 1 and (other := found[0]).text == text and not other.problem and text != figure.text:
            yield replace(figure, text=text, number=other.number, step=other.step, upper=other.upper)
