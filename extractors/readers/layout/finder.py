"""Decides which lines of a page make up each table."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from extractors.document import Table
from extractors.readers import shapes
from extractors.readers.layout import roles
from extractors.readers.layout.body import body_rows, is_section
from extractors.readers.layout.columns import Columns
from extractors.readers.layout.geometry import BLANK, Span, Strip
from extractors.readers.layout.header import Header

Found = tuple[int, int, Table]

_LONGEST_BREAK = 4.5  # ems of white space inside a table
_MOST_LINES_BETWEEN_ROWS = 8
_MOST_HEADER_LINES = 14


def find_tables(strips: Sequence[Strip]) -> Iterator[Found]:
    """Each table with the range of lines that it takes, in order."""
    done = 0
    for start, end, table in _numeric_tables(strips):
        yield from _text_tables(strips, done, start)
        yield start, end, table
        done = end
    yield from _text_tables(strips, done, len(strips))


def _numeric_tables(strips: Sequence[Strip]) -> Iterator[Found]:
    data = [index for index, strip in enumerate(strips) if roles.is_data(strip)]
    runs = [run for run in _runs(strips, data) if any(_is_wide(strips[index]) for index in run)]
    floor = 0
    for number, run in enumerate(runs):
        while len(run) > 1 and _heads(strips[run[0]], strips[run[1]]):
            run = run[1:]
        rows = [strips[index] for index in run]
        columns = Columns(rows)
        ceiling = runs[number + 1][0] if number + 1 < len(runs) else len(strips)
        end = _body_end(strips, run, ceiling, columns)
        first = _body_start(strips, run, floor, end, columns)
        start = _header_start(strips, first, floor, columns)
        if len(rows) == 1 and start == first and end - first == 1:
            continue
        while first - start > 1 and _is_text_row(strips[first - 1], rows, columns):
            first -= 1
        yield start, end, _table(strips[start:first], strips[first:end], columns)
        floor = end


def _table(head: Sequence[Strip], body: Sequence[Strip], columns: Columns) -> Table:
    for strip in body:
        if not roles.is_data(strip) and not is_section(strip, columns):
            columns.learn(strip.phrases, reach=0.5 if len(strip.phrases) == 1 else 2)
    header = [Header(head, columns).row()] if head else []
    return Table((*header, *body_rows(body, columns)))


def _is_wide(strip: Strip) -> bool:
    return len(strip.phrases) > 2 or strip.values > 1


def _runs(strips: Sequence[Strip], data: Sequence[int]) -> list[list[int]]:
    """Data lines that follow each other in the same columns."""
    runs: list[list[int]] = []
    widest: Strip | None = None
    for index in data:
        strip = strips[index]
        if widest and _continues(strips[runs[-1][-1] : index + 1], widest):
            runs[-1].append(index)
            if (len(strip.phrases), strip.values) > (len(widest.phrases), widest.values):
                widest = strip
        else:
            runs.append([index])
            widest = strip
    return runs


def _continues(stretch: Sequence[Strip], widest: Strip) -> bool:
    """Whether the last line of `stretch` is in the same table as the first."""
    between, row = stretch[1:-1], stretch[-1]
    if len(between) > _MOST_LINES_BETWEEN_ROWS:
        return False
    if any(above.space_to(below) > _LONGEST_BREAK for above, below in pairwise(stretch)):
        return False
    for above, strip in zip(stretch, between, strict=False):
        if roles.is_apart(strip) or roles.is_prose(strip):
            return False
        if roles.is_statement(strip) and (len(between) > 1 or len(strip.phrases) > 1 or not _is_wide(widest)):
            return False
        if _heads(strip, widest) or _heads(strip, row):
            set_off = above.space_to(strip) >= BLANK > strip.space_to(row) or len(strip.phrases) != len(row.phrases)
            if set_off or roles.unit_labels(strip) or not _aligned(strip, widest):
                return False
    if not between and stretch[0].space_to(row) < BLANK and not _heads(row, widest):
        return _is_wide(widest) or not _is_wide(row) or _aligned(row, widest)
    return _aligned(row, widest) and not (_heads(row, widest) and stretch[-2].space_to(row) >= BLANK)


def _heads(strip: Strip, row: Strip) -> bool:
    """Whether a line has words where a data row has its values."""
    if len(strip.phrases) < 2 or 2 * strip.values > row.values:
        return False
    over = [
        phrase
        for phrase in strip.phrases
        if roles.is_wordy(phrase) and any(cell.is_value and phrase.gap(cell) < strip.em for cell in row.phrases)
    ]
    return len(over) > max(strip.values, 1) or (not strip.values and len(over) == row.values)


def _aligned(one: Strip, other: Strip) -> bool:
    few, many = sorted((one.phrases, other.phrases), key=len)
    slack = one.em * (2.5 if len(few) == len(many) else 1)
    homes = {
        min(range(len(many)), key=lambda index: phrase.gap(many[index])) for phrase in few if _near(phrase, many, slack)
    }
    clear = sum(not _near(phrase, many, 0) for phrase in few)
    return len(homes) >= 0.65 * len(few) or clear == len(few) < len(many) / 2


def _near(span: Span, others: Sequence[Span], slack: float) -> bool:
    return any(span.gap(other) < slack for other in others)


def _body_end(strips: Sequence[Strip], run: Sequence[int], ceiling: int, columns: Columns) -> int:
    """Past the wrapped cells and rows of words that follow the last data line."""
    last = strips[run[-1]]
    usual = strips[run[-1] - 1].space_to(last) if len(run) > 1 else 0
    end = run[-1] + 1
    while end < min(ceiling, run[-1] + _MOST_LINES_BETWEEN_ROWS):
        strip = strips[end]
        space = strips[end - 1].space_to(strip)
        if (
            roles.is_apart(strip)
            or roles.is_prose(strip)
            or roles.is_statement(strip)
            or space > max(usual + 0.3, BLANK)
        ):
            break
        if columns.in_order(strip.phrases):
            leads_on = end + 1 < len(strips) and strip.space_to(strips[end + 1]) < space - 0.3
            if leads_on or (roles.unit_labels(strip) and not all(shapes.is_unit(p.string) for p in strip.phrases[1:])):
                break
        elif space >= BLANK or not _wraps(strip, strips[max(run[-1] - 1, 0) : end], last, columns):
            break
        end += 1
    return end


def _wraps(strip: Strip, above: Sequence[Strip], row: Strip, columns: Columns) -> bool:
    """Whether each phrase of a line carries on a cell above it."""
    if _heads(strip, row) and not all(shapes.is_unit(phrase.string) for phrase in strip.phrases):
        return False
    for phrase in strip.phrases:
        cells = [cell for line in above for cell in line.phrases if cell.gap(phrase) < 0]
        if len(columns.overlapped(phrase)) > 1 or not any(phrase.misalignment(c) <= 1.5 * strip.em for c in cells):
            return False
        own = next((cell for cell in row.phrases if cell.gap(phrase) < 0), None)
        if own and own.is_value and phrase.string[0] not in "([" and not shapes.is_unit(phrase.string):
            return own.string[-1] in "-–~/o"
        if own and (
            phrase.width > own.width + 4 * strip.em or shapes.is_heading(phrase.string, bold=strip.bold > row.bold)
        ):
            return False
    return True


def _body_start(strips: Sequence[Strip], run: Sequence[int], floor: int, end: int, columns: Columns) -> int:
    """Before the first data line come the tops of its tall cells, and perhaps a section row."""
    first = run[0]
    row = strips[first]
    while first > floor and run[0] + (reach := run[0] - first + 1) < end:
        above, below = strips[first - 1], strips[run[0] + reach]
        if (
            above.space_to(strips[first]) >= BLANK
            or roles.is_apart(above)
            or (roles.is_data(below) and below.values > above.values)
        ):
            break
        if not all(_near(phrase, below.phrases, 0) and not shapes.is_unit(phrase.string) for phrase in above.phrases):
            break
        beside = not any(_near(phrase, row.phrases, 0) for phrase in above.phrases)
        set_off = (
            first - 1 > floor
            and strips[first - 2].space_to(above) >= BLANK
            and len(above.phrases) < len(row.phrases) / 2
        )
        if not (beside or (set_off and len(strips[first - 2].phrases) > 1)):
            break
        first -= 1
    if first - 1 > floor and _opens_section(
        strips[first - 1], strips[max(floor, first - 6) : first - 1], strips[first:end], columns
    ):
        first -= 1
    return first


def _opens_section(strip: Strip, head: Sequence[Strip], body: Sequence[Strip], columns: Columns) -> bool:
    """Whether the single phrase above the first row is a section row rather than the header's last line."""
    phrase = strip.phrases[0]
    if len(strip.phrases) > 1 or roles.is_apart(strip) or roles.is_prose(strip) or phrase.is_value:
        return False
    if shapes.is_unit(phrase.string) or not phrase.string.lstrip("(")[:1].isalnum() or phrase.string[0].islower():
        return False
    if not any(len(line.phrases) > 1 for line in head) or (
        phrase.string[0] == "(" and phrase.string[-1] == ")" and phrase.string.count("(") == 1
    ):
        return False
    stacked = [
        p for line in head[-2:] for p in line.phrases if p.misalignment(phrase) <= strip.em and p.gap(phrase) < 0
    ]
    closed = any(shapes.names_unit(p.string) for p in stacked) or head[-1].space_to(strip) >= BLANK
    siblings = [
        line for line in body if len(line.phrases) == 1 and not line.values and line.misalignment(strip) <= 2 * strip.em
    ]
    if is_section(strip, columns):
        return closed or not stacked or bool(siblings) or len(columns.overlapped(phrase)) > 1
    at_margin = phrase.left <= columns.spans[0].left + strip.em
    return at_margin and (closed or roles.is_statement(strip) or (bool(siblings) and len(head[-1].phrases) > 1))


