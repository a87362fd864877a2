"""Pages of plain text in Courier, which every viewer has and whose even width says where each character stands."""

import io
import textwrap
from collections.abc import Iterator

from pypdf import PdfWriter
from pypdf.generic import ContentStream
from rich.console import Console

from auditor.models import Report
from auditor.output import quotes, wording
from auditor.output.annotated.annotations import Sheet, dictionary
from auditor.output.annotated.marks import Mark
from auditor.output.console import print_report
from auditor.output.plain import plain
from auditor.output.terminal import encodable
from extractors.document import Box

_ENCODING = "cp1252"
_WIDTH, _HEIGHT, _MARGIN = 595, 842, 54
_SIZE, _ADVANCE, _LEADING = 9, 5.4, 13
_COLUMNS = 90
_ROWS = (_HEIGHT - 2 * _MARGIN) // _LEADING


def add_summary(writer: PdfWriter, report: Report) -> None:
    """The console's view of the audit."""
    stream = io.TextIOWrapper(io.BytesIO(), encoding=_ENCODING, newline="\n")
    print_report(report, Console(file=stream, width=_COLUMNS, color_system=None, legacy_windows=False))
    stream.seek(0)
    lines = ["Added by mpe-audit. This page is no part of the report.", "", *stream.read().splitlines()]
    if not wording.is_audited(report):
        lines += ["", *(_shown(plain(f"{label:<15}{value}")) for label, value in wording.record(report))]
    _add_pages(writer, [row for line in lines for row in _wrapped(line)])


def add_quotes(writer: PdfWriter, report: Report, marks: list[Mark]) -> None:
    """Each line that holds a marked figure, with its marks, to the empty `writer`."""
    if not marks:
        return
    by_line: dict[tuple[int, int, str], list[Mark]] = {}
    for mark in marks:
        place = mark.place
        by_line.setdefault((place.page or 0, place.line or 0, quotes.quoted_line(place)), []).append(mark)

    rows = [*_wrapped(_shown(f"Lines quoted from {plain(report.file)}")), ""]
    placed: list[tuple[Mark, dict[int, list[Box]]]] = []
    for (_, _, line), on_line in sorted(by_line.items(), key=lambda item: item[0][:2]):
        if line and (where := wording.where(on_line[0].place)):
            rows.append(f"{where}:")
        wrapped = _wrapped(_shown(line))
        for mark in on_line:
            boxes: dict[int, list[Box]] = {}
            for start, end in quotes.spans(mark.place):
                for row, first, last in _stretches(wrapped, len(_shown(line[:start])), len(_shown(line[:end]))):
                    page, box = _box(len(rows) + row, first, last)
                    boxes.setdefault(page, []).append(box)
            placed.append((mark, boxes))
        rows += [*wrapped, ""] if line else []

    _add_pages(writer, rows)
    sheets = [Sheet(writer, index, (0, 0, _WIDTH, _HEIGHT)) for index in range(len(writer.pages))]
    for mark, boxes in placed:
        for page, on_page in boxes.items():
            sheets[page].mark(mark, on_page)
        if not boxes:
            sheets[0].note(mark)


def _shown(text: str) -> str:
    return encodable(text, _ENCODING)


def _wrapped(line: str) -> list[str]:
    """Rows that join up to the line again, so that offsets in it still hold."""
    return textwrap.wrap(line, _COLUMNS, drop_whitespace=False, break_on_hyphens=False) or [""]


def _stretches(rows: list[str], start: int, end: int) -> Iterator[tuple[int, int, int]]:
    """The row, first and last column of each part of a span."""
    for index, row in enumerate(rows):
        if start < len(row) and end > 0:
            yield index, max(start, 0), min(end, len(row))
        start, end = start - len(row), end - len(row)


def _box(row: int, first: int, last: int) -> tuple[int, Box]:
    page, on_page = divmod(row, _ROWS)
    baseline = _HEIGHT - _MARGIN - on_page * _LEADING
    return page, (_MARGIN + first * _ADVANCE, baseline - 1.5, _MARGIN + last * _ADVANCE, baseline + 7)


def _add_pages(writer: PdfWriter, rows: list[str]) -> None:
    font = dictionary(Type="/Font", Subtype="/Type1", BaseFont="/Courier", Encoding="/WinAnsiEncoding")
    for first in range(0, len(rows), _ROWS):
        page = writer.add_blank_page(_WIDTH, _HEIGHT)
        page.update(dictionary(Resources=dictionary(Font=dictionary(Mono=font))))
        # Hexadecimal strings have no character that could end them early.
        shown = " ".join(f"<{row.encode(_ENCODING).hex()}> Tj T*" for row in rows[first : first + _ROWS])
        content = ContentStream(None, writer)
        content.set_data(f"BT /Mono {_SIZE} Tf {_LEADING} TL {_MARGIN} {_HEIGHT - _MARGIN} Td {shown} ET".encode())
        page.replace_contents(content)
