"""Excel workbooks (.xlsx), by the values that they display. No formula is worked out."""

import re
from xml.etree.ElementTree import Element

from extractors.document import Block, Document, Gap, Paragraph, Place, Text, strings_of
from extractors.readers import glyphs
from extractors.readers.embedded import Embedded, InnerReader
from extractors.readers.package import Package, count, setting
from extractors.readers.relevance import mentions_exposure
from extractors.readers.unseen import EMU_PER_CM, Unseen
from extractors.readers.xlsx.displayed import CellReader, Sheet, area, cell_name, shown_as
from extractors.readers.xlsx.islands import sheet_blocks

# This program's own workbooks quote enough of a report to pass for one. Their sheets begin with these headings.
_OWN_HEADINGS = ({"file", "status", "fcc_id", "sha256"}, {"label", "printed", "role", "unit"})
_CELLS_NAMED = 5
_CM_PER_COLUMN = 1.7


def read_xlsx(package: Package, read_inner: InnerReader, *, is_embedded: bool = False) -> Document:
    """An embedded workbook shows only a window on its active sheet."""
    workbook = package.xml(package.main)
    parts = package.related(package.main)
    by_kind = dict(parts.values())
    reader = CellReader(workbook, *(package.xml(by_kind.get(kind, "")) for kind in ("sharedStrings", "styles")))
    listed = workbook.findall("sheets/sheet")
    window = area(setting(workbook, "oleSize", "ref") or "") if is_embedded else None
    if window:
        listed = listed[count(setting(workbook, "bookViews/workbookView", "activeTab"), 0) :][:1]
    flow = _Flow(package, read_inner)
    for entry in listed:
        name, (kind, part) = glyphs.plain(entry.get("name", "")), parts.get(entry.get("id", ""), ("worksheet", ""))
        if kind != "worksheet" or entry.get("state") in ("hidden", "veryHidden"):
            continue
        xml = package.xml(part)
        if xml.tag != "worksheet":
            flow.unseen.content(Gap(None, f"the sheet {name} is missing from the file"))
            continue
        sheet = reader.read(xml, name, window)
        if _is_own(sheet):
            return Document(())
        flow.add(name, sheet, xml, part)
    return flow.document()


def _is_own(sheet: Sheet) -> bool:
    headings = {text.text for (row, _), text in sheet.cells.items() if row == 1}
    return any(own <= headings for own in _OWN_HEADINGS)


class _Flow:
    """The sheets one after another, each with its text boxes, pictures and objects where they stand."""

    def __init__(self, package: Package, read_inner: InnerReader) -> None:
        self.unseen = Unseen()
        self._package, self._embedded = package, Embedded(read_inner, self.unseen)
        self._blocks: list[Block] = []
        self._valueless: list[Gap] = []

    def document(self) -> Document:
        # A workbook has no chapters: if any of it is about exposure, any cell may feed the results.
        whole = "\n".join(strings_of(self._blocks))
        valueless = self._valueless if mentions_exposure(whole) else []
        return Document(tuple(self._blocks), gaps=(*self.unseen.gaps(whole), *valueless))

    def add(self, name: str, sheet: Sheet, xml: Element, part: str) -> None:
        related = self._package.related(part)
        drawings = (self._package.xml(target) for kind, target in related.values() if kind == "drawing")
        anchors = sorted((anchor for drawing in drawings for anchor in drawing), key=_corner, reverse=True)
        if (sheet.cells or anchors) and not re.fullmatch(r"[^\W\d]+ ?\d{1,3}", name):
            self._append(Paragraph(Text.at(name, Place(sheet=name)), heading=True))
        for row, block in sheet_blocks(sheet.cells):
            while anchors and shown_as(_corner(anchors[-1])[0], sheet.hidden_rows) < row:
                self._add_drawing(anchors.pop(), name)
            self._append(block)
        for anchor in reversed(anchors):
            self._add_drawing(anchor, name)
        for link, program in {item.get("id", ""): item.get("progId", "") for item in xml.iter("oleObject")}.items():
            data = self._package.read(related.get(link, ("", ""))[1])
            self._blocks += self._embedded.object(program, data, None, where=f" on the sheet {name}")
        if sheet.errors:
            self._valueless.append(
                Gap(None, f"{_named(name, sheet.errors)}: an error value stands in place of a figure")
            )
        if sheet.uncalculated:
            cure = "no value is stored for the formula; open the workbook in Excel and save it"
            self._valueless.append(Gap(None, f"{_named(name, sheet.uncalculated)}: {cure}"))

    def _append(self, block: Block) -> None:
        self._blocks.append(block)
        for text in Document((block,)).texts():
            self.unseen.text(text.text)

    def _add_drawing(self, anchor: Element, sheet: str) -> None:
        cell = cell_name(_corner(anchor))
        if anchor.find(".//pic") is not None:
            columns = count(anchor.findtext("to/col"), 0) - _corner(anchor)[1] + 1
            stated = (count(size.get("cx"), 0) for size in anchor.iter("ext"))
            width = max(stated, default=0) / EMU_PER_CM or columns * _CM_PER_COLUMN
            name = " ".join(setting(anchor, ".//cNvPr", key) or "" for key in ("name", "descr"))
            self.unseen.picture(None, width, name, f" at cell {cell} of the sheet {sheet}")
        # Of the alternatives for an equation in a text box, the last is the plain one.
        for box in anchor.findall(".//txBody")[-1 if anchor.find(".//Fallback") is not None else 0 :]:
            lines = ("".join(piece.text or "" for piece in line.iter("t")).strip() for line in box.iter("p"))
            if text := glyphs.plain("\n".join(filter(None, lines))):
                self._append(Paragraph(Text.at(text, Place(sheet=sheet, cell=cell))))


def _corner(anchor: Element) -> tuple[int, int]:
    return count(anchor.findtext("from/row"), 0) + 1, count(anchor.findtext("from/col"), 0) + 1


def _named(sheet: str, cells: list[str]) -> str:
    more = f" and {len(cells) - _CELLS_NAMED} more" if len(cells) > _CELLS_NAMED else ""
    return f"sheet {sheet}, cell{'s' * (len(cells) > 1)} {', '.join(cells[:_CELLS_NAMED])}{more}"
