"""Small documents built without a reader."""

from extractors.document import Document, Paragraph, Place, Table, Text


def document(*blocks, ocr=False):
    """A string is a paragraph, a list of rows a table. Each block stands on a page of its own."""
    built = []
    for page, block in enumerate(blocks, 1):
        place = Place(page=page, ocr=ocr)
        if isinstance(block, str):
            built.append(Paragraph(Text.at(block, place)))
        elif isinstance(block, Paragraph):
            built.append(block)
        else:
            built.append(Table(tuple(tuple(Text.at(cell, place) for cell in row) for row in block)))
    return Document(tuple(built))


def header(text, page=2, ocr=False, doubts=()):
    return Paragraph(Text.at(text, Place(page=page, ocr=ocr, doubts=doubts)), furniture=True)
