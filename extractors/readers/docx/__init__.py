"""Word (.docx) files, as they look with all tracked changes accepted."""

import re
from collections.abc import Iterable
from dataclasses import replace
from xml.etree.ElementTree import Element

from extractors.document import Block, Document, Gap, Paragraph, Place, Table, Text, UnreadableError
from extractors.patterns import lazy
from extractors.readers import shapes
from extractors.readers.docx.package import Package
from extractors.readers.docx.runs import find_all, is_bold, paragraph_text, setting
from extractors.readers.grid import Cell, table_blocks
from extractors.readers.pages import join_pages
from extractors.readers.text import text_blocks
from extractors.readers.text.source import SourceLine

_ALIGNED = lazy(r"\S[ \t]*?(?:\t|   )[ \t]*+\S")
_ANNOUNCES_RESULTS = lazy(r"result|calculat|evaluation|assessment", re.IGNORECASE)
_NOT_FIGURES = lazy(r"photo|set-?up|diagram|formula|equation|limits?\b", re.IGNORECASE)
_WIDE_PICTURE = 3_600_000  # 10 cm, in Word's units


def read_docx(data: bytes) -> Document:
    package = Package(data)
    document = package.xml(package.main)
    body = document.find("body")
    if body is None:
        raise UnreadableError("a damaged Word file: it has no body")
    parts = sorted(set(package.related(package.main).values()))
    styles = _heading_styles(style for kind, name in parts if kind == "styles" for style in package.xml(name))

    def blocks_of(*kinds: str) -> list[Block]:
        return [block for kind, name in parts if kind in kinds for block in _Story(styles).blocks(package.xml(name))]

    story = _Story(styles, page=1 if body.find(".//lastRenderedPageBreak") is not None else None)
    blocks = (
        *_as_furniture(blocks_of("header")),
        *_join_split_tables(story.blocks(body)),
        *blocks_of("footnotes", "endnotes"),
        *_as_furniture(blocks_of("footer")),
    )
    if not blocks:
        pictured = body.find(".//drawing") is not None
        raise UnreadableError("the Word file holds only pictures: save it as PDF" if pictured else "the file is empty")
    return Document(blocks, story.page, tuple(story.gaps))


def _heading_styles(styles: Iterable[Element]) -> frozenset[str]:
    return frozenset(
        style.get("styleId", "")
        for style in styles
        if (setting(style, "name") or "").lower().startswith(("heading", "title")) or _is_outlined(style)
    )


def _is_outlined(element: Element) -> bool:
    return setting(element, "pPr/outlineLvl") not in (None, "9")


def _as_furniture(blocks: list[Block]) -> list[Block]:
    texts = {text.text: text for text in Document(tuple(blocks)).texts()}
    return [Paragraph(text, furniture=True) for text in texts.values()]


def _join_split_tables(blocks: list[Block]) -> list[Block]:
    """Authors cut a long table in two at a page's end, and the second part may have no header."""
    joined: list[Block] = []
    for block in blocks:
        if joined and isinstance(joined[-1], Table) and isinstance(block, Table) and len(block.rows[0]) > 2:
            headless = sum(shapes.is_value(cell.text) for cell in block.rows[0]) > 1
            joined[-1:] = join_pages([[joined[-1]], [block]]) if headless else [joined[-1], block]
        else:
            joined.append(block)
    return joined


class _Story:
    """One flow of text. `page` is counted only where Word recorded where it broke the pages."""

    def __init__(self, heading_styles: frozenset[str], page: int | None = None) -> None:
        self.page = page
        self.gaps: list[Gap] = []
        self._heading_styles = heading_styles
        self._last_text = ""

    def blocks(self, container: Element, *, in_cell: bool = False) -> list[Block]:
        blocks: list[Block] = []
        typed: list[SourceLine] = []
        for element in find_all(container, "p", "tbl"):
            if element.tag == "tbl":
                blocks += _lay_out(typed) + self._table(element)
                continue
            text = self._paragraph(element)
            if not in_cell and _ALIGNED.search(text.text) and not self._is_heading(element, text.text):
                typed += (SourceLine(line.rstrip(), text.place()) for line in text.text.split("\n"))
            elif stripped := "\n".join(" ".join(line.split()) for line in text.text.strip().split("\n")):
                heading = not in_cell and self._is_heading(element, stripped)
                blocks += [*_lay_out(typed), Paragraph(Text.at(stripped, text.place()), heading)]
            elif typed:
                typed.append(SourceLine("", text.place()))
            for box in find_all(element, "txbxContent"):
                blocks += _lay_out(typed) + self.blocks(box)
        return blocks + _lay_out(typed)

    def _is_heading(self, paragraph: Element, text: str) -> bool:
        if setting(paragraph, "pPr/pStyle") in self._heading_styles or _is_outlined(paragraph):
            return True
        return "\n" not in text and shapes.is_heading(text.strip().replace("\t", "  "), bold=is_bold(paragraph))

    def _paragraph(self, paragraph: Element) -> Text:
        page = self.page
        if self.page is not None:
            marks = [item.tag for item in find_all(paragraph, "t", "lastRenderedPageBreak")]
            page = self.page + (marks[:1] == ["lastRenderedPageBreak"])
            self.page += marks.count("lastRenderedPageBreak")
        text = paragraph_text(paragraph)
        self._last_text = text.strip() or self._last_text
        self._note_unread(paragraph, page)
        return Text.at(text, Place(page))

    def _note_unread(self, paragraph: Element, page: int | None) -> None:
        for item in find_all(paragraph, "OLEObject", "drawing"):
            if item.get("ProgID", "").startswith("Excel"):
                self.gaps.append(Gap(page, "an embedded Excel sheet was not read: save the report as PDF"))
            elif item.find(".//blip") is not None and self._expects_results():
                width = setting(item, ".//extent", "cx") or ""
                if re.fullmatch(r"\d{1,12}", width) and int(width) >= _WIDE_PICTURE:
                    self.gaps.append(Gap(page, "a picture that may hold results was not read: save the report as PDF"))

    def _expects_results(self) -> bool:
        return bool(_ANNOUNCES_RESULTS.search(self._last_text)) and not _NOT_FIGURES.search(self._last_text)

    def _table(self, table: Element) -> list[Block]:
        rows = []
        for row in find_all(table, "tr"):
            if row.find("trPr/del") is not None:
                continue
            skipped = _count(setting(row, "trPr/gridBefore"), 0)
            cells = [Cell([], skipped)] if skipped else []
            # Word marks a page break in every cell of the row that it falls in.
            first_page = last_page = self.page
            for cell in find_all(row, "tc"):
                self.page = first_page
                self._add_cell(cells, cell)
                last_page = max(last_page or 0, self.page or 0) or None
            self.page = last_page
            rows.append(cells)
        return table_blocks(rows)

    def _add_cell(self, cells: list[Cell], cell: Element) -> None:
        columns = _count(setting(cell, "tcPr/gridSpan"), 1)
        if cells and setting(cell, "tcPr/hMerge") in ("", "continue"):
            cells[-1] = replace(cells[-1], columns=cells[-1].columns + columns)
        else:
            continues = setting(cell, "tcPr/vMerge") in ("", "continue")
            cells.append(Cell(self.blocks(cell, in_cell=True), columns, continues_above=continues))


def _lay_out(typed: list[SourceLine]) -> list[Block]:
    """The blocks of lines that were lined up with tabs or spaces. Empties the list."""
    blocks = text_blocks(typed) if typed else []
    typed.clear()
    return blocks


def _count(value: str | None, default: int) -> int:
    return int(value) if value and re.fullmatch(r"\d{1,6}", value) else default
