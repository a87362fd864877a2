"""What the ledger says of a document: whether it is an evaluation at all, and what stays open."""

import re
from collections import Counter
from collections.abc import Collection, Iterator

from auditor.checks import describe
from auditor.checks.recompute import Recomputation
from auditor.models import Declared, Unread, trusted
from auditor.reading.genre import Genre
from auditor.reading.ledger import NOT_RECOMPUTED, Entry
from auditor.reading.spoken import place_of
from extractors.document import Document
from extractors.figures import EXPOSURES, POWERS, RESULTS, Figure, Role, Tag
from extractors.patterns import lazy
from extractors.propose.regions import Region, Shape
from extractors.readers.relevance import mentions_exposure

# So many open numbers with decimals in one region may be a table of results.
_LIKE_RESULTS = 3
_LONGEST_LINE = 400
_OF_A_BOUNDARY = lazy(r"(?:compliance|safe|calculated)\s(?:distance|margin|boundar)", re.I)
_OF_EXPOSURE = EXPOSURES | {Role.LIMIT, Role.THRESHOLD, Role.SAFE_DISTANCE, Role.MAX_GAIN}


def may_hide_an_evaluation(document: Document, genre: Genre) -> bool:
    """Whether a part that was not read may hold one. The pictures of a manual or a certificate do not."""
    if not all(gap.picture for gap in document.gaps):
        return True
    return bool(document.gaps) and genre is not Genre.OTHER


def holds_an_evaluation(ledger: list[Entry], recomputation: Recomputation, genre: Genre) -> bool:
    """It has an exposure result, or an open region that looks like one. Less will do where its cover says so."""
    covered, titled = genre >= Genre.COVERED, genre is Genre.TITLED
    own = [entry.figure for entry in ledger if entry.figure and not entry.figure.tags & {Tag.QUOTED, Tag.OPERAND}]
    has_power = any(figure.role in (*POWERS, Role.EMISSION) for figure in own)
    passes = has_power and recomputation.setting.says.passes
    if titled and passes:
        return True
    loose: Counter[Region] = Counter()
    for entry in ledger:
        figure, quantity = entry.figure, entry.mention.quantity
        if entry.disposition == "checked" and figure and figure.role in _OF_EXPOSURE:
            exact = recomputation.agrees(figure) and (figure.digits > 2 or figure.role is not Role.SAFE_DISTANCE)
            sure = covered or exact or (figure.unit and (figure.role in EXPOSURES or genre is Genre.UNTOLD))
            if sure and (Tag.QUOTED not in figure.tags or passes or (has_power and covered)):
                return True
        elif entry.disposition == "checked" and figure:
            if (titled or figure.role in RESULTS or passes) and (covered or _is_under_exposure(entry.region)):
                return True
        elif entry.disposition == "open" and (covered or _is_under_exposure(entry.region)):
            if figure and figure.role in _OF_EXPOSURE - {Role.LIMIT}:
                precise = figure.digits > 2 and figure.step < 1
                if (has_power and figure.unit) or (covered and precise):
                    return True
            loose[entry.region] += bool(quantity and quantity.step < 1 and (titled or not quantity.unit))
    return max(loose.values(), default=0) >= _LIKE_RESULTS - titled or _has_a_broken_evaluation(ledger)


def _has_a_broken_evaluation(ledger: list[Entry]) -> bool:
    """A manual may hold one too: many open numbers in or just after a passage about exposure."""
    regions = list(dict.fromkeys(entry.region for entry in ledger))
    loose = Counter(e.region for e in ledger if e.disposition == "open" and e.figure and e.figure.step < 1)
    broken = (at for at, region in enumerate(regions) if loose[region] > _LIKE_RESULTS and _has_no_header(region))
    near = (region.words for at in broken for region in regions[max(0, at - 2) : at + 1])
    return any(mentions_exposure(words) or _OF_A_BOUNDARY.search(words) for words in near)


def _has_no_header(region: Region) -> bool:
    return region.layouts[0].shape is Shape.LINES


def _is_under_exposure(region: Region) -> bool:
    """By the heading of its section, or by its own first line."""
    return mentions_exposure("\n".join(region.words.split("\n", 2)[:2])[:_LONGEST_LINE])


def left_open(ledger: list[Entry], checked: Collection[Figure]) -> Iterator[Unread]:
    """The open numbers, but for those that are listed as unchecked figures."""
    listed = set(checked)
    for entry in ledger:
        if entry.disposition == "open" and not (entry.figure in listed and entry.reason == NOT_RECOMPUTED):
            declared = declared_in(entry)
            yield trusted(Unread)(
                reason=entry.reason, declared=declared, page=declared.page, region=place_of(entry.region)
            )


def declared_in(entry: Entry) -> Declared:
    if entry.figure:
        return describe.declared(entry.figure)
    mention = entry.mention
    unit = mention.quantity.unit if mention.quantity and mention.quantity.unit != "other" else None
    return describe.declared(Figure(mention.text, 0, 1, unit, Role.OTHER, place=mention.place, quote=mention.quote))
