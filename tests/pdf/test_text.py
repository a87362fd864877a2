import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

from extractors.document import UNKNOWN_GLYPH, UnreadableError
from tests.pdf.build import RESULTS, cells, grid, handwritten, lines, pdf, place_of, prose, read, rewritten, together

PRIVATE_USE = (
    b"/CIDInit /ProcSet findresource begin 12 dict begin begincmap 1 begincodespacerange <00> <FF> endcodespacerange "
    b"1 beginbfrange <20> <FF> <F020> endbfrange endcmap end end"
)
UNMAPPED = b"/BaseFont /Helvetica /Encoding <</Differences [1 /g1 /g2 /g3]>>"


def runs(*parts):
    """One line from (text, size, rise) parts."""

    def draw(canvas):
        line = canvas.beginText(60, 700)
        for text, size, rise in parts:
            line.setFont("Helvetica", size)
            line.setRise(rise)
            line.textOut(text)
        canvas.drawText(line)

    return draw


@pytest.mark.parametrize("shift", [(0.3, 0), (0.3, 0.3), (0.9, 0)])
def test_fake_bold_is_read_once_and_real_repeats_stay(shift):
    def draw(canvas):
        canvas.drawString(60, 700, "Full power 100.5 mW")
        canvas.drawString(60 + shift[0], 700 + shift[1], "Full power 100.5 mW")

    assert prose(read(pdf(draw))) == "Full power 100.5 mW"


def test_fake_bold_letter_by_letter():
    def draw(canvas):
        x = 60
        for letter in "Fill 1100.5":
            canvas.drawString(x, 700, letter)
            canvas.drawString(x + 0.4, 700, letter)
            x += stringWidth(letter, "Helvetica", 10)

    assert prose(read(pdf(draw))) == "Fill 1100.5"


def test_letters_drawn_one_by_one_are_a_word_and_touching_digits_stay_in_their_cells():
    def draw(canvas):
        for x, text in ((70, "Gain"), (150 - canvas.stringWidth("2.15"), "2.1520.5")):
            for index, letter in enumerate(text):
                canvas.drawString(x + canvas.stringWidth(text[:index]), 588 if letter.isalpha() else 570, letter)

    assert cells(read(pdf(together(grid([["", "Power"], ["", ""]]), draw)))) == [[["Gain", "Power"], ["2.15", "20.5"]]]


def test_an_unmapped_glyph_stays_as_one_unknown():
    data = handwritten(b"BT /F 10 Tf 60 700 Td (Gain \\0012.5 dBi) Tj ET", UNMAPPED)
    assert prose(read(data)) == f"Gain {UNKNOWN_GLYPH}2.5 dBi"


def test_a_file_of_unmapped_glyphs_is_unreadable():
    font = UNMAPPED + b"/FirstChar 1/LastChar 3/Widths[500 500 500]"
    with pytest.raises(UnreadableError, match="fonts cannot be decoded"):
        read(handwritten(b"BT /F 10 Tf 60 700 Td (%s) Tj ET" % (b"\\001\\002\\003" * 20), font))


@pytest.mark.parametrize("font", [b"/BaseFont /Symbol", b"/BaseFont /Symbol /ToUnicode 6 0 R"])
def test_symbol_font(font):
    data = handwritten(b"BT /F 10 Tf 60 700 Td <70B1A3D66D> Tj /H 10 Tf (W) Tj ET", font, PRIVATE_USE)
    assert prose(read(data)) == "π±≤√µW"


def test_wingdings_is_not_taken_for_symbol():
    content = b"BT /F 10 Tf 60 700 Td <78> Tj /H 10 Tf (Mobile ) Tj /F 10 Tf <70> Tj /H 10 Tf (Portable) Tj ET"
    widths = b"/FirstChar 112/LastChar 254/Widths[%s]" % (b"800 " * 143)
    data = handwritten(content, b"/BaseFont /Wingdings /ToUnicode 6 0 R" + widths, PRIVATE_USE)
    assert prose(read(data)) == "☒Mobile ☐Portable"


def test_drawn_tick_boxes():
    def draw(canvas):
        for y, label in ((700, "Portable"), (686, "Mobile")):
            canvas.rect(60, y - 1, 9, 9)
            canvas.drawString(73, y, label)
        canvas.lines([(60, 685, 69, 694), (60, 694, 69, 685)])

    assert prose(read(pdf(draw))).split() == ["☐", "Portable", "☒", "Mobile"]


@pytest.mark.parametrize("rise", [3, 6])
@pytest.mark.parametrize("exponent", ["3", "-4"])
def test_exponents(rise, exponent):
    data = pdf(runs(("S = 2.5x10", 10, 0), (exponent, 7, rise), (" mW", 10, 0)))
    assert prose(read(data)) == f"S = 2.5x10^{exponent} mW"


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ([("20.5", 10, 0), ("1", 7, 4), (" dBm", 10, 0)], "20.5^1 dBm"),
        ([("P", 10, 0), ("th", 7, -2), (" = 3060", 10, 0)], "Pth = 3060"),
        ([("1", 7, 4), ("20.5 dBm", 10, 0)], "1 20.5 dBm"),
        ([("0.02619 f", 10, 0), ("0.6834", 7, 4)], "0.02619 f^0.6834"),
        ([("1 mW/cm", 10, 0), ("2", 10, 3)], "1 mW/cm^2"),
        ([("10³ mW/cm²", 10, 0)], "10^3 mW/cm^2"),
    ],
)
def test_raised_and_lowered_text_never_joins_a_number(parts, expected):
    assert prose(read(pdf(runs(*parts)))) == expected


@pytest.mark.parametrize(("angle", "size"), [(45, 20), (30, 60), (0, 60)])
def test_a_watermark_stays_out_of_cells(angle, size):
    def stamp(canvas):
        canvas.translate(130, 530)
        canvas.rotate(angle)
        canvas.setFillGray(0.75)
        canvas.setFont("Helvetica", size)
        canvas.drawString(0, 0, "DRAFT 01")

    document = read(pdf(together(grid(), stamp)))
    assert (cells(document), prose(document)) == ([RESULTS], "")


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_number_has_a_tight_box_in_user_space_on_a_turned_and_cropped_page(rotation):
    def change(page):
        page.set_rotation(rotation)
        page.set_cropbox(40, 300, 500, 780)

    document = read(rewritten(pdf(together(lines("Power=20.5dBm"), lines("cropped away", top=100))), change))
    left = 60 + stringWidth("Power=", "Helvetica", 10)
    assert prose(document) == "Power=20.5dBm"
    assert place_of(document, "20.5").box == pytest.approx(
        (left, 738, left + stringWidth("20.5", "Helvetica", 10), 748), abs=0.5
    )


def test_digits_set_apart_by_letter_spacing_are_two_numbers():
    assert prose(read(handwritten(b"BT /F 10 Tf 40 Tc 60 700 Td (12) Tj ET"))).split() == ["1", "2"]


def test_form_fields_are_read():
    def draw(canvas):
        canvas.drawString(60, 700, "Antenna gain (dBi):")
        canvas.acroForm.textfield(value="2.15", x=150, y=694, width=60, height=16, fontSize=10, borderWidth=0)

    assert "2.15" in " ".join(text.text for text in read(pdf(draw)).texts())


def test_the_hidden_text_of_a_searchable_scan_is_marked_as_ocr():
    assert place_of(read(handwritten(b"BT /F 10 Tf 3 Tr 60 700 Td (Power 20.5 dBm) Tj ET")), "20.5").ocr
