"""Writes the sheet Reading: how each column and each loose number was taken, the open ones first."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from auditor.models import Correction, Report
from auditor.output import wording
from auditor.pipeline import Worked
from auditor.reading.choice import Choice
from auditor.reading.ledger import Entry
from auditor.reading.status import declared_in
from auditor.review import READING, roles
from auditor.review.layout import CONFIRM, YES, Key
from auditor.review.printed_numbers import listed_layout, location_of, mention_spots, mentions_of, quantity_of
from auditor.review.sheet import AMBER, EDITABLE, GREY, RED, TEXT, Book, Sheet, Style, page_of
from extractors.mentions import Mention
from extractors.propose.regions import Pick, Shape

_WIDTHS = {
    "page": 8, "label": 38, "printed": 28, "role": 14, "unit": 10, "value": 10, CONFIRM: 10, "taken as": 44,
    "stands in": 80,
}  # fmt: skip
_FIRST_NUMBERS, _LONGEST_LABEL, _AROUND = 3, 70, 50
_OUTSIDE = ("unrelated", "quoted-rule")
_TYPED = TEXT | EDITABLE


@dataclass(frozen=True)
class _Row:
    label: str
    entries: Sequence[Entry]  # several for a column
    in_column: bool = False

    @property
    def is_open(self) -> bool:
        return any(entry.disposition == "open" for entry in self.entries)


def write_reading(book: Book, report: Report, work: Worked) -> None:
    _Writer(report, work).write(Sheet(book, READING, _WIDTHS))


class _Writer:
    def __init__(self, report: Report, work: Worked) -> None:
        corrections = work.reviewing.corrections
        self._choices = corrections.choices if corrections else work.choices
        self._of_numbers = corrections.of_numbers if corrections else {}
        self._of_columns = corrections.of_columns if corrections else {}
        self._work, self._spots = work, mention_spots(self._choices)
        self._entries = {entry.mention: entry for entry in work.ledger}
        self._picks = {m: c.pick(slot) for c in work.choices for slot in c.layout.slots for m in mentions_of(slot)}
        self._in_doubt = {work.recomputation.outcome(figure).rival for figure in work.results.figures} - {None}
        self._with_results = {entry.region for entry in work.ledger if entry.disposition == "checked"}
        self._checks = dict(zip(work.results.figures, work.results.checks, strict=True))
        self._behind_findings = {
            declared for f in report.findings for declared in (f.declared, *(given.declared for given in f.inputs))
        }

    def write(self, sheet: Sheet) -> None:
        rows: dict[tuple[Mention, bool], _Row] = {}
        for row in (row for choice in self._choices for row in self._rows(choice)):
            rows.setdefault((row.entries[0].mention, len(row.entries) > 1), row)
        for row in sorted(rows.values(), key=self._rank):
            self._add(sheet, row)
        sheet.offer("role", roles.ROLES)
        sheet.offer("unit", roles.UNIT_CHOICES)
        sheet.offer(CONFIRM, (YES,))
        sheet.add_filters()

    def _rows(self, choice: Choice) -> Iterator[_Row]:
        layout, region = listed_layout(choice), choice.region
        for slot in layout.slots:
            entries = [self._entries[mention] for mention in mentions_of(slot) if mention in self._entries]
            label = " ".join(slot.heading.split()).strip(",.:;=+ ")
            label = label if len(label) <= _LONGEST_LABEL else f"… {label[-_LONGEST_LABEL:].split(' ', 1)[-1]}"
            if entries:
                yield _Row(label, entries)
            if len(entries) > 1:
                yield from (_Row(label, [entry], in_column=True) for entry in entries if self._needs_a_row(entry))
        drafted = {mention for slot in layout.slots for mention in mentions_of(slot)}
        lists_all = choice.layout.shape is Shape.LINES or (region.kind == "table" and not layout.slots)
        for mention in region.mentions:
            entry = self._entries[mention]
            may_be_a_value = mention.quantity or (quantity_of(mention) and "name" not in entry.reason)
            if mention not in drafted and may_be_a_value and (lists_all or self._needs_a_row(entry)):
                yield _Row("", [entry])

    def _needs_a_row(self, entry: Entry) -> bool:
        mention = entry.mention
        if entry.disposition == "open" or mention.place.ocr or mention in self._of_numbers:
            return True
        return declared_in(entry) in self._behind_findings

    def _rank(self, row: _Row) -> tuple[bool, ...]:
        """After the open rows: the results and what they rest on, the other declared values, and the rest."""
        counts = any(e.region in self._with_results or e.figure in self._work.results.used for e in row.entries)
        return not row.is_open, self._is_outside(row), not counts

    def _is_outside(self, row: _Row) -> bool:
        return all(e.disposition in _OUTSIDE and e.figure not in self._work.results.used for e in row.entries)

    def _add(self, sheet: Sheet, row: _Row) -> None:
        mentions = [entry.mention for entry in row.entries]
        first, is_column = mentions[0], len(mentions) > 1
        correction = (self._of_columns if is_column else self._of_numbers).get(first)
        pick = self._picks.get(next((m for m in mentions if m not in self._of_numbers), first))
        role, unit = self._read_as(row, pick, correction)
        taken, style = self._taken_as(row, pick)
        cells = {
            "page": page_of(location_of(first)),
            "label": row.label,
            "printed": "; ".join(m.text for m in mentions[:_FIRST_NUMBERS]) + "; …" * (len(mentions) > _FIRST_NUMBERS),
            "role": role,
            "unit": unit,
            "value": correction.value if correction else None,
            CONFIRM: YES if correction and correction.role else None,
            "taken as": taken,
            "stands in": f"a column of {len(mentions)} numbers" if is_column else _surroundings(row.entries[0]),
        }
        styles = dict.fromkeys(("role", "unit", CONFIRM, *["value"] * (not is_column)), _TYPED)
        styles |= {"taken as": style, "stands in": GREY, "label": {"bold": is_column, "indent": int(row.in_column)}}
        through = self._spots.of(mentions[-1]) if is_column else None
        sheet.add(cells, styles, Key(spot=self._spots.of(first), through=through, was={"role": role, "unit": unit}))

    def _read_as(self, row: _Row, pick: Pick | None, correction: Correction | None) -> tuple[str, str]:
        if correction and correction.role:
            return correction.role, correction.unit or ""
        quantity = row.entries[0].mention.quantity
        unit = pick.option.unit if pick else quantity and quantity.unit
        role = roles.name_of(pick.option) if pick else "unknown"
        if role != roles.OPERAND and self._is_outside(row):
            role = roles.UNRELATED
        return role, unit if unit in roles.UNIT_CHOICES else ""

    def _taken_as(self, row: _Row, pick: Pick | None) -> tuple[str, Style]:
        counts = Counter(map(self._fate, sorted(row.entries, key=lambda entry: entry.disposition != "open")))
        parts = [f"{fate} ({count})" if len(counts) > 1 else fate for fate, count in counts.items()]
        doubted = pick is not None and pick.rival in self._in_doubt
        if pick and doubted and not row.is_open:
            parts.append(f"in doubt: {pick.rival}")
        if any(entry.mention.place.ocr for entry in row.entries):
            parts.append("read by OCR")
        differs = any(fate.endswith("differs") for fate in counts)
        style = AMBER if row.is_open or doubted else RED if differs else GREY if self._is_outside(row) else {}
        return wording.joined(*parts, separator="; "), style

    def _fate(self, entry: Entry) -> str:
        check = self._checks.get(entry.figure) if entry.figure else None
        if entry.disposition == "input":
            return "input"
        if check and check.status == "differs":
            return f"{entry.disposition}: it differs"
        if entry.disposition == "quoted-rule":
            return entry.reason
        return f"{entry.disposition}: {(check and check.reason) or entry.reason}"


def _surroundings(entry: Entry) -> str:
    """Its row of a table, or the words around it."""
    mention, figure = entry.mention, entry.figure
    if figure and figure.column is not None:
        return figure.quote[: 2 * _AROUND] + "…" * (len(figure.quote) > 2 * _AROUND)
    text, start, end = mention.source.text, max(0, mention.start - _AROUND), mention.end + _AROUND // 2
    before, after = text[start : mention.start], text[mention.end : end]
    before = re.sub(r"^\S*\s|^", "… ", before, count=1) if start else before
    after = re.sub(r"\s\S*$|$", " …", after, count=1) if end < len(text) else after
    return " ".join(f"{before}{mention.text}{after}".split())
