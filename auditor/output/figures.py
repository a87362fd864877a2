"""The result of `extract` on the console."""

from itertools import groupby

from rich.console import Console

from auditor.extraction import Extraction, ReadFigure, ReadRow
from auditor.output import wording
from auditor.output.lines import Lines

_ROLES = {
    "unknown": "NO ROLE", "other": "not used", "emission": "measured field", "range": "measured at",
    "radiated_cap": "service limit", "sum_limit": "limit of sum", "safe_distance": "safe distance",
    "near_field": "λ/2π", "sar_index": "exclusion value",
}  # fmt: skip
_ROLE_WIDTH, _VALUE_WIDTH = 16, 18


def print_extraction(extraction: Extraction, console: Console) -> None:
    lines = Lines(console)
    figures = [figure for row in extraction.rows for figure in row.figures]
    without_role = sum(figure.role == "unknown" for figure in figures)
    lines.unbroken((extraction.file, "bold"))
    lines.add(f"{wording.counted(len(figures), 'figure')} read, {without_role} without a role.")
    for is_quoted, rows in groupby(extraction.rows, key=lambda row: all(figure.quoted for figure in row.figures)):
        if is_quoted:
            _quoted_rule(lines, list(rows))
        else:
            for row in rows:
                _row(lines, row)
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


def _quoted_rule(lines: Lines, rows: list[ReadRow]) -> None:
    """A rule's own wording may run to hundreds of figures, so they share lines."""
    figures = [figure for row in rows for figure in row.figures]
    places = [wording.where(figure.declared) for figure in (figures[0], figures[-1])]
    lines.section(wording.joined(" to ".join(dict.fromkeys(places)), "quoted rule"), "dim")
    for row in rows:
        lines.add(("; ".join(f"{_role(f)} {wording.printed(f.declared)}" for f in row.figures), "dim"), indent=2)


def _row(lines: Lines, row: ReadRow) -> None:
    place = wording.where_all(figure.declared for figure in row.figures)
    lines.section(wording.joined(place, "table" if row.in_table else "text", row.name))
    for figure in row.figures:
        role = (lines.pad(_role(figure), _ROLE_WIDTH) + " ", "yellow" if figure.role == "unknown" else "")
        value = (lines.pad(wording.printed(figure.declared), _VALUE_WIDTH) + " ", "bold")
        remarks = (figure.label and f'"{figure.label}"', figure.problem, "OCR" if figure.declared.ocr else None)
        lines.add((wording.joined(*remarks, "quoted" if figure.quoted else None), "dim"), indent=2, lead=(role, value))
        for given in figure.inputs:
            lines.add(f"from {wording.described(given)}", indent=6)
