"""The cells of a worksheet that comes back, whatever program saved it and however its rows and columns were moved."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from auditor.files import MAX_FILE_BYTES, RefusedError
from auditor.review import RECORD, SHEETS, layout
from auditor.review.layout import KEY, Key

_NOT_ONE = "it is not a worksheet of mpe-audit"


class Entry(NamedTuple):
    """One cell. A formula's `value` is its stored result."""

    address: str
    value: Any = None
    is_formula: bool = False

    @property
    def is_empty(self) -> bool:
        return not self.is_formula and (self.value is None or not str(self.value).strip())

    @property
    def text(self) -> str:
        value = self.value
        if value is None and self.is_formula:
            raise self.refused("it holds a formula without a result; type the value itself")
        if isinstance(value, datetime.datetime):
            value = value.date()
        elif isinstance(value, float):
            value = f"{value:.15g}"
        return "" if value is None else "\n".join(str(value).replace("_x000D_", "").strip().splitlines())

    def refused(self, why: str) -> RefusedError:
        return RefusedError(f"{self.address}: {why}")


@dataclass(frozen=True)
class Line:
    """One row, by heading."""

    entries: dict[str, Entry]

    def __getitem__(self, heading: str) -> Entry:
        return self.entries[heading]

    @property
    def key(self) -> Key | None:
        entry = self.entries.get(KEY)
        try:
            return Key.model_validate_json(entry.text) if entry and not entry.is_empty else None
        except ValueError:
            assert entry is not None
            raise entry.refused("this hidden cell says what its row is about, and it was changed") from None


def lines_of(data: bytes) -> dict[str, list[Line]]:
    """The rows of each sheet that hold anything. Raises RefusedError."""
    formulas, values = _tables(data, data_only=False), _tables(data, data_only=True)
    if RECORD not in values:
        raise RefusedError(f"{_NOT_ONE}: it has no sheet {RECORD}")
    return {name: list(_lines(name, formulas[name], values[name])) for name in values}


def require(sheets: dict[str, list[Line]], name: str) -> list[Line]:
    """The rows under the headings."""
    if name not in sheets:
        raise RefusedError(f"the sheet {name} is missing")
    headings = sheets[name][0].entries if sheets[name] else {}
    if missing := [heading for heading in layout.NEEDED[name] if heading not in headings]:
        raise RefusedError(f"{name}!A1: the first row lacks the heading {missing[0]!r}")
    return sheets[name][1:]


def _tables(data: bytes, data_only: bool) -> dict[str, list[list[tuple[Any, bool]]]]:
    from openpyxl import load_workbook

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
                raise ValueError("it unpacks to more than the size limit")
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)
            sheets = [book[name] for name in SHEETS if name in book]
            for sheet in sheets:
                sheet.reset_dimensions()
            return {s.title: [[(c.value, c.data_type == "f") for c in row] for row in s.iter_rows()] for s in sheets}
    except Exception as error:  # openpyxl passes on whatever a damaged part makes its parsers raise.
        raise RefusedError(f"it cannot be opened as an .xlsx workbook ({error})") from error


def _lines(name: str, formulas: list[list[tuple[Any, bool]]], values: list[list[tuple[Any, bool]]]) -> Iterator[Line]:
    from openpyxl.utils import get_column_letter

    columns: dict[str, int] = {}
    for index, (heading, _) in enumerate(values[0] if values else ()):
        title = " ".join(str(heading or "").split())
        if title and columns.setdefault(title, index) != index and title in (*layout.NEEDED[name], *layout.SUPPLIED):
            raise RefusedError(f"{name}!{get_column_letter(index + 1)}1: the heading {title!r} stands twice")
    for number, (written, stored) in enumerate(zip(formulas, values, strict=True), 1):
        if not any(value is not None for value, _ in written):
            continue
        entries = {}
        for heading, index in columns.items():
            found = (stored[index][0], written[index][1]) if index < len(stored) else ()
            entries[heading] = Entry(f"{name}!{get_column_letter(index + 1)}{number}", *found)
        yield Line(entries)
