"""Reads the reviewer's decisions back from a worksheet. Only what differs from how it was written is a decision."""

import datetime
import hashlib
import math
import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from auditor import assumptions
from auditor.codes import CODES
from auditor.files import RefusedError
from auditor.models import Correction, Decisions, Options, Review, Ruling, Spot, Supply
from auditor.review import CALCULATION, QUERIES, READING, RECORD, layout, roles
from auditor.review.anchors import fingerprint
from auditor.review.cells import Entry, Line, lines_of, require
from auditor.review.layout import Key

_Parsed = TypeVar("_Parsed")
_DECISIONS = {"": False, layout.SEND: False, layout.DISMISS: True, "dismissed": True}
_BARE_NUMBER = re.compile(r"[-+−]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")


def options_under(worksheet: bytes, name: str, report: bytes, asked: Options) -> Options:
    """The options with the worksheet's decisions and settings; those `asked` for outrank its settings.

    Raises RefusedError, which names the worksheet, the sheet and the cell.
    """
    try:
        return _options(lines_of(worksheet), report, asked)
    except RefusedError as error:
        raise RefusedError(f"{name}: {error}") from error


def _options(sheets: dict[str, list[Line]], report: bytes, asked: Options) -> Options:
    record = _Record(require(sheets, RECORD))
    record.check_fit(hashlib.sha256(report).hexdigest())
    left_aside: list[str] = []
    supplies = _supplies(require(sheets, CALCULATION), left_aside)
    corrections = _corrections(require(sheets, READING), left_aside)
    rulings, queries = _queries(require(sheets, QUERIES), left_aside)
    review = Review(
        reviewer=record.changed(layout.REVIEWER),
        addressee=record.changed(layout.ADDRESSEE),
        report_number=record.changed(layout.REPORT_NUMBER),
        queries=queries,
        left_aside=tuple(left_aside),
    )
    decisions = Decisions(corrections=corrections, supplies=supplies, rulings=rulings, review=review)
    return Options(
        as_of=asked.as_of or record.date(),
        ignore=tuple(sorted({*asked.ignore, *record.codes()})),
        assume=dict(sorted((record.assumed() | asked.assume).items())),
        ocr=asked.ocr and record.reads_pictures(),
        decisions=None if decisions == Decisions(review=Review()) else decisions,
    )


class _Record:
    def __init__(self, lines: list[Line]) -> None:
        self._lines = {line["name"].text.casefold(): line for line in lines}

    def _entry(self, name: str, needed: bool = False) -> Entry:
        line = self._lines.get(name.casefold())
        if line is None and needed:
            raise RefusedError(f"{RECORD}!A1: no row under it has the name {name!r}")
        return line["value"] if line else Entry(RECORD)

    def check_fit(self, sha256: str) -> None:
        version, made_for = self._entry(layout.FORMAT, needed=True), self._entry(layout.SHA256, needed=True)
        if version.text != str(layout.FORMAT_VERSION):
            later = version.text.isdecimal() and int(version.text) > layout.FORMAT_VERSION
            advice = "; it needs a later release of mpe-audit" if later else ""
            raise version.refused(f"its format is {version.text!r}, not {layout.FORMAT_VERSION}{advice}")
        if made_for.text.lower() != sha256:
            name = self._entry("file").text
            raise made_for.refused(
                f"it was made for another file{f', or another revision of {name}' if name else ''}: "
                f"the SHA-256 is {made_for.text[:12]}…, and this report's is {sha256[:12]}…"
            )

    def changed(self, name: str) -> str | None:
        text, line = self._entry(name).text, self._lines.get(name.casefold())
        return _if_changed(text, line.key if line else None, "value")

    def date(self) -> datetime.date | None:
        entry = self._entry(layout.AS_OF)
        try:
            return datetime.date.fromisoformat(entry.text) if entry.text else None
        except ValueError:
            raise entry.refused(f"{entry.text!r} is not a date; write it like 2024-01-25") from None

    def codes(self) -> list[str]:
        entry = self._entry(layout.IGNORED)
        codes = entry.text.replace(",", " ").split()
        if unknown := [code for code in codes if code not in CODES]:
            raise entry.refused(f"no finding has the code {unknown[0]!r}")
        return codes

    def assumed(self) -> dict[str, str]:
        entry = self._entry(layout.SET)
        pairs = [pair for pair in entry.text.splitlines() if pair.strip()]
        try:
            return assumptions.parse_assumptions(pairs)
        except ValueError as error:
            raise entry.refused(str(error)) from None

    def reads_pictures(self) -> bool:
        entry = self._entry(layout.OCR)
        if entry.text.lower() not in ("", "yes", "no"):
            raise entry.refused(f"write yes or no, not {entry.text!r}")
        return entry.text.lower() != "no"


