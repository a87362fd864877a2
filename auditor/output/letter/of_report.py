"""The letter about one report."""

import re
from collections.abc import Iterator

from auditor.models import Report, Review, trusted
from auditor.output import wording
from auditor.output.entries import Entry, entries
from auditor.output.letter.model import Details, Letter, Query, written_date
from auditor.output.letter.queries import is_for_the_reviewer, note_for, query_for

_NOT_AUDITED = {
    "unreadable": Query(
        "We were not able to review the file that was submitted.",
        title="The file could not be opened",
        request="The report as a complete PDF or Word file, without a password.",
    ),
    "no-evaluation": Query(
        "We found no RF exposure calculation in the file that was submitted.",
        title="The evaluation is missing",
        request="The RF exposure evaluation, with the power, gain, distance and result for each transmitter.",
    ),
}


def letter_for(report: Report, addressee: str | None = None, reviewer: str | None = None) -> Letter:
    """`addressee` and `reviewer` outrank those of a worksheet, which outrank the applicant that the report names."""
    review = report.review or trusted(Review)()
    return Letter(
        addressee=addressee or review.addressee or report.identity.applicant,
        reviewer=reviewer or review.reviewer,
        about=_about(report, review),
        queries=tuple(queries_of(report)),
        notes=tuple(notes_of(report)),
        record=(
            ("SHA-256 of the file", report.sha256),
            ("Rules applied", "; ".join(report.rules_applied)),
            ("Checked with", f"mpe-audit {report.version}"),
        ),
    )


def queries_of(report: Report) -> Iterator[Query]:
    """One for each slip, however often it is repeated, and then the reviewer's own."""
    if not wording.is_audited(report):
        yield _NOT_AUDITED[report.status]
    yield from (query_for(entry) for entry in entries(report) if _needs_a_reply(entry))
    yield from (Query(text) for text in (report.review.queries if report.review else ()) if text.strip())


def notes_of(report: Report) -> Iterator[str]:
    found = (entry for entry in entries(report) if not _needs_a_reply(entry))
    return (note_for(entry) for entry in found if not is_for_the_reviewer(entry.first))


def _needs_a_reply(entry: Entry) -> bool:
    """A note does, once the reviewer has put it in words of their own."""
    return entry.first.severity != "note" or bool(entry.first.query)


def _about(report: Report, review: Review) -> Details:
    known = report.identity
    names = (
        ("Product", known.product),
        ("FCC ID", known.fcc_id),
        ("IC", known.ic),
        ("Report number", review.report_number or known.report_number),
    )
    # The file's name, without its folders, is the last resort.
    file_name = None if any(value for _, value in names) else re.split(r"[/\\]", report.file)[-1]
    return (*names, ("Document", file_name), ("Report date", written_date(known.date) if known.date else None))
