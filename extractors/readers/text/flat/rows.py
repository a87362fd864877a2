"""A flattened table that comes row by row: headings with units, then the same number of values for each row."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from extractors.document import Block, Paragraph, Table, Text
from extractors.readers import shapes
from extractors.readers.text.flat import labels
from extractors.readers.text.flat.cells import FlatLine, Found, Token, cells, is_verdict, joined, words

_MOST_HEADER_LINES = 60
_MOST_LABEL_WORDS = 8


@dataclass(slots=True)
class _Row:
    label: list[Token] = field(default_factory=list)
    values: list[Token] = field(default_factory=list)
    verdict: list[Token] = field(default_factory=list)

    @property
    def last_line(self) -> int:
        return (self.verdict or self.values)[-1].line


def row_table(lines: Sequence[FlatLine], first: int, floor: int) -> Found | None:
    """The table whose first values are on line `first`, if its headings and values pair off in just one way."""
    start = first
    while start > max(floor, first - _MOST_HEADER_LINES) and _may_be_header(lines[start - 1]):
        start -= 1
    above = words(lines, start, first)
    units = [index for index, token in enumerate(above) if labels.ends_in_unit(token)]
    if units[:1] == [0] and 1 not in units:
        # The end of a caption that wrapped.
        above, units = above[1:], [index - 1 for index in units[1:]]
    if len(units) < 2:
        return None
    begin = _header_begin(above, units[0])
    cut = units[-1] + 1
    while cut < len(above) and labels.is_trailing_word(above[cut]):
        cut += 1
    header = above[begin:cut]
    end = _body_end(lines, first)
    runs = _runs(cells([*above[cut:], *words(lines, first, end)]), _frequency_unit(header))
    if not runs:
        return None
    options = labels.readings(header, labelled=bool(runs[0].label), judged=bool(runs[0].verdict))
    fitting = [(option, rows) for option in options if (rows := _rows(runs, len(option.values), option))]
    if len(fitting) != 1:
        return None
    headings, rows = fitting[0]
    start = header[0].line
    kept: list[Block] = [Paragraph(joined(header))] if headings.scrambled else []
    return start, _end_line(lines, rows[-1]), [*kept, _table(headings, rows)]


def _body_end(lines: Sequence[FlatLine], first: int) -> int:
    """At a sentence, at the next header's unit, or after many lines without a value."""
    end = last_values = first + 1
    while end < len(lines) and lines[end].is_fragment() and end - last_values < _MOST_LABEL_WORDS:
        if lines[end].has_cells():
            last_values = end
        elif _is_heading(lines[end].string):
            break
        end += 1
    return end


def _is_heading(line: str) -> bool:
    """Unlike the `MHz` or `dBi)` that wrapped from a cell."""
    return shapes.names_unit(line) and (" " in line or "(" in line or "[" in line)


def _may_be_header(line: FlatLine) -> bool:
    return line.is_fragment() and (not line.has_cells() or line.string.endswith("Hz"))


def _header_begin(tokens: Sequence[Token], first_unit: int) -> int:
    """Titles above the header are left out: the first heading has only a few words on earlier lines."""
    begin = first_unit
    while begin and (
        tokens[begin - 1].line == tokens[begin].line or _words_back_to_line_start(tokens, begin - 1, first_unit)
    ):
        begin -= 1
    return begin


def _words_back_to_line_start(tokens: Sequence[Token], index: int, first_unit: int) -> bool:
    line = [token.string for token in tokens[: index + 1] if token.line == tokens[index].line]
    is_title = re.search(r"result|calculation|evaluation|exposure|table", " ".join(line), re.IGNORECASE)
    return not is_title and (first_unit - index + len(line) <= 12 or index + 1 == first_unit)


def _frequency_unit(header: Sequence[Token]) -> str | None:
    """How a value of the frequency column may end, if there is such a column."""
    text = " ".join(token.string for token in header)
    unit = re.search("[kMG]Hz", text)
    return unit[0] if unit else "Hz" if "freq" in text.lower() else None


