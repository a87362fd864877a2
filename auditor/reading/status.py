"""What the ledger says of a document: whether it is an evaluation at all, and what stays open."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import islice

from auditor.checks import describe
from auditor.checks.recompute import Recomputation
from auditor.models import Declared, Unread, trusted
from auditor.reading.ledger import NOT_RECOMPUTED, Entry
from auditor.reading.names import place_of
from extractors.document import Document
from extractors.figures import EXPOSURES, POWERS, RESULTS, Figure, Role, Tag
from extractors.patterns import lazy
from extractors.propose.regions import Region
from extractors.readers.relevance import mentions_exposure

# So many open numbers with decimals in one region may be a table of results.
_LIKE_RESULTS = 3
# So many characters at the start of a document are its title, and its cover.
_TITLE, _COVER = 400, 1200
_ANOTHER_KIND = lazy(r"manual|\bguide\b|quick start|instructions|photo|certificat|attestation|data ?sheet", re.I)
_SAR_MEASUREMENT = lazy(r"\bSAR\s(?:test|measurement|evaluation|compliance)?\s?report", re.I)


def may_hide_an_evaluation(document: Document) -> bool:
    """Whether a part that was not read may hold one. The pictures of a manual or a certificate do not."""
    if not all(gap.picture for gap in document.gaps):
        return True
    title = " ".join(" ".join(text.text[:_TITLE] for text in islice(document.texts(), 40)).split())[:_TITLE]
    return bool(document.gaps) and (mentions_exposure(title) or not _ANOTHER_KIND.search(title))


def holds_an_evaluation(ledger: list[Entry], recomputation: Recomputation, prose: str) -> bool:
    """It has an exposure result, or an open region that looks like one."""
    opening = " ".join(prose[: 4 * _COVER].split())[:_COVER]
    covered = mentions_exposure(opening) and not _SAR_MEASUREMENT.search(opening[:_TITLE])
    titled = covered and mentions_exposure(opening[:_TITLE])
    own = [entry.figure for entry in ledger if entry.figure and not entry.figure.tags & {Tag.QUOTED, Tag.OPERAND}]
    has_power = any(figure.role in (*POWERS, Role.EMISSION) for figure in own)
    passes = has_power and recomputation.setting.says.passes
    if titled and passes:
        return True
    loose: Counter[Region] = Counter()
    for entry in ledger:
        figure = entry.figure
        if entry.disposition == "checked" and figure:
            if figure.role in RESULTS and (Tag.QUOTED not in figure.tags or passes or (has_power and covered)):
                return True
            if figure.role in POWERS and titled:
                return True
        elif entry.disposition == "open" and (covered or mentions_exposure(entry.region.words)):
            if figure and figure.role in EXPOSURES | {Role.SAFE_DISTANCE, Role.THRESHOLD} and has_power and figure.unit:
                return True
            quantity = entry.mention.quantity
            loose[entry.region] += bool(quantity and quantity.step < 1 and (titled or not quantity.unit))
    return max(loose.values(), default=0) >= _LIKE_RESULTS - titled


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
