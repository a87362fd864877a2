"""Read the characters of a page from pdfium as positioned pieces of words."""

import ctypes
import math
from functools import lru_cache
from typing import NamedTuple

import pypdfium2
import pypdfium2.raw as raw

from extractors.document import Box
from extractors.readers.compose.geometry import ASCENT, DESCENT, Piece
from extractors.readers.compose.symbols import kind, sign
from extractors.readers.pdf import native

_MAX_SLANT = math.radians(6)
_WATERMARK_SIZE, _WATERMARK_PALENESS = 32, 140
# Gaps as shares of the font size. Letters further apart than the first may lie in two cells.
_TOUCHING, _LETTER_SPACING = 0.15, 0.45


class _Style(NamedTuple):
    """What all characters of one text object share."""

    font: str
    size: float
    baseline: float
    turn: int
    bold: bool
    invisible: bool


def read_pieces(textpage: pypdfium2.PdfTextPage, visible: Box) -> list[Piece]:
    """The text inside the `visible` box, without watermarks. This loop is most of the time that a page takes."""
    handle = native.address(textpage.raw)
    styles = _Styles(handle)
    slots = native.Slots(ctypes.c_float, 4)
    box, box_at = slots.values, slots.at[0]
    char_object, char_code, char_box = native.char_object, native.char_code, native.char_box
    pieces: list[Piece] = []
    piece: Piece | None = None
    style: _Style | None = None
    owner, spaced, last_kind = 0, False, 0
    for index in range(textpage.count_chars()):
        # pdfium's own guesses at spaces between objects belong to no object; the gap tells better.
        if not (source := char_object(handle, index)):
            continue
        if (code := char_code(handle, index)) == 32:
            spaced = True
            continue
        if 0xD800 <= code < 0xE000 and not (code := _beyond_16_bits(handle, index, code)):
            continue
        if source != owner:
            owner, style, piece = source, styles.at(index, source), None
        if style is None:
            continue
        font, size, baseline, turn, bold, invisible = style
        text, text_kind = _glyph(code, font, native.char_unmapped(handle, index) == 1)
        if text in " ":
            spaced = spaced or bool(text)
            continue
        char_box(handle, index, box_at)
        left, right = (box[3], box[1]) if turn & 1 else (box[0], box[2])
        if turn > 1:
            left, right = -right, -left
        gap = (left - piece.right) / size if piece and left >= piece.left else math.inf
        if piece and gap < _TOUCHING and text_kind == last_kind and not spaced:
            piece.text += text
            piece.right = right
            continue
        known = True if spaced else False if gap < _LETTER_SPACING else None
        piece = Piece(text, left, right, baseline, size, visible, turn, bold, known, invisible)
        pieces.append(piece)
        spaced, last_kind = False, text_kind
    for piece in pieces:
        piece.box = _user_box(piece)
    return [piece for piece in pieces if _overlap(piece.box, visible)]


def _beyond_16_bits(textpage: int, index: int, half: int) -> int:
    """pdfium gives a letter such as 𝑆 as two halves. The first stands for the whole, and the second for nothing."""
    if half < 0xDC00:
        low = native.char_code(textpage, index + 1)
        return 0x10000 + (half - 0xD800 << 10) + low - 0xDC00 if 0xDC00 <= low < 0xE000 else half
    return 0 if 0xD800 <= native.char_code(textpage, index - 1) < 0xDC00 else half


@lru_cache(maxsize=4096)
def _glyph(code: int, font: str, unmapped: bool) -> tuple[str, int]:
    text = sign(code, font, unmapped)
    return text, kind(text or " ")


def _user_box(piece: Piece) -> Box:
    if piece.turn:
        left, top, right, bottom = piece.rect(0)
        return left, -bottom, right, -top
    return piece.left, -piece.baseline - DESCENT * piece.size, piece.right, ASCENT * piece.size - piece.baseline


def _overlap(one: Box, other: Box) -> bool:
    return one[0] <= other[2] and other[0] <= one[2] and one[1] <= other[3] and other[1] <= one[3]


class _Styles:
    def __init__(self, textpage: int) -> None:
        self._textpage = textpage
        self._fonts: dict[int, tuple[str, bool]] = {}
        self._numbers = native.Slots(ctypes.c_float, 7)
        self._origin = native.Slots(ctypes.c_double, 2)

    def at(self, index: int, source: int) -> _Style | None:
        """None for a watermark or a stamp: text at a slant, or huge and pale."""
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
        font, bold = self._font(native.text_font(source))
        mode = native.text_mode(source)
        bold = bold or mode == raw.FPDF_TEXTRENDERMODE_FILL_STROKE
        turn = quarters % 4
        return _Style(font, size, (-y, x, y, -x)[turn], turn, bold, mode == raw.FPDF_TEXTRENDERMODE_INVISIBLE)

    def _font(self, handle: int) -> tuple[str, bool]:
        if handle not in self._fonts:
            buffer = ctypes.create_string_buffer(256)
            native.font_name(handle, ctypes.addressof(buffer), len(buffer))
            name = buffer.value.decode("latin-1").lower()
            self._fonts[handle] = name, any(weight in name for weight in ("bold", "black", "heavy"))
        return self._fonts[handle]


def _is_pale(source: int) -> bool:
    *channels, alpha = native.fill_colour(source)
    return min(channels) >= _WATERMARK_PALENESS or alpha <= 255 - _WATERMARK_PALENESS / 2
