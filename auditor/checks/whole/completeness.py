"""What an evaluation leaves out: a transmitter of the product, or the separation distance."""

import re
from collections.abc import Iterator

from auditor.checks import describe
from auditor.checks.paperwork import text_finding
from auditor.checks.radios.naming import band_at, bands_named, families_in, spans_in, split_by_radio, title_of
from auditor.checks.whole.evaluation import Evaluation, Row, without_class
from auditor.engine.bands import CELLULAR_IN_MARKET, USUAL_SPANS, RadioBand, Span
from auditor.models import Finding
from extractors.figures import EXPOSURES, RESULTS, Role, Tag
from extractors.frozen import frozen
from extractors.metadata.passages import Passage
from extractors.metadata.product import ABSENT, Listing, read_listings
from extractors.patterns import lazy

_WORST_CASE = lazy(
    r"worst|worse.case|(?:highest|maximum|strongest|greatest).{0,60}\b(?:only|shown|listed|reported|chosen|selected)"
    r"|only the .{0,30}(?:highest|maximum|strongest)|representative"
)
_STANDS_FOR_OTHERS = lazy(r"(?:maximum|highest) (?:output )?power (?:is|was) used|higher (?:output )?power|\bshares? ")
_DEALT_WITH = lazy(
    r"separate(?:ly)?\b|\b(?:an)?other (?:report|exhibit|document)|\b(?:see|refer to)\b|covered (?:by|in)"
    r"|\bits own\b"
    r"|exempt|negligible|insignificant|lower (?:\w+ )?than|less than|below|out(?:side)? (?:of )?(?:the )?scope"
    r"|(?:evaluated|assessed|reported|addressed) (?:in|under|by)\b"
)
_COVERS_A_PART = lazy(
    r"this (?:report|evaluation|assessment|document|exhibit) .{0,60}\bonly\b|only .{0,50}in this report"
)
_LENGTH = lazy(
    r"\d\s?-?(?:[cm]?m|(?:centi|milli)?met(?:er|re)s?|inch\w*|in\.|ft|feet)(?![\w/²^])|\b502[4-7]\b|0\.000199"
    r"|[a-z] (?:cm|mm|centimet|millimet|inches)"
)
_NO_SEPARATION = lazy(r"dimension|\bsize\b|cable|chamber|height|length|\d ?[x×] ?\d|dbµv|dbuv|field strength")
_DISTANCE_HEADING = lazy(r"[(\[] ?(?:[cm]?m|in) ?[)\]]|(?:^|\t)(?:distance|separation|r|d)(?:\t|$)", re.M)
_OPERATES_AT = lazy(r"\W*(?:operat\w+|transmit\w*|tx) frequenc")
_A_TRANSMITTER = lazy(r"\d ?[mg]hz (?:\w+ )?(?:transmitter|transceiver|radio)\b")
_LOWEST_MHZ = 100
_BY_DISTANCE = frozenset({"fcc-pth", "fcc-erp", "kdb-d01", "kdb-d04", "kdb-447498", "rss102-sar"})
# Mostly a tag, and far under 1 mW where it is a reader.
_SLIGHT = frozenset({"nfc", "rfid"})


@frozen()
class _Listed:
    radio: str
    band: RadioBand | None
    spans: tuple[Span, ...]
    words: str = ""  # for a radio without a name

    @property
    def title(self) -> str:
        if not self.radio:
            named = re.search(r"[\d.]+ ?[mg]hz", self.words)
            if named:
                return f"the transmitter at {named[0].upper().replace('HZ', 'Hz')}"
            return f"{self.spans[0][0]:g}-{self.spans[0][1]:g} MHz"
        if self.band is None or self.radio == "bluetooth":
            return title_of(self.radio)
        return self.band.name if self.radio == "wifi" else f"cellular {self.band.name}"


def missing_radios(evaluation: Evaluation) -> Iterator[Finding]:
    rows, text = evaluation.rows, evaluation.passages.text
    if not rows or evaluation.is_read_in_part or _COVERS_A_PART.search(text):
        return
    worst_case = bool(_WORST_CASE.search(text))
    missing: dict[str, tuple[_Listed, Passage]] = {}
    for listing in read_listings(evaluation.passages):
        for listed in (*_listed(listing.items), *(() if worst_case else _unnamed(listing, rows))):
            if listed.title not in missing and not any(_covers(row, listed, worst_case) for row in rows):
                missing[listed.title] = listed, listing.passage
    missing = {
        title: found
        for title, found in missing.items()
        if _is_in_market(evaluation, found[0]) and not _is_dealt_with(evaluation, *found)
    }
    stands_for_others = worst_case or bool(_STANDS_FOR_OTHERS.search(text))
    # A stated worst case may stand for another radio in its band, as Wi-Fi for the Bluetooth of the same chip.
    grave = {
        title: found
        for title, found in missing.items()
        if found[0].radio not in _SLIGHT
        and not (stands_for_others and any(row.lies_in(found[0].spans) for row in rows))
    }
    if named := grave or missing:
        *first, last = named
        passage = next(iter(named.values()))[1]
        subject = f"{', '.join(first)} and {last} are" if first else f"{last} is"
        message = f'{subject[0].upper()}{subject[1:]} not evaluated, although the report says: "{passage.quote}"'
        yield text_finding(
            "radio-not-evaluated", message, passage.place, passage.quote, severity=None if grave else "note"
        )


