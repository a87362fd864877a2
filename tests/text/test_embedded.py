"""A file inside a report is read, or named where it may hold results."""

from email.message import EmailMessage

import pytest

from extractors.document import UnreadableError
from extractors.readers import read
from tests.text.helpers import content, tables
from tests.text.office import cell, edited, para, run, table, word, word_file, workbook

TITLE = para(run("RF exposure"))
CHUNK = '<w:altChunk w:id="aFChunk"/>'
ROWS = [["Radio", "S (mW/cm^2)"], ["Mesh", "0.25"]]
PAGE = "<table><tr><td>Radio<td>S (mW/cm²)<tr><td>Mesh<td>0.25</table>"
OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"


def web_archive():
    message = EmailMessage()
    message.set_content(PAGE, "html", "cp1252", "quoted-printable")
    message.add_related(b"\x89PNG", "image", "png")
    return message.as_bytes()


def embedded(program):
    return para(f'<w:r><w:object><OLEObject ProgID="{program}" id="package"/></w:object></w:r>')


def equation(digits):
    return OLE + "Equation Native".encode("utf-16-le") + b"".join(b"\x02\x88%c\x00" % ord(digit) for digit in digits)


CHUNKS = {
    "html": PAGE.encode(),
    "bare html": f"<span></span>{PAGE}<br>&nbsp;".encode(),
    "mht": web_archive(),
    "docx": word_file(table(*(map(cell, row) for row in ROWS))),
    "text": "Radio\tS (mW/cm²)\r\nMesh\t0.25".encode("utf-16"),
}


@pytest.mark.parametrize("kind", CHUNKS)
def test_an_embedded_document_is_read_in_its_place(kind):
    doc = word(TITLE + CHUNK + para(run("end")), aFChunk=CHUNKS[kind])
    assert (content(doc), doc.gaps) == (["RF exposure", ROWS, "end"], ())
    assert tables(doc)[0].rows[1][1].place().line is None


def test_an_embedded_document_may_stand_inside_a_paragraph():
    assert content(word(TITLE + para(CHUNK), aFChunk=PAGE)) == ["RF exposure", ROWS]


FLAT_XML = b'<?xml version="1.0"?><w:wordDocument xmlns:w="w"><w:t>0.25</w:t></w:wordDocument>'


@pytest.mark.parametrize(
    "chunk", [FLAT_XML, b"{\\rtf1 0.25}", b"PK\x03\x04cut", b"%PDF-1.4", bytes(range(32)) * 9, b""]
)
def test_an_embedded_document_that_cannot_be_read_is_named_in_any_file(chunk):
    [gap] = word(para(run("Parts list " * 40)) + CHUNK, aFChunk=chunk).gaps
    assert gap.reason.startswith("an embedded document was not read")
    with pytest.raises(UnreadableError, match="embedded document"):
        word(CHUNK, aFChunk=chunk)


def test_documents_inside_each_other_end_at_a_limit():
    data = b"bottom"
    for _ in range(5):
        data = word_file(TITLE + CHUNK, aFChunk=data)
    assert "files inside each other" in read(data).gaps[0].reason


def test_an_embedded_workbook_shows_the_window_on_its_active_sheet():
    data = workbook(Sheet1=[*ROWS, ["Scratch", 9]], Sheet2=[["Old", 7]])
    data = edited(data, "xl/workbook.xml", "</sheets>", '</sheets><oleSize ref="A1:B2"/>')
    doc = word(TITLE + embedded("Excel.Sheet.12"), package=data)
    assert (content(doc), doc.gaps) == (["RF exposure", ROWS], ())
    assert tables(doc)[0].rows[1][1].place().cell == "B2"


@pytest.mark.parametrize(
    ("before", "program", "data", "named"),
    [
        ("The limits are met:", "Excel.Sheet.8", OLE, "Excel sheet"),
        ("Outcome", "AcroExch.Document.DC", OLE, "object"),
        ("Approved by:", "PBrush", OLE, None),
        ("At 20 cm:", "Equation.3", equation("1001584202" + "00315"), "equation"),
        ("At 20 cm:", "Equation.DSMT4", equation("303772"), None),
        ("At 20 cm:", "Equation.3", OLE, "equation"),
        ("By this formula:", "Equation.3", OLE, None),
    ],
)
def test_an_object_is_named_if_it_may_hold_results(before, program, data, named):
    gaps = word(TITLE + para(run(before)) + embedded(program), package=data).gaps
    assert [gap.reason.partition(" was")[0] for gap in gaps] == [f"an embedded {named}"] * bool(named)


def test_an_object_outside_any_evaluation_or_deleted_is_not_named():
    sheet = embedded("Excel.Sheet.8")
    assert not word(para(run("Parts list " * 40)) + sheet, package=OLE).gaps
    assert not word(TITLE + para(run("Parts list " * 900)) + sheet, package=OLE).gaps
    assert not word(TITLE + sheet.replace("<w:r>", "<w:del><w:r>").replace("</w:r>", "</w:r></w:del>")).gaps


@pytest.mark.parametrize(("title", "width", "gaps"), [("", "420pt", 1), ("Company logo", "420pt", 0), ("", "1.5in", 0)])
def test_a_wide_picture_under_results_is_named_unless_it_is_a_logo(title, width, gaps):
    picture = f'<w:r><w:pict><shape style="width:{width}"><imagedata title="{title}"/></shape></w:pict></w:r>'
    assert len(word(para(run("MPE results against the limits")) + para(picture)).gaps) == gaps


def test_a_web_page_names_its_frames_and_pictures_of_results():
    page = '<html><h1>RF exposure results</h1>\n<img src="t.png" width="600"><img src="logo.png" width="600">\n'
    reasons = [gap.reason for gap in read(f'{page}<iframe src="calc.html"></iframe>'.encode()).gaps]
    assert [reason.split(" on line ")[1][0] for reason in reasons] == ["2", "3"]
