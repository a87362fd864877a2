"""Small PDFs for the tests, and plain views of what was read from them."""

import io

import pypdfium2
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Table as Grid

from extractors.document import Paragraph, Table
from extractors.readers.pdf import read_pdf

GRID = [("GRID", (0, 0), (-1, -1), 0.5, "black")]
RESULTS = [
    ["Mode", "Power (dBm)", "Gain (dBi)", "Density"],
    ["BLE", "20.5", "2.15", "0.0366"],
    ["LoRa", "14.0", "-1.30", "0.0037"],
    ["LTE", "23.0", "3.00", "0.0792"],
]


def pdf(*pages, **options):
    """Each page is a function that draws on a canvas."""
    file = io.BytesIO()
    canvas = Canvas(file, **{"pagesize": (600, 800), **options})
    for draw in pages:
        canvas.setFont("Helvetica", 10)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def lines(*texts, top=740):
    def draw(canvas):
        for index, text in enumerate(texts):
            canvas.drawString(60, top - 30 * index, text)

    return draw


def grid(rows=RESULTS, style=GRID, *, left=60, top=600, widths=90, heights=None):
    def draw(canvas):
        table = Grid(rows, colWidths=widths, rowHeights=heights, style=style)
        table.drawOn(canvas, left, top - table.wrapOn(canvas, 600, 800)[1])

    return draw


def together(*parts):
    def draw(canvas):
        for part in parts:
            part(canvas)

    return draw


def handwritten(content, font=b"/BaseFont /Helvetica", extra=b"", page=b""):
    """One page whose font /F is described by `font`; `extra` is the stream of object 6."""

    def stream(data):
        return b"<</Length %d>>stream\n%s\nendstream" % (len(data), data)

    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Kids[3 0 R]/Count 1>>",
        b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 4 0 R%s/Resources<</Font<</F 5 0 R"
        b"/H<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>>>" % page,
        stream(content),
        b"<</Type/Font/Subtype/Type1 %s>>" % font,
        stream(extra),
    ]
    data, offsets = b"%PDF-1.4\n", b""
    for number, body in enumerate(objects, 1):
        offsets += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    trailer = b"trailer<</Size 7/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % len(data)
    return data + b"xref\n0 7\n0000000000 65535 f \n" + offsets + trailer


def rewritten(data, change=lambda page: None):
    document = pypdfium2.PdfDocument(data)
    for page in document:
        change(page)
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def picture(data, dpi=200):
    return pypdfium2.PdfDocument(data)[0].render(scale=dpi / 72, grayscale=True).to_pil().convert("L")


def saved(image, kind, **options):
    file = io.BytesIO()
    image.copy().save(file, kind, **options)
    return file.getvalue()


def read(data):
    return read_pdf(data, ocr=False)


def tables(document):
    return [block for block in document.blocks if isinstance(block, Table)]


def cells(document):
    return [[[cell.text for cell in row] for row in table.rows] for table in tables(document)]


def prose(document):
    return "\n".join(block.text.text for block in document.blocks if isinstance(block, Paragraph))


def place_of(document, wanted):
    text = next(text for text in document.texts() if wanted in text.text)
    start = text.text.index(wanted)
    return text.place(start, start + len(wanted))