def _if_changed(text: str, key: Key | None, heading: str) -> str | None:
    return text if text and not (key and key.was.get(heading) == fingerprint(text)) else None


def _corrections(lines: list[Line], left_aside: list[str]) -> tuple[Correction, ...]:
    corrections: dict[object, Correction] = {}
    for line in lines:
        key = line.key
        if key is None or key.spot is None:
            entries = (line[heading] for heading in ("printed", "role", "unit", "value"))
            if typed := [entry for entry in entries if not entry.is_empty]:
                said = ", ".join(entry.text for entry in typed)
                left_aside.append(f"{typed[0].address}: a row that was added names no place in the report ({said})")
        elif correction := _correction(line, key, key.spot):
            first = corrections.setdefault((key.spot, key.through), correction)
            if first is not correction:
                raise line["printed"].refused(f"this has been corrected already, at {first.cell}")
    return tuple(corrections.values())


def _correction(line: Line, key: Key, spot: Spot) -> Correction | None:
    """A row whose role or unit was changed or confirmed is read just as it then stands."""
    role_cell, unit_cell, value = line["role"], line["unit"], line["value"]
    confirm = line.entries.get(layout.CONFIRM, Entry(""))
    if confirm.text.lower() not in ("", layout.YES, "no"):
        raise confirm.refused(f"write {layout.YES} or leave it empty, not {confirm.text!r}")
    role, unit = _parsed(role_cell, roles.role_named), _parsed(unit_cell, roles.unit_named)
    edits = (
        (role_cell, role != key.was.get("role")),
        (unit_cell, (unit or "") != key.was.get("unit")),
        (confirm, confirm.text.lower() == layout.YES),
    )
    edited = [entry for entry, differs in edits if differs]
    if not edited and value.is_empty:
        return None
    if edited:
        unit = _parsed(unit_cell, lambda _: roles.unit_for(role, unit))
    return Correction(
        cell=(edited[0] if edited else value).address,
        spot=spot,
        label=line["label"].text,
        through=key.through,
        role=role if edited else None,
        unit=unit if edited else None,
        value=None if value.is_empty else _retyped(value, key, unit),
    )


def _retyped(entry: Entry, key: Key, unit: str | None) -> str:
    if key.through:
        raise entry.refused("this row is a whole column; retype a number in a row of its own")
    number = _parsed(entry, roles.number_in)
    if number.unit not in (None, unit):
        raise entry.refused(f"write the number alone, and choose {number.unit} under the heading 'unit'")
    return number.text


def _parsed(entry: Entry, parse: Callable[[str], _Parsed]) -> _Parsed:
    text = entry.text
    try:
        return parse(text)
    except ValueError as error:
        raise entry.refused(str(error)) from None


