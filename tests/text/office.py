"""Small Word and Excel files for the tests."""

import io
import zipfile

import xlsxwriter

from extractors.readers import read

NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def word_file(body, prolog="", **parts):
    """Each further part has its kind for its name and its id."""
    links = "".join(f'<Relationship Id="{kind}" Type="x/{kind}" Target="{kind}"/>' for kind in parts)
    return zipped(
        {
            "word/document.xml": f"{prolog}<w:document {NAMESPACES}><w:body>{body}</w:body></w:document>",
            "word/_rels/document.xml.rels": f"<Relationships>{links}</Relationships>",
        }
        | {f"word/{kind}": content for kind, content in parts.items()}
    )


def word(body, prolog="", **parts):
    return read(word_file(body, prolog, **parts))


def part(inside):
    return f"<w:part {NAMESPACES}>{inside}</w:part>"


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def para(*parts):
    return f"<w:p>{''.join(parts)}</w:p>"


def cell(inside, span=1):
    return f'<w:tc><w:tcPr><w:gridSpan w:val="{span}"/></w:tcPr>{inside if "<" in inside else para(run(inside))}</w:tc>'


def table(*rows):
    return "<w:tbl>" + "".join(f"<w:tr>{''.join(row)}</w:tr>" for row in rows) + "</w:tbl>"


def workbook(**sheets):
    """Each sheet is a list of rows, or a function that is given the sheet and the workbook."""
    with xlsxwriter.Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        for name, content in sheets.items():
            sheet = book.add_worksheet(name.replace("_", " "))
            if callable(content):
                content(sheet, book)
            else:
                fill(sheet, content)
    return buffer.getvalue()


def fill(sheet, rows, top=0):
    for number, row in enumerate(rows, top):
        sheet.write_row(number, 0, row)


def edited(data, name, old, new):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}
    assert old.encode() in members[name]
    return zipped(members | {name: members[name].replace(old.encode(), new.encode())})
