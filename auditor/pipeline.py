"""One file's way through: read, extract, resolve scope, recompute, diagnose."""

import datetime
import hashlib
from collections.abc import Sequence
from typing import Any

from auditor import assumptions
from auditor.checks.inferred import with_columns_inferred
from auditor.checks.loose import with_loose_numbers_settled
from auditor.checks.misroled import MISROLED, without_misroled_columns
from auditor.checks.paperwork import paperwork_findings
from auditor.checks.quoted import quoted_findings
from auditor.checks.recompute import Recomputation
from auditor.checks.results import Results, results_of
from auditor.checks.setting import Setting
from auditor.models import Finding, Identity, Options, Report, Status, Unread, trusted
from auditor.review.reviewing import Reviewing
from extractors.document import Document, UnreadableError
from extractors.evaluation import extract
from extractors.figures import Evaluation, Role, Tag
from extractors.linking.scope import Scope
from extractors.metadata.citations import Citation, read_citations
from extractors.metadata.identity import read_identity
from extractors.metadata.statements import read_statements
from extractors.readers import read

_SEVERITIES = ("error", "warning", "note")
_MANY_UNREAD = 12
_NO_EVALUATION = "no RF-exposure calculation was found in it"


def audit_bytes(data: bytes, name: str, options: Options) -> Report:
    """Audit a file's content. Bad input gives an `unreadable` report, never an exception."""
    about: dict[str, Any] = {"file": name, "sha256": hashlib.sha256(data).hexdigest(), "options": options}
    try:
        return trusted(Report)(**about | _audited(read(data, ocr=options.ocr), options))
    except MemoryError:
        raise
    except Exception as error:  # One file's surprise must not end the run, nor pass for clean.
        return trusted(Report)(**about, status="unreadable", message=cause_of_fault(error))


def cause_of_fault(error: Exception) -> str:
    if isinstance(error, UnreadableError):
        return str(error)
    message = f"it could not be audited, through a fault in mpe-audit ({type(error).__name__}: {error})"
    return " ".join(message.split())[:300]


def recompute(
    evaluation: Evaluation, citations: Sequence[Citation], date: datetime.date | None, options: Options
) -> Recomputation:
    cited = {citation.id for citation in citations}
    setting = Setting(cited, read_statements(evaluation.prose), options.as_of or date, options.assume)
    assumed = assumptions.assumed_figures(options.assume)

    def settled(reading: Evaluation) -> Recomputation:
        recomputation = Recomputation(Scope(reading, assumed), setting)
        recomputation.settle()
        return recomputation

    evaluation = with_loose_numbers_settled(evaluation)
    recomputation = settled(evaluation)
    if revised := with_columns_inferred(evaluation, recomputation, settled):
        evaluation, recomputation = revised, settled(revised)
    if revised := without_misroled_columns(evaluation, recomputation):
        recomputation = settled(revised)
    return recomputation


def gaps_of(evaluation: Evaluation) -> tuple[Unread, ...]:
    return tuple(trusted(Unread)(reason=gap.reason, page=gap.page) for gap in evaluation.gaps)


def _audited(document: Document, options: Options) -> dict[str, Any]:
    evaluation = extract(document)
    gaps = gaps_of(evaluation)
    if not evaluation.records and not gaps:
        return {"status": "no-evaluation", "message": _NO_EVALUATION}
    identity, citations = read_identity(document), read_citations(document)
    reviewing = Reviewing(options)
    recomputation = reviewing.supplied(recompute(evaluation, citations, identity.date, options))
    results, setting = results_of(recomputation), recomputation.setting
    about = {
        "identity": trusted(Identity)(**{name: getattr(identity, name) for name in Identity.model_fields}),
        "rules_cited": tuple(dict.fromkeys(citation.name for citation in citations)),
    }
    unread = (*results.unread, *gaps)
    recomputed = any(check.status != "unchecked" for check in results.checks)
    garbled = len(results.unread) >= _MANY_UNREAD and bool(recomputation.scope.all(Role.GAIN))
    misread = garbled or any(number.reason == MISROLED for number in results.unread)
    if not (results.evaluates or gaps or misread or (recomputed and (results.unread or setting.says.passes))):
        return about | {"status": "no-evaluation", "message": _NO_EVALUATION}
    if not results.evaluates and not unread:
        unread = (trusted(Unread)(reason="no exposure result, limit or threshold was found, only the figures listed"),)
    findings = [
        *results.findings,
        *paperwork_findings(document, identity, citations, options.as_of),
        *quoted_findings(document, citations),
    ]
    findings = reviewing.ruled([finding for finding in findings if finding.code not in options.ignore])
    findings.sort(key=lambda finding: (finding.cause != "verdict", _SEVERITIES.index(finding.severity)))
    return about | {
        "status": _status(results, findings, unread),
        "rules_applied": results.rules,
        "verdict": results.verdict,
        "transmitters": results.transmitters,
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
