"""Turns a file of any supported kind into one Document. The kind is told from the content, never the name."""

import re

from extractors.document import Document, UnreadableError
from extractors.patterns import lazy
from extractors.readers.sizes import MAX_EMBEDDING, MAX_TEXT_BYTES, refuse_above

_PICTURES = (b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff", b"II*\x00", b"MM\x00*")
_ZIP = (b"PK\x03\x04", b"PK\x05\x06")
_OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_UNSUPPORTED = (
    (b"{\\rtf", "an RTF file, which is not read: save it as .docx or PDF"),
    (b"%!PS", "a PostScript file, which is not read: convert it to PDF"),
    (b"GIF87a", "a GIF picture, which is not read: save it as PNG"),
    (b"GIF89a", "a GIF picture, which is not read: save it as PNG"),
    (b"\x1f\x8b", "a gzip archive: unpack it first"),
    (b"7z\xbc\xaf\x27\x1c", "a 7-Zip archive: unpack it first"),
    (b"Rar!\x1a\x07", "a RAR archive: unpack it first"),
)
_PDF = re.compile(rb"%PDF-\d")
_OFFICE_XML = lazy(r"\s*+(?:<\?[^>]{0,200}>\s*+){0,4}<(?:w:(?:wordD|d)ocument|pkg:package|(?:ss:)?Workbook)\s")
_CHARSET = re.compile(rb"""(?:charset|encoding)\s{0,4}=\s{0,4}["']?([\w-]{2,30})""", re.IGNORECASE)


def read(data: bytes, *, ocr: bool = True) -> Document:
    """Raises UnreadableError with the cause. Each reader is imported only when needed, to keep start-up short."""
    if data.startswith(_ZIP):
        return _read_office(data, 0)
    if is_pdf(data):
        from extractors.readers.pdf import read_pdf

        return read_pdf(data, ocr=ocr)
    if data.startswith(_PICTURES):
        from extractors.readers.scan.images import read_image

        return read_image(data, ocr=ocr)
    return _read_other(data)


def _read_office(data: bytes, depth: int) -> Document:
    from extractors.readers.package import Package

    def read_inner(inner: bytes) -> Document:
        refuse_above(depth + 1, MAX_EMBEDDING, "files inside each other")
        if is_pdf(inner):
            raise UnreadableError("a PDF inside an Office file")
        return _read_office(inner, depth + 1) if inner.startswith(_ZIP) else _read_other(inner)

    package = Package(data)
    if package.kind == "Excel":
        from extractors.readers.xlsx import read_xlsx

        return read_xlsx(package, read_inner, is_embedded=depth > 0)
    from extractors.readers.docx import read_docx

    return read_docx(package, read_inner)


def _read_other(data: bytes) -> Document:
    if data.startswith(_OLE):
        raise UnreadableError(_office_cause(data))
    for signature, cause in _UNSUPPORTED:
        if data.startswith(signature):
            raise UnreadableError(cause)
    return _read_characters(data)


def is_pdf(data: bytes) -> bool:
    """Viewers allow a kilobyte of other bytes before the signature; a text that only mentions it has no objects."""
    return data.startswith(b"%PDF") or (bool(_PDF.search(data[:1024])) and b"endobj" in data)


def _office_cause(data: bytes) -> str:
    if "EncryptedPackage".encode("utf-16-le") in data:
        return "a password-locked Office file: save a copy without the password"
    if "WordDocument".encode("utf-16-le") in data:
        return "an old Word file (.doc), which is not read: save it as .docx or PDF"
    return "an old Office file (such as .doc or .xls), which is not read: save it as .docx, .xlsx or PDF"


def _read_characters(data: bytes) -> Document:
    from extractors.readers.decoding import decode

    declared = _CHARSET.search(data[:2048])
    text = decode(data[: MAX_TEXT_BYTES + 1], declared[1].decode("ascii") if declared else None)
    refuse_above(len(data), MAX_TEXT_BYTES, "bytes in a text or HTML file")
    if not text.strip():
        raise UnreadableError("the file is empty")
    if _OFFICE_XML.match(text):
        raise UnreadableError("an Office file saved as XML, which is not read: save it as .docx, .xlsx or PDF")
    from extractors.readers.html import html_blocks, read_html
    from extractors.readers.text import read_text

    return read_html(text) if _is_html(text) else read_text(text, html_blocks)


def _is_html(text: str) -> bool:
    """A page, or a fragment that is all markup. Text with stray tags is still text."""
    opening = text.lstrip()[:4096].lower()
    if not opening.startswith("<"):
        return False
    if re.search(r"<(?:!doctype html|html|head|body)[\s>]", opening):
        return True
    return bool(re.match(r"<(?:div|p|h[1-6]|table|section|article|meta|title|style|pre)[\s>]", opening)) and (
        text.rstrip().endswith(">") and "\t" not in re.sub(r"(?m)^\s+", "", opening)
    )