def _header_start(strips: Sequence[Strip], first: int, floor: int, columns: Columns) -> int:
    start = first
    while start > max(floor, first - _MOST_HEADER_LINES):
        strip = strips[start - 1]
        space = strip.space_to(strips[start])
        if roles.is_apart(strip) or not _may_head(strip, columns):
            break
        if start == first:
            if space > 3.2:
                break
        elif space >= BLANK and (space > 2 or not _resumes_header(strip, strips[start:first], columns)):
            break
        start -= 1
    while start < first and _is_title(strips[start], strips[start + 1 : first], columns):
        start += 1
    return start


def _may_head(strip: Strip, columns: Columns) -> bool:
    if any(roles.states(phrase) for phrase in strip.phrases):
        return False
    if len(strip.phrases) > 1:
        return not roles.is_prose(strip) or roles.unit_labels(strip) > 0
    return _is_crowded_header(strip, columns) or (strip.string.count(" ") < 6 and not shapes.is_sentence(strip.string))


def _is_crowded_header(strip: Strip, columns: Columns) -> bool:
    """One phrase from the first column to the last, with a capital or a bracket to open each."""
    whole = columns.extent()
    reaches = strip.left <= columns.spans[0].right and strip.right >= columns.spans[-1].left
    openers = sum(word[0].isupper() or word[0] in "([" or shapes.is_unit(word) for word in strip.string.split())
    return (
        reaches
        and strip.width < whole.width + 10 * strip.em
        and openers >= max(len(columns), strip.string.count(" ") * 0.7)
    )


