"""One letter for a whole filing: its mismatches, the faults of its exhibits, and what could not be read."""

from collections.abc import Iterator

from auditor.filing import citing
from auditor.filing.outcome import Fact, Filing, Mismatch
from auditor.output import wording
from auditor.output.letter import Letter, Query
from auditor.output.letter.of_report import notes_of, queries_of
from auditor.output.letter.queries import request_for, title_for
from extractors.frozen import replace

_MOST_OTHERS = 4
_NO_EXHIBIT = Query(
    "We found no RF exposure evaluation among the documents that were submitted.",
    title="The evaluation is missing",
    request="The RF exposure evaluation, with the power, gain, distance and result for each transmitter.",
)
_STATEMENTS = {
    "power": "The evaluation uses a lower power{whose} than the filing shows elsewhere.",
    "gain": "The evaluation uses a lower antenna gain{whose} than the filing shows elsewhere.",
    "distance": "The evaluation assumes a greater distance than users are told to keep.",
    "radio": "The filing covers a transmitter{whose} that the evaluation leaves out.",
    "identity": "The documents do not carry the same ID.",
}


def filing_letter(filing: Filing, addressee: str | None = None, reviewer: str | None = None) -> Letter:
    known = filing.identity
    names = (citing.short_name(document.file) for document in filing.documents if not document.passed_over)
    own_notes = (f"{citing.short_name(r.file)}: {note}" for r in filing.reports for note in notes_of(r))
    return Letter(
        subject="RF exposure filing",
        addressee=addressee or known.applicant,
        reviewer=reviewer,
        about=(("Product", known.product), ("FCC ID", known.fcc_id), ("IC", known.ic), ("Documents", "; ".join(names))),
        queries=tuple(_queries(filing)),
        notes=(*(found.message for found in filing.findings if found.severity == "note"), *own_notes),
        record=(
            *(("SHA-256 of the exhibit", d.sha256) for d in filing.documents if d.kind == "exposure"),
            ("Checked with", f"mpe-audit {filing.version}"),
        ),
    )


def _queries(filing: Filing) -> Iterator[Query]:
    if filing.status == "no-evaluation":
        yield _NO_EXHIBIT
    elif filing.message and not all(document.problem for document in filing.documents):
        yield Query("We could not review the documents as one filing.", request="The documents of one product.")
    yield from (_query(found, filing) for found in filing.findings if found.severity != "note")
    for report in filing.reports:
        where = ("Document", citing.short_name(report.file))
        yield from (replace(query, details=(where, *query.details)) for query in queries_of(report))
    if unread := [citing.short_name(document.file) for document in filing.documents if document.problem]:
        yield Query(
            f"We were not able to read {'this file' if len(unread) == 1 else 'these files'}.",
            title="A document could not be read",
            details=tuple(("Document", name) for name in unread),
            request="A complete PDF or Word file with searchable text, and without a password.",
        )


def _query(found: Mismatch, filing: Filing) -> Query:
    kinds = {document.file: wording.capitalised(citing.DOCUMENTS[document.kind]) for document in filing.documents}

    def detail(fact: Fact) -> tuple[str, str]:
        return "Evaluation" if kinds[fact.file].endswith("exhibit") else kinds[fact.file], citing.cited(fact)

    whose = f" ({found.radio})" if found.radio else ""
    effect = "With the filing's value, the evaluation no longer passes." if found.verdict_changes else None
    return Query(
        wording.joined(_STATEMENTS[found.cause].format(whose=whose), effect, separator=" "),
        title_for(found.code),
        tuple(detail(fact) for fact in (found.exhibit, *found.others[:_MOST_OTHERS]) if fact),
        request_for(found.code),
    )
