"""Joins pages into one flow: running headers and footers are marked, and tables carry on over page breaks."""

import re
from collections import Counter
from collections.abc import Sequence

from extractors.document import Block, Paragraph, Table, Text
from extractors.frozen import replace
from extractors.patterns import lazy
from extractors.readers import shapes

Row = tuple[Text, ...]

_EDGE = 7  # lines at the top or bottom of a page that may be furniture
_BARE_NUMBER = lazy(r"[-–] ?\d{1,4} ?[-–]|\d{1,4} ?(?:/|of) ?\d{1,4}|\d{1,4}")
_CONTINUED = lazy(r"\bcont(?:inued|'?d|\.)", re.IGNORECASE)
_MEASURE = lazy(r"\d ?(?:dB|mW|[MG]Hz|[cm]m\b|W\b)")


def running_lines(pages: Sequence[Sequence[str | None]]) -> list[tuple[int, int]]:
    """How many lines at the top and at the bottom of each page are furniture. None is a line that cannot be."""
    tops = Counter(key for page in pages for key in {_key(line) for line in page[:_EDGE] if line})
    bottoms = Counter(key for page in pages for key in {_key(line) for line in page[-_EDGE:] if line})
    needed = max(2, min(len(pages) // 2, 4))
    counts = []
    for page in pages:
        top = _count_running(page[:_EDGE], tops, needed)
        counts.append((top, _count_running(page[top:][::-1][:_EDGE], bottoms, needed)))
    return counts


def _key(line: str) -> str:
    line = " ".join(line.split())
    return re.sub(r"\d+", "#", line) if shapes.page_number(line) or _BARE_NUMBER.fullmatch(line) else line


def _count_running(lines: Sequence[str | None], seen: Counter[str], needed: int) -> int:
    count = 0
    for line in lines:
        if line is None:
            break
        key = _key(line)
        if not shapes.page_number(" ".join(line.split())):
            if seen[key] < needed or _MEASURE.search(line) or _is_tabular(line) or shapes.is_numbered_heading(key):
                break
            if count and key == "#":
                break
        count += 1
    return count


def _is_tabular(line: str) -> bool:
    """A repeated table header also recurs at the top of pages, but it is content."""
    cells = re.split(r"\s{2,}|\t|\||[,;](?! )", line.strip())
    return len(cells) > 3 or any(
        shapes.names_unit(cell) or (len(cells) > 1 and shapes.is_number(cell) and "." in cell) for cell in cells
    )


def join_pages(pages: Sequence[Sequence[Block]]) -> tuple[Block, ...]:
    """Furniture that lay between the parts of a joined table follows it."""
    blocks: list[Block] = []
    open_table: int | None = None
    for page in _mark_furniture(pages):
        content = [index for index, block in enumerate(page) if not _is_furniture(block)]
        if len(content) > 1 and _says_continued(page[content[0]]):
            content = content[1:]
        joined = None
        if open_table is not None and content:
            above, below = blocks[open_table], page[content[0]]
            if isinstance(above, Table) and isinstance(below, Table) and (joined := _join(above, below)):
                blocks[open_table] = joined
                del page[content[0]]
        if not (joined and len(content) == 1):
            open_table = len(blocks) + content[-1] - bool(joined) if content else None
        blocks += page
    return tuple(blocks)


def _is_furniture(block: Block) -> bool:
    return isinstance(block, Paragraph) and block.furniture


def _says_continued(block: Block) -> bool:
    return isinstance(block, Paragraph) and len(block.text.text) < 120 and bool(_CONTINUED.search(block.text.text))


def _lines(block: Block) -> list[str | None]:
    if isinstance(block, Paragraph):
        return [] if block.furniture else list(block.text.text.split("\n"))
    # A ruled letterhead is a small table without figures.
    if len(block.rows) > 4 or any(shapes.names_unit(c.text) or shapes.is_number(c.text) for r in block.rows for c in r):
        return [None]
    return [" ".join(cell.text for row in block.rows for cell in dict.fromkeys(row))]


def _mark_furniture(pages: Sequence[Sequence[Block]]) -> list[list[Block]]:
    lines = [[_lines(block) for block in page] for page in pages]
    counts = running_lines([[line for block in page for line in block] for page in lines])
    marked = []
    for page, page_lines, (top, bottom) in zip(pages, lines, counts, strict=True):
        end = sum(map(len, page_lines)) - bottom
        blocks: list[Block] = []
        position = 0
        for block, own in zip(page, page_lines, strict=True):
            blocks += _split(block, len(own), top - position, end - position)
            position += len(own)
        marked.append(blocks)
    return marked


def _split(block: Block, count: int, start: int, end: int) -> list[Block]:
    """The block with its lines outside `start` to `end` made furniture."""
    start, end = min(max(start, 0), count), min(max(end, 0), count)
    if (start, end) == (0, count):
        return [block]
    if isinstance(block, Table):
        rows = (Text.join(dict.fromkeys(row), "  ") for row in block.rows)
        return [Paragraph(Text.join(rows, "\n"), furniture=True)]
    offsets = [0, *(match.end() for match in re.finditer("\n", block.text.text)), len(block.text.text) + 1]
    parts: list[Block] = []
    for first, last, furniture in ((0, start, True), (start, end, False), (end, count, True)):
        if first < last:
            text = block.text.slice(offsets[first], offsets[last] - 1)
            parts.append(Paragraph(text, furniture=True) if furniture else replace(block, text=text))
    return parts


def _join(above: Table, below: Table) -> Table | None:
    if not above.rows or not below.rows:
        return None
    below = _with_label_column(below, above.rows[-1])
    if len(above.rows[0]) != len(below.rows[0]):
        return None
    repeated = 0
    for upper, lower in zip(above.rows, below.rows, strict=False):
        if _has_numbers(lower) or not _same_header(upper, lower):
            break
        repeated += 1
    rest = below.rows[repeated:]
    first = next((row for row in rest if len(set(row)) > 1), None)
    if first is None:
        return None
    last = next((row for row in reversed(above.rows) if _has_numbers(row)), None)
    if last is None:
        # Only the header fitted on the page, or neither part has numbers.
        fits = _has_numbers(first) or bool(repeated)
    else:
        fits = _same_kinds(last, first) or (len(first) == 2 and _is_list(above) and _is_list(below))
    return Table(above.rows + rest) if fits else None


def _with_label_column(below: Table, last: Row) -> Table:
    """Without rules, a column of group labels leaves no trace on a page where none is printed."""
    if len(last) < 4 or [shapes.is_value(cell.text) for cell in last] != [
        False,
        *(shapes.is_value(c.text) for c in below.rows[0]),
    ]:
        return below
    return Table(tuple((Text(""), *row) for row in below.rows))


def _has_numbers(row: Row) -> bool:
    return any(shapes.is_value(cell.text) and not re.search(r"[cm]m|Hz", cell.text) for cell in row)


def _same_header(upper: Row, lower: Row) -> bool:
    return all("".join(a.text.split()) == "".join(b.text.split()) for a, b in zip(upper, lower, strict=True))


def _same_kinds(upper: Row, lower: Row) -> bool:
    """Whether the lower row has values, and has them where the upper one does."""
    kinds = [
        (shapes.is_value(a.text), shapes.is_value(b.text))
        for a, b in zip(upper, lower, strict=True)
        if a.text and b.text and not shapes.is_placeholder(a.text) and not shapes.is_placeholder(b.text)
    ]
    agreeing = sum(a and b for a, b in kinds)
    return agreeing > 0 and 3 * sum(a != b for a, b in kinds) <= agreeing


def _is_list(table: Table) -> bool:
    return not any(shapes.is_value(row[0].text) or shapes.names_unit(row[1].text) for row in table.rows)
