"""One file's way through: read, mention, propose, choose, check and account."""

import hashlib
from collections.abc import Sequence
from typing import Any, get_args

from auditor import assumptions
from auditor.checks.paperwork import paperwork_findings
from auditor.checks.quoted import quoted_findings
from auditor.checks.recompute import Recomputation
from auditor.checks.results import Results, results_of
from auditor.checks.setting import Setting
from auditor.models import Finding, Identity, Options, Report, Severity, Status, Unread, trusted
from auditor.reading.choice import Choice, choose
from auditor.reading.genre import Genre, genre_of
from auditor.reading.ledger import Entry, ledger_of
from auditor.reading.overruled import overruled_headings
from auditor.reading.status import holds_an_evaluation, left_open, may_hide_an_evaluation
from auditor.review.reviewing import Reviewing
from extractors.document import Document, UnreadableError
from extractors.figures import Tag
from extractors.frozen import frozen
from extractors.metadata.citations import Citation, read_citations
from extractors.metadata.identity import Identity as PrintedIdentity
from extractors.metadata.identity import read_identity
from extractors.metadata.passages import Passages
from extractors.metadata.statements import Statements
from extractors.propose import propose
from extractors.propose.regions import Proposal
from extractors.propose.relevant import about_exposure
from extractors.readers import read

_NO_EVALUATION = "no RF-exposure calculation was found in it"


def audit_bytes(data: bytes, name: str, options: Options, document: Document | None = None) -> Report:
    """Audit a file's content. Bad input gives an `unreadable` report, never an exception."""
    about: dict[str, Any] = {"file": name, "sha256": hashlib.sha256(data).hexdigest(), "options": options}
    try:
        return trusted(Report)(**about | _audited(document or read(data, ocr=options.ocr), options))
    except MemoryError:
        raise
    except Exception as error:  # One file's surprise must not end the run, nor pass for clean.
        return trusted(Report)(**about, status="unreadable", message=cause_of_fault(error))


def cause_of_fault(error: Exception) -> str:
    if isinstance(error, UnreadableError):
        return str(error)
    message = f"it could not be audited, through a fault in mpe-audit ({type(error).__name__}: {error})"
    return " ".join(message.split())[:300]


@frozen()
class Worked:
    """A document after every stage but the last."""

    identity: PrintedIdentity
    citations: Sequence[Citation]
    reviewing: Reviewing
    choices: list[Choice]
    recomputation: Recomputation
    results: Results
    ledger: list[Entry]


def worked(document: Document, proposal: Proposal, options: Options) -> Worked:
    identity, citations = read_identity(document), read_citations(document)
    cited = {citation.id for citation in citations}
    says, passages = Statements(proposal.prose), Passages(about_exposure(document))
    setting = Setting(cited, says, options.as_of or identity.date, options.assume, passages)
    reviewing, assumed = Reviewing(options), assumptions.assumed_figures(options.assume)
    choices, recomputation = choose(reviewing.corrected(proposal, setting, assumed), setting, assumed)
    recomputation = reviewing.supplied(recomputation)
    results = results_of(recomputation, bool(document.gaps))
    ledger = ledger_of(choices, recomputation, results.figures)
    return Worked(identity, citations, reviewing, choices, recomputation, results, ledger)


def gaps_of(document: Document) -> tuple[Unread, ...]:
    return tuple(trusted(Unread)(reason=gap.reason, page=gap.page) for gap in document.gaps)


def _audited(document: Document, options: Options) -> dict[str, Any]:
    proposal, gaps = propose(document), gaps_of(document)
    # Most files in an archive have neither, and their genre does not matter.
    genre = genre_of(document) if proposal.regions or gaps else Genre.UNTOLD
    hiding = may_hide_an_evaluation(document, genre)
    if not proposal.regions and not hiding:
        return {"status": "no-evaluation", "message": _NO_EVALUATION}
    work = worked(document, proposal, options)
    identity, citations, reviewing, results = work.identity, work.citations, work.reviewing, work.results
    setting = work.recomputation.setting
    about = {
        "identity": trusted(Identity)(**{name: getattr(identity, name) for name in Identity.model_fields}),
        "rules_cited": tuple(dict.fromkeys(citation.name for citation in citations)),
    }
    if not hiding and not holds_an_evaluation(work.ledger, work.recomputation, genre):
        reviewing.ruled(())
        return about | {"status": "no-evaluation", "message": _NO_EVALUATION, "review": reviewing.review(())}
    unread = (*left_open(work.ledger, results.figures), *gaps)
    if not results.compares and not unread and all(check.status != "unchecked" for check in results.checks):
        unread = (trusted(Unread)(reason="no exposure that is held against a limit or threshold was found"),)
    findings = [
        *results.findings,
        *overruled_headings(work.choices),
        *paperwork_findings(document, identity, citations, options.as_of),
        *quoted_findings(document, citations),
    ]
    findings = reviewing.ruled([finding for finding in findings if finding.code not in options.ignore])
    findings.sort(key=lambda finding: (finding.cause != "verdict", get_args(Severity).index(finding.severity)))
    return about | {
        "status": _status(results, findings, unread),
        "rules_applied": results.rules,
        "verdict": results.verdict,
        "transmitters": results.transmitters,
        "sums": results.sums,
        "checks": results.checks,
        "findings": tuple(findings),
        "unread": unread,
        "assumptions": tuple(
            assumptions.described(options.assume, _assumptions_used(results, setting), reviewing.outcomes(results.used))
        ),
        "review": reviewing.review(results.used),
    }


def _status(results: Results, findings: list[Finding], unread: tuple[Unread, ...]) -> Status:
    if any(finding.severity != "note" and not finding.dismissed for finding in findings):
        return "findings"
    doubts = sum(finding.code == "ocr-doubt" for finding in results.findings)
    misread = doubts > sum(finding.code == "ocr-doubt" and finding.dismissed for finding in findings)
    return "partial" if unread or misread or any(c.status == "unchecked" for c in results.checks) else "clean"


def _assumptions_used(results: Results, setting: Setting) -> set[str]:
    used = {figure.role.value for figure in results.used if Tag.ASSUMED in figure.tags}
    if results.rules and not setting.stated_regulators:
        used.add("regulator")
    if results.rules and len(setting.says.tiers) != 1:
        used.add("tier")
    return used
