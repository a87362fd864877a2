"""The pdfium functions that are called for every character or drawing object.

They take and return bare addresses: building a typed ctypes pointer costs more than the call itself.
"""

import ctypes
import struct
from collections.abc import Callable, Iterator
from itertools import compress, repeat
from operator import ne
from typing import Any, NamedTuple, cast

import pypdfium2.raw as raw

_ADDRESS, _INT = ctypes.c_void_p, ctypes.c_int
_BOX = struct.Struct("4f")
# In a page's text, pdfium writes this for a hyphen at a line's end and for a character without a code.
_STAND_IN = 0xFFFE
_SURROGATES = 0xD800


def address(handle: Any) -> int:
    return ctypes.cast(handle, _ADDRESS).value or 0


def _bare(function: Any, result: Any, *arguments: Any) -> Callable[..., int]:
    # PYFUNCTYPE keeps the interpreter lock, which would cost more to release than these calls take.
    return ctypes.PYFUNCTYPE(result, *arguments)(address(function))


def _unchecked(function: Any, result: Any) -> Callable[..., int]:
    """For pointers and small integers, which need no conversion. That halves the time of a call."""
    bare: Any = _bare(function, result)
    bare.argtypes = None
    return cast("Callable[..., int]", bare)


_text = _bare(raw.FPDFText_GetText, _INT, _ADDRESS, _INT, _INT, _ADDRESS)
_char_code = _unchecked(raw.FPDFText_GetUnicode, ctypes.c_uint)
_char_object = _unchecked(raw.FPDFText_GetTextObject, _ADDRESS)
_char_unmapped = _unchecked(raw.FPDFText_HasUnicodeMapError, _INT)
_char_box = _unchecked(raw.FPDFText_GetLooseCharBox, _INT)
char_matrix = _bare(raw.FPDFText_GetMatrix, _INT, _ADDRESS, _INT, _ADDRESS)
char_origin = _bare(raw.FPDFText_GetCharOrigin, _INT, _ADDRESS, _INT, _ADDRESS, _ADDRESS)
text_font = _bare(raw.FPDFTextObj_GetFont, _ADDRESS, _ADDRESS)
text_size = _bare(raw.FPDFTextObj_GetFontSize, _INT, _ADDRESS, _ADDRESS)
text_mode = _bare(raw.FPDFTextObj_GetTextRenderMode, _INT, _ADDRESS)
font_name = _bare(raw.FPDFFont_GetBaseFontName, ctypes.c_size_t, _ADDRESS, _ADDRESS, ctypes.c_size_t)

page_count = _bare(raw.FPDFPage_CountObjects, _INT, _ADDRESS)
page_object = _unchecked(raw.FPDFPage_GetObject, _ADDRESS)
form_count = _bare(raw.FPDFFormObj_CountObjects, _INT, _ADDRESS)
form_object = _bare(raw.FPDFFormObj_GetObject, _ADDRESS, _ADDRESS, ctypes.c_ulong)
object_type = _bare(raw.FPDFPageObj_GetType, _INT, _ADDRESS)
object_bounds = _bare(raw.FPDFPageObj_GetBounds, _INT, *[_ADDRESS] * 5)
object_matrix = _bare(raw.FPDFPageObj_GetMatrix, _INT, _ADDRESS, _ADDRESS)
object_fill = _bare(raw.FPDFPageObj_GetFillColor, _INT, *[_ADDRESS] * 5)
image_size = _bare(raw.FPDFImageObj_GetImagePixelSize, _INT, *[_ADDRESS] * 3)
path_mode = _bare(raw.FPDFPath_GetDrawMode, _INT, *[_ADDRESS] * 3)
path_count = _bare(raw.FPDFPath_CountSegments, _INT, _ADDRESS)
path_segment = _bare(raw.FPDFPath_GetPathSegment, _ADDRESS, _ADDRESS, _INT)
segment_type = _bare(raw.FPDFPathSegment_GetType, _INT, _ADDRESS)
segment_point = _bare(raw.FPDFPathSegment_GetPoint, _INT, *[_ADDRESS] * 3)


class Slots:
    """A few numbers for pdfium to write into: `at` holds their addresses and `values` their contents."""

    def __init__(self, kind: Any, count: int) -> None:
        self.values = (kind * count)()
        self.at = tuple(ctypes.addressof(self.values) + index * ctypes.sizeof(kind) for index in range(count))


# One will do, since pdfium takes no calls from two threads at once.
_COLOUR = Slots(ctypes.c_uint, 4)


class Characters(NamedTuple):
    """Each property for all of them. `objects` has None for pdfium's own guesses at spaces and line ends."""

    objects: list[int]
    codes: list[int]
    unmapped: list[int]
    boxes: Iterator[tuple[float, float, float, float]]  # left, top, right, bottom


def characters(textpage: int, count: int) -> Characters:
    def each(function: Callable[..., int], *more: Any) -> list[int]:
        return list(map(function, repeat(ctypes.byref(ctypes.c_char.from_address(textpage))), range(count), *more))

    boxes = bytearray(_BOX.size * (count + 1))
    each(_char_box, map(ctypes.byref, repeat(ctypes.c_char.from_buffer(boxes)), range(0, len(boxes), _BOX.size)))
    codes = _codes_at_once(textpage, count) or each(_char_code)
    return Characters(each(_char_object), codes, each(_char_unmapped), _BOX.iter_unpack(boxes[: _BOX.size * count]))


def _codes_at_once(textpage: int, count: int) -> list[int] | None:
    """None unless the page's text has one unit for each character: it leaves out some, and takes two for others."""
    buffer = bytearray(2 * (2 * count + 1))
    if not count or _text(textpage, 0, count, ctypes.byref(ctypes.c_char.from_buffer(buffer))) != count + 1:
        return None
    codes = memoryview(buffer).cast("H")[:count].tolist()
    if max(codes) >= _SURROGATES:
        for index, code in enumerate(codes):
            if _SURROGATES <= code < 0xE000:
                return None
            if code == _STAND_IN:
                codes[index] = _char_code(_ADDRESS(textpage), index)
    return codes


def children(child: Callable[..., int], parent: int, count: int) -> Iterator[tuple[int, int]]:
    """The objects of a page or form with their types, but for text."""
    handles = list(map(child, repeat(_ADDRESS(parent)), range(count)))
    kinds = list(map(object_type, handles))
    return compress(zip(handles, kinds, strict=True), map(ne, kinds, repeat(raw.FPDF_PAGEOBJ_TEXT)))


def fill_colour(handle: int) -> tuple[int, ...]:
    """Red, green, blue and alpha, from 0 to 255."""
    return tuple(_COLOUR.values[:]) if object_fill(handle, *_COLOUR.at) else (0, 0, 0, 255)
