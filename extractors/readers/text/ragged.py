"""Puts right the rows of a delimited table whose merged cells a converter dropped or left empty."""

import re
from collections.abc import Sequence

from extractors.document import Text
from extractors.patterns import lazy
from extractors.readers import shapes

Rows = list[list[Text]]

_STANDS_ALONE = lazy(r"mode|band|channel|modulation|result|verdict|conclusion|remark|ratio|^limit$|duty", re.IGNORECASE)


def filled_length(row: Sequence[Text]) -> int:
    return max((index + 1 for index, cell in enumerate(row) if cell.text), default=0)


def _kinds(row: Sequence[Text]) -> list[bool]:
    return [shapes.is_value(cell.text) for cell in row[: filled_length(row)]]


def _is_header(row: Sequence[Text]) -> bool:
    return sum(bool(cell.text) for cell in row) > 1 and not any(_kinds(row))


def without_padding(rows: Rows, raws: Sequence[str]) -> Rows:
    """Typists line up columns with as many tabs as it takes, so that rows differ in length."""
    split_range = any(cell.text == "~" for row in rows for cell in row)
    if split_range or len({filled_length(row) for row in rows}) == 1:
        return rows
    filled = [[cell for cell in row if cell.text] for row in rows]
    if len({len(row) for row, kept in zip(rows, filled, strict=True) if len(kept) > 1}) < 2:
        return rows
    if len({len(row) for row in filled if len(row) > 1}) == 1:
        return filled
    as_typed = all(raw.count("\t") + 1 == len(row) for raw, row in zip(raws, rows, strict=True))
    for size in (8, 4) if as_typed else ():
        placed = [dict(zip(_tab_stops(raw, size), row, strict=True)) for raw, row in zip(raws, rows, strict=True)]
        stops = sorted({stop for row in placed for stop, cell in row.items() if cell.text})
        if len(stops) == max(map(len, filled)):
            return [[row.get(stop) or Text("") for stop in stops] for row in placed]
    return rows


def _tab_stops(raw: str, size: int) -> list[int]:
    stops = [0]
    for cell in raw.split("\t")[:-1]:
        stops.append((stops[-1] + len(cell)) // size * size + size)
    return stops


def restore_dropped(rows: Rows) -> Rows:
    """Where merged cells left no trace, the rest of their rows moved left."""
    for index in range(2, len(rows)):
        above, row = _kinds(rows[index - 1]), _kinds(rows[index])
        missing = len(above) - len(row)
        if missing > 0 and sum(row) > 1 and above[missing:] == row and above[: len(row)] != row:
            rows[index] = rows[index - 1][:missing] + rows[index]
    _join_tolerances(rows)
    return with_header_restored(rows)


def with_header_restored(rows: Rows) -> Rows:
    rows = _with_groups_spread(rows)
    if len(rows) > 2 and _is_header(rows[0]) and _is_header(rows[1]):
        return _hang_second_header(rows[0], rows[1], filled_length(rows[2])) + rows[2:]
    return rows


def _join_tolerances(rows: Rows) -> None:
    """`3.9 | ±1` under one heading is one cell."""
    data = [row for row in rows if any(_kinds(row))]
    if not data or max(map(filled_length, data)) != filled_length(rows[0]) + 1:
        return
    for column in range(1, min(map(len, data))):
        if all(row[column].text.startswith("±") for row in data):
            for row in data:
                row[column - 1 : column + 1] = [Text.join(row[column - 1 : column + 1])]
            return


def _indent(row: Sequence[Text]) -> int:
    return next((index for index, cell in enumerate(row) if cell.text), 0)


def _with_groups_spread(rows: Rows) -> Rows:
    """Headings that each stood over a like group, such as `Result | Limit`, and were closed up."""
    depth = next((index for index, row in enumerate(rows) if any(_kinds(row))), 0)
    if depth < 2 or filled_length(rows[depth - 1]) != filled_length(rows[depth]):
        return rows
    width, indent = filled_length(rows[depth]), _indent(rows[depth - 1])
    subs = [cell.text for cell in rows[depth - 1][indent:width]]
    spread = list(rows)
    for index, row in enumerate(rows[: depth - 1]):
        heads = row[indent : filled_length(row)]
        size, rest = divmod(len(subs), len(heads) or 1)
        if heads and not rest and size > 1 and all(cell.text for cell in heads) and subs == subs[:size] * len(heads):
            spread[index] = row[:indent] + [head for head in heads for _ in range(size)]
    return spread if indent and all(filled_length(row) in (1, width) for row in spread[:depth]) else rows


def _hang_second_header(upper: list[Text], lower: list[Text], width: int) -> Rows:
    """A short second header row belongs under the headings that lack a unit, if just enough of them do."""
    names, subs = upper[: filled_length(upper)], lower[: filled_length(lower)]
    indent = _indent(subs) if len(names) < width else 0
    subs = subs[indent:]
    if len(subs) >= width or not all(cell.text for cell in names + subs):
        return [upper, lower]
    groups: Rows = []
    for cell in subs:
        family = shapes.unit_family(cell.text)
        beside = groups[-1] if groups and len(names) < width else []
        if (
            family is not None
            and beside
            and all(shapes.unit_family(c.text) == family and c.text != cell.text for c in beside)
        ):
            beside.append(cell)
        else:
            groups.append([cell])
    unitless = [cell for cell in names[1:] if not shapes.names_unit(cell.text)]
    if indent and len(groups) == 1:
        unitless = names[indent : indent + 1]
    elif len(unitless) != len(groups):
        unitless = [cell for cell in names if not shapes.names_unit(cell.text) and not _STANDS_ALONE.search(cell.text)]
    if len(unitless) != len(groups) or len(names) + len(subs) - len(groups) != width:
        return [upper, lower]
    under = dict(zip(unitless, groups, strict=True))
    pairs = [(name, sub) for name in names for sub in under.get(name, [name])]
    return [[name for name, _ in pairs], [sub for _, sub in pairs]]


def merge_across(rows: Rows) -> None:
    """Section rows, and group headings followed by empty cells. The rows are of equal length."""
    for row, below in zip(rows, [*rows[1:], []], strict=False):
        if len(row) > 2 and filled_length(row) == 1 and not shapes.is_value(row[0].text):
            row[:] = [row[0]] * len(row)
        elif below and _is_header(row) and _is_header(below):
            for column in range(1, len(row)):
                hangs = below[column].text and below[column - 1].text and below[column - 1] is not row[column - 1]
                if not row[column].text and row[column - 1].text and hangs and (column > 1 or _same_kind(below)):
                    row[column] = row[column - 1]


def _same_kind(row: Sequence[Text]) -> bool:
    return shapes.unit_family(row[0].text) is not None and shapes.unit_family(row[0].text) == shapes.unit_family(
        row[1].text
    )
