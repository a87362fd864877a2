"""Read the characters of a page from pdfium as positioned pieces of words."""

import ctypes
import math
from typing import NamedTuple

import pypdfium2
import pypdfium2.raw as raw

from extractors.document import Box
from extractors.readers.pdf import native
from extractors.readers.pdf.geometry import ASCENT, DESCENT, Piece
from extractors.readers.pdf.symbols import sign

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
    """The text inside the `visible` box, without watermarks."""
    handle = native.address(textpage.raw)
    styles = _Styles(handle)
    slots = native.Slots(ctypes.c_float, 4)
    box, box_at = slots.values, slots.at[0]
    pieces: list[Piece] = []
    piece: Piece | None = None
    style: _Style | None = None
    owner, spaced, digits = 0, False, False
    for index in range(textpage.count_chars()):
        code, source = native.char_code(handle, index), native.char_object(handle, index)
        # pdfium's own guesses at spaces between objects belong to no object; the gap tells better.
        if not source:
            continue
        if source != owner:
            owner, style, piece = source, styles.at(index, source), None
        if style is None:
            continue
        text = " " if code == 32 else sign(code, style.font, native.char_unmapped(handle, index) == 1)
        if text in " ":
            spaced = spaced or bool(text)
            continue
        native.char_box(handle, index, box_at)
        turn = style.turn
        left, right = (box[0], box[2]) if turn % 2 == 0 else (box[3], box[1])
        if turn > 1:
            left, right = -right, -left
        gap = abs(left - piece.right) / style.size if piece and left >= piece.left else math.inf
        if piece and not spaced and text.isdigit() == digits and (gap < _TOUCHING or piece.left <= left < piece.right):
            piece.text += text
            piece.right = max(right, piece.right)
            continue
        known = True if spaced else False if gap < _LETTER_SPACING else None
        piece = Piece(
            text, left, right, style.baseline, style.size, visible, turn, style.bold, known, ocr=style.invisible
        )
        pieces.append(piece)
        spaced, digits = False, text.isdigit()
    for piece in pieces:
        piece.box = _user_box(piece)
    return [piece for piece in pieces if _overlap(piece.box, visible)]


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
