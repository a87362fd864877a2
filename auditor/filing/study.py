"""Everything that is learnt from one file. It runs in a child process, so what it returns is small."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass

from auditor.filing.basis import Row, rows_of
from auditor.filing.claims import Claim, Claims, operating_bands
from auditor.filing.emitters import families_mentioned
from auditor.filing.outcome import Detector, Fact, FactKind, FiledDocument
from auditor.models import Declared, Options, Report, trusted
from auditor.output import wording
from auditor.pipeline import audit_bytes, cause_of_fault
from extractors.document import Document, Paragraph, Place, Text
from extractors.facts import Paper
from extractors.facts.grants import certification_number
from extractors.facts.readings import Reading
from extractors.facts.skimming import MOST_PAGES
from extractors.facts.sorting import is_under_a_field_rule
from extractors.figures import POWERS, Tag
from extractors.frozen import replace
from extractors.metadata.identity import read_ids
from extractors.patterns import lazy

# A short exhibit without a title may speak of little but its antenna.
_MAY_BE_EXHIBITS = ("other", "antenna")
# Not the "time-averaged power" or "average total radiated power" of a quoted rule.
_DETECTOR = lazy(r"(?i)\b(?<!time.)(peak|average|avg)\.?\s(?:(?:conducted|output|rf)\s){0,2}power(?!\sdens)")
_CITES = lazy(r"(?i)refer|module|contain|quot|reus|based on")
_REACH = 60  # characters on either side of an ID
_REFERS = lazy(r"(?i)\brefer|\bsee\b|\bquoted|\breus")


@dataclass(frozen=True, eq=False)
class Study:
    document: FiledDocument
    claims: tuple[Claim, ...] = ()
    ids: tuple[Fact, ...] = ()  # the product's
    named_ids: frozenset[str] = frozenset()  # all that it prints
    cited_ids: frozenset[str] = frozenset()  # those that it gives as another device's
    product: str | None = None
    transmits: bool = False  # it tests a transmitter, whether or not it gives the power
    may_evaluate: bool = False  # it may have a section on exposure
    report: Report | None = None
    rows: tuple[Row, ...] = ()
    gaps: tuple[str, ...] = ()
    is_copy: bool = False

    @property
    def file(self) -> str:
        return self.document.file

    @property
    def is_exhibit(self) -> bool:
        return not self.is_copy and (self.document.kind == "exposure" or self.report is not None)


def study(data: bytes, name: str, options: Options, as_exhibit: bool = False) -> Study:
    """`as_exhibit` audits a radio report's own section on exposure. Bad input gives a document with a problem."""
    try:
        with closing(Paper(data, ocr=options.ocr)) as paper:
            return _studied(paper, data, name, options, as_exhibit)
    except MemoryError:
        raise
    except Exception as error:  # One file's surprise must not end the run.
        return unread(name, cause_of_fault(error), data)


def unread(name: str, problem: str | None, data: bytes | None = None) -> Study:
    sha256 = None if data is None else hashlib.sha256(data).hexdigest()
    return Study(trusted(FiledDocument)(file=name, kind="other", sha256=sha256, problem=problem))


def _studied(paper: Paper, data: bytes, name: str, options: Options, as_exhibit: bool) -> Study:
    report = _audit(paper, data, name, options, as_exhibit)
    if report and paper.kind in _MAY_BE_EXHIBITS:
        paper.kind = "exposure"
    about = {"kind": paper.kind, "pages": paper.page_count, "regulators": paper.regulators}
    found = Study(unread(name, None, data).document.model_copy(update=about))
    if paper.kind == "other":
        # Damage may have taken the words that would tell its kind.
        return replace(found, gaps=tuple(_gaps(paper, [], None)))
    pages = paper.pages.stating_facts(paper.kind)
    found = replace(found, report=report, gaps=tuple(_gaps(paper, pages, report)))
    if report and paper.kind == "exposure":

        def stated() -> Claims:
            return _claims(paper, name, paper.readings(paper.part(pages, is_audited=True)))

        return replace(_identified(found, paper.whole), rows=tuple(rows_of(name, report, stated, _detector(paper))))
    document, readings = _read(paper, pages)
    claims, found = _claims(paper, name, readings), _identified(found, document)
    return replace(
        found,
        cited_ids=found.cited_ids | (_modules(paper) - {fact.declared.text for fact in found.ids}),
        claims=() if paper.kind == "exposure" else tuple(claims.all()),
        transmits=any(r.figure.role in POWERS for r in readings if r.is_result) or paper.tests_a_transmitter,
        may_evaluate=paper.kind in ("radio-report", "manual"),
        rows=tuple(rows_of(name, report, lambda: claims, _detector(paper))) if found.is_exhibit else (),
    )


