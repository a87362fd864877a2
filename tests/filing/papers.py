"""Writes a document in each form. A block is a paragraph, a `# heading`, a table or PAGE.

In a table, `^` continues the cell above and `<` the one to the left.
"""

import io
from xml.sax.saxutils import escape

from reportlab.lib.styles import getSampleStyleSheet
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

import auditor

PAGE = "\f"


def table(text):
    return [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]


def _spans(rows):
    for top, row in enumerate(rows):
        for left in (index for index, cell in enumerate(row) if cell not in ("^", "<")):
            right, bottom = left, top
            while row[right + 1 : right + 2] == ["<"]:
                right += 1
            while bottom + 1 < len(rows) and rows[bottom + 1][left] == "^":
                bottom += 1
            if (right, bottom) != (left, top):
                yield (left, top), (right, bottom)


def _blanked(rows):
    return [["" if cell in ("^", "<") else cell for cell in row] for row in rows]


def as_pdf(blocks):
    styles, story = getSampleStyleSheet(), []
    for block in blocks:
        if block == PAGE:
            story.append(PageBreak())
        elif isinstance(block, str):
            style = styles["Heading2" if block.startswith("# ") else "BodyText"]
            story.append(Paragraph(escape(block.removeprefix("# ")).replace("\n", "<br/>"), style))
        else:
            style = [("GRID", (0, 0), (-1, -1), 0.5, "black"), ("VALIGN", (0, 0), (-1, -1), "MIDDLE")]
            style += [("SPAN", *span) for span in _spans(block)]
            cells = [[Paragraph(escape(cell), styles["BodyText"]) for cell in row] for row in _blanked(block)]
            story += [Spacer(1, 8), Table(cells, style=style), Spacer(1, 10)]
    file = io.BytesIO()
    SimpleDocTemplate(file, leftMargin=30, rightMargin=30, invariant=True).build(story)
    return file.getvalue()


def as_docx(blocks):
    import docx

    document = docx.Document()
    for block in blocks:
        if not isinstance(block, str):
            grid = document.add_table(len(block), len(block[0]))
            for cells, row in zip(grid.rows, _blanked(block), strict=True):
                for cell, text in zip(cells.cells, row, strict=True):
                    cell.text = text
            for (left, top), (right, bottom) in _spans(block):
                grid.cell(top, left).merge(grid.cell(bottom, right)).text = block[top][left]
            document.add_paragraph()
        elif block.startswith("# "):
            document.add_heading(block[2:], 2)
        elif block != PAGE:
            document.add_paragraph(block)
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def as_text(blocks):
    def aligned(rows):
        widths = [max(map(len, column)) + 4 for column in zip(*rows, strict=True)]
        return "\n".join("".join(map(str.center, row, widths)).rstrip() for row in rows)

    parts = (block.removeprefix("# ") if isinstance(block, str) else aligned(_blanked(block)) for block in blocks)
    return "\n\n".join(parts).encode()


FORMS = {"pdf": as_pdf, "docx": as_docx, "txt": as_text}


def write(folder, documents, form="txt"):
    folder.mkdir(exist_ok=True)
    for name, blocks in documents.items():
        (folder / f"{name}.{form}").write_bytes(FORMS[form](blocks))
    return folder


def audited(folder, documents, form="txt", **options):
    return auditor.audit_filing(write(folder, documents, form), ocr=False, **options)
