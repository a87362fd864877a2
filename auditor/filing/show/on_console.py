"""A filing on the console: the verdict, one table, the findings, and what was not checked."""

from rich.console import Console

from auditor.filing import citing
from auditor.filing.outcome import Filing
from auditor.filing.show import summary
from auditor.output import wording
from auditor.output.console import add_heading, print_report
from auditor.output.entries import entries
from auditor.output.lines import Lines

_MOST_REWORKED = 6
_HEAD = ("", "exhibit", "other document", "", "where")
_STYLES = {
    "clean": "green", "partial": "yellow", "no-evaluation": "yellow",
    "agrees": "green", "differs": "bold red", "excused": "yellow", "unchecked": "cyan",
    "error": "bold red", "warning": "bold yellow", "note": "bold cyan",
}  # fmt: skip


def print_filing(filing: Filing, console: Console, *, verbose: bool = False) -> None:
    """`verbose` adds each exhibit's whole audit, and every row that was worked out again."""
    lines = Lines(console)
    style = f"reverse bold {_STYLES.get(filing.status, 'red')}"
    lines.unbroken((summary.headline(filing).upper(), style), "  ", (filing.filing, "bold"))
    lines.add((summary.outcome(filing), "bold"))
    _add_reworked(lines, filing, verbose)
    _add_table(lines, filing)
    _add_findings(lines, filing)
    if not verbose:
        _add_own_audits(lines, filing)
    if filing.not_checked:
        lines.section("Not checked", "bold cyan")
    for gap in filing.not_checked:
        lines.add(gap, lead=["  - "])
    _add_documents(lines, filing)
    lines.blank()
    for label, value in summary.record(filing):
        lines.add((value, "dim"), lead=[(f"{label:<15}", "dim")])
    lines.print()
    for report in filing.reports if verbose else ():
        console.print()
        print_report(report, console, verbose=True)


def _add_reworked(lines: Lines, filing: Filing, verbose: bool) -> None:
    shown = filing.reworked if verbose else filing.reworked[:_MOST_REWORKED]
    if shown:
        lines.section("Ratios with the filing's values")
    steps = [" → ".join(summary.ratios(row)) for row in shown]
    for row, step in zip(shown, steps, strict=True):
        lead = (f"{lines.pad(step, lines.widest(steps))}  ", "bold red" if row.ratio > 1 else "")
        lines.add(f"{row.name}: {row.changes}", indent=2, lead=[lead])
    if more := len(filing.reworked) - len(shown):
        lines.add((f"and {more} lower; --verbose lists them", "dim"), indent=2)


def _add_table(lines: Lines, filing: Filing) -> None:
    """Where it is too wide, the files go by their numbers in the list of documents, and then the workings go."""
    table = summary.table(filing)
    if not table:
        return
    names = summary.file_names(filing)
    numbers = {document.file: f"[{number}]" for number, document in enumerate(filing.documents, 1)}
    for is_named, has_working in ((True, True), (False, True), (False, False)):
        cells = {
            line: (
                line.subject,
                wording.joined(line.exhibit, _short(line.exhibit_place)),
                line.other + line.working * has_working,
                line.status,
                wording.joined((names if is_named else numbers)[line.file], _short(line.other_place)),
            )
            for group in table.values()
            for line in group
        }
        widths = [lines.widest(column) + 2 for column in zip(_HEAD, *cells.values(), strict=True)]
        if sum(widths) <= lines.width:
            break
    lines.blank()
    lines.add(("".join(map(lines.pad, _HEAD, widths)).rstrip(), "dim"), indent=2)
    for title, group in table.items():
        lines.add((title, "bold"))
        for line in group:
            *values, status, place = map(lines.pad, cells[line], widths)
            lines.add(*values, (status, _STYLES[line.status]), (place.rstrip(), "dim"), indent=2)


def _short(place: str) -> str:
    return place.replace("page ", "p. ")


def _add_findings(lines: Lines, filing: Filing) -> None:
    for mismatch in filing.findings:
        lines.blank()
        severity = (mismatch.severity, _STYLES[mismatch.severity])
        lines.add(severity, "  ", (mismatch.code, "bold"), "  ", mismatch.radio or "")
        lines.add(mismatch.message, " ", (summary.consequence(mismatch), "bold"), indent=2)


def _add_own_audits(lines: Lines, filing: Filing) -> None:
    for report in filing.reports:
        lines.section(f"The exhibit by itself: {citing.short_name(report.file)}")
        lines.add(f"{wording.capitalised(wording.headline(report))}. {wording.outcome(report)}", indent=2)
        for entry in entries(report):
            add_heading(lines, entry, indent=2)
            more = f" And {len(entry.findings) - 1} more like it." if len(entry.findings) > 1 else ""
            lines.add(entry.first.message + more, indent=4)


def _add_documents(lines: Lines, filing: Filing) -> None:
    if filing.documents:
        lines.section("Documents")
    width = lines.widest(map(summary.described, filing.documents)) + 2
    names = summary.file_names(filing)
    for number, document in enumerate(filing.documents, 1):
        why = f" ({document.passed_over})" if document.passed_over else ""
        lead = lines.pad(f"[{number}]", len(str(len(filing.documents))) + 3) + lines.pad(
            summary.described(document), width
        )
        lines.add(names[document.file], (why, "dim"), indent=2, lead=[lead])
