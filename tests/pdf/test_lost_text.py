"""Text that pdfium would lose in silence is read, or its loss is named."""

import io
import zlib

import pytest
from pypdf import PdfWriter

from auditor.models import Options
from auditor.pipeline import audit_bytes
from extractors.readers.pdf import read_pdf

FONTS = b"/Resources<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica/Encoding/WinAnsiEncoding%s>>>>%s>>"
SIZE = b"/MediaBox[0 0 900 500]"


def text(words, x=50, y=400):
    return b"BT /F 10 Tf %d %d Td (%s) Tj ET\n" % (x, y, words)


def stream(data, keys=b""):
    return b"<<%s/Length %d>>\nstream\n%s\nendstream" % (keys, len(data), data)


def written(*objects, page=SIZE + FONTS % (b"", b""), tree=b"", catalog=b""):
    """One page, whose content is the first of the objects. They are numbered from 4."""
    bodies = [
        b"<</Type/Catalog/Pages 2 0 R%s>>" % catalog,
        b"<</Type/Pages/Count 1/Kids[3 0 R]%s>>" % tree,
        b"<</Type/Page/Parent 2 0 R/Contents 4 0 R%s>>" % page,
        *objects,
    ]
    data, index = b"%PDF-1.7\n", b"0000000000 65535 f \n"
    for number, body in enumerate(bodies, 1):
        index += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    size = len(bodies) + 1
    return data + b"xref\n0 %d\n%strailer<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF" % (
        size,
        index,
        size,
        len(data),
    )


def words(data):
    return " ".join(" ".join(found.text for found in read_pdf(data, ocr=False).texts()).split())


def reasons(data):
    return [(gap.page, gap.reason) for gap in read_pdf(data, ocr=False).gaps]


def test_an_annotated_page_keeps_the_size_and_fonts_that_it_inherits():
    note = b"/Annots[<</Subtype/FreeText/Rect[50 50 150 66]/Contents(Seen)/AP<</N 5 0 R>>>>]"
    look = stream(text(b"Seen", 2, 4), b"/Subtype/Form/BBox[0 0 100 16]" + FONTS % (b"", b""))
    font = b"<</Type/Font/Subtype/Type1/BaseFont/%s>>"
    symbol = b"/Resources<</Font<</F%s/S%s>>>>" % (font % b"Helvetica", font % b"Symbol")
    body = stream(b"BT /F 10 Tf 650 400 Td (The power of the radio is 25 ) Tj /S 10 Tf (m) Tj /F 10 Tf (W) Tj ET")
    assert words(written(body, look, page=note, tree=SIZE + symbol)) == "The power of the radio is 25 µW Seen"


WIDGET = b"/Type/Annot/Subtype/Widget/Rect[160 396 200 410]"
FIELDS = {
    "text": [b"<<%s/FT/Tx/T(g)/V(-2.5)/DA(/F 10 Tf)>>" % WIDGET],
    "no font": [b"<<%s/FT/Tx/T(g)/V<FEFF22120032002E0035>>>" % WIDGET],
    "choice": [b"<<%s/FT/Ch/Ff 131072/T(g)/V(-2.5)/Opt[(-2.5)(9)]>>" % WIDGET],
    "coded choice": [b"<<%s/FT/Ch/Ff 131072/T(g)/V(2)/Opt[[(1)(9)][(2)(-2.5)]]>>" % WIDGET],
    "inherited": [b"<<%s/Parent 6 0 R>>" % WIDGET, b"<</FT/Tx/T(g)/V(-2.5)/Kids[5 0 R]>>"],
    "blank look": [b"<<%s/FT/Tx/T(g)/V(-2.5)/AP<</N 6 0 R>>>>" % WIDGET, stream(b"/Tx BMC EMC", b"/BBox[0 0 9 9]")],
    "note": [b"<</Type/Annot/Subtype/FreeText/Rect[160 396 200 410]/Contents(-2.5)>>"],
}


def form(fields):
    body = stream(text(b"The antenna's gain is") + text(b"dBi", 205))
    listed = b"/AcroForm<</Fields[%d 0 R]/NeedAppearances true>>" % (6 if b"/Kids" in fields[-1] else 5)
    return written(body, *fields, page=SIZE + FONTS % (b"", b"") + b"/Annots[5 0 R]", catalog=listed)


@pytest.mark.parametrize("kind", FIELDS)
def test_a_field_without_an_appearance_is_read_once(kind):
    assert words(form(FIELDS[kind])) == "The antenna's gain is -2.5 dBi"


