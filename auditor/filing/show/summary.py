"""The words for a whole filing, and its table, which the outputs share."""

from collections import Counter
from typing import NamedTuple, get_args

from auditor.filing import citing
from auditor.filing.outcome import Comparison, Fact, FiledDocument, Filing, Mismatch, Reworked
from auditor.models import Severity
from auditor.output import wording

_WHOLE_PRODUCT = "Whole product"


class Line(NamedTuple):
    """A row of the table."""

    subject: str
    exhibit: str
    exhibit_place: str
    other: str
    working: str  # of the other document's value
    file: str
    other_place: str
    status: str


def headline(filing: Filing) -> str:
    return "verdict changes" if filing.verdict.changes else filing.status.replace("-", " ")


def outcome(filing: Filing) -> str:
    """Whether the verdict changes, and then what was found and what was left."""
    if filing.message:
        return wording.sentence(filing.message)
    return " ".join(wording.sentence(part) for part in (verdict(filing), _state(filing)))


def verdict(filing: Filing) -> str:
    found, highest = filing.verdict, next(iter(filing.reworked), None)
    ratio = f"{highest.name} comes to a ratio of {wording.ratio_text(highest.ratio)}" if highest else ""
    if found.changes:
        return wording.joined("with the filing's values the exhibit no longer passes", ratio, separator=": ")
    if found.filing == "fail":
        return "the exhibit fails with its own values"
    if found.filing is None:
        return f"whether the verdict holds with the filing's values cannot be told: {found.obstacle}"
    if highest:
        return f"with the filing's values the exhibit still passes: {ratio}"
    return "the exhibit passes, and nothing that was compared changes that"


def _state(filing: Filing) -> str:
    between = _counts([mismatch.severity for mismatch in filing.findings])
    within = _counts([finding.severity for report in filing.reports for finding in report.standing_findings])
    left = wording.joined(
        f"{wording.counted(len(filing.not_checked), 'point')} not checked" if filing.not_checked else None,
        "parts of the exhibit are open" if any(report.status == "partial" for report in filing.reports) else None,
    )
    return wording.joined(
        f"{between} between the documents" if between else "no mismatch",
        f"{within} in the exhibit itself" if within else None,
        left or "nothing is open",
        separator="; ",
    )


def _counts(severities: list[Severity]) -> str:
    counts = Counter(severities)
    return ", ".join(wording.counted(counts[name], name) for name in get_args(Severity) if counts[name])


def consequence(mismatch: Mismatch) -> str:
    if mismatch.cause == "identity" or mismatch.verdict_changes is None:
        return ""
    return "This changes the verdict." if mismatch.verdict_changes else "The verdict stays."


def ratios(row: Reworked) -> tuple[str, str]:
    """As the exhibit has it, and as the filing does."""
    before = "none" if row.exhibit_ratio is None else wording.ratio_text(row.exhibit_ratio)
    return before, wording.ratio_text(row.ratio)


def table(filing: Filing) -> dict[str, list[Line]]:
    """By radio, those with a difference first."""
    has_several = sum(document.kind == "exposure" for document in filing.documents) > 1
    groups: dict[str, list[Line]] = {}
    for comparison in sorted(filing.comparisons, key=lambda c: list(citing.SUBJECTS).index(c.other.kind)):
        title = comparison.radio or (
            _WHOLE_PRODUCT if comparison.other.kind not in ("power", "gain") else "Radio not named"
        )
        if has_several and comparison.exhibit:
            title = f"{title}, in {citing.short_name(comparison.exhibit.file)}"
        groups.setdefault(title, []).append(_line(comparison))

    def rank(title: str) -> tuple[bool, bool]:
        return all(line.status != "differs" for line in groups[title]), title.startswith(_WHOLE_PRODUCT)

    return {title: list(dict.fromkeys(groups[title])) for title in sorted(groups, key=rank)}


def _line(comparison: Comparison) -> Line:
    ours, other = comparison.exhibit, comparison.other
    absent = "not evaluated" if comparison.status == "differs" else "not found"
    return Line(
        citing.SUBJECTS[other.kind],
        citing.value(ours) + _working(ours) if ours else absent,
        wording.where(ours.declared) if ours else "",
        citing.value(other),
        _working(other),
        other.file,
        wording.joined(wording.where(other.declared), "OCR" if other.declared.ocr else None),
        comparison.status,
    )


def _working(fact: Fact) -> str:
    working = "sum" if fact.parts else citing.working(fact)
    return f" ({working})" if working else ""


def file_names(filing: Filing) -> dict[str, str]:
    """Without their folders, unless that makes two of them alike."""
    counts = Counter(citing.short_name(document.file) for document in filing.documents)
    names = ((document.file, citing.short_name(document.file)) for document in filing.documents)
    return {file: name if counts[name] == 1 else file for file, name in names}


def described(document: FiledDocument) -> str:
    """What a file was taken for."""
    return (
        "not read" if document.problem else "passed over" if document.passed_over else citing.DOCUMENTS[document.kind]
    )


def record(filing: Filing) -> list[tuple[str, str]]:
    rows = (
        ("Rules applied", "; ".join(dict.fromkeys(rule for report in filing.reports for rule in report.rules_applied))),
        ("Judged as of", str(filing.options.as_of or "")),
        ("Codes ignored", ", ".join(filing.options.ignore)),
        ("Audited by", f"mpe-audit {filing.version}"),
    )
    return [(label, value) for label, value in rows if value]
