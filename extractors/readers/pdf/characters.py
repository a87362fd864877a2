"""Read the characters of a page from pdfium as positioned pieces of words."""

import ctypes
import math
from functools import lru_cache
from itertools import count, pairwise
from typing import NamedTuple

import pypdfium2
import pypdfium2.raw as raw

from extractors.document import Box
from extractors.readers.compose.geometry import ASCENT, DESCENT, Piece, to_user_space
from extractors.readers.compose.symbols import kind, sign
from extractors.readers.pdf import native

_MAX_SLANT = math.radians(6)
_WATERMARK_SIZE, _WATERMARK_PALENESS = 32, 140
# Gaps as shares of the font size. Letters further apart than the first may lie in two cells.
_TOUCHING, _LETTER_SPACING, _SAME_WORD = 0.15, 0.45, 0.1

# pdfium's font, and the way in which it is drawn.
_Font = tuple[int, int]


class _Style(NamedTuple):
    """What all characters of one text object share."""

    font: _Font
    glyphs: "_Glyphs"
    size: float
    baseline: float
    turn: int
    bold: bool
    invisible: bool


def read_pieces(textpage: pypdfium2.PdfTextPage, visible: Box) -> list[Piece]:
    """The text inside the `visible` box, without watermarks. This loop is most of the time that a page takes."""
    handle = native.address(textpage.raw)
    characters = native.characters(handle, textpage.count_chars())
    _join_halves(characters.codes)
    styles = _Styles(handle, characters.objects)
    fonts = styles.fonts
    pieces: list[Piece] = []
    piece: Piece | None = None
    style: _Style | None = None
    font: _Font | None = None  # that of the style, if it holds for all that is level with it
    owner, spaced, last_kind, last_bottom, overprints = 0, False, 0, math.nan, False
    for index, source, code, unmapped, (left, top, right, bottom) in zip(count(), *characters):
        # pdfium's own guesses at spaces between objects belong to no object; the gap tells better.
        if not source:
            continue
        if code == 32:
            spaced = True
            continue
        if begins := source != owner:
            owner = source
            if bottom != last_bottom or fonts[source] != font:
                before, style, font = style, styles.at(index, source), None
                if style is not None:
                    font, glyphs, size, baseline, turn, bold, invisible = style
                    font = None if turn or size >= _WATERMARK_SIZE else font
                    piece = piece if style == before else None
        if style is None or code < 0:
            continue
        last_bottom = bottom
        text, text_kind = glyphs[~code if unmapped == 1 else code]
        if text_kind < 0:
            spaced = spaced or bool(text)
            continue
        if turn:
            left, right = ((bottom, top), (-right, -left), (-top, -bottom))[turn - 1]
        known = True if spaced else None
        if piece and not spaced and left >= piece.left:
            gap = (left - piece.right) / size
            if (
                gap < _TOUCHING
                and text_kind == last_kind
                # Some files draw every letter by itself. Digits that merely touch may lie in two cells.
                and (not begins or (-_SAME_WORD < gap < _SAME_WORD and not overprints and text.isalpha()))
            ):
                piece.text += text
                piece.right = right
                continue
            known = False if gap < _LETTER_SPACING and not begins else None
        overprints = left + _TOUCHING * size < pieces[-1].right and right > pieces[-1].left if pieces else False
        piece = Piece(text, left, right, baseline, size, visible, turn, bold, known, invisible)
        pieces.append(piece)
        spaced, last_kind = False, text_kind
    return _placed(pieces, visible)


def _placed(pieces: list[Piece], visible: Box) -> list[Piece]:
    """Gives each its box in user space, and keeps those that can be seen."""
    x0, y0, x1, y1 = visible
    kept = []
    for piece in pieces:
        if piece.turn:
            left, bottom, right, top = to_user_space(piece.rect(0))
        else:
            left, right = piece.left, piece.right
            bottom, top = -piece.baseline - DESCENT * piece.size, ASCENT * piece.size - piece.baseline
        if left <= x1 and x0 <= right and bottom <= y1 and y0 <= top:
            piece.box = left, bottom, right, top
            kept.append(piece)
    return kept


def _join_halves(codes: list[int]) -> None:
    """pdfium gives a letter such as 𝑆 as two halves. The first becomes the whole, and the second -1."""
    if max(codes, default=0) >= 0xD800:
        for index, (high, low) in enumerate(pairwise(codes)):
            if 0xD800 <= high < 0xDC00 <= low < 0xE000:
                codes[index : index + 2] = 0x10000 + (high - 0xD800 << 10) + low - 0xDC00, -1


class _Glyphs(dict[int, tuple[str, int]]):
    """The text and kind of each code of one font, -1 for a blank. An unmapped code is looked up by its complement."""

    def __init__(self, font: str) -> None:
        self._font = font

    def __missing__(self, code: int) -> tuple[str, int]:
        text = sign(max(code, ~code), self._font, code < 0)
        self[code] = text, -1 if text in " " else kind(text)
        return self[code]


_glyphs_of = lru_cache(maxsize=256)(_Glyphs)


class _Styles:
    def __init__(self, textpage: int, sources: list[int]) -> None:
        self._textpage = textpage
        sources = list(filter(None, set(sources)))
        fonts = zip(map(native.text_font, sources), map(native.text_mode, sources), strict=True)
        self.fonts: dict[int, _Font] = dict(zip(sources, fonts, strict=True))
        self._named: dict[int, tuple[_Glyphs, bool]] = {}
        self._numbers = native.Slots(ctypes.c_float, 7)
        self._origin = native.Slots(ctypes.c_double, 2)

    def at(self, index: int, source: int) -> _Style | None:
        """None for a watermark or a stamp: text at a slant, or huge and pale."""
        font = self.fonts[source]
        native.char_matrix(self._textpage, index, self._numbers.at[0])
        native.text_size(source, self._numbers.at[6])
        a, b, c, d, _, _, nominal = self._numbers.values[:]
        size = abs(nominal * (a * d - b * c)) / (math.hypot(a, b) or 1)
        if not 0.5 < size < 1000:
            return None
        angle = math.atan2(b * nominal, a * nominal)
        quarters = round(angle / (math.pi / 2))
        if abs(angle - quarters * math.pi / 2) > _MAX_SLANT or (size >= _WATERMARK_SIZE and _is_pale(source)):
            return None
        native.char_origin(self._textpage, index, *self._origin.at)
        x, y = self._origin.values[:]
        (glyphs, bold), mode = self._font(font[0]), font[1]
        bold = bold or mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE
        turn = quarters % 4
        return _Style(font, glyphs, size, (-y, x, y, -x)[turn], turn, bold, mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE)

    def _font(self, handle: int) -> tuple[_Glyphs, bool]:
        if handle not in self._named:
            buffer = ctypes.create_string_buffer(256)
            native.font_name(handle, ctypes.addressof(buffer), len(buffer))
            name = buffer.value.decode("latin-1").lower()
            self._named[handle] = _glyphs_of(name), any(weight in name for weight in ("bold", "black", "heavy"))
        return self._named[handle]


def _is_pale(source: int) -> bool:
    *channels, alpha = native.fill_colour(source)
    return min(channels) >= _WATERMARK_PALENESS or alpha <= 255 - _WATERMARK_PALENESS / 2