def test_a_hidden_field_is_not_read():
    assert words(form([b"<<%s/FT/Tx/T(g)/V(9)/F 2>>" % WIDGET])) == "The antenna's gain is dBi"


def test_mathematical_letters_and_digits_are_plain_ones():
    signs = {b"S": "𝑆", b"p": "𝜋", b"4": "𝟒", b"R": "𝑅"}
    pairs = b" ".join(b"<%s> <%s>" % (k.hex().encode(), v.encode("utf-16-be").hex().encode()) for k, v in signs.items())
    mapping = b"begincmap 1 begincodespacerange <00> <FF> endcodespacerange 4 beginbfchar %s endbfchar endcmap" % pairs
    body = stream(text(b"and the density S = 0.45/4pR"))
    assert words(written(body, stream(mapping), page=SIZE + FONTS % (b"/ToUnicode 5 0 R", b""))).endswith(
        "S = 0.45/4πR"
    )


CONTENT = b"".join(text(b"Line %d of the parts list, item %d" % (n, n**5), y=480 - 12 * n) for n in range(30))
PACKED = zlib.compress(CONTENT)
FLATE = b"/Filter/FlateDecode"
DAMAGE = {
    "overwritten": stream(PACKED[:200] + bytes(40) + PACKED[240:], FLATE),
    "cut off": stream(PACKED[:300], FLATE),
    "not packed": stream(b"\x07garbage" * 9, FLATE),
    "plain": stream(CONTENT[:500] + b") Tj \xfe\x81 zq" + CONTENT[900:]),
    "packed garbage": stream(zlib.compress(b"\xfe\x81 zq" * 9), FLATE),
    "missing": b"null",
    "cut off, then packed": stream(zlib.compress(CONTENT[: CONTENT.index(b"Line 9")]), FLATE),
    "garbage at the end, then packed": stream(zlib.compress(CONTENT + b" \xfe\x81 zq" * 9), FLATE),
    "wiped": stream(bytes(300)),
    "rare filter": stream(b"fe81207a71>", b"/Filter/ASCIIHexDecode"),
}


@pytest.mark.parametrize("kind", DAMAGE)
def test_a_damaged_page_is_named_and_never_passed_over(kind):
    report = audit_bytes(written(DAMAGE[kind]), "r.pdf", Options(ocr=False))
    assert report.status == "partial"
    assert (1, "the page's content is damaged") in [(unread.page, unread.reason) for unread in report.unread]


def test_content_may_be_cut_into_streams_anywhere_but_none_may_be_missing():
    cut = CONTENT.index(b"(Line 9")
    halves = [stream(zlib.compress(half), FLATE) for half in (CONTENT[:cut], CONTENT[cut:])]
    assert reasons(written(b"[5 0 R 6 0 R]", *halves)) == []
    lacking = written(stream(PACKED, FLATE), page=SIZE + FONTS % (b"", b"") + b" " * 8)
    lacking = lacking.replace(b"/Contents 4 0 R", b"/Contents[4 0 R 9 0 R] ").replace(b" " * 8, b"")
    assert reasons(lacking) == [(1, "the page's content is damaged")]


def test_damage_is_found_in_a_drawn_form_and_under_encryption():
    drawn = DAMAGE["cut off"].replace(b"<<", b"<</Subtype/Form/BBox[0 0 900 500]", 1)
    data = written(stream(CONTENT + b"/X Do"), drawn, page=SIZE + FONTS % (b"", b"/XObject<</X 5 0 R>>"))
    writer = PdfWriter(clone_from=io.BytesIO(data))
    writer.encrypt("", "owner")
    writer.write(locked := io.BytesIO())
    assert reasons(data) == reasons(locked.getvalue()) == [(1, "the page's content is damaged")]


@pytest.mark.parametrize("body", [stream(PACKED, FLATE), stream(PACKED[:-4], FLATE), stream(b""), stream(b"q Q")])
def test_a_sound_or_empty_page_is_not_damaged_even_beside_a_broken_stream(body):
    assert reasons(written(body, DAMAGE["cut off"])) == []


def test_an_attached_workbook_is_named_and_an_attached_photograph_is_not():
    writer = PdfWriter(clone_from=io.BytesIO(written(stream(text(b"RF exposure: see the attachment")))))
    for name in ("sums.xlsx", "setup.jpg", "photos.pdf"):
        writer.add_attachment(name, b"data")
    writer.write(data := io.BytesIO())
    assert ["sums.xlsx" in reason for _, reason in reasons(data.getvalue())] == [True]
