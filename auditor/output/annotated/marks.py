"""What to mark in the copy, and the comment that goes with it."""

from dataclasses import dataclass

from auditor.models import Check, Finding, Location, Report
from auditor.output import wording
from auditor.output.entries import Entry
from auditor.output.plain import plain


@dataclass(frozen=True)
class Mark:
    place: Location
    kind: str  # A finding's severity, or a check's status.
    subject: str
    comment: str

    @property
    def is_finding(self) -> bool:
        return self.kind in ("error", "warning", "note")


def marks_of(report: Report) -> list[Mark]:
    """Findings come last, so that they are drawn on top."""
    faulted = {finding.declared for finding in report.findings if finding.severity != "note"}
    checks = [_of_check(check) for check in report.checks if check.declared not in faulted]
    unread = [
        Mark(item.declared, "unchecked", "not read", plain(wording.sentence(item.reason)))
        for item in report.unread
        if item.declared
    ]
    return [*checks, *unread, *(_of_finding(report, finding) for finding in report.findings)]


def _of_finding(report: Report, finding: Finding) -> Mark:
    entry = Entry(report, (finding,))
    comment = _lines(
        *(
            f"{entry.label}: printed {wording.printed(fix.declared)}, expected {fix.expected}."
            for fix in entry.corrections
        ),
        entry.explanation,
        finding.working and f"Working: {finding.working}",
        finding.clause and f"Clause: {finding.clause}",
        entry.consequence,
        *(wording.described(given) for given in finding.inputs if given.assumed),
    )
    place = finding.declared or finding.location or Location()
    if finding.dismissed:
        dismissal = _lines(f"Dismissed by the reviewer: {finding.reason}")
        return Mark(place, "note", f"dismissed: {finding.code}", f"{dismissal}\n{comment}")
    return Mark(place, finding.severity, f"{finding.severity}: {finding.code}", comment)


def _of_check(check: Check) -> Mark:
    state = {"agrees": "agrees", "differs": "differs", "inherited": "inherits an error", "unchecked": "was not checked"}
    value = None if check.recomputed is None else wording.recomputed(check.recomputed, check.declared)
    comment = _lines(
        wording.sentence(f"{wording.label_of(check)} {wording.printed(check.declared)} {state[check.status]}"),
        value and f"Recomputed: {value}",
        check.working and f"Working: {check.working}",
        *map(wording.sentence, filter(None, (check.reason, *check.assumptions))),
        *(wording.described(given) for given in check.inputs if given.assumed),
    )
    return Mark(check.declared, check.status, wording.joined(check.status, *wording.marks(check)), comment)


def _lines(*lines: str | None) -> str:
    return "\n".join(plain(line) for line in lines if line)
