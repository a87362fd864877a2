"""Writes blocks as text, Word or PDF."""

import io
import re
import textwrap
from xml.sax.saxutils import escape

from tests.generator.blocks import Heading, Table

RAISED = re.compile("([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


def render(rng, blocks, form):
    """The file's suffix and its bytes."""
    if form == "docx":
        return ".docx", _docx(rng, blocks)
    if form.startswith("pdf"):
        return ".pdf", _pdf(rng, blocks, form)
    return ".txt", _text(rng, blocks, form).encode()


def _wrap(text, width):
    return textwrap.wrap(text, width, break_long_words=False, break_on_hyphens=False) or [""]


def _cell_lines(table, y, text, width):
    """Only column headings wrap, and a unit is never broken."""
    if y >= table.header_rows:
        return [text]
    return [line.replace("\0", " ") for line in _wrap(text.replace(" / ", "\0/\0"), width)]


def _text(rng, blocks, form):
    gap, wrap_at, align = rng.randint(2, 5), rng.choice((10, 14, 60)), rng.choice((str.center, str.ljust, str.rjust))
    lines = []
    for block in blocks:
        if isinstance(block, Heading):
            lines += ["", block.text]
        elif not isinstance(block, Table):
            lines += _wrap(block.text, 110)
        elif form == "spaces":
            lines += ["", *_aligned(block, gap, wrap_at, align), ""]
        elif form == "tab":
            lines += ["", *("\t".join(cell or "" for cell in row) for row in block.rows), ""]
        else:
            rows = ["| " + " | ".join(cell or "" for cell in row) + " |" for row in block.rows]
            rule = ["|" + "---|" * len(block.rows[0])] * bool(block.header_rows)
            lines += ["", rows[0], *rule, *rows[1:], ""]
    return "\n".join(lines).strip() + "\n"


def _aligned(table, gap, wrap_at, align):
    widths = table.widths(lambda y, text: max(map(len, _cell_lines(table, y, text, wrap_at))), gap)
    rows = [[] for _ in table.rows]
    for y, first, last, text in table.spans():
        width = sum(widths[first : last + 1]) + gap * (last - first)
        rows[y].append((_cell_lines(table, y, text, wrap_at), width, str.center if last > first else align))
    for row in rows:
        for line in range(max(len(lines) for lines, _, _ in row)):
            cells = (place(lines[line] if line < len(lines) else "", width) for lines, width, place in row)
            yield (" " * gap).join(cells).rstrip()


def _docx(rng, blocks):
    import docx

    raises = rng.random() < 0.5

    def fill(paragraph, text):
        for index, part in enumerate(RAISED.split(text) if raises else [text]):
            run = paragraph.add_run(part.translate(LOWERED) if index % 2 else part)
            run.font.superscript = bool(index % 2) or None

    document = docx.Document()
    for block in blocks:
        if isinstance(block, Table):
            table = document.add_table(len(block.rows), len(block.rows[0]), "Table Grid")
            cells = [row.cells for row in table.rows]
            for y, first, last, text in block.spans():
                cell = cells[y][first].merge(cells[y][last]) if last > first else cells[y][first]
                fill(cell.paragraphs[0], text)
        else:
            fill(document.add_heading(level=2) if isinstance(block, Heading) else document.add_paragraph(), block.text)
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def _markup(text):
    return RAISED.sub(lambda raised: f"<super>{raised[0].translate(LOWERED)}</super>", escape(text))


def _pdf(rng, blocks, form):
    from reportlab import platypus
    from reportlab.lib.pagesizes import A4
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.pdfbase import pdfmetrics, ttfonts

    # Vera comes with reportlab and is embedded; the other two take π and √ from the Symbol font.
    pdfmetrics.registerFont(ttfonts.TTFont("Vera", "Vera.ttf"))
    font = rng.choice(("Vera", "Vera", "Helvetica", "Times-Roman"))
    body = ParagraphStyle("body", fontName=font, fontSize=10, leading=14, spaceAfter=3)
    heading = ParagraphStyle("heading", body, fontSize=13, leading=17, spaceBefore=9, keepWithNext=True)
    cell = ParagraphStyle("cell", fontName=font, fontSize=8, leading=11, alignment=rng.choice((0, 1, 1)))
    rule, valign = rng.choice(("LINEBELOW", "INNERGRID", "header")), rng.choice(("TOP", "MIDDLE", "BOTTOM"))
    story, widest = [], 0
    for block in blocks:
        if isinstance(block, Table):
            table, width = _pdf_table(block, cell, [("VALIGN", (0, 0), (-1, -1), valign), *_lines(block, form, rule)])
            story += [platypus.Spacer(1, 6), table, platypus.Spacer(1, 12)]
            widest = max(widest, width)
        else:
            story.append(platypus.Paragraph(_markup(block.text), heading if isinstance(block, Heading) else body))
    size = A4 if widest < A4[0] - 90 else (max(A4[1], widest + 90), A4[0])
    buffer = io.BytesIO()
    platypus.SimpleDocTemplate(buffer, pagesize=size, leftMargin=36, rightMargin=36, invariant=True).build(story)
    return buffer.getvalue()


def _lines(table, form, rule):
    if form == "pdf-borderless":
        return []
    if form == "pdf-ruled" or rule != "header":
        return [("GRID" if form == "pdf-ruled" else rule, (0, 0), (-1, -1), 0.5, "black")]
    below = [table.header_rows - 1, -1]
    return [
        ("LINEABOVE", (0, 0), (-1, 0), 0.8, "black"),
        *(("LINEBELOW", (0, y), (-1, y), 0.5, "black") for y in below),
    ]


def _pdf_table(table, style, commands):
    from reportlab import platypus
    from reportlab.pdfbase.pdfmetrics import stringWidth

    def measure(y, text):
        lines = _cell_lines(table, y, text.translate(LOWERED), 12)
        return max(stringWidth(line, style.fontName, style.fontSize) for line in lines) + 15

    data = [[""] * len(row) for row in table.rows]
    for y, first, last, text in table.spans():
        data[y][first] = platypus.Paragraph("<br/>".join(map(_markup, _cell_lines(table, y, text, 12))), style)
        if last > first:
            data[y][first].style = style.clone("merged", alignment=1)
            commands.append(("SPAN", (first, y), (last, y)))
    widths = table.widths(measure, 0)
    return platypus.Table(data, widths, style=commands, repeatRows=table.header_rows), sum(widths)
