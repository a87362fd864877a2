"""The pdfium functions that are called for every character or drawing object.

They take and return bare addresses: building a typed ctypes pointer costs more than the call itself.
"""

import ctypes
from collections.abc import Callable
from typing import Any

import pypdfium2.raw as raw

_ADDRESS, _INT = ctypes.c_void_p, ctypes.c_int


def address(handle: Any) -> int:
    return ctypes.cast(handle, _ADDRESS).value or 0


def _bare(function: Any, result: Any, *arguments: Any) -> Callable[..., int]:
    # PYFUNCTYPE keeps the interpreter lock, which would cost more to release than these calls take.
    return ctypes.PYFUNCTYPE(result, *arguments)(address(function))


char_code = _bare(raw.FPDFText_GetUnicode, ctypes.c_uint, _ADDRESS, _INT)
char_object = _bare(raw.FPDFText_GetTextObject, _ADDRESS, _ADDRESS, _INT)
char_unmapped = _bare(raw.FPDFText_HasUnicodeMapError, _INT, _ADDRESS, _INT)
char_box = _bare(raw.FPDFText_GetLooseCharBox, _INT, _ADDRESS, _INT, _ADDRESS)
char_matrix = _bare(raw.FPDFText_GetMatrix, _INT, _ADDRESS, _INT, _ADDRESS)
char_origin = _bare(raw.FPDFText_GetCharOrigin, _INT, _ADDRESS, _INT, _ADDRESS, _ADDRESS)
text_font = _bare(raw.FPDFTextObj_GetFont, _ADDRESS, _ADDRESS)
text_size = _bare(raw.FPDFTextObj_GetFontSize, _INT, _ADDRESS, _ADDRESS)
text_mode = _bare(raw.FPDFTextObj_GetTextRenderMode, _INT, _ADDRESS)
font_name = _bare(raw.FPDFFont_GetBaseFontName, ctypes.c_size_t, _ADDRESS, _ADDRESS, ctypes.c_size_t)

page_count = _bare(raw.FPDFPage_CountObjects, _INT, _ADDRESS)
page_object = _bare(raw.FPDFPage_GetObject, _ADDRESS, _ADDRESS, _INT)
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


def fill_colour(handle: int) -> tuple[int, ...]:
    """Red, green, blue and alpha, from 0 to 255."""
    colour = Slots(ctypes.c_uint, 4)
    return tuple(colour.values[:]) if object_fill(handle, *colour.at) else (0, 0, 0, 255)
