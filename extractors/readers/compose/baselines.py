"""Set pieces of one direction into lines and words, with raised and lowered text and without overprinting."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby, pairwise
from operator import attrgetter

from extractors.document import Place, Run, Text
from extractors.readers import glyphs
from extractors.readers.compose.geometry import ASCENT, DESCENT, Piece
from extractors.readers.compose.symbols import LOWERED, SUPERSCRIPTS
from extractors.readers.layout import Line, Word

# All as shares of the font size.
_SAME_LINE = 0.4
_WORD_GAP, _SPACED_GAP = 0.17, 0.04
_RISE, _DROP, _SCRIPT_SIZE, _SCRIPT_GAP = (0.15, 0.75), (0.06, 0.55), 0.9, 0.35

_LEFT, _RIGHT, _BASELINE = attrgetter("left"), attrgetter("right"), attrgetter("baseline")
_SIZE, _BOLD = attrgetter("size"), attrgetter("bold")


def settle(pieces: Iterable[Piece]) -> list[Piece]:
    """Drop overprinted copies, and move each raised or lowered piece to the baseline of the text that it follows."""
    rows = [_without_copies(row) for row in _cluster(pieces, 0.05)]
    baselines = [row[0].baseline for row in rows]
    largest = [max(map(_SIZE, row)) for row in rows]
    by_right = cache(lambda index: sorted(rows[index], key=_RIGHT))
    found: list[tuple[Piece, Piece, int]] = []
    for index, (row, baseline, size) in enumerate(zip(rows, baselines, largest, strict=True)):
        near = range(bisect_left(baselines, baseline - 1.5 * size), bisect_right(baselines, baseline + 1.5 * size))
        hosts = [i for i in near if i != index and abs(baselines[i] - baseline) <= _RISE[1] * largest[i]]
        if hosts:
            found += _scripts(row, list(map(by_right, hosts)))
    for piece, host, script in found:
        piece.script, piece.baseline = script, host.baseline
    return [piece for row in rows for piece in row]


def split_lines(pieces: Iterable[Piece]) -> list[list[Piece]]:
    """Top to bottom, and left to right within a line."""
    return [_without_copies(line) for line in _cluster(pieces, _SAME_LINE)]


def split_words(line: Sequence[Piece]) -> list[list[Piece]]:
    words = [word := [line[0]]]
    for before, piece in pairwise(line):
        if _apart(before, piece):
            words.append(word := [piece])
        else:
            word.append(piece)
    return words


def line_text(line: Sequence[Piece], page: int) -> Text:
    return _text(split_words(line), page)


def layout_line(line: Sequence[Piece], page: int) -> Line:
    words = tuple([Word(_word_text(word, page), word[0].left, word[-1].right) for word in split_words(line)])
    level = [piece for piece in line if not piece.script] or line
    lengths = [len(piece.text) for piece in level]
    main = level[lengths.index(max(lengths))]
    bold = any(map(_BOLD, line)) and sum([len(piece.text) * (1 if piece.bold else -4) for piece in line]) > 0
    return Line(words, main.baseline - ASCENT * main.size, main.baseline + DESCENT * main.size, bold)


def _cluster(pieces: Iterable[Piece], tolerance: float) -> list[list[Piece]]:
    rows: list[list[Piece]] = []
    level, size = -math.inf, 0.0
    for piece in sorted(pieces, key=_BASELINE):
        if piece.baseline == level or piece.baseline - level <= tolerance * max(piece.size, size):
            rows[-1].append(piece)
        else:
            rows.append([piece])
            level, size = piece.baseline, piece.size
    return rows


def _without_copies(row: list[Piece]) -> list[Piece]:
    """Fake bold prints the same text again a hair to the side. Real repeats stand a whole character apart."""
    row.sort(key=_LEFT)
    kept = [last := row[0]]
    for piece in row[1:]:
        if piece.left < last.right:
            slack = 0.45 * (piece.right - piece.left) / len(piece.text)
            if piece.text in last.text and piece.right <= last.right + slack:
                last.bold = True
                continue
            if last.text in piece.text and piece.left <= last.left + slack:
                piece.spaced = kept.pop().spaced
        kept.append(last := piece)
    return kept


def _scripts(row: list[Piece], others: list[list[Piece]]) -> Iterator[tuple[Piece, Piece, int]]:
    last: tuple[Piece, Piece, int] | None = None
    before: Piece | None = None
    for piece in row:
        follows = before and abs(piece.size - before.size) < 0.1 and piece.left - before.right < 0.5 * piece.size
        if not follows:
            last = next(((piece, *found) for other in others if (found := _host(piece, other))), None)
        elif last:
            last = piece, last[1], last[2]
        if last:
            yield last
        before = piece


def _host(piece: Piece, row: list[Piece]) -> tuple[Piece, int] | None:
    index = bisect_right(row, piece.left + 0.4 * piece.size, key=_RIGHT)
    if not index:
        return None
    host = row[index - 1]
    gap, rise = (piece.left - host.right) / host.size, (host.baseline - piece.baseline) / host.size
    if piece.size > _SCRIPT_SIZE * host.size:
        # Some authors raise an exponent without making it smaller.
        exponent = piece.size < 1.05 * host.size and len(piece.text) <= 2 and piece.text.lstrip("-") in "0123456789"
        return (host, 1) if exponent and gap < 0.1 and 0.2 <= rise <= 0.55 else None
    if gap > _SCRIPT_GAP:
        return None
    if _RISE[0] <= rise <= _RISE[1]:
        return host, 1
    return (host, -1) if _DROP[0] <= -rise <= _DROP[1] else None


def _apart(before: Piece, piece: Piece) -> bool:
    if piece.script == 1 and before.script != 1:
        return False
    if before.text[-1].isdecimal() and piece.text[0].isdecimal():
        # A footnote mark or an index must not become a digit of the number beside it.
        shifted = abs(before.baseline - piece.baseline) > 0.15 * max(before.size, piece.size)
        if shifted or before.script != piece.script:
            return True
    if piece.spaced is False:
        return False
    size = before.size if before.size > piece.size else piece.size
    return piece.left - before.right > (_SPACED_GAP if piece.spaced else _WORD_GAP) * size


def _word_text(word: list[Piece], page: int) -> Text:
    piece = word[0]
    if len(word) > 1 or _is_raised(piece):
        return _text([word], page)
    return Text(piece.text, ((0, len(piece.text), _place(piece, page)),))


def _text(words: list[list[Piece]], page: int) -> Text:
    text = ""
    runs: list[Run] = []
    for word in words:
        text += " " if text else ""
        if not any(map(_is_raised, word)):
            for piece in word:
                runs.append((len(text), len(text := text + piece.text), _place(piece, page)))
            continue
        for raised, group in groupby(word, key=_is_raised):
            pieces = list(group)
            opening, closing = _power_marks(pieces) if raised else ("", "")
            text += opening
            for piece in pieces:
                start = len(text)
                text += piece.text.translate(LOWERED) if raised else piece.text
                runs.append((start, len(text), _place(piece, page)))
            text += closing
    return Text(text, tuple(runs))


def _place(piece: Piece, page: int) -> Place:
    return Place(page, None, piece.box, piece.ocr, piece.doubts)


def _is_raised(piece: Piece) -> bool:
    return piece.script == 1 or piece.text[0] in SUPERSCRIPTS


def _power_marks(pieces: list[Piece]) -> tuple[str, str]:
    """What goes before and after a raised run."""
    run = "".join(piece.text for piece in pieces).translate(LOWERED)
    opening, _, closing = glyphs.raised(run).rpartition(run)
    return opening, closing
