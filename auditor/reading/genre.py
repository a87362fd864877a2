"""What a document's first lines say that it is."""

import re
from enum import IntEnum, auto
from itertools import islice

from extractors.document import Document, strings_of
from extractors.keyed import Keyed
from extractors.patterns import lazy
from extractors.readers.relevance import mentions_exposure

# So many characters at the start of a document are its name, its title and its cover.
_NAME, _TITLE, _COVER = 120, 400, 1200
_SHORT_DOCUMENT, _LONGEST_HEADING, _MOST_TEXTS = 6000, 60, 2000
_ANOTHER_KIND = lazy(
    r"manual|\bguide\b|quick start|instructions|(?:ternal|setup|EUT) photo|data ?sheet"
    r"|specification for|declaration of conformity"
    r"|attestation|type.examination|acceptance certificate|^.{0,60}certificate|grant of|\bEMC test|62368|60950"
    r"|EN ?30\d ?\d{3}|RSS-2\d\d|part 15\w? (?:test )?report|\bSAR (?:test |measurement |evaluation )?report",
    re.I,
)
_NOTICE_TO_USERS = lazy(r"authority to operate|relocate the receiving antenna")
_VERB = lazy(r"\b(?:is|are|was|covers|has)\b")
_CROSS_REFERENCE = Keyed(
    r"related reports?|(?:see|refer to|subject of) (?:\w+ ){0,2}report"
    r"|separate report|outside the scope|for RF exposure,",
    re.I,
)


class Genre(IntEnum):
    """In the order of how likely it is to hold an evaluation."""

    OTHER = auto()  # it calls itself a manual, a certificate or a report on something else
    UNTOLD = auto()
    COVERED = auto()  # its cover speaks of exposure; or it is short, and a heading does
    TITLED = auto()


def genre_of(document: Document) -> Genre:
    texts = strings_of(document.blocks)
    printed = (line for text in islice(texts, _MOST_TEXTS) for line in text[: 4 * _SHORT_DOCUMENT].splitlines())
    kept = (" ".join(line.split()) for line in printed if not _points_elsewhere(line))
    lines: list[str] = []
    opening = ""
    for line in kept:
        lines.append(line)
        # Further in, a sentence may mention the manual.
        names_itself = len(opening) < _NAME or len(line) < _LONGEST_HEADING
        other = _ANOTHER_KIND.search(line[:_NAME]) if names_itself else None
        before, opening = opening[-_LONGEST_HEADING:], f"{opening} {line}"
        if mentions_exposure(f"{before} {line[: other.start() if other else _COVER]}"):
            subject = _VERB.split(line[:_TITLE])[0]
            is_title = mentions_exposure(opening[:_TITLE]) and mentions_exposure(f"{before} {subject}")
            return Genre.TITLED if is_title else Genre.COVERED
        if other:
            return Genre.OTHER
        if len(opening) > _COVER:
            break
    lines += kept
    if any(_NOTICE_TO_USERS.search(line) for line in lines):
        return Genre.OTHER
    headings = (line for line in lines if len(line) < _LONGEST_HEADING)
    short = sum(map(len, lines)) < _SHORT_DOCUMENT
    return Genre.COVERED if short and any(map(mentions_exposure, headings)) else Genre.UNTOLD


def _points_elsewhere(line: str) -> bool:
    """A summary of tests, or a list of related reports, names exposure as one item among others."""
    return (line.count("\t") > 1 or bool(_CROSS_REFERENCE.search(line[:_COVER]))) and mentions_exposure(line[:_COVER])
