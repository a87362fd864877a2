from textwrap import dedent

from extractors.document import Paragraph, Table
from extractors.readers import read


def document(text):
    return read(dedent(text).strip("\n").encode())


def grid(table):
    return [[" ".join(cell.text.split()) for cell in row] for row in table.rows]


def tables(doc):
    return [block for block in doc.blocks if isinstance(block, Table)]


def only_table(text):
    (table,) = tables(document(text))
    return table


def rows(text):
    return grid(only_table(text))


def paragraphs(doc, **flags):
    found = [block for block in doc.blocks if isinstance(block, Paragraph)]
    return [block.text.text for block in found if all(getattr(block, name) == on for name, on in flags.items())]


def content(doc):
    return [grid(block) if isinstance(block, Table) else block.text.text for block in doc.blocks]
