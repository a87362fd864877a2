"""Turns what was typed onto a page, in form fields and text notes, into page text."""

import ctypes
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import Any, NamedTuple

import pypdfium2
import pypdfium2.raw as raw

from extractors.document import Box
from extractors.readers import glyphs

_WITH_TEXT = (raw.FPDF_FORMFIELD_TEXTFIELD, raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX)
_NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
# In points, and the widest that a character of Helvetica is on average, as a share of its size.
_FONT_SIZE, _CHARACTER_WIDTH = 10, 0.56
_IN_HELVETICA = str.maketrans({"μ": "µ", "π": "pi", "≤": "<=", "≥": ">=", "√": "sqrt"})


class Entry(NamedTuple):
    """`undrawn` is its text if the file stores no appearance that shows it."""

    box: Box
    undrawn: str


def entries(page: pypdfium2.PdfPage) -> list[Entry]:
    found: list[Entry] = []
    if not (count := raw.FPDFPage_GetAnnotCount(page)):
        return found
    with _form(page.pdf) as form:
        for index in range(count):
            annotation = raw.FPDFPage_GetAnnot(page, index)
            if (text := _text(form, annotation)) is not None:
                found.append(Entry(_box(annotation), "" if _is_drawn(annotation) else text))
            raw.FPDFPage_CloseAnnot(annotation)
    return found


@contextmanager
def flattened(pdf: pypdfium2.PdfDocument, index: int, typed: list[Entry]) -> Iterator[pypdfium2.PdfPage]:
    """A copy of the page. Flattening forgets the size and fonts that a page inherits, and a copy has its own."""
    with closing(pypdfium2.PdfDocument.new()) as copy:
        copy.import_pages(pdf, [index])
        with closing(copy[0]) as page:
            raw.FPDFPage_Flatten(page, raw.FLAT_NORMALDISPLAY)
        # The page must be loaded again to show them.
        with closing(copy[0]) as page:
            for entry in typed:
                _typeset(copy, page, entry)
            yield page


@contextmanager
def _form(pdf: pypdfium2.PdfDocument) -> Iterator[Any]:
    """Knows the values that fields inherit. It is not told of pages, or it would draw them and drop a minus."""
    settings = raw.FPDF_FORMFILLINFO(version=2)
    form = raw.FPDFDOC_InitFormFillEnvironment(pdf, settings) if pdf.get_formtype() else None
    try:
        yield form
    finally:
        if form:
            raw.FPDFDOC_ExitFormFillEnvironment(form)


def _box(annotation: Any) -> Box:
    rect = raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(annotation, rect)
    (left, right), (bottom, top) = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
    return left, bottom, right, top


def _is_drawn(annotation: Any) -> bool:
    appearance = _string(partial(raw.FPDFAnnot_GetAP, annotation, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL))
    return any(mark in appearance.replace("() Tj", "") for mark in ("Tj", "TJ", " Do"))


def _text(form: Any, annotation: Any) -> str | None:
    """None for what is not typed in, such as a link or a signature."""
    kind = raw.FPDFAnnot_GetSubtype(annotation)
    if kind not in (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_WIDGET) or raw.FPDFAnnot_GetFlags(annotation) & _NOT_SHOWN:
        return None

    def own(key: bytes) -> str:
        return _string(partial(raw.FPDFAnnot_GetStringValue, annotation, key))

    if kind == raw.FPDF_ANNOT_FREETEXT:
        return own(b"Contents")
    field = raw.FPDFAnnot_GetFormFieldType(form, annotation) if form else -1
    if field == raw.FPDF_FORMFIELD_SIGNATURE or own(b"FT") == "Sig":
        return None
    if field in _WITH_TEXT:
        # A choice may be stored under a code of its own.
        for option in range(raw.FPDFAnnot_GetOptionCount(form, annotation)):
            if raw.FPDFAnnot_IsOptionSelected(form, annotation, option):
                return _string(partial(raw.FPDFAnnot_GetOptionLabel, form, annotation, option))
        return _string(partial(raw.FPDFAnnot_GetFormFieldValue, form, annotation))
    return own(b"V") if own(b"FT") in ("Tx", "Ch") else ""


def _string(getter: Callable[[Any, int], int]) -> str:
    buffer = ctypes.create_string_buffer(getter(None, 0) + 2)
    getter(ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), len(buffer))
    return buffer.raw.decode("utf-16-le", "replace").rstrip("\0")


def _typeset(pdf: pypdfium2.PdfDocument, page: pypdfium2.PdfPage, entry: Entry) -> None:
    left, bottom, right, top = entry.box
    printable = glyphs.plain(entry.undrawn).translate(_IN_HELVETICA).encode("cp1252", "replace")
    lines = printable.decode("cp1252").strip().splitlines()
    for number, line in enumerate(lines):
        if not line.strip():
            continue
        height = (top - bottom) / len(lines)
        size = max(1, min(_FONT_SIZE, height, (right - left) / (_CHARACTER_WIDTH * len(line))))
        text = raw.FPDFPageObj_NewTextObj(pdf, b"Helvetica", size)
        encoded = ctypes.create_string_buffer(f"{line}\0".encode("utf-16-le"))
        raw.FPDFText_SetText(text, ctypes.cast(encoded, raw.FPDF_WIDESTRING))
        raw.FPDFPageObj_Transform(text, 1, 0, 0, 1, left + 1, top - (number + 0.5) * height - 0.3 * size)
        raw.FPDFPage_InsertObject(page, text)
