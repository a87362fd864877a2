"""The lines of a grant. Each gives a frequency range and then watts, however its columns have come apart."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from extractors.document import Document, Text
from extractors.facts.readings import Reading
from extractors.facts.stated import Frequency
from extractors.figures import Figure, Role, Tag
from extractors.frozen import replace
from extractors.lexicon import read_label
from extractors.mentions import mark
from extractors.mentions.numbers import Quantity
from extractors.patterns import lazy

_RANGE = lazy(r"(?<![\w.])(\d{1,6}\.\d{1,8})\s{0,9}[-–~]\s{0,9}(\d{1,6}\.\d{1,8})(?![\d.]|\s?[kMG]Hz)")
_TOLERANCE = lazy(r"\s{0,9}(?:PP?M|%|Hz)", re.I)
_UNINTENTIONAL = lazy(r"\b15\s?B\b")
_WHICH_POWER = lazy(r"[^.]{0,60}\b(?:power|output)s?\b[^.]{0,30}\b(?:is|are)\b(?:[^.]|\.(?=\w)){0,240}", re.I)
_MEASURE = lazy(r"\b(?:conducted|e\.?i?\.?r\.?p)\b", re.I)
_PART = lazy(r"(?<![\d.])(15|2[2457]|9[056])[A-Z]?\b(?!\.\d| ?[MG]Hz)")
# In a licensed band, the emission designator tells these apart.
_DESIGNATORS = {"GSM": lazy(r"\b[23]\d\dKG[X7]W\b"), "WCDMA": lazy(r"\b4M\d\dF9W\b")}
_SIDE = lazy(r"(?:(?P<below>below|under|<)|above|over|>) ?1 ?GHz", re.I)
_CERTIFICATION_NUMBER = lazy(
    r"(?:certification|homologation)[^\d]{0,160}?\s(?P<id>\d{3,6}[A-Z]?-(?=[\d-]{0,12}[A-Z]|\d{3})[A-Z0-9-]{2,14})(?!\S)",
    re.I,
)


class _Clause(NamedTuple):
    """What the conditions say that the watts are, as in "ERP for Part 22 and Part 27 below 1 GHz"."""

    measure: str
    parts: frozenset[str]
    is_below_1_ghz: bool | None

    def holds_for(self, parts: set[str], f_mhz: float) -> bool:
        return (not self.parts or not self.parts.isdisjoint(parts)) and self.is_below_1_ghz in (None, f_mhz < 1000)


def granted(document: Document) -> Iterator[Reading]:
    texts = list(document.texts())
    conditions = [found[0] for found in _WHICH_POWER.finditer(" ".join(" ".join(text.text.split()) for text in texts))]
    clauses = [clause for sentence in conditions for clause in _clauses(sentence)]
    detectors = frozenset(tag for sentence in conditions for tag in read_label(sentence).tags & {Tag.PEAK, Tag.AVERAGE})
    for line in (line for text in texts for line in _lines(text)):
        span = _RANGE.search(line.text)
        if not span or float(span[1]) > float(span[2]) or _UNINTENTIONAL.search(line.text):
            continue
        low, high = float(span[1]), float(span[2])
        quote = " ".join(line.text.split())
        band = Figure(f"{span[1]}-{span[2]}", low, 0.1, "MHz", Role.FREQUENCY, upper=high, quote=quote)
        parts = set(_PART.findall(line.text[: span.start()]))
        naming = tuple(name for name, form in _DESIGNATORS.items() if parts - {"15"} and form.search(line.text))[:1]
        yield Reading(replace(band, place=line.place(*span.span())), naming)
        rest = line.slice(span.end(), len(line.text))
        watts = next(iter(mark(rest).quantities), None)
        if watts and _is_output(watts, rest.text):
            measures = {clause.measure for clause in clauses if clause.holds_for(parts, low)}
            role = Role(min(measures)) if measures in ({"eirp"}, {"erp"}) else Role.POWER
            tags = detectors if len(detectors) == 1 else frozenset()
            tags |= {Tag.CONDUCTED} if measures == {"conducted"} else set()
            place = rest.place(watts.start, watts.end)
            figure = Figure(watts.text, watts.number, watts.step, "W", role, tags, place=place, quote=quote)
            yield Reading(figure, naming, (Frequency(low, high, "MHz"),))


def certification_number(document: Document) -> tuple[Text, str] | None:
    """With its row. A Canadian certificate labels it in two languages, and so far from the number."""
    for text in document.texts():
        if found := _CERTIFICATION_NUMBER.search(text.text):
            return text.slice(*found.span("id")), " ".join(found[0].split())
    return None


def _is_output(first: Quantity, rest: str) -> bool:
    """Where the cell of the watts is empty, the frequency tolerance comes first."""
    is_plain = first.unit in (None, "W") and first.number > 0 and not first.problem
    return is_plain and not rest[: first.start].strip() and not _TOLERANCE.match(rest, first.end)


def _lines(text: Text) -> Iterator[Text]:
    if "\t" in text.text:
        yield text
    else:
        yield from (text.slice(*line.span()) for line in re.finditer(r".+", text.text))


def _clauses(sentence: str) -> Iterator[_Clause]:
    for measure, words in zip(_MEASURE.findall(sentence), _MEASURE.split(sentence)[1:], strict=True):
        side = _SIDE.search(words)
        yield _Clause(measure.lower().replace(".", ""), frozenset(_PART.findall(words)), side and bool(side["below"]))