def _resumes_header(strip: Strip, below: Sequence[Strip], columns: Columns) -> bool:
    """After a blank line, only columns that still lack a name are worth looking further up for."""
    if len(strip.phrases) < 2 or any(len(columns.overlapped(phrase)) > 3 for phrase in strip.phrases):
        return False
    named = {columns.nearest(p) for line in below for p in line.phrases if not shapes.is_unit(p.string)}
    return any(columns.nearest(phrase) not in named for phrase in strip.phrases) and len(named) < len(columns) - 1


def _is_title(strip: Strip, below: Sequence[Strip], columns: Columns) -> bool:
    """Whether the top line of a header is a title that stands above the table."""
    if len(strip.phrases) > 1 or _is_crowded_header(strip, columns):
        return False
    if not below:
        return True
    phrase = strip.phrases[0]
    under = [cell for line in below[:3] for cell in line.phrases if cell.gap(phrase) < 0]
    if phrase.left < columns.spans[0].right and not phrase.centre > columns.spans[min(1, len(columns) - 1)].left:
        stacked = any(abs(cell.centre - phrase.centre) <= 0.75 * strip.em for cell in under)
        return not stacked or len(columns.overlapped(phrase)) > 1 or strip.bold > below[0].bold
    centred = abs(phrase.centre - columns.extent().centre) < 2 * strip.em
    return (
        centred
        and len(columns.overlapped(phrase)) > 1
        and not shapes.names_unit(phrase.string)
        and columns.in_order(below[0].phrases)
    )


