"""A revision in words, and on the console: first what needs a second look, then findings and inputs."""

from typing import NamedTuple

from rich.console import Console

from auditor.models import Report, Unread
from auditor.output import wording
from auditor.output.console import add_heading, add_record, print_report
from auditor.output.entries import Entry, entries
from auditor.output.lines import Lines
from auditor.revision import Fixed, InputChange, Revision

IN_DOUBT = "Gone, but not shown to be corrected"


class Step(NamedTuple):
    """A changed input. A gain that is stated once and serves every row is one step."""

    change: InputChange
    text: str
    where: str


def counts(revision: Revision) -> str:
    doubtful = sum(fix.doubtful for fix in revision.fixed)
    findings = wording.joined(
        f"{len(revision.fixed) - doubtful} fixed",
        f"{doubtful} in doubt" if doubtful else None,
        f"{len(revision.remaining)} remaining",
        f"{len(revision.new)} new",
    )
    left = f" {wording.counted(len(revision.unchecked), 'change')} could not be checked." if revision.unchecked else ""
    return f"Findings: {findings}. {wording.counted(len(revision.inputs_changed), 'input')} changed.{left}"


def identity(revision: Revision) -> str | None:
    """Only where it has changed."""
    before, after = (", ".join(wording.identity(report)) for report in (revision.old_report, revision.new_report))
    compared = revision.status != "not-compared"
    return f"{before or 'none'} → {after or 'none'}" if compared and before != after else None


def assumptions(revision: Revision) -> list[str]:
    reports = (revision.old_report, revision.new_report)
    return list(dict.fromkeys(text for report in reports for text in wording.reviewer_assumptions(report)))


def doubts(fix: Fixed) -> list[str]:
    eased = ", ".join(dict.fromkeys(map(_step, fix.eased_by)))
    reasons = (eased and f"It went as the inputs changed: {eased}. Ask for the evidence.", fix.unverified)
    return [reason for reason in reasons if reason]


def sections(revision: Revision) -> list[tuple[str, Report, list[Entry]]]:
    """The findings that are not in doubt, each kind with the report in which they stand."""
    kinds = (
        ("New", revision.new_report, revision.new),
        ("Remaining", revision.new_report, revision.remaining),
        ("Fixed", revision.old_report, tuple(fix.finding for fix in revision.fixed if not fix.doubtful)),
    )
    return [
        (title, report, entries(report.model_copy(update={"findings": findings})))
        for title, report, findings in kinds
        if findings
    ]


def steps(revision: Revision) -> list[Step]:
    alike: dict[tuple[str, str, str | None], list[InputChange]] = {}
    for change in revision.inputs_changed:
        alike.setdefault((_step(change), wording.where(change.new or change.old), change.exposure), []).append(change)
    return [
        Step(some[0], text, wording.joined(place, *dict.fromkeys(change.transmitter or "overall" for change in some)))
        for (text, place, _), some in alike.items()
    ]


def transmitters(revision: Revision) -> list[tuple[str, str]]:
    kinds = (("removed", revision.transmitters_removed), ("added", revision.transmitters_added))
    return [(f"Transmitters {what}", ", ".join(names)) for what, names in kinds if names]


def unchecked(revision: Revision) -> list[str]:
    def text(item: Unread) -> str:
        number = wording.joined(wording.printed(item.declared), wording.where(item.declared)) if item.declared else None
        return wording.joined(number, item.reason, separator=": ")

    return list(map(text, revision.unchecked))


def print_revision(revision: Revision, console: Console) -> None:
    old, new = revision.old_report, revision.new_report
    if revision.status == "not-compared":
        for report in (old, new):
            if not wording.is_audited(report):
                print_report(report, console)
        return

    lines = Lines(console)
    _add_outcome(lines, revision)
    _add_findings(lines, revision)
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
    lines.add((counts(revision), "bold"))
    for label, report in (("Old: ", old), ("New: ", new)):
        lines.add(f"{wording.headline(report)}. {wording.outcome(report)}", lead=[label])
    if changed := identity(revision):
        lines.add(changed, lead=["Identity: "])
    for assumption in assumptions(revision):
        lines.add(assumption, lead=[("Assumed by the reviewer: ", "magenta")])


def _add_findings(lines: Lines, revision: Revision) -> None:
    if doubtful := [fix for fix in revision.fixed if fix.doubtful]:
        lines.section(IN_DOUBT, "bold red")
    for fix in doubtful:
        _add_entry(lines, Entry(revision.old_report, (fix.finding,)))
        for doubt in doubts(fix):
            lines.add((doubt, "red"), indent=4)
    for title, _, found in sections(revision):
        lines.section(title)
        for entry in found:
            _add_entry(lines, entry)


def _add_entry(lines: Lines, entry: Entry) -> None:
    add_heading(lines, entry, indent=2)
    for message in dict.fromkeys(finding.message for finding in entry.findings):
        lines.add(message, indent=4)


def _add_inputs(lines: Lines, revision: Revision) -> None:
    if revision.inputs_changed:
        lines.section("Inputs changed")
    for change, text, where in steps(revision):
        effect = change.exposure
        remark = (f"  {effect} exposure" if effect else "", "red" if effect == "lower" else "")
        lines.add((text, "bold"), remark, f"  ({where})", indent=2)
    if revision.unchecked:
        lines.section("Changed, and not checked", "bold red")
    for text in unchecked(revision):
        lines.add(text, indent=2)
    for title, names in transmitters(revision):
        lines.section(title)
        lines.add(names, indent=2)


def _step(change: InputChange) -> str:
    old, new = (wording.printed(declared) if declared else "not stated" for declared in (change.old, change.new))
    return f"{wording.name_of(change.role)} {old} → {new}"
