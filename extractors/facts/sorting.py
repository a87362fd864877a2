"""Tells from its words what kind of document a file is, and which regulators it answers to."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from extractors.facts.words import squeezed
from extractors.lexicon import STRENGTHS, lexicon

Kind = Literal["exposure", "radio-report", "antenna", "manual", "grant", "other"]

_KINDS: tuple[Kind, ...] = ("other", "grant", "exposure", "radio-report", "antenna", "manual")
# In characters. The title stands at the very start, and the standards on the cover or just behind it.
_TITLE, _COVER, _FRONT, _END = 400, 2500, 8000, 10_000
_COVER_PAGES, _FRONT_PAGES = 2, 10
_TITLE_BONUS, _COVER_WEIGHT, _MOST_FROM_COVER = 2.0, 2.0, 8.0
_ENOUGH = 1.5
_ENOUGH_FOR_SAR = 3


class Sorted(NamedTuple):
    kind: Kind
    regulators: tuple[str, ...]
    measures_sar: bool


def sort(pages: Sequence[str]) -> Sorted:
    texts = [text for page in pages if (text := squeezed(page)).strip()]
    body = "".join(texts)
    cover = "".join(texts[:_COVER_PAGES])[:_COVER]
    # The middle of a long document says nothing new of its kind.
    ends = body if len(body) <= 2 * _END else f"{body[:_END]} {body[-_END:]}"
    scores = {kind: _score(kind, cover, ends) for kind in _KINDS}
    kind = max(scores, key=scores.__getitem__)
    if scores[kind] < _ENOUGH:
        kind = "other"
    measures_sar = kind == "exposure" and _found(lexicon()["document"]["sar"]["body"], body) >= _ENOUGH_FOR_SAR
    # A manual or an antenna sheet serves every market.
    regulators = () if kind in ("manual", "antenna") else _regulators(cover) or _regulators(body[:_FRONT])
    return Sorted(kind, regulators, measures_sar)


def is_about_a_receiver(pages: Sequence[str]) -> bool:
    front = "".join(map(squeezed, pages[:_FRONT_PAGES]))
    return bool(_found(lexicon()["document"]["receiver"]["body"], front))


def is_under_a_field_rule(pages: Sequence[str]) -> bool:
    return bool(_found(lexicon()["document"]["field_rule"]["body"], "".join(map(squeezed, pages[:_FRONT_PAGES]))))


def _score(kind: Kind, cover: str, body: str) -> float:
    phrases = lexicon()["document"][kind]
    on_cover = _COVER_WEIGHT * _found(phrases["cover"], cover)
    in_title = _TITLE_BONUS * min(1, _found(phrases["cover"], cover[:_TITLE]))
    return min(on_cover, _MOST_FROM_COVER) + in_title + _found(phrases.get("body", {}), body)


def _found(phrases: dict[str, list[str]], text: str) -> float:
    return sum(STRENGTHS[strength] for strength, listed in phrases.items() for phrase in listed if phrase in text)


def _regulators(text: str) -> tuple[str, ...]:
    return tuple(name for name, marks in lexicon()["standard"].items() if any(mark in text for mark in marks))
