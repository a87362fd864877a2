"""Rewrites Word's XML to what is printed: with every tracked change accepted, and without hidden text."""

from xml.etree.ElementTree import Element, SubElement

from extractors.readers.docx.runs import find_all
from extractors.readers.docx.styles import Level, Styles
from extractors.readers.package import is_on, setting

_TAKEN_OUT = ("del", "moveFrom")
_PUT_IN = ("ins", "moveTo")


def make_final(story: Element, styles: Styles) -> Element:
    _Finaliser(styles).flow(story, ())
    return story


class _Finaliser:
    def __init__(self, styles: Styles) -> None:
        self._styles = styles

    def flow(self, container: Element, table_level: Level) -> None:
        """A body, cell, note or text box. A paragraph whose mark goes runs on into the next."""
        unfinished: Element | None = None
        for block in find_all(container, "p", "tbl", "altChunk"):
            if block.tag != "p":
                unfinished = None
                if block.tag == "tbl":
                    self._table(block)
                continue
            levels = (self._styles.level("paragraph", setting(block, "pPr/pStyle")), table_level)
            self._inline(block, levels)
            if unfinished is not None:
                block[:0] = [child for child in unfinished if child.tag != "pPr"]
                _erase(unfinished)
            mark = block.find("pPr/rPr")
            unfinished = block if _is_taken_out(mark) or self._styles.hides(mark, levels) else None

    def _table(self, table: Element) -> None:
        rows = _surviving(table, "tr", "trPr/del")
        for row in rows:
            had_text = _has_text(row)
            cells = _surviving(row, "tc", "tcPr/cellDel")
            for cell in cells:
                on_edge = {"firstRow": row is rows[0], "lastRow": row is rows[-1]}
                on_edge |= {"firstCol": cell is cells[0], "lastCol": cell is cells[-1]}
                self.flow(cell, self._styles.cell_level(table, [edge for edge, is_so in on_edge.items() if is_so]))
                if setting(cell, "tcPr/cellMerge", "vMerge") == "cont":
                    SubElement(cell.findall("tcPr")[0], "vMerge")
            if (had_text or is_on(row, "trPr/hidden")) and not _has_text(row) and row.find(".//drawing") is None:
                _erase(row)

    def _inline(self, parent: Element, levels: tuple[Level, Level]) -> None:
        for child in parent:
            if child.tag in _TAKEN_OUT:
                _erase(child)
            elif child.tag == "r":
                self._run(child, levels)
            elif child.tag == "txbxContent":
                self.flow(child, ())
            elif not child.tag.endswith("Pr"):
                self._inline(child, levels)
                # A deleted fraction or bracket of an equation leaves only what survives inside it.
                if _is_taken_out(child.find(f"{child.tag}Pr/ctrlPr")):
                    child.tag = "unwrapped"

    def _run(self, run: Element, levels: tuple[Level, Level]) -> None:
        # In an equation the change stands inside the run, and the run has a second set of properties.
        while any(child.tag in _PUT_IN for child in run):
            run[:] = [item for child in run for item in (child if child.tag in _PUT_IN else [child])]
        properties = run.findall("rPr")[-1] if run.find("rPr") is not None else None
        if _is_taken_out(properties) or self._styles.hides(properties, levels):
            _erase(run)
            return
        if inherited := self._styles.inherited(properties, levels):
            (SubElement(run, "rPr") if properties is None else properties).extend(inherited)
        self._inline(run, levels)


def _surviving(parent: Element, tag: str, deletion: str) -> list[Element]:
    for element in find_all(parent, tag):
        if element.find(deletion) is not None:
            _erase(element)
    return list(find_all(parent, tag))


def _is_taken_out(properties: Element | None) -> bool:
    return properties is not None and any(child.tag in _TAKEN_OUT for child in properties)


def _has_text(element: Element) -> bool:
    return any(text.strip() for text in element.itertext())


def _erase(element: Element) -> None:
    """In place, since an element does not know its parent."""
    element.clear()
    element.tag = "erased"
