"""What the ledger says of a document: whether it is an evaluation at all, and what stays open."""

from collections import Counter
from collections.abc import Collection, Iterator

from auditor.checks import describe
from auditor.checks.recompute import Recomputation
from auditor.models import Declared, Unread, trusted
from auditor.reading.ledger import NOT_RECOMPUTED, Entry
from auditor.reading.names import place_of
from extractors.figures import EXPOSURES, POWERS, RESULTS, Figure, Role, Tag
from extractors.readers.relevance import mentions_exposure

# So many open numbers with decimals in one region may be a table of results.
_LIKE_RESULTS = 3
# A document that speaks of exposure within so many characters is about it.
_OPENING = 1200


def holds_an_evaluation(ledger: list[Entry], recomputation: Recomputation, prose: str) -> bool:
    """It has an exposure result, or an open region that looks like one."""
    figures = [entry for entry in ledger if entry.figure and not entry.figure.tags & {Tag.QUOTED, Tag.OPERAND}]
    roles = {entry.figure.role for entry in figures if entry.figure}
    has_power = bool(roles & {*POWERS, Role.EMISSION})
    titled = mentions_exposure(" ".join(prose[: _OPENING * 4].split())[:_OPENING])
    loose: Counter[int] = Counter()
    for entry in ledger:
        figure = entry.figure
        if titled and entry.disposition == "checked" and figure and figure.role in POWERS:
            return True
        if entry.disposition == "checked" and figure and figure.role in RESULTS:
            if Tag.QUOTED not in figure.tags or (has_power and (titled or recomputation.setting.says.passes)):
                return True
        elif entry.disposition == "open" and (titled or mentions_exposure(entry.region.words)):
            if figure and figure.role in EXPOSURES | {Role.SAFE_DISTANCE, Role.THRESHOLD} and has_power:
                return True
            loose[id(entry.region)] += bool(entry.mention.quantity and entry.mention.quantity.step < 1)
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