def _is_in_market(evaluation: Evaluation, listed: _Listed) -> bool:
    markets = (CELLULAR_IN_MARKET.get(regulator, ()) for regulator in evaluation.setting.regulators)
    return listed.radio != "cellular" or listed.band is None or any(listed.band in bands for bands in markets)


def _listed(items: tuple[str, ...]) -> Iterator[_Listed]:
    for radio, part in split_by_radio(", ".join(items)):
        spans = tuple(spans_in(part))
        bands = bands_named(part, radio)
        if radio == "wifi":
            middles = ((low + high) / 2 for low, high in (*(band.uplink for band in bands), *spans))
            bands = tuple(dict.fromkeys(filter(None, (band_at("wifi", middle) for middle in middles))))
        yield from (_Listed(radio, band, band.spans) for band in bands)
        if not bands:
            yield _Listed(radio, None, spans + USUAL_SPANS.get(radio, ((0, 1e9),)))


def _unnamed(listing: Listing, rows: list[Row]) -> Iterator[_Listed]:
    """The ranges in "Operating frequency: …". A cellular modem's may be those that it receives in."""
    text = listing.passage.lower
    for item in listing.items if all(row.span for row in rows) else ():
        if _A_TRANSMITTER.search(item) and not families_in(item):
            yield from (_Listed("", None, (span,), item) for span in spans_in(item) if span[0] > _LOWEST_MHZ)
    if _OPERATES_AT.match(text) and not families_in(text) and all(row.span and row.radio != "cellular" for row in rows):
        ranges = (span for item in listing.items if re.search(r"[-–~]|to", item) for span in spans_in(item))
        for low, high in (span for span in ranges if _LOWEST_MHZ < span[0] < span[1] < 1.2 * span[0]):
            band = band_at("wifi", (low + high) / 2)
            yield _Listed("", None, ((low, high), *(band.spans if band else ())))


def _covers(row: Row, listed: _Listed, worst_case: bool) -> bool:
    named = families_in(row.words) | {row.radio}
    in_band = row.lies_in(listed.spans)
    if not listed.radio:
        return in_band
    if listed.radio in named:
        own = (*bands_named(row.words, listed.radio), *row.bands)
        # Band 17 lies within Band 12.
        by_name = listed.band is not None and any(band.holds(sum(listed.band.uplink) / 2) for band in own)
        return listed.band is None or worst_case or in_band or by_name or not (row.span or row.bands)
    # Its caption may name another radio than its own, so only a row's own words rule it out.
    return not families_in(without_class(f"{row.record.section} {row.record.name}")) and (in_band or not row.span)


def _is_dealt_with(evaluation: Evaluation, listed: _Listed, listing: Passage) -> bool:
    """Words elsewhere say why it needs no row, or it has figures that were not held against a limit."""

    def is_named(words: str) -> bool:
        if not listed.radio:
            return any(low <= listed.spans[0][1] and listed.spans[0][0] <= high for low, high in spans_in(words))
        parts = [part for radio, part in split_by_radio(words) if radio == listed.radio]
        if listed.band and any(row.radio == listed.radio for row in evaluation.rows):
            return any(other.band == listed.band for other in _listed((words,))) or (not parts and in_words(words))
        return bool(parts)

    def in_words(words: str) -> bool:
        return listed.band in bands_named(words, listed.radio)

    for passage in evaluation.passages.all:
        excused = (passage is not listing and ABSENT.search(passage.lower)) or _DEALT_WITH.search(passage.lower)
        if excused and not re.search("simultan|same time|together", passage.lower) and is_named(passage.lower):
            return True
    held = {row.record for row in evaluation.rows}
    return any(
        is_named(f"{record.section} {record.name}" if record.names else f"{record.context.caption} {record.text[:200]}")
        for record in evaluation.scope.records
        if record not in held and any(f.role in RESULTS and Tag.QUOTED not in f.tags for f in record.figures)
    )


def missing_distance(evaluation: Evaluation) -> Iterator[Finding]:
    scope, recomputation = evaluation.scope, evaluation.recomputation
    by_distance = bool(_BY_DISTANCE.intersection(evaluation.setting.cited))
    wanting = [
        f
        for f in scope.all(*EXPOSURES - {Role.SAR}, Role.THRESHOLD)
        if recomputation.outcome(f).state == "unchecked"
        and (f.role is not Role.THRESHOLD or (by_distance and f.unit and scope.find(f, Role.FREQUENCY)))
        and recomputation.chain.sources(f)
        and not f.expression
        and not any(source.firm for source in scope.find(f, Role.DISTANCE))
    ]
    if not wanting or evaluation.is_read_in_part or scope.all(Role.SAFE_DISTANCE):
        return
    ruled = {evaluation.passages.holding(f.mention) for f in scope.figures if Tag.QUOTED in f.tags}
    for passage in evaluation.passages.all:
        words = passage.lower
        if _DISTANCE_HEADING.search(words) and (passage.header is not None or re.search(r"\d", words)):
            return
        if _LENGTH.search(words) and not _NO_SEPARATION.search(words) and passage not in ruled:
            return
    label = describe.KINDS[wanting[0].role][1]
    message = (
        f"No separation distance is stated, and the {label if label[1].isupper() else label.lower()} depends on one. "
        "If you know it, give it with --set distance=VALUE."
    )
    yield evaluation.at(wanting[0], "distance-missing", message)
