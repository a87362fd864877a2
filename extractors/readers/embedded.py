"""Files inside a Word or Excel file: read where their kind is known, and named where it is not."""

import re
from collections.abc import Callable

from extractors.document import Block, Document, Gap, Paragraph, Table, Text, UnreadableError
from extractors.frozen import replace
from extractors.patterns import lazy
from extractors.readers.unseen import Unseen

# Reads an inner file of any kind, as `extractors.readers.read` does.
InnerReader = Callable[[bytes], Document]

_OFFICE_KINDS = {"excel": "Excel sheet", "word": "Word document"}
_EQUATION_PROGRAMS = ("equation", "mathtype", "ksee")
_EQUATION_STREAM = "Equation Native".encode("utf-16-le")
# Equation Editor and MathType store a digit as its typeface, which is that of numbers, and a 16-bit code.
_EQUATION_DIGIT = re.compile(rb"\x88[0-9]\x00")
# The formulas that reports quote have fewer digits, even with 30, 377 and their squares.
_DIGITS_OF_A_WORKING = 9
_BLOCK_TAG = re.compile(rb"</(?:table|p|div)>|<br ?/?>", re.IGNORECASE)
_MIME = lazy(r"^MIME-Version:", re.IGNORECASE | re.MULTILINE)


class Embedded:
    def __init__(self, read_inner: InnerReader, unseen: Unseen) -> None:
        self._read_inner, self._unseen = read_inner, unseen

    def document(self, data: bytes, page: int | None) -> list[Block]:
        """A stretch of the report that is stored as a file of its own."""
        try:
            return self._blocks(_web_page(data), page)
        except UnreadableError as error:
            self._unseen.content(Gap(page, f"an embedded document was not read ({error})"))
            return []

    def object(self, program: str, data: bytes, page: int | None, name: str = "", where: str = "") -> list[Block]:
        """An OLE object. `program` is its ProgID, such as Excel.Sheet.12."""
        family = program.lower().partition(".")[0]
        what = "equation" if family in _EQUATION_PROGRAMS else _OFFICE_KINDS.get(family, "object")
        gap = Gap(page, f"an embedded {what}{where} was not read: save the report as PDF")
        if family in _OFFICE_KINDS:
            try:
                return self._blocks(data, page)
            except UnreadableError:
                self._unseen.figures(gap)
        elif family in _EQUATION_PROGRAMS and _EQUATION_STREAM in data:
            if len(_EQUATION_DIGIT.findall(data)) >= _DIGITS_OF_A_WORKING:
                self._unseen.figures(gap)
        elif family not in _EQUATION_PROGRAMS or not self._unseen.follows_rule():
            self._unseen.embedded(gap, name)
        return []

    def _blocks(self, data: bytes, page: int | None) -> list[Block]:
        inner = self._read_inner(data)
        for text in inner.texts():
            self._unseen.text(text.text)
        for gap in inner.gaps:
            self._unseen.content(replace(gap, page=page))
        return [_moved(block, page) for block in inner.blocks]


def _web_page(data: bytes) -> bytes:
    """The page inside a web archive (MHT), or a page made of a bare stretch of HTML. Any other file stays as it is."""
    if not _MIME.search(data[:2048].decode("latin-1")):
        is_bare = not data.startswith(b"PK") and _BLOCK_TAG.search(data) and not re.search(rb"(?i)<html|<w:", data)
        return b"<html>" + data.removeprefix(b"\xef\xbb\xbf") if is_bare else data
    import email

    for part in email.message_from_bytes(data.lstrip(b"\xef\xbb\xbf \r\n")).walk():
        if part.get_content_maintype() == "text" and isinstance(page := part.get_payload(decode=True), bytes):
            declaration = f'<meta charset="{part.get_content_charset("utf-8")}"><html>'.encode("ascii", "ignore")
            is_marked = page.startswith((b"\xff\xfe", b"\xfe\xff", b"\xef\xbb\xbf"))
            return declaration + page if part.get_content_subtype() == "html" and not is_marked else page
    raise UnreadableError("a web archive without a page")


def _moved(block: Block, page: int | None) -> Block:
    """The inner file's own pages and lines mean nothing to the reader of the outer one."""

    def moved(text: Text) -> Text:
        runs = ((start, end, replace(place, page=page, line=None, box=None)) for start, end, place in text.runs)
        return Text(text.text, tuple(runs))

    if isinstance(block, Paragraph):
        return replace(block, text=moved(block.text))
    cells = {cell: moved(cell) for row in block.rows for cell in row}
    return Table(tuple(tuple(cells[cell] for cell in row) for row in block.rows))