def _queries(lines: list[Line], left_aside: list[str]) -> tuple[tuple[Ruling, ...], tuple[str, ...]]:
    rulings: dict[tuple[str, object], Ruling] = {}
    own = []
    for line in lines:
        key, code, decision, reason = line.key, line["code"].text, line["decision"], line["reason"]
        if decision.text.lower() not in _DECISIONS:
            raise decision.refused(f"the decision is {layout.SEND} or {layout.DISMISS}, not {decision.text!r}")
        dismissed, text = _DECISIONS[decision.text.lower()], _if_changed(line["text"].text, key, "text")
        if dismissed and not reason.text:
            raise reason.refused("a dismissal needs its reason")
        if key and key.spot and code:
            ruling = Ruling(
                cell=decision.address,
                spot=key.spot,
                code=code,
                dismissed=dismissed,
                reason=reason.text or None,
                text=text,
            )
            if (first := rulings.setdefault((code, key.spot), ruling)) is not ruling:
                raise line["code"].refused(
                    f"its finding has a row already, at {first.cell}; for a query of your own, empty this cell"
                )
        elif text and not dismissed:
            page = line.entries.get("page", Entry("")).text
            own.append(f"Page {page}: {text}" if page.isdecimal() else text)
        elif said := ", ".join(f'"{part}"' for part in (code, text, reason.text) if part):
            why = "a query of the reviewer's own is dismissed" if text else "the row has neither a finding nor a text"
            left_aside.append(f"{decision.address}: {why} ({said})")
    return tuple(r for r in rulings.values() if r.dismissed or r.reason or r.text), tuple(own)


def _supplies(lines: list[Line], left_aside: list[str]) -> tuple[Supply, ...]:
    supplies = []
    for line in lines:
        key = line.key
        if key is None or key.spot is None:
            first = next((entry for entry in line.entries.values() if not entry.is_empty), line["transmitter"])
            left_aside.append(f"{first.address}: a row that was added is only a what-if")
            continue
        transmitter = str(key.was.get("transmitter", ""))
        for heading, entry in _edited(line, key):
            was = key.was.get(heading)
            if heading in layout.SUPPLIED and not entry.is_empty and (was is None or heading in key.assumed):
                name, unit = layout.SUPPLIED[heading]
                value = _with_unit(entry, name, unit)
                supplies.append(
                    Supply(cell=entry.address, spot=key.spot, transmitter=transmitter, name=name, value=value)
                )
            else:
                now = "emptied" if entry.is_empty else f"set to {_number(entry, heading)}"
                stands = f"the report's {was:g} stands" if was is not None else "the audit does not use it"
                left_aside.append(f"{entry.address}: {heading} of {transmitter} was {now} as a what-if; {stands}")
    return tuple(supplies)


def _edited(line: Line, key: Key) -> Iterator[tuple[str, Entry]]:
    """The inputs that were changed or filled in, and the results that were typed over."""
    for heading, entry in line.entries.items():
        was = key.was.get(heading)
        if isinstance(was, float):
            if not (isinstance(entry.value, int | float) and math.isclose(entry.value, was, rel_tol=1e-12)):
                yield heading, entry
        elif heading in key.results:
            if not entry.is_formula and not entry.is_empty:
                yield heading, entry
        elif not entry.is_empty and layout.is_figure(heading):
            yield heading, entry


def _number(entry: Entry, heading: str) -> str:
    """Even a what-if is refused if it is no number, since every result that follows from it is lost."""
    if entry.is_formula and entry.value is None:
        return "a formula"
    if heading in layout.SUPPLIED:
        _with_unit(entry, *layout.SUPPLIED[heading])
    elif not _BARE_NUMBER.fullmatch(entry.text):
        raise entry.refused(f"{heading} needs a number, not {entry.text!r}")
    return entry.text


def _with_unit(entry: Entry, name: str, unit: str) -> str:
    text = entry.text
    value = f"{text.replace(',', '.')} {unit}" if _BARE_NUMBER.fullmatch(text) else text
    try:
        assumptions.assumed_figure(name, value)
    except ValueError:
        raise entry.refused(f"{text!r} cannot be used as the {name} in {unit}") from None
    return value
