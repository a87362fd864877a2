"""The end of a run over many files: which reports need a look, worst first, and the totals."""

from collections import Counter
from typing import TYPE_CHECKING, NamedTuple

from auditor.models import Report, Status
from auditor.output import wording

if TYPE_CHECKING:
    from rich.console import Console

# Worst first, each with its style.
_OUTCOMES = {
    "wrong verdict": "bold reverse red", "errors": "red", "warnings": "yellow", "partial": "cyan",
    "unreadable": "magenta", "no evaluation": "magenta",
}  # fmt: skip
_STATUSES: tuple[Status, ...] = ("findings", "partial", "clean", "unreadable", "no-evaluation")
_HEADER = ("outcome", "errors", "warnings", "unchecked", "file")


class _Row(NamedTuple):
    outcome: str
    errors: int
    warnings: int
    unchecked: int
    file: str
    cause: str | None


class Triage:
    """Keeps a few words about each report, never the report."""

    def __init__(self) -> None:
        self.statuses: Counter[Status] = Counter()
        self.skipped = 0
        self._copies = 0
        self._rows: list[_Row] = []
        self._findings_by_code: Counter[str] = Counter()
        self._reports_by_code: Counter[str] = Counter()

    def add(self, report: Report, is_copy: bool = False) -> None:
        self.statuses[report.status] += 1
        self._copies += is_copy
        codes = Counter(finding.code for finding in report.findings)
        self._findings_by_code.update(codes)
        self._reports_by_code.update(codes.keys())
        if report.status == "clean":
            return
        severities = Counter(finding.severity for finding in report.findings)
        outcome = wording.headline(report)
        if outcome == "findings":
            outcome = "errors" if severities["error"] else "warnings"
        unchecked = len(report.unread) + sum(check.status == "unchecked" for check in report.checks)
        cause = None if wording.is_audited(report) else report.message
        self._rows.append(_Row(outcome, severities["error"], severities["warning"], unchecked, report.file, cause))

    def totals(self) -> list[str]:
        """By status, then what was skipped and what was audited only once."""
        counts = ", ".join(f"{self.statuses[status]} {status}" for status in _STATUSES if self.statuses[status])
        total = self.statuses.total()
        lines = [f"{wording.counted(total, 'report')}: {counts}." if total else "No exposure report was found."]
        if self.skipped:
            lines.append(f"{wording.counted(self.skipped, 'file')} skipped: no exposure evaluation.")
        if self._copies:
            lines.append(f"{wording.counted(self._copies, 'file')} identical to another, audited once.")
        return lines

    def print(self, console: "Console") -> None:
        from auditor.output.terminal import safe

        def line(text: str = "", style: str = "") -> None:
            console.print(safe(text, style), soft_wrap=True)

        if self._rows:
            line("Triage, worst first", "bold")
            line(f"{_HEADER[0]:<13}  " + "  ".join(_HEADER[1:]), "dim")
            ranks = list(_OUTCOMES)
            for row in sorted(self._rows, key=lambda r: (ranks.index(r.outcome), -r.errors, -r.warnings, -r.unchecked)):
                counts = zip((row.errors, row.warnings, row.unchecked), _HEADER[1:], strict=False)
                cells = "".join(f"{count or '-':>{len(title) + 2}}" for count, title in counts)
                text = safe(f"{row.outcome:<13}{cells}  {wording.joined(row.file, row.cause, separator=': ')}")
                text.stylize(_OUTCOMES[row.outcome], 0, len(row.outcome))
                console.print(text, soft_wrap=True)
            line()
        if self._findings_by_code:
            width = max(map(len, self._findings_by_code))
            line("Findings by code", "bold")
            line(f"{'code':<{width}}  findings  reports", "dim")
            for code, count in sorted(self._findings_by_code.items(), key=lambda item: (-item[1], item[0])):
                line(f"{code:<{width}}  {count:>8}  {self._reports_by_code[code]:>7}")
            line()
        for index, total in enumerate(self.totals()):
            line(total, "" if index else "bold")
