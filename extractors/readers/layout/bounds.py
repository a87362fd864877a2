"""How far a table reaches above and below its data lines."""

from collections.abc import Sequence

from extractors.readers import shapes
from extractors.readers.layout import line_roles
from extractors.readers.layout.alignment import Columns
from extractors.readers.layout.body import is_section
from extractors.readers.layout.spacing import BLANK, Phrase, Strip

_MOST_HEADER_LINES = 14
_SPACE_UNDER_HEADER = 4.5  # ems
_SPACE_IN_HEADER = 2.1


def body_end(strips: Sequence[Strip], run: Sequence[int], ceiling: int, columns: Columns) -> int:
    """Past the wrapped cells and rows of words that follow the last data line."""
    last = strips[run[-1]]
    usual = strips[run[-1] - 1].space_to(last) if run[-1] else 0
    rows = [strips[index] for index in run]
    end = run[-1] + 1
    while end < min(ceiling, run[-1] + line_roles.MOST_LINES_BETWEEN_ROWS):
        strip = strips[end]
        space = strips[end - 1].space_to(strip)
        if (
            line_roles.is_apart(strip)
            or line_roles.is_prose(strip)
            or line_roles.is_statement(strip)
            or space > max(usual + 0.3, BLANK)
        ):
            break
        if columns.in_order(strip.phrases) or _lacks_only_its_unit(strip, rows, columns):
            opens_header = end + 1 < len(strips) and strip.space_to(strips[end + 1]) < space - 0.3
            if opens_header or (line_roles.unit_labels(strip) and not line_roles.is_remainder(strip)):
                break
        elif space >= BLANK or not _wraps_cells(
            strip, strips[max(run[-1] - (2 if len(run) > 2 else 1), 0) : end], last, columns
        ):
            break
        end += 1
    return end


def _lacks_only_its_unit(strip: Strip, rows: Sequence[Strip], columns: Columns) -> bool:
    """A verdict under a list of label, values and unit."""
    homes = [columns.overlapped(phrase) for phrase in strip.phrases]
    return (
        len(columns) > 2
        and homes == [[index] for index in range(len(columns) - 1)]
        and any(map(line_roles.is_quantity, rows))
    )


def _wraps_cells(strip: Strip, above: Sequence[Strip], row: Strip, columns: Columns) -> bool:
    if line_roles.heads(strip, row) and not line_roles.is_remainder(strip):
        return False
    return all(_wraps(phrase, above, row, columns) for phrase in strip.phrases)


def _wraps(phrase: Phrase, above: Sequence[Strip], row: Strip, columns: Columns) -> bool:
    """Whether a phrase carries on a cell above it."""
    cells = [cell for line in above for cell in line.phrases if cell.gap(phrase) < 0]
    if len(columns.overlapped(phrase)) > 1 or not any(phrase.misalignment(cell) <= 1.5 * row.em for cell in cells):
        return False
    own = next((cell for cell in row.phrases if cell.gap(phrase) < 0), None)
    if own is None or line_roles.is_aside(phrase) or line_roles.dangles(own):
        return True
    if own.is_value or line_roles.is_marker(phrase.string):
        return False
    return phrase.width <= own.width + 4 * row.em and not shapes.is_heading(phrase.string)


def body_start(strips: Sequence[Strip], data: int, floor: int, end: int, columns: Columns) -> int:
    """Before the first data line come the tops of its tall cells, and perhaps a section row."""
    first = data
    while first > floor and (mirror := 2 * data - first + 1) < end:
        if not _tops_a_cell(strips[max(first - 2, floor) : first + 1], strips[data], strips[mirror]):
            break
        first -= 1
    if first - 1 > floor and _opens_section(
        strips[first - 1], strips[max(floor, first - 6) : first - 1], strips[first:end], columns
    ):
        first -= 1
    return first


def _tops_a_cell(lines: Sequence[Strip], row: Strip, mirror: Strip) -> bool:
    """Whether the last but one of `lines` is matched by `mirror`, as far below the row as it is above."""
    above = lines[-2]
    if above.space_to(lines[-1]) >= BLANK or line_roles.is_apart(above) or 2 * mirror.values > max(row.values, 2):
        return False
    if not all(phrase.near(mirror.phrases) and not shapes.is_unit(phrase.string) for phrase in above.phrases):
        return False
    if not any(phrase.near(row.phrases) for phrase in above.phrases):
        return True
    return len(lines) == 3 and lines[0].space_to(above) >= BLANK and len(above.phrases) < len(row.phrases) / 2