def _runs(tokens: Sequence[Token], frequency_unit: str | None) -> list[_Row]:
    """Stretches of values, each with the words before it."""
    runs = [_Row()]
    for index, token in enumerate(tokens):
        run = runs[-1]
        following = tokens[index + 1] if index + 1 < len(tokens) else None
        if token.is_value and not _is_in_label(token, following, run, frequency_unit):
            if run.verdict:
                runs.append(run := _Row())
            run.values.append(token)
        elif run.values and not run.verdict and is_verdict(token):
            run.verdict.append(token)
        else:
            if run.values:
                runs.append(run := _Row())
            run.label.append(token)
            if len(run.label) > _MOST_LABEL_WORDS:
                break
    return [run for run in runs if run.values]


def _is_in_label(token: Token, following: Token | None, run: _Row, frequency_unit: str | None) -> bool:
    """`2.4 GHz` or `Band 2` names a row."""
    before_word = following is not None and not following.is_value and not is_verdict(following)
    if token.string.endswith("Hz") and (
        not (frequency_unit and token.string.endswith(frequency_unit))
        or (before_word and following and following.line == token.line)
    ):
        return True
    if run.values:
        return before_word and following is not None and run.values[-1].line < token.line == following.line
    if run.label and token.string[0] == "(":
        return True
    ends_own_line = (
        bool(run.label) and run.label[-1].line == token.line and (following is None or following.line != token.line)
    )
    counted = bool(run.label) and run.label[-1].string.lower() in (
        "band",
        "ant",
        "ant.",
        "antenna",
        "ch",
        "chain",
        "port",
    )
    return (
        before_word
        or ends_own_line
        or (counted and token.string.isdigit() and len(token.string) < 3 and run.label[-1].line == token.line)
    )


def _rows(runs: Sequence[_Row], width: int, headings: labels.Headings) -> list[_Row]:
    """Rows of `width` values, up to the first stretch that does not divide into them."""
    rows: list[_Row] = []
    for run in runs:
        count, over = divmod(len(run.values), width)
        split = [_Row([], run.values[start : start + width]) for start in range(0, count * width, width)]
        if (
            not count
            or (over and not (count > 3 and _is_regular(split)))
            or (count > 1 and not _breaks_at_lines(split))
        ):
            break
        split[0].label = run.label
        split[-1].verdict = [] if over else run.verdict
        rows += split
        if over:
            break
    if len(rows) > len(runs) and not _is_regular(rows, share=0.5):
        return []
    return rows if all(_suits(label, row.values[i]) for row in rows for i, label in enumerate(headings.values)) else []


def _breaks_at_lines(rows: Sequence[_Row]) -> bool:
    on_one_line = rows[0].values[0].line == rows[-1].values[-1].line
    return on_one_line or all(a.values[-1].line != b.values[0].line for a, b in pairwise(rows))


def _is_regular(rows: Sequence[_Row], share: float = 1) -> bool:
    """Whether columns keep their number of decimals, and differ in it: a missing cell would break that."""
    shapes_by_column = [
        {len(re.sub(r"^[^.,]*", "", value.string)) for value in column}
        for column in zip(*(row.values for row in rows), strict=True)
    ]
    steady = [found for found in shapes_by_column if len(found) == 1]
    return len(steady) >= share * len(shapes_by_column) and (share < 1 or len(set().union(*steady)) > 1)


def _suits(label: Sequence[Token], value: Token) -> bool:
    """A last guard against a shifted row: only a level in decibels can be negative."""
    unit = label[-1].string
    return not re.match(r"-\d", value.string) or "db" in unit.lower() or not shapes.names_unit(unit)


def _end_line(lines: Sequence[FlatLine], last: _Row) -> int:
    final = (last.verdict or last.values)[-1]
    numbers = [run.place.line for run in final.text.runs]
    end = last.last_line + 1
    while end < len(lines) and lines[end].text().place().line in numbers[1:] and numbers[0] != numbers[-1]:
        end += 1
    return end


def _table(headings: labels.Headings, rows: Sequence[_Row]) -> Table:
    labelled, judged = any(row.label for row in rows), any(row.verdict for row in rows)
    body: list[tuple[Text, ...]] = [
        (*[joined(row.label)] * labelled, *(value.text for value in row.values), *[joined(row.verdict)] * judged)
        for row in rows
    ]
    return Table((headings.texts(labelled=labelled, judged=judged), *body))
