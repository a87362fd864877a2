"""Word (.docx) files, as they look with all tracked changes accepted."""

from xml.etree.ElementTree import Element

from extractors.document import Block, Document, Paragraph, Place, Table, Text, UnreadableError, strings_of
from extractors.frozen import replace
from extractors.patterns import lazy
from extractors.readers import shapes
from extractors.readers.docx.final import make_final
from extractors.readers.docx.runs import find_all, is_bold, paragraph_text
from extractors.readers.docx.styles import Styles
from extractors.readers.embedded import Embedded, InnerReader
from extractors.readers.package import Package, count, setting
from extractors.readers.pagination import join_pages
from extractors.readers.spans import Cell, table_blocks
from extractors.readers.text import text_blocks
from extractors.readers.text.source import SourceLine
from extractors.readers.unseen import EMU_PER_CM, Unseen

_ALIGNED = lazy(r"\S[ \t]*?(?:\t|   )[ \t]*+\S")
_WIDTH_IN_STYLE = lazy(r"(?<![\w-])width: ?(\d{1,5}(?:\.\d{1,9})?)(pt|in|cm)")
_OBJECT_LINKS = ("OLEObject", "objectEmbed", "objectLink")
_CM_PER = {"pt": 2.54 / 72, "in": 2.54, "cm": 1}


def read_docx(package: Package, read_inner: InnerReader) -> Document:
    body = package.xml(package.main).find("body")
    if body is None:
        raise UnreadableError("a damaged Word file: it has no body")
    parts = sorted(set(package.related(package.main).values()))
    styles = Styles(package.xml(dict(parts).get("styles", "")))
    make_final(body, styles)

    def blocks_of(kind: str) -> list[Block]:
        blocks = []
        for name in (name for found, name in parts if found == kind):
            part = package.xml(name)
            if kind.endswith("notes"):
                cited = {mark.get("id") for mark in body.iter(f"{kind[:-1]}Reference")}
                part[:] = [note for note in part if note.get("id") in cited]
            blocks += _Story(package, name, styles, read_inner).blocks(make_final(part, styles))
        return blocks

    story = _Story(package, package.main, styles, read_inner)
    story.page = 1 if body.find(".//lastRenderedPageBreak") is not None else None
    headers, footers = _as_furniture(blocks_of("header")), _as_furniture(blocks_of("footer"))
    blocks = (
        *headers,
        *_join_split_tables(story.blocks(body)),
        *blocks_of("footnotes"),
        *blocks_of("endnotes"),
        *footers,
    )
    gaps = story.unseen.gaps("\n".join(strings_of((*headers, *footers))))
    if not blocks:
        pictured = body.find(".//drawing") is not None or body.find(".//pict") is not None
        cause = "the Word file holds only pictures: save it as PDF" if pictured else "the file is empty"
        raise UnreadableError(gaps[0].reason if gaps else cause)
    return Document(blocks, story.page, gaps)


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

    def __init__(self, package: Package, part: str, styles: Styles, read_inner: InnerReader) -> None:
        self.page: int | None = None
        self.unseen = Unseen()
        self._package, self._styles = package, styles
        self._related = package.related(part)
        self._embedded = Embedded(read_inner, self.unseen)

    def blocks(self, container: Element, *, in_cell: bool = False) -> list[Block]:
        blocks: list[Block] = []
        typed: list[SourceLine] = []
        for element in find_all(container, "p", "tbl", "altChunk"):
            if element.tag == "altChunk":
                blocks += _lay_out(typed) + self._embedded.document(self._target(element), self.page)
                continue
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
            if inserted := self._objects(element, text.place().page or self.page):
                blocks += _lay_out(typed) + inserted
        return blocks + _lay_out(typed)

    def _is_heading(self, paragraph: Element, text: str) -> bool:
        if self._styles.is_heading(paragraph):
            return True
        return "\n" not in text and shapes.is_heading(text.strip().replace("\t", "  "), bold=is_bold(paragraph))

    def _paragraph(self, paragraph: Element) -> Text:
        page = self.page
        if self.page is not None:
            marks = [item.tag for item in find_all(paragraph, "t", "lastRenderedPageBreak")]
            page = self.page + (marks[:1] == ["lastRenderedPageBreak"])
            self.page += marks.count("lastRenderedPageBreak")
        text = paragraph_text(paragraph)
        self.unseen.text(text)
        return Text.at(text, Place(page))

    def _objects(self, paragraph: Element, page: int | None) -> list[Block]:
        """What can be read of a paragraph's embedded objects. The others, and its pictures, go to `unseen`."""
        chunks = map(self._target, find_all(paragraph, "altChunk"))
        blocks = [block for chunk in chunks for block in self._embedded.document(chunk, page)]
        for item in find_all(paragraph, "object", "drawing", "pict", *_OBJECT_LINKS):
            labels = (label for tag in ("docPr", "shape", "imagedata") for label in item.iter(tag))
            name = " ".join(label.get(key, "") for label in labels for key in ("name", "descr", "title", "alt"))
            link = item if item.tag in _OBJECT_LINKS else next(find_all(item, *_OBJECT_LINKS), None)
            if link is not None:
                program = link.get("ProgID") or link.get("progId", "")
                blocks += self._embedded.object(program, self._target(link), page, name)
            elif item.find(".//blip") is not None or item.find(".//imagedata") is not None:
                self.unseen.picture(page, _width_in_cm(item), name)
        return blocks

    def _target(self, link: Element) -> bytes:
        """Empty for a link to another file, which is never opened."""
        return self._package.read(self._related.get(link.get("id", ""), ("", ""))[1])

    def _table(self, table: Element) -> list[Block]:
        rows = []
        for row in find_all(table, "tr"):
            skipped = count(setting(row, "trPr/gridBefore"), 0)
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
        columns = count(setting(cell, "tcPr/gridSpan"), 1)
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


def _width_in_cm(picture: Element) -> float:
    if stated := _WIDTH_IN_STYLE.search(setting(picture, "shape", "style") or ""):
        return float(stated[1]) * _CM_PER[stated[2]]
    return count(setting(picture, ".//extent", "cx"), 0) / EMU_PER_CM
