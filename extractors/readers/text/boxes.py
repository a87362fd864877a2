"""Tables drawn with characters, where the position of the bars shows merged cells and rules end the rows."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from extractors.document import Text
from extractors.patterns import lazy
from extractors.readers import shapes
from extractors.readers.text.source import SourceLine

_BAR = lazy("[|│┃║¦]")


def boxed_rows(lines: Sequence[SourceLine], is_rule: Callable[[str], bool]) -> list[list[Text]] | None:
    """None if the bars do not line up."""
    content = [line for line in lines if not is_rule(line.raw)]
    bars = [[match.start() for match in _BAR.finditer(line.raw)] for line in content]
    edges = sorted({position for line in bars for position in line})
    if len(edges) < 2 or len(edges) > max(map(len, bars)) + 2 or any(b - a < 2 for a, b in pairwise(edges)):
        return None
    rows: list[list[Text]] = []
    band: list[SourceLine] = []
    above: SourceLine | None = None
    for line in [*lines, None]:
        if line is not None and not is_rule(line.raw):
            band.append(line)
            continue
        for index, group in enumerate(_split_band(band)):
            row = _row(group, edges)
            if rows and above and not index:
                _merge_upwards(rows, row, above.raw, edges)
            rows.append(row)
        band, above = [], line
    return rows


def _split_band(band: Sequence[SourceLine]) -> list[list[SourceLine]]:
    """Between two rules there is one wrapped row, unless several of the lines hold numbers."""
    groups: list[list[SourceLine]] = []
    has_numbers = False
    for line in band:
        numbers = any(shapes.is_number(cell.strip()) for cell in _BAR.split(line.raw))
        if not groups or (
            numbers and (has_numbers or any(shapes.names_unit(c.strip()) for c in _BAR.split(groups[-1][-1].raw)[2:]))
        ):
            groups.append([])
            has_numbers = False
        groups[-1].append(line)
        has_numbers |= numbers
    return groups


def _row(lines: Sequence[SourceLine], edges: Sequence[int]) -> list[Text]:
    parts: dict[tuple[int, int], list[Text]] = {}
    for line in lines:
        bars = [match.start() for match in _BAR.finditer(line.raw)]
        for left, right in pairwise(bars):
            text = line.text(line.raw[left + 1 : right])
            parts.setdefault((edges.index(left), edges.index(right)), []).extend([text] if text.text else [])
    cells = {span: Text.join(texts, "\n") for span, texts in parts.items()}
    row = []
    for column in range(len(edges) - 1):
        own = [cell for (first, end), cell in cells.items() if first <= column < end and cell.text]
        row.append(own[0] if len(own) == 1 else Text.join(own, "\n"))
    return row


def _merge_upwards(rows: list[list[Text]], row: list[Text], rule: str, edges: Sequence[int]) -> None:
    """Where the rule above has a hole, the cell carries on from the row before."""
    for column, (left, right) in enumerate(pairwise(edges)):
        if right < len(rule) and not rule[left + 1 : right].strip():
            upper = rows[-1][column]
            merged = Text.join([cell for cell in (upper, row[column]) if cell.text], "\n")
            for earlier in reversed(rows):
                if earlier[column] is not upper:
                    break
                earlier[column] = merged
            row[column] = merged