def _is_text_row(strip: Strip, rows: Sequence[Strip], columns: Columns) -> bool:
    """In a table whose rows are quantities, a full line of words above the numbers is a row, not more header."""
    if not columns.in_order(strip.phrases[: len(columns)]) and len(strip.phrases) != len(columns) - 1:
        return False
    if (
        roles.unit_labels(strip)
        or shapes.is_unit(strip.phrases[0].string)
        or strip.phrases[0].gap(columns.spans[0]) >= 0
    ):
        return False
    labelled = sum(
        not row.phrases[0].is_value
        and (shapes.names_unit(row.phrases[0].string) or any(shapes.is_unit(p.string) for p in row.phrases))
        for row in rows
    )
    return 2 * labelled >= len(rows)


def _text_tables(strips: Sequence[Strip], start: int, stop: int) -> Iterator[Found]:
    """Lists of a label and its value, and tables without numbers."""
    runs: list[list[int]] = []
    for index in range(start, stop):
        if roles.is_pair(strips[index]):
            if runs and _same_list(strips[runs[-1][-1] : index + 1]):
                runs[-1].append(index)
            else:
                runs.append([index])
    for number, run in enumerate(runs):
        if len(run) < 2:
            continue
        ceiling = runs[number + 1][0] if number + 1 < len(runs) else stop
        columns = Columns([strips[index] for index in run])
        end = run[-1] + 1
        while (
            end < ceiling
            and strips[end - 1].space_to(strips[end]) < BLANK
            and _is_loose_cell(strips[end], strips[run[-1]], value=True)
        ):
            end += 1
        yield run[0], end, Table(tuple(body_rows(strips[run[0] : end], columns, text_only=True)))


def _same_list(stretch: Sequence[Strip]) -> bool:
    above, below = stretch[0], stretch[-1]
    if len(above.phrases) != len(below.phrases) or len(stretch) > _MOST_LINES_BETWEEN_ROWS + 2:
        return False
    if any(upper.space_to(lower) > 2.5 for upper, lower in pairwise(stretch)):
        return False
    if any(one.misalignment(other) > 2 * above.em for one, other in zip(above.phrases, below.phrases, strict=True)):
        return False
    return all(_is_loose_cell(strip, above) for strip in stretch[1:-1])


def _is_loose_cell(strip: Strip, row: Strip, *, value: bool = False) -> bool:
    """A line that stays within one column of the list that `row` is in."""
    if roles.is_apart(strip):
        return False
    label, second = row.phrases[:2]
    if strip.left > label.right:
        return any(strip.misalignment(cell) <= 2.5 * row.em for cell in row.phrases[1:])
    return not value and strip.right < second.left and not roles.is_statement(strip)
