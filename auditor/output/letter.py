"""A numbered deficiency list in Markdown, to paste into a message to the lab."""

import re
from collections.abc import Iterable, Iterator
from typing import TextIO

from auditor.codes import CODES
from auditor.models import Report
from auditor.output import wording
from auditor.output.entries import Entry, entries
from auditor.output.plain import plain

# Inline Markdown, HTML and TeX, and what a viewer turns into a link unasked: a URL, www., an e-mail address.
_MARKUP = re.compile(r"[\\`*_\[\]<>&|~$#@]|:(?=//)|(?<=www)\.", re.IGNORECASE)
_LIST_MARKER = re.compile(r"^(\d*)([-+.)])(?= |-|$)")


def write_letter(reports: Iterable[Report], out: TextIO) -> None:
    """One letter a report, with a rule between them."""
    for index, report in enumerate(reports):
        out.write("\n---\n\n" if index else "")
        out.write("\n\n".join(_paragraphs(report)) + "\n")


def _escaped(text: str) -> str:
    return _LIST_MARKER.sub(r"\1\\\2", _MARKUP.sub(r"\\\g<0>", plain(text).strip()))


def _paragraphs(report: Report) -> Iterator[str]:
    yield f"# RF exposure review: {_escaped(report.file)}"
    if identity := wording.identity(report):
        yield _escaped(", ".join(identity))
    if not wording.is_audited(report):
        yield f"This file could not be reviewed. {_escaped(wording.outcome(report))}"
    else:
        yield f"We recomputed the report's figures from its own inputs. {_escaped(wording.outcome(report))}"
        yield from _findings(report)
        yield from _list("Assumed by the reviewer", wording.reviewer_assumptions(report))
        gaps = wording.not_checked(report).items()
        yield from _list("Not checked", [wording.joined(why, "; ".join(what), separator=" ") for why, what in gaps])
    yield from _list("Record", [f"{label}: {value}" for label, value in wording.record(report)])


def _findings(report: Report) -> Iterator[str]:
    found = entries(report)
    deficiencies = [entry for entry in found if entry.first.severity != "note"]
    if deficiencies:
        yield "## Deficiencies"
        yield "Please address the following and send a revised report."
        yield from (_deficiency(number, entry) for number, entry in enumerate(deficiencies, 1))
    notes = [entry for entry in found if entry.first.severity == "note"]
    yield from _list("For information", [_note(entry) for entry in notes])


def _note(entry: Entry) -> str:
    messages = " ".join(dict.fromkeys(finding.message for finding in entry.findings))
    return wording.joined(messages, f"({entry.heading})" if entry.heading else None, separator=" ")


def _deficiency(number: int, entry: Entry) -> str:
    first = entry.first
    code = CODES.get(first.code)
    marker = f"{number}. "
    details = [
        ("Where", entry.heading if len(entry.findings) == 1 else wording.where_all(entry.places)),
        ("Figure", first.label),
        *_figures(entry),
        ("Clause", first.clause),
        ("Finding", entry.explanation),
        ("Carries into", entry.carries_into),
        ("Verdict", entry.verdict),
        ("To correct", code.fix if code else None),
    ]
    bullets = (f"{' ' * len(marker)}- {_escaped(label)}: {_escaped(text)}" for label, text in details if text)
    return "\n".join([f"{marker}**{_escaped(entry.title)}** ({first.severity}, {_escaped(first.code)})", *bullets])


def _figures(entry: Entry) -> Iterator[tuple[str, str | None]]:
    corrections = entry.corrections
    if not corrections:
        figures = (wording.printed(finding.declared) for finding in entry.findings if finding.declared)
        yield "Printed", ", ".join(dict.fromkeys(figures))
        yield "Working", entry.first.working
    for fix in corrections:
        expected = wording.joined(fix.expected, f"({fix.working})" if fix.working else None, separator=" ")
        if len(corrections) == 1:
            yield "Printed", wording.printed(fix.declared)
            yield "Expected", expected
        else:
            place = wording.joined(fix.transmitter, wording.where(fix.declared)) or entry.label
            yield place, f"printed {wording.printed(fix.declared)}, expected {expected}"


def _list(title: str, items: list[str]) -> Iterator[str]:
    if items:
        yield f"## {title}"
        yield "\n".join(f"- {_escaped(item)}" for item in items)
