"""A flattened table that comes quantity by quantity: a label, then one value for each transmitter."""

from collections.abc import Sequence

from extractors.document import Table
from extractors.readers import shapes
from extractors.readers.text.flat import labels
from extractors.readers.text.flat.cells import FlatLine, Found, Token, cells, is_verdict, joined, words

Series = tuple[list[Token], list[Token]]

_FIRST_LOOK = 8
_MOST_LINES = 100


def series_table(lines: Sequence[FlatLine], first: int, floor: int) -> Found | None:
    if (first > floor and lines[first - 1].has_cells()) or " " not in lines[first].string:
        return None
    start = first
    if first > floor and shapes.is_value(lines[first].string.split()[0]) and shapes.names_unit(lines[first - 1].string):
        start -= lines[first - 1].is_fragment()
    if not _read(lines, start, first, _FIRST_LOOK) or not (series := _read(lines, start, first, _MOST_LINES)):
        return None
    header = tuple(joined(label) for label, _ in series)
    rows = zip(*([value.text for value in values] for _, values in series), strict=True)
    return start, series[-1][1][-1].line + 1, [Table((header, *rows))]


def _read(lines: Sequence[FlatLine], start: int, first: int, most: int) -> list[Series]:
    """At least three series, mostly with units, or none."""
    end = first + 1
    while end < min(len(lines), first + most) and lines[end].is_fragment():
        if not any(line.has_cells() for line in lines[max(first, end - 4) : end + 1]):
            break
        end += 1
    series = _named(_series([cell for index in range(start, end) for cell in _cells_of(lines, index)]))
    with_units = sum(any(map(labels.ends_in_unit, label)) or values[0].string[-1].isalpha() for label, values in series)
    return series if len(series) > 2 and 2 * with_units >= len(series) else []


def _cells_of(lines: Sequence[FlatLine], index: int) -> list[Token]:
    """The number in "Density at 23 cm (mW/cm2)" is no value."""
    tokens = words(lines, index, index + 1)
    line = lines[index].string
    return tokens if " at " in line and line.endswith(")") and shapes.names_unit(line) else cells(tokens)


def _series(tokens: Sequence[Token]) -> list[Series]:
    """Labels with their values, as long as each has as many as the first."""
    found: list[Series] = [([], [])]
    for token in tokens:
        values = found[-1][1]
        is_cell = token.is_value or is_verdict(token)
        new_line_of_values = len(values) > 1 and values[0].line == values[-1].line != token.line
        if values and (not is_cell or new_line_of_values):
            found.append(([], []))
        found[-1][is_cell].append(token)
    count = len(found[0][1])
    regular = next(
        (i for i, (label, values) in enumerate(found) if len(values) != count or len(label) > 10), len(found)
    )
    return found[:regular] if count > 1 else []


def _named(series: list[Series]) -> list[Series]:
    """Two labels may have been run together above their two series. Empty if a series of bare numbers has none."""
    for index, (label, values) in enumerate(series):
        if label or values[0].string[-1].isalpha():
            continue
        shared, before = series[index - 1] if index else ([], [])
        units = [token for token in shared if labels.is_unit(token) or labels.is_unit(_without_slash(token))]
        names = [token for token in shared if token not in units]
        capitals = [position for position, token in enumerate(names) if token.string[0].isupper()]
        # Only paired values such as 4.7/2.9 show which series the paired units belong to.
        if len(capitals) != 2 or not units or "/" not in before[0].string or "/" in values[0].string:
            return series[:index] if index > 3 else []
        series[index - 1] = ([*names[: capitals[1]], *units], before)
        series[index] = (names[capitals[1] :], values)
    return series


def _without_slash(token: Token) -> Token:
    return Token(token.text.slice(0, max(len(token.string.rstrip("/")), 1)), token.line)
