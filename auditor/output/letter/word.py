"""A letter as a Word document, with a named style for each kind of paragraph so that a house style is easy to apply."""

import datetime
import io
from collections.abc import Iterable
from typing import Any, NamedTuple

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt, RGBColor

from auditor.output.letter.model import Block, Letter, Style, blocks

_FONT = "Arial"
_MARGIN = 72
_LONGEST_PROPERTY = 255


class _Look(NamedTuple):
    """In points. A lead stands in the `hanging` part of the indent."""

    name: str
    size: float = 10.5
    bold: bool = False
    indent: float = 0
    hanging: float = 0
    before: float = 0
    after: float = 2
    keep_with_next: bool = False


_LOOKS: dict[Style, _Look] = {
    "title": _Look("Letter Title", size=16, bold=True, after=14),
    "field": _Look("Letter Field", indent=108, hanging=108),
    "paragraph": _Look("Letter Text", before=14, after=4),
    "heading": _Look("Letter Heading", bold=True, before=16, after=4, keep_with_next=True),
    "query": _Look("Query Title", bold=True, indent=24, hanging=24, before=12, keep_with_next=True),
    "statement": _Look("Query Text", indent=24, after=4),
    "detail": _Look("Query Detail", size=10, indent=108, hanging=84),
    "note": _Look("Letter Note", indent=24, after=4),
    "closing": _Look("Letter Closing", before=20),
    "record": _Look("Letter Record", size=7.5, after=0),
}
_UNTITLED_QUERY = _Look("Query", indent=24, hanging=24, before=12, after=4)


def word_document(letters: Iterable[Letter]) -> bytes:
    """Each letter starts on a new page, and counts its own pages."""
    document: Any = docx.Document()
    document.styles["Normal"].font.name = _FONT
    styles = {look: _add_style(document, look) for look in (*_LOOKS.values(), _UNTITLED_QUERY)}
    properties = document.core_properties
    properties.author = properties.last_modified_by = properties.comments = ""
    properties.created = properties.modified = datetime.datetime.now(datetime.UTC)
    for index, letter in enumerate(letters):
        section = document.add_section() if index else document.sections[0]
        footer = _start_section(section, styles[_LOOKS["record"]])
        for block in blocks(letter):
            look = _UNTITLED_QUERY if block.style == "statement" and block.lead else _LOOKS[block.style]
            if block.style == "record":
                _fill(footer.insert_paragraph_before(style=styles[look]), block)
            else:
                _fill(document.add_paragraph(style=styles[look]), block)
        properties.title = f"Review of the {letter.subject}"[:_LONGEST_PROPERTY]
    out = io.BytesIO()
    document.save(out)
    return out.getvalue()


def _add_style(document: Any, look: _Look) -> Any:
    style = document.styles.add_style(look.name, WD_STYLE_TYPE.PARAGRAPH)
    style.base_style = document.styles["Normal"]
    style.font.size, style.font.bold = Pt(look.size), look.bold
    if look is _LOOKS["record"]:
        style.font.color.rgb = RGBColor(0x59, 0x59, 0x59)
    shape = style.paragraph_format
    shape.left_indent, shape.first_line_indent = Pt(look.indent), Pt(-look.hanging)
    shape.space_before, shape.space_after, shape.line_spacing = Pt(look.before), Pt(look.after), 1.05
    shape.keep_with_next, shape.keep_together = look.keep_with_next, True
    if look.hanging:
        shape.tab_stops.add_tab_stop(Pt(look.indent))
    return style


def _start_section(section: Any, style: Any) -> Any:
    """Returns the footer's paragraph, which holds the page number."""
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Pt(_MARGIN)
    # A new section is a copy of the one before, numbering included.
    if section._sectPr.find(qn("w:pgNumType")) is None:
        section._sectPr.find(qn("w:pgMar")).addnext(OxmlElement("w:pgNumType", {qn("w:start"): "1"}))
    section.footer.is_linked_to_previous = False
    paragraph = section.footer.paragraphs[0]
    paragraph.style = style
    paragraph.add_run("Page ")
    paragraph._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
    return paragraph


def _fill(paragraph: Any, block: Block) -> None:
    # The numbers are typed, not automatic: the reply cites them, so they must not shift.
    if block.lead:
        paragraph.add_run(f"{block.lead}\t").bold = True
    paragraph.add_run("\n".join(block.lines))
