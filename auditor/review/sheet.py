"""One sheet of the worksheet while it is written. Text is only ever written as text."""

import math
from collections.abc import Collection, Mapping, Sequence
from textwrap import wrap
from typing import Any

from auditor.models import Location
from auditor.output import wording
from auditor.output.spreadsheet import excel_text
from auditor.review.layout import KEY, Key

Style = dict[str, Any]
TEXT: Style = {"num_format": "@", "text_wrap": True}
EDITABLE: Style = {"bg_color": "#FFF9DB", "border": 1, "border_color": "#E3DDBB"}
RED: Style = {"bg_color": "#FFC7CE", "font_color": "#9C0006"}
AMBER: Style = {"bg_color": "#FCE0B8", "font_color": "#7A4A00"}
GREEN: Style = {"font_color": "#1E7B34"}
GREY: Style = {"font_color": "#6B6B6B", "italic": True}
_HEADING: Style = {"bold": True, "text_wrap": True, "bottom": 1, "bg_color": "#E7ECF2", "valign": "top"}
_LINE_POINTS, _MOST_POINTS = 15, 400


class Book:
    def __init__(self, workbook: Any) -> None:
        self.workbook = workbook
        self._formats: dict[frozenset[tuple[str, Any]], Any] = {}

    def format(self, style: Style) -> Any:
        known = frozenset(style.items())
        if known not in self._formats:
            self._formats[known] = self.workbook.add_format({"valign": "top"} | style)
        return self._formats[known]


class Sheet:
    def __init__(
        self, book: Book, name: str, widths: Mapping[str, float], frozen: int = 0, centred: Collection[str] = ()
    ) -> None:
        """`widths` gives the headings in their order. The hidden key follows them."""
        self._book, self._widths = book, widths
        self._centred = {"page", *centred}
        self.page = book.workbook.add_worksheet(name)
        self.columns = {heading: index for index, heading in enumerate((*widths, KEY))}
        self.rows = 1
        for heading, index in self.columns.items():
            self.page.set_column(index, index, widths.get(heading, 10), None, {"hidden": heading == KEY})
            self.write(0, heading, heading, _HEADING)
        # The filter's button takes room from a heading.
        self._fit(0, {heading: f"{heading}__" for heading in widths})
        self.page.freeze_panes(1, frozen)
        self.page.set_landscape()
        self.page.fit_to_pages(1, 0)
        self.page.repeat_rows(0)
        self.page.ignore_errors({"number_stored_as_text": "A1:XFD1048576", "formula_differs": "A1:XFD1048576"})

    def add(self, cells: Mapping[str, str | float | None], styles: Mapping[str, Style], key: Key | None = None) -> int:
        """Returns the row's index."""
        row, self.rows = self.rows, self.rows + 1
        for heading in {**cells, **styles}:
            self.write(row, heading, cells.get(heading), styles.get(heading, {}))
        if key:
            self.page.write_string(row, self.columns[KEY], key.stored())
        self._fit(row, {h: text for h, text in cells.items() if isinstance(text, str)})
        return row

    def write(self, row: int, heading: str, value: str | float | None, style: Style) -> None:
        column = self.columns[heading]
        if isinstance(value, str) and value:
            text = "\n".join(map(excel_text, value.split("\n")))
            self.page.write_string(row, column, text, self._format(heading, TEXT | style))
        elif isinstance(value, int | float):
            self.page.write_number(row, column, value, self._format(heading, style))
        else:
            self.page.write_blank(row, column, None, self._format(heading, style))

    def write_formula(self, row: int, heading: str, formula: str, value: str | float, style: Style) -> None:
        """The value is stored too, for viewers that do not calculate."""
        stored = "#N/A" if isinstance(value, float) and not math.isfinite(value) else value
        self.page.write_formula(row, self.columns[heading], f"={formula}", self._format(heading, style), stored)

    def offer(self, heading: str, choices: Sequence[str], strict: bool = True) -> None:
        """A drop-down list in every row."""
        column = self.columns[heading]
        rule = {"validate": "list", "source": list(choices), "show_error": strict}
        self.page.data_validation(1, column, self.rows - 1, column, rule)

    def highlight(self, heading: str, condition: str, style: Style) -> None:
        """Wherever the condition holds, which is written for the first row under the headings."""
        column = self.columns[heading]
        rule = {"type": "formula", "criteria": f"={condition}", "format": self._book.workbook.add_format(style)}
        self.page.conditional_format(1, column, max(1, self.rows - 1), column, rule)

    def add_filters(self) -> None:
        self.page.autofilter(0, 0, self.rows - 1, len(self.columns) - 1)

    def _format(self, heading: str, style: Style) -> Any:
        return self._book.format(style | {"align": "center" if heading in self._centred else "left"})

    def _fit(self, row: int, texts: Mapping[str, str]) -> None:
        lines = max((_lines(text, self._widths[heading]) for heading, text in texts.items()), default=1)
        if lines > 1:
            self.page.set_row(row, min(lines * _LINE_POINTS, _MOST_POINTS))


def _lines(text: str, width: float) -> int:
    return sum(len(wrap(line, int(width))) or 1 for line in text.split("\n"))


def page_of(place: Location | None) -> int | str:
    """A page's number, or the line or cell of a file without pages."""
    return place.page if place and place.page is not None else wording.where(place)
