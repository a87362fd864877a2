"""A revision on the console: first what needs a second look, then findings and inputs."""

from collections.abc import Sequence

from rich.console import Console

from auditor.models import Finding, Report
from auditor.output import wording
from auditor.output.console import add_heading, add_record, print_report
from auditor.output.entries import Entry, entries
from auditor.output.lines import Lines
from auditor.revision import Fixed, InputChange, Revision


def print_revision(revision: Revision, console: Console) -> None:
    old, new = revision.old_report, revision.new_report
    if revision.status == "not-compared":
        for report in (old, new):
            if not wording.is_audited(report):
                print_report(report, console)
        return

    lines = Lines(console)
    _add_outcome(lines, revision)
    if doubtful := [fix for fix in revision.fixed if fix.doubtful]:
        lines.section("Gone, but not shown to be corrected", "bold red")
        for fix in doubtful:
            _add_doubtful(lines, old, fix)
    _add_findings(lines, "New", new, revision.new)
    _add_findings(lines, "Remaining", new, revision.remaining)
    _add_findings(lines, "Fixed", old, [fix.finding for fix in revision.fixed if not fix.doubtful])
    _add_inputs(lines, revision)
    for title, report in (("Old", old), ("New", new)):
        lines.blank()
        lines.unbroken((f"{title + ' report':<15}{report.file}", "dim"))
        add_record(lines, report)
    lines.print()


def _add_outcome(lines: Lines, revision: Revision) -> None:
    old, new = revision.old_report, revision.new_report
    style = f"reverse bold {'green' if revision.status == 'resolved' else 'red'}"
    lines.unbroken((revision.status.upper(), style), "  ", (f"{old.file} → {new.file}", "bold"))
    doubtful = sum(fix.doubtful for fix in revision.fixed)
    counts = wording.joined(
        f"{len(revision.fixed) - doubtful} fixed",
        f"{doubtful} in doubt" if doubtful else None,
        f"{len(revision.remaining)} remaining",
        f"{len(revision.new)} new",
    )
    lines.add((f"Findings: {counts}. {wording.counted(len(revision.inputs_changed), 'input')} changed.", "bold"))
    for label, report in (("Old: ", old), ("New: ", new)):
        lines.add(f"{wording.headline(report)}. {wording.outcome(report)}", lead=[label])
    if (before := wording.identity(old)) != (after := wording.identity(new)):
        lines.add(f"{', '.join(before) or 'none'} → {', '.join(after) or 'none'}", lead=["Identity: "])
    for assumption in dict.fromkeys((*wording.reviewer_assumptions(old), *wording.reviewer_assumptions(new))):
        lines.add(assumption, lead=[("Assumed by the reviewer: ", "magenta")])


def _add_entry(lines: Lines, entry: Entry) -> None:
    add_heading(lines, entry, indent=2)
    for message in dict.fromkeys(finding.message for finding in entry.findings):
        lines.add(message, indent=4)


def _add_findings(lines: Lines, title: str, report: Report, findings: Sequence[Finding]) -> None:
    if findings:
        lines.section(title)
        for entry in entries(report.model_copy(update={"findings": tuple(findings)})):
            _add_entry(lines, entry)


def _add_doubtful(lines: Lines, old: Report, fix: Fixed) -> None:
    _add_entry(lines, Entry(old, (fix.finding,)))
    if fix.eased_by:
        changes = ", ".join(dict.fromkeys(map(_step, fix.eased_by)))
        lines.add((f"It went as the inputs changed: {changes}. Ask for the evidence.", "red"), indent=4)
    if fix.unverified:
        lines.add((fix.unverified, "red"), indent=4)


def _add_inputs(lines: Lines, revision: Revision) -> None:
    if revision.inputs_changed:
        lines.section("Inputs changed")
    # A gain that is stated once and serves every row is one change.
    affected: dict[tuple[str, str, str | None], list[str]] = {}
    for change in revision.inputs_changed:
        key = (_step(change), wording.where(change.new or change.old), change.exposure)
        affected.setdefault(key, []).append(change.transmitter or "overall")
    for (step, place, effect), names in affected.items():
        remark = (f"  {effect} exposure" if effect else "", "red" if effect == "lower" else "")
        lines.add((step, "bold"), remark, f"  ({wording.joined(place, *dict.fromkeys(names))})", indent=2)
    for title, some in (("removed", revision.transmitters_removed), ("added", revision.transmitters_added)):
        if some:
            lines.section(f"Transmitters {title}")
            lines.add(", ".join(some), indent=2)


def _step(change: InputChange) -> str:
    old, new = (wording.printed(declared) if declared else "not stated" for declared in (change.old, change.new))
    return f"{wording.name_of(change.role)} {old} → {new}"