def _opens_section(strip: Strip, head: Sequence[Strip], body: Sequence[Strip], columns: Columns) -> bool:
    """Whether the single phrase above the first row is a section row rather than the header's last line."""
    phrase = strip.phrases[0]
    if (
        len(strip.phrases) > 1
        or line_roles.is_apart(strip)
        or line_roles.is_prose(strip)
        or line_roles.is_aside(phrase)
    ):
        return False
    if not phrase.string.lstrip("(")[:1].isalnum() or phrase.string[0].islower() or shapes.is_number(phrase.string):
        return False
    if not any(len(line.phrases) > 1 for line in head):
        return False
    stacked = [
        p for line in head[-2:] for p in line.phrases if p.misalignment(phrase) <= strip.em and p.gap(phrase) < 0
    ]
    closed = any(shapes.names_unit(p.string) for p in stacked) or head[-1].space_to(strip) >= BLANK
    has_siblings = any(
        len(line.phrases) == 1 and not line_roles.is_remainder(line) and line.misalignment(strip) <= 2 * strip.em
        for line in body
    )
    if is_section(strip, columns):
        return closed or not stacked or has_siblings or len(columns.overlapped(phrase)) > 1
    at_margin = phrase.left <= columns.spans[0].left + strip.em
    return at_margin and (closed or line_roles.is_statement(strip) or (has_siblings and len(head[-1].phrases) > 1))


def header_start(strips: Sequence[Strip], first: int, floor: int, columns: Columns) -> int:
    start = first
    while start > max(floor, first - _MOST_HEADER_LINES):
        strip = strips[start - 1]
        space = strip.space_to(strips[start])
        if line_roles.is_apart(strip) or not _may_head(strip, columns):
            break
        if space > (_SPACE_UNDER_HEADER if start == first else _SPACE_IN_HEADER):
            break
        if (
            start < first
            and space >= BLANK
            and not _resumes_header(strips[max(start - 3, floor) : start], strips[start:first], columns)
        ):
            break
        start -= 1
    while start < first and _is_title(strips[start], strips[start + 1 : first], columns):
        start += 1
    return start


def _may_head(strip: Strip, columns: Columns) -> bool:
    if any(map(line_roles.states, strip.phrases)) or (strip.values and line_roles.is_statement(strip)):
        return False
    if line_roles.is_data(strip) and len(strip.phrases) == 2 < len(columns) and not strip.phrases[0].is_value:
        return False
    if len(strip.phrases) > 1:
        return not line_roles.is_prose(strip) or line_roles.unit_labels(strip) > 0
    return _is_crowded_header(strip, columns) or (strip.string.count(" ") < 6 and not shapes.is_sentence(strip.string))


def _is_crowded_header(strip: Strip, columns: Columns) -> bool:
    """One phrase from the first column to the last, with a capital or a bracket to open each."""
    reaches = strip.left <= columns.spans[0].right and strip.right >= columns.spans[-1].left
    openers = sum(word[0].isupper() or word[0] in "([" or shapes.is_unit(word) for word in strip.string.split())
    fits = strip.width < columns.extent().width + 10 * strip.em
    return reaches and fits and openers >= max(len(columns), strip.string.count(" ") * 0.7)


def _resumes_header(above: Sequence[Strip], below: Sequence[Strip], columns: Columns) -> bool:
    """After a blank line: names for columns that still lack one, or a line of group headings."""
    named = {columns.nearest(p) for line in below for p in line.phrases if not shapes.is_unit(p.string)}
    strip = above[-1]
    if len(named) < len(columns) / 2 or (len(strip.phrases) > 2 and len(named) < len(columns) - 1):
        return any(len(line.phrases) > 1 for line in above)
    whole = columns.extent()
    inside = strip.left > columns.spans[0].right and strip.phrases[-1].centre < whole.right
    return len(strip.phrases) > 1 and inside and all(phrase.string.count(" ") < 5 for phrase in strip.phrases)


def _is_title(strip: Strip, below: Sequence[Strip], columns: Columns) -> bool:
    """Whether the top line of a header is a title that stands above the table."""
    if len(strip.phrases) > 1 or _is_crowded_header(strip, columns):
        return False
    phrase = strip.phrases[0]
    if not below:
        return not shapes.names_unit(phrase.string) or phrase.gap(columns.spans[0]) >= 0
    under = [cell for line in below[:3] for cell in line.phrases if cell.gap(phrase) < 0]
    if phrase.left < columns.spans[0].right:
        stacked = any(abs(cell.centre - phrase.centre) <= 0.75 * strip.em for cell in under)
        over_title = len(below) > 1 and below[0].string.count(" ") > 3 and _is_title(below[0], below[1:], columns)
        return over_title or not stacked or len(columns.overlapped(phrase)) > 1 or strip.bold > below[0].bold
    if shapes.names_unit(phrase.string) or any(
        shapes.is_unit(cell.string) for cell in below[0].phrases if cell in under
    ):
        return False
    across = len({columns.nearest(cell) for cell in under})
    centred = abs(phrase.centre - columns.extent().centre) < 2 * strip.em and columns.in_order(below[0].phrases)
    return (across > 1 or not under) and (centred or phrase.string.count(" ") > 3)


def is_text_row(strip: Strip, rows: Sequence[Strip], columns: Columns) -> bool:
    """In a table whose rows are quantities, a full line of words above the numbers is a row, not more header."""
    label = strip.phrases[0]
    if not 1 < len(strip.phrases) >= len(columns) - 1 or line_roles.unit_labels(strip):
        return False
    if shapes.is_unit(label.string) or label.gap(columns.spans[0]) >= 0:
        return False
    return 2 * sum(map(line_roles.is_quantity, rows)) >= len(rows)