def _audit(paper: Paper, data: bytes, name: str, options: Options, as_exhibit: bool) -> Report | None:
    if paper.kind == "exposure":
        return None if paper.measures_sar else audit_bytes(data, name, options, paper.whole)
    if not (as_exhibit or paper.kind in _MAY_BE_EXHIBITS) or not paper.speaks_of_exposure:
        return None
    report = audit_bytes(data, name, options, paper.whole)
    return report if wording.is_audited(report) and report.highest else None


def _read(paper: Paper, pages: list[int]) -> tuple[Document, list[Reading]]:
    """A page of a radio report is left out if its few values have all been read on other pages."""
    repeats = paper.pages.restating(pages) if paper.kind == "radio-report" and paper.page_count else {}
    document = paper.part([number for number in pages if number not in repeats])
    readings = paper.readings(document)
    known = {abs(reading.figure.number) for reading in readings}
    if news := [number for number, values in repeats.items() if not values <= known]:
        readings += paper.readings(paper.part(news))
    return document, readings + (_fundamentals(paper, readings, pages) if paper.kind == "radio-report" else [])


def _claims(paper: Paper, name: str, readings: list[Reading]) -> Claims:
    described = {1, *(reading.figure.place.page or 1 for reading, _ in operating_bands(readings))}
    mentioned = families_mentioned(paper.texts[number - 1] for number in described if number <= len(paper.texts))
    return Claims(name, paper.kind, readings, mentioned)


def _detector(paper: Paper) -> Detector | None:
    """Of an exhibit's powers, if it names just one."""
    named = {word.lower().startswith("p") for text in paper.texts for word in _DETECTOR.findall(text)}
    return None if len(named) != 1 else "peak" if named.pop() else "average"


def _gaps(paper: Paper, pages: list[int], report: Report | None) -> Iterator[str]:
    if len(pages) > MOST_PAGES:
        yield f"only the first {MOST_PAGES} of the pages that may state a fact were read"
    for gap in () if report else paper.gaps():
        yield wording.joined(f"page {gap.page}" if gap.page else None, gap.reason, separator=": ")


def _fundamentals(paper: Paper, readings: list[Reading], done: list[int]) -> list[Reading]:
    """A report that measures no power gives the field strength of the carrier among its emissions."""
    has_power = any(r.figure.role in POWERS and Tag.NOMINAL not in r.figure.tags for r in readings)
    if has_power and not is_under_a_field_rule(paper.texts):
        return []
    spans = [span for _, band in operating_bands(readings) for span in band.spans]
    pages = [number for number in paper.pages.with_emissions_at(spans) if number not in done]
    return paper.readings(paper.part(pages)) if pages and paper.page_count else []


def _identified(found: Study, document: Document) -> Study:
    identity = read_ids(document)
    mentions = [mention for mention in identity.mentions if mention.field in ("fcc_id", "ic")]
    cited = {m.value for m in mentions if not m.own or _REFERS.search(m.quote)}
    ids = []
    values: dict[FactKind, str | None] = {"fcc_id": identity.fcc_id, "ic": identity.ic}
    for kind, value in values.items():
        first = next((m for m in mentions if m.value == value and not _REFERS.search(m.quote)), None)
        if first and found.document.kind != "antenna":
            ids.append(_id(found, kind, first.value, first.place, first.quote))
    if found.document.kind == "grant" and not identity.ic and (number := certification_number(document)):
        ids.append(_id(found, "ic", number[0].text.upper(), number[0].place(), number[1]))
    own = {fact.declared.text for fact in ids}
    named = frozenset(mention.value for mention in mentions)
    return replace(found, ids=tuple(ids), named_ids=named, cited_ids=frozenset(cited - own), product=identity.product)


def _modules(paper: Paper) -> set[str]:
    """A host's report cites a module's ID in place of a result, on a page that need not be laid out."""
    passages = (
        text[max(0, label.start() - _REACH) : label.end() + _REACH]
        for text in (paper.texts if paper.kind == "radio-report" else ())
        for label in re.finditer("FCC ?ID", text)
    )
    citing = tuple(
        Paragraph(Text(" ".join(words.split()))) for words in dict.fromkeys(passages) if _CITES.search(words)
    )
    return {mention.value for mention in read_ids(Document(citing)).mentions}


def _id(found: Study, kind: FactKind, value: str, place: Place, quote: str) -> Fact:
    where = {name: getattr(place, name) for name in ("page", "line", "sheet", "cell", "box", "ocr")}
    return trusted(Fact)(file=found.file, kind=kind, declared=trusted(Declared)(text=value, quote=quote, **where))
