"""A finding in the words of a reviewer who writes to the lab. The wording for each code is in queries.toml."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path

from auditor.codes import CODES
from auditor.models import Finding
from auditor.output import wording
from auditor.output.entries import Entry
from auditor.output.letter.model import Query
from auditor.output.plain import plain
from auditor.output.quotes import quoted_line

_WORDS = tomllib.loads(Path(__file__).with_name("queries.toml").read_text(encoding="utf-8"))
PHRASES: dict[str, dict[str, str]] = _WORDS["codes"]
_REWORDINGS = [(re.compile(pattern), instead) for pattern, instead in _WORDS["rewordings"]]
# What the report itself says stands in quotation marks, and is never reworded.
_QUOTATION = re.compile(r'("[^"]*")')
_LONGEST_QUOTE = 140
_MOST_CARRIED = 6


def query_for(entry: Entry) -> Query:
    first = entry.first
    details = (
        ("Where", _where(entry)),
        *_figures(entry),
        ("Also affects", _carried(entry)),
        ("Clause", _clause(entry)),
    )
    return Query(first.query or statement(entry), title_for(first.code), details, request_for(first.code))


def note_for(entry: Entry) -> str:
    figures = (
        f"{_capitalised_name(entry)} is printed as {wording.printed(fix.declared)}; we calculate {fix.expected}."
        for fix in entry.corrections
    )
    said = wording.joined(*dict.fromkeys(figures), _explanation(entry), separator=" ")
    return plain(wording.joined(wording.capitalised(wording.where_all(entry.places)), said, separator=": "))


def statement(entry: Entry) -> str:
    """What is wrong and what follows from it. The figures are in the lines below it."""
    first = entry.first
    supplied = wording.joined(
        *(f"{wording.name_of(given.role)} {wording.printed(given.declared)}" for given in entry.inputs if given.assumed)
    )
    changes = first.cause != "verdict" and any(finding.verdict_changes for finding in entry.findings)
    # Of two values, only the lab knows which is right.
    effect = None if first.cause == "inconsistent" else first.effect
    sentences = (
        _disagreement(entry) if entry.corrections else None,
        _explanation(entry),
        f"Where the report is silent we have taken: {supplied}." if supplied else None,
        f"As a result, exposure is {effect}." if effect else None,
        "This changes the report's conclusion." if changes else None,
    )
    return plain(wording.joined(*sentences, separator=" "))


def title_for(code: str) -> str | None:
    return PHRASES.get(code, {}).get("title") or (CODES[code].title if code in CODES else None)


def request_for(code: str) -> str:
    """A code without a request of its own falls back on the catalogue's fix."""
    fix = CODES[code].fix if code in CODES else None
    return PHRASES.get(code, {}).get("send") or wording.joined("A revised report.", fix, separator=" ")


def is_for_the_reviewer(finding: Finding) -> bool:
    """It is about our own reading, and the lab can do nothing with it."""
    return finding.code in _WORDS["unsent"]


def reworded(message: str) -> str:
    """A finding's message without the remarks that are meant for the reviewer."""
    parts = _QUOTATION.split(message)
    for pattern, instead in _REWORDINGS:
        parts[::2] = [pattern.sub(instead, part) for part in parts[::2]]
    return wording.sentence("".join(parts).strip()).replace('.".', '."')


def _explanation(entry: Entry) -> str:
    texts = (finding.explanation or "" if entry.corrections else finding.message for finding in entry.findings)
    return wording.joined(*dict.fromkeys(map(reworded, texts)), separator=" ")


def _disagreement(entry: Entry) -> str:
    count = len(entry.corrections)
    whose = entry.corrections[0].transmitter if count == 1 else ""
    subject = wording.joined(_capitalised_name(entry), f"for {whose}" if whose else None, separator=" ")
    source = {"limit": "the rule", "edition": "the rule", "inconsistent": "the rest of the report"}
    places = f" in {count} places" if count > 1 else ""
    return f"{subject} does not agree with {source.get(entry.first.cause, 'our calculation')}{places}."


def _capitalised_name(entry: Entry) -> str:
    """`The power density`, `The MPE limit`."""
    label = entry.label
    return f"The {label[0].lower()}{label[1:]}" if label[1:2].islower() else f"The {label}"


def _where(entry: Entry) -> str:
    """A Word file has neither pages nor lines, so its words are quoted."""
    if numbered := wording.where_all(entry.places):
        return wording.capitalised(numbered)
    quote = next(filter(None, map(quoted_line, entry.places)), "")
    if not quote or quote in entry.first.message:
        return ""
    return f'At "{quote[:_LONGEST_QUOTE]}{"…" if len(quote) > _LONGEST_QUOTE else ""}"'


def _figures(entry: Entry) -> Iterator[tuple[str, str | None]]:
    corrections, verdict = entry.corrections, entry.report.verdict
    if len(corrections) == 1:
        yield "Printed", wording.printed(corrections[0].declared)
        yield "Expected", corrections[0].expected
        yield "Calculation", _calculation(corrections[0].working)
    elif corrections:
        several_places = len({wording.where(fix.declared) for fix in corrections}) > 1
        for fix in corrections:
            row = wording.joined(fix.transmitter, wording.where(fix.declared) if several_places else None)
            figures = f"{wording.printed(fix.declared)}; expected {fix.expected}"
            yield "Printed", wording.joined(figures, f"({row})" if row else None, separator=" ")
        working = _calculation(corrections[0].working)
        yield "Calculation", working and f"{working}, for the first of these"
    elif entry.first.cause == "verdict":
        if verdict.declared and verdict.recomputed and verdict.declared != verdict.recomputed:
            yield "Printed", verdict.declared.capitalize()
            yield "Expected", verdict.recomputed.capitalize()
    else:
        printed = (wording.printed(finding.declared) for finding in entry.findings if finding.declared)
        yield "Printed", wording.joined(*dict.fromkeys(printed))


def _calculation(working: str) -> str:
    """A figure that only repeats another has none."""
    return "" if working.startswith("as printed") else working


def _carried(entry: Entry) -> str:
    steps = dict.fromkeys(
        f"{wording.name_of(later.kind)} {wording.printed(later.declared)} "
        f"(expected {wording.recomputed(later.recomputed, later.declared)})"
        for later in entry.carried
    )
    more = f"and {len(steps) - _MOST_CARRIED} more" if len(steps) > _MOST_CARRIED else None
    return wording.capitalised(wording.joined(*list(steps)[:_MOST_CARRIED], more, separator="; "))


def _clause(entry: Entry) -> str | None:
    """A slip of arithmetic breaks no clause of its own, so it gets the rule under which the report evaluates."""
    return entry.first.clause or ("; ".join(entry.report.rules_applied) if entry.corrections else None)
