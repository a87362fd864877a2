"""The result of `extract` on the console."""

from collections import Counter
from collections.abc import Mapping
from itertools import groupby
from typing import get_args

from rich.console import Console

from auditor.extraction import Extraction, Number, ReadFigure, ReadRow
from auditor.models import Declared, Disposition
from auditor.output import wording
from auditor.output.lines import Lines

_ROLES = {
    "unknown": "not used", "other": "not used", "emission": "measured field", "range": "measured at",
    "radiated_cap": "service limit", "sum_limit": "limit of sum", "safe_distance": "safe distance",
    "near_field": "λ/2π", "sar_index": "exclusion value",
}  # fmt: skip
_ROLE_WIDTH, _VALUE_WIDTH = 16, 18


def print_extraction(extraction: Extraction, console: Console) -> None:
    lines = Lines(console)
    figures = [figure for row in extraction.rows for figure in row.figures]
    dispositions = {number.declared: number.disposition for number in extraction.numbers}
    without_role = sum(_lacks_a_role(figure, dispositions) for figure in figures)
    lines.unbroken((extraction.file, "bold"))
    lines.add(f"{wording.counted(len(figures), 'figure')} read, {without_role} without a role.")
    counts = Counter(number.disposition for number in extraction.numbers)
    ledger = ", ".join(f"{counts[name]} {name.replace('-', ' ')}" for name in get_args(Disposition))
    lines.add(f"{wording.counted(len(extraction.numbers), 'number')} in the ledger: {ledger}.")
    for is_quoted, rows in groupby(extraction.rows, key=lambda row: all(figure.quoted for figure in row.figures)):
        if is_quoted:
            _quoted_rule(lines, list(rows))
        else:
            for row in rows:
                _row(lines, row, dispositions)
    _by_reason(lines, "Open", "yellow", [n for n in extraction.numbers if n.disposition == "open"])
    _by_reason(lines, "Set aside", "dim", [n for n in extraction.numbers if n.role is None and n.disposition != "open"])
    if extraction.unread:
        lines.section("Not read")
        for gap in extraction.unread:
            lines.add(wording.joined(f"page {gap.page}" if gap.page else None, gap.reason, separator=": "), indent=2)
    lines.blank()
    for name, value in extraction.options.assume.items():
        lines.add(f"Assumed by the reviewer: {name} = {value}")
    lines.add((f"Read by mpe-audit {extraction.version}", "dim"))
    lines.unbroken((f"SHA-256 {extraction.sha256}", "dim"))
    lines.print()


def _role(figure: ReadFigure) -> str:
    return _ROLES.get(figure.role) or wording.name_of(figure.role)


def _lacks_a_role(figure: ReadFigure, dispositions: Mapping[Declared, Disposition]) -> bool:
    return figure.role == "unknown" and dispositions.get(figure.declared) == "open"


def _by_reason(lines: Lines, title: str, style: str, numbers: list[Number]) -> None:
    """Open numbers are listed by region too, to be found; the others only by what they are."""
    groups: dict[str, list[str]] = {}
    for number in numbers:
        reason = f"{number.region}: {number.reason}" if number.disposition == "open" else number.reason
        groups.setdefault(reason, []).append(wording.printed(number.declared))
    if groups:
        lines.section(title, style)
    for reason, texts in groups.items():
        lines.add(wording.capitalised(reason), indent=2)
        lines.add(("; ".join(texts), style), indent=4)


def _quoted_rule(lines: Lines, rows: list[ReadRow]) -> None:
    """A rule's own wording may run to hundreds of figures, so they share lines."""
    figures = [figure for row in rows for figure in row.figures]
    places = [wording.where(figure.declared) for figure in (figures[0], figures[-1])]
    lines.section(wording.joined(" to ".join(dict.fromkeys(places)), "quoted rule"), "dim")
    for row in rows:
        lines.add(("; ".join(f"{_role(f)} {wording.printed(f.declared)}" for f in row.figures), "dim"), indent=2)


def _row(lines: Lines, row: ReadRow, dispositions: Mapping[Declared, Disposition]) -> None:
    place = wording.where_all(figure.declared for figure in row.figures)
    lines.section(wording.joined(place, "table" if row.in_table else "text", row.name))
    for figure in row.figures:
        lacking = _lacks_a_role(figure, dispositions)
        role = (lines.pad("NO ROLE" if lacking else _role(figure), _ROLE_WIDTH) + " ", "yellow" if lacking else "")
        value = (lines.pad(wording.printed(figure.declared), _VALUE_WIDTH) + " ", "bold")
        label = figure.label and f'"{figure.label}"'
        remarks = (dispositions.get(figure.declared), label, figure.problem, "OCR" if figure.declared.ocr else None)
        lines.add((wording.joined(*remarks), "dim"), indent=2, lead=(role, value))
        for given in figure.inputs:
            lines.add(f"from {wording.described(given)}", indent=6)
