"""The end of a run over many files: the reports worst first, and the totals."""

from collections import Counter
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from auditor.models import Report, Status
from auditor.output import wording

if TYPE_CHECKING:
    from rich.console import Console

# Worst first, each with its style.
_OUTCOMES = {
    "wrong verdict": "bold reverse red", "errors": "red", "warnings": "yellow", "partial": "cyan",
    "unreadable": "magenta", "no evaluation": "magenta", "clean": "green",
}  # fmt: skip
_EXIT_CODES: dict[Status, int] = {"findings": 1, "partial": 0, "clean": 0, "unreadable": 2, "no-evaluation": 2}
_NUMBERS = ("errors", "warnings", "unchecked", "highest ratio")


def exit_code_of(status: Status, strict: bool) -> int:
    return int(strict) if status == "partial" else _EXIT_CODES[status]


class Standing(NamedTuple):
    """How badly a report needs a look. Findings that the reviewer dismissed do not count."""

    outcome: str
    errors: int
    warnings: int
    unchecked: int
    highest_ratio: float | None

    @classmethod
    def of(cls, report: Report) -> "Standing":
        severities = Counter(finding.severity for finding in report.standing_findings)
        outcome = wording.headline(report)
        if outcome == "findings":
            outcome = "errors" if severities["error"] else "warnings"
        unchecked = len(report.unread) + sum(check.status == "unchecked" for check in report.checks)
        highest = report.highest
        return cls(outcome, severities["error"], severities["warning"], unchecked, highest.ratio if highest else None)

    @property
    def rank(self) -> tuple[float, ...]:
        """Sorts the worst first: by outcome, then by how close the device is to its limit."""
        place = list(_OUTCOMES).index(self.outcome)
        return place, -(self.highest_ratio or 0), -self.errors, -self.warnings, -self.unchecked


class Triage:
    """Keeps a few words about each report, never the report."""

    def __init__(self, lists_skipped: bool = False) -> None:
        self.statuses: Counter[Status] = Counter()
        self.skipped = 0
        self.lists_skipped = lists_skipped
        self._skipped_files: list[str] = []
        self._copies = 0
        self._rows: list[tuple[Standing, str]] = []
        self._findings_by_code: Counter[str] = Counter()
        self._reports_by_code: Counter[str] = Counter()

    def add(self, report: Report, is_copy: bool = False) -> None:
        self.statuses[report.status] += 1
        self._copies += is_copy
        codes = Counter(finding.code for finding in report.standing_findings)
        self._findings_by_code.update(codes)
        self._reports_by_code.update(codes.keys())
        standing = Standing.of(report)
        if report.status != "clean" or standing.highest_ratio is not None:
            self._rows.append((standing, _with_cause(report)))

    def skip(self, report: Report) -> None:
        self.skipped += 1
        if self.lists_skipped:
            self._skipped_files.append(_with_cause(report))

    def exit_code(self, strict: bool) -> int:
        return max((exit_code_of(status, strict) for status in self.statuses), default=0)

    def totals(self) -> list[str]:
        """By status, then what was skipped and what was audited only once."""
        counts = ", ".join(f"{self.statuses[status]} {status}" for status in _EXIT_CODES if self.statuses[status])
        total = self.statuses.total()
        lines = [f"{wording.counted(total, 'report')}: {counts}." if total else "No exposure report was found."]
        if self.skipped:
            lines.append(f"{wording.counted(self.skipped, 'file')} skipped: no exposure evaluation.")
        if self._copies:
            lines.append(f"{wording.counted(self._copies, 'file')} identical to another, audited once.")
        return lines

    def print(self, console: "Console") -> None:
        from auditor.output.terminal import safe

        def line(text: str = "", style: str = "", styled: int | None = None) -> None:
            shown = safe(text)
            shown.stylize(style, 0, styled)
            console.print(shown, soft_wrap=True)

        if self._skipped_files:
            line("Skipped", "bold")
            for skipped in self._skipped_files:
                line(skipped)
            line()
        if self._rows:
            line("Triage, worst first", "bold")
            line(f"{'outcome':<13}  {'  '.join(_NUMBERS)}  file", "dim")
            for standing, file in sorted(self._rows, key=lambda row: row[0].rank):
                line(f"{_cells(standing)}  {file}", _OUTCOMES[standing.outcome], len(standing.outcome))
            line()
        self._print_codes(line)
        for index, total in enumerate(self.totals()):
            line(total, "" if index else "bold")

    def _print_codes(self, line: Callable[..., None]) -> None:
        if self._findings_by_code:
            width = max(map(len, self._findings_by_code))
            line("Findings by code", "bold")
            line(f"{'code':<{width}}  findings  reports", "dim")
            for code, count in sorted(self._findings_by_code.items(), key=lambda item: (-item[1], item[0])):
                line(f"{code:<{width}}  {count:>8}  {self._reports_by_code[code]:>7}")
            line()


def _with_cause(report: Report) -> str:
    return wording.joined(report.file, None if wording.is_audited(report) else report.message, separator=": ")


def _cells(standing: Standing) -> str:
    ratio = None if standing.highest_ratio is None else wording.ratio_text(standing.highest_ratio)
    numbers = zip((standing.errors, standing.warnings, standing.unchecked, ratio), _NUMBERS, strict=True)
    return f"{standing.outcome:<13}" + "".join(f"{number or '-':>{len(title) + 2}}" for number, title in numbers)
