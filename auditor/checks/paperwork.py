"""Faults that need no arithmetic: template text, two IDs, an ambiguous date, a superseded edition."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from typing import TYPE_CHECKING

from auditor.engine.rules import LIMITS, Regulator
from auditor.models import Finding, Location, Severity, trusted
from extractors.document import Document, Place
from extractors.metadata.citations import Citation
from extractors.metadata.fulltext import FullText
from extractors.metadata.identity import Identity, Mention, grantee_code
from extractors.metadata.placeholders import read_placeholders
from extractors.metadata.statements import is_new_application

if TYPE_CHECKING:
    from auditor.codes import Code

# IDs this few characters apart are a list of variants, not a contradiction.
_LIST_REACH = 80
OCR_SLIPS = 2
_NOT_YET_APPLIED = re.compile(r"upcoming|forthcoming|future|draft", re.I)


def paperwork_findings(
    document: Document, identity: Identity, citations: Sequence[Citation], as_of: date | None
) -> list[Finding]:
    findings = [*_superseded(document, identity, citations, as_of), *_two_ids(identity), *_placeholders(document)]
    if identity.date_problem:
        printed = next(mention for mention in identity.mentions if mention.field == "date")
        findings.append(text_finding("date-ambiguous", identity.date_problem, printed.place, printed.quote))
    return findings


def catalogued(code: str) -> "Code":
    from auditor.codes import CODES  # A clean report does without the catalogue, and is done sooner.

    return CODES[code]


def text_finding(
    code: str, message: str, place: Place, quote: str, *, clause: str | None = None, severity: Severity | None = None
) -> Finding:
    """A finding about some words, not about a figure."""
    return trusted(Finding)(
        code=code,
        cause=catalogued(code).cause,
        severity=severity or catalogued(code).severity,
        message=message,
        location=trusted(Location)(
            page=place.page,
            line=place.line,
            sheet=place.sheet,
            cell=place.cell,
            box=place.box,
            quote=quote,
            ocr=place.ocr,
        ),
        clause=clause,
    )


def _placeholders(document: Document) -> Iterator[Finding]:
    for placeholder in read_placeholders(document):
        excerpt = placeholder.excerpt
        if placeholder.for_result:
            message = f'A result is not given: {excerpt.text} stands in its place, in "{excerpt.quote}".'
            yield text_finding("result-missing", message, excerpt.place, excerpt.quote)
            continue
        what = "A broken reference or formula" if placeholder.broken else "Template text"
        message = f'{what} was left in: "{" ".join(excerpt.text.split())}".'
        severity: Severity | None = "note" if placeholder.broken else None
        yield text_finding("placeholder", message, excerpt.place, excerpt.quote, severity=severity)


def _two_ids(identity: Identity) -> Iterator[Finding]:
    for field, name, value in (("fcc_id", "FCC IDs", identity.fcc_id), ("ic", "IC numbers", identity.ic)):
        mentions = [mention for mention in identity.mentions if mention.field == field]
        main = [mention for mention in mentions if mention.value == value]
        excused = {value} | {mention.value for mention in mentions if not mention.own}
        for other in mentions:
            if main and other.value not in excused:
                if _listed_together(main[0], other):
                    excused.add(other.value)
                elif _contradicts(main[0], other):
                    excused.add(other.value)
                    message = f"The product has two {name}: {_where(main[0])} and {_where(other)}."
                    yield text_finding("two-ids", message, other.place, other.quote)


def _listed_together(main: Mention, other: Mention) -> bool:
    return main.furniture == other.furniture and abs(other.offset - main.offset) <= _LIST_REACH


def _contradicts(main: Mention, other: Mention) -> bool:
    one, two = main.value.replace("-", ""), other.value.replace("-", "")
    if one == two or ((main.place.ocr or other.place.ocr) and _is_misread(main, other)):
        return False
    if other.furniture:
        return True
    # An ID that was cut off at the end of a line is the same ID.
    if (one.startswith(two) and other.quote.upper().rstrip("-").endswith(other.value)) or other.doubtful:
        return False
    return _holder(main) == _holder(other)


def _holder(mention: Mention) -> str:
    return grantee_code(mention.value) if mention.field == "fcc_id" else mention.value.partition("-")[0]


def _where(mention: Mention) -> str:
    place = mention.place
    where = f" on page {place.page}" if place.page else f" on line {place.line}" if place.line else ""
    where = where or (f" in cell {place.cell} of the sheet {place.sheet}" if place.cell else "")
    return f"{mention.value}{' in the running header or footer' if mention.furniture else ''}{where}"


def _superseded(
    document: Document, identity: Identity, citations: Sequence[Citation], as_of: date | None
) -> Iterator[Finding]:
    days = (as_of,) if as_of else identity.date_readings
    if not days:
        return
    by_regulator: dict[Regulator, list[Citation]] = {}
    for citation in citations:
        if citation.id in LIMITS and not _NOT_YET_APPLIED.search(citation.quote):
            by_regulator.setdefault(LIMITS[citation.id].regulator, []).append(citation)
    for regulator, cited in by_regulator.items():
        newest = max(cited, key=lambda citation: LIMITS[citation.id].until or date.max)
        edition = LIMITS[newest.id]
        until, whom = edition.until, ""
        severity: Severity | None = None
        if until and edition.new_until and edition.new_until < min(days) <= until:
            new = is_new_application(FullText(document).text)
            if new is not False:
                until, severity, whom = edition.new_until, None if new else "note", " for a new application"
        if until and until < min(days):
            successor = next(
                table
                for table in LIMITS.values()
                if table.regulator == regulator and (table.since or date.min) <= min(days)
            )
            when = f"it is judged as of {as_of}" if as_of else f"it is dated {' or '.join(map(str, days))}"
            message = (
                f"The report cites {edition.name}, which was accepted{whom} until {until}; {when}, "
                f"when {successor.name} applies."
            )
            yield text_finding(
                "edition-superseded", message, newest.place, newest.quote, clause=successor.name, severity=severity
            )


def _is_misread(*mentions: Mention) -> bool:
    """OCR looks twice only at digits, so only one sure digit in place of another tells two close IDs apart."""
    from rapidfuzz.distance import Levenshtein

    one, other = (mention.value.replace("-", "") for mention in mentions)
    only_digits = re.sub(r"\d", "0", one) == re.sub(r"\d", "0", other)
    sure = only_digits and not any(mention.place.doubts for mention in mentions)
    return not sure and Levenshtein.distance(one, other) <= OCR_SLIPS
