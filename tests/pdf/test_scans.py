import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from extractors.document import UnreadableError
from extractors.readers import scan, sizes
from extractors.readers.pdf import read_pdf
from extractors.readers.scan.images import read_image
from extractors.readers.scan.mending import mend
from tests.pdf.build import (
    GRID,
    RESULTS,
    cells,
    grid,
    lines,
    pdf,
    picture,
    place_of,
    prose,
    read,
    saved,
    tables,
    together,
)
from tests.pdf.test_pictures import TABLE, TITLE, pasted
from tests.pdf.test_text import runs

needs_ocr = pytest.mark.skipif(bool(scan.obstacle(True)), reason="the ocr extra is not installed")
PAGE = pdf(together(lines("The distance is 20 cm.", top=630), grid()))


def scanned(data, angle=0):
    image = picture(data).rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
    return read_pdf(saved(image, "PDF", resolution=200), ocr=True)


@needs_ocr
@pytest.mark.parametrize("angle", [0, 1.7, -3, 90, 180, 271])
def test_a_scan_gives_the_same_blocks_however_it_lay(angle):
    document = scanned(PAGE, angle)
    assert (cells(document), prose(document)) == ([RESULTS], "The distance is 20 cm.")


@needs_ocr
def test_boxes_are_marked_and_lie_on_the_figure():
    left, bottom, right, top = place_of(read(PAGE), "0.0366").box
    upright, inverted = (place_of(scanned(PAGE, angle), "0.0366") for angle in (0, 180))
    assert upright.ocr and upright.box == pytest.approx((left, bottom, right, top), abs=2)
    assert inverted.box == pytest.approx((600 - right, 800 - top, 600 - left, 800 - bottom), abs=2)


@needs_ocr
def test_merged_cells_a_dark_header_and_lone_signs():
    rows = [["Mode", "Band / Ch", "Limit"], ["WLAN", "-", "1"], ["", "11", "1"]]
    dark = [("BACKGROUND", (0, 0), (-1, 0), "navy"), ("TEXTCOLOR", (0, 0), (-1, 0), "white")]
    document = scanned(pdf(grid(rows, [*GRID, *dark, ("SPAN", (0, 1), (0, 2))])))
    assert cells(document) == [[*rows[:2], ["WLAN", "11", "1"]]]
    assert tables(document)[0].rows[1][0] is tables(document)[0].rows[2][0]


@needs_ocr
def test_exponents_and_spaces():
    line = runs(("Density is 2.5 x 10", 10, 0), ("-3", 7, 4), (" mW/cm", 10, 0), ("2", 7, 4), (" at 20 cm", 10, 0))
    assert prose(scanned(pdf(line))).replace("×", "x") == "Density is 2.5 x 10^-3 mW/cm^2 at 20 cm"


@needs_ocr
def test_a_pasted_table_takes_its_place_in_the_text():
    document = read_pdf(pdf(together(TITLE, pasted("4. Results"), lines("It complies.", top=250))), ocr=True)
    assert (cells(document), document.gaps) == ([RESULTS], ())
    assert document.blocks[-2] is tables(document)[0]
    assert not place_of(document, "complies").ocr
    assert place_of(document, "20.5").box[0] == pytest.approx(60 + 5 + 96, abs=2)


@needs_ocr
@pytest.mark.parametrize(("kind", "dpi"), [("PNG", 110), ("JPEG", 200), ("TIFF", 400)])
def test_image_files_at_any_resolution(kind, dpi):
    image = picture(pdf(grid(top=80, left=5), pagesize=(370, 88)), dpi)
    assert cells(read_image(saved(image, kind), ocr=True)) == [RESULTS]


@needs_ocr
def test_a_tiff_has_a_page_for_each_frame():
    document = read_image(
        saved(TABLE.point(lambda _: 255), "TIFF", save_all=True, append_images=[TABLE.copy()]), ocr=True
    )
    assert (document.pages, place_of(document, "20.5").page) == (2, 2)


@needs_ocr
def test_too_long_a_scan_is_refused(monkeypatch):
    monkeypatch.setattr(sizes, "MAX_OCR_PAGES", 1)
    with pytest.raises(UnreadableError, match="1 scanned pages"):
        read_pdf(saved(TABLE, "PDF", save_all=True, append_images=[TABLE.copy()]), ocr=True)


@pytest.mark.parametrize(
    ("damaged", "right"),
    [
        ("(mw/cm2)", "(mW/cm²)"),
        ("0.5 mWIcm?", "0.5 mW/cm²"),
        ("97.4 dBpV/m", "97.4 dBµV/m"),
        ("17士1 dbm", "17±1 dBm"),
        ("10 MW", "10 MW"),
        ("Lumit, margın", "Limit, margin"),
        ("1O.5 dBl", "1O.5 dBi"),
    ],
)
def test_units_are_mended(damaged, right):
    assert mend(damaged) == right


@settings(derandomize=True, database=None)
@given(st.lists(st.tuples(st.decimals(0, 999, places=2), st.sampled_from(["mw/cm2", "d8m", "w/m?", "dBuV1m", "士"]))))
def test_mending_keeps_every_number_and_every_place(parts):
    text = " ".join(f"{number} {unit}" for number, unit in parts)
    assert re.findall(r"\d+\.\d+", mend(text)) == [str(number) for number, _ in parts]
    assert len(mend(text)) == len(text)


@needs_ocr
def test_an_underlined_sentence_with_brackets_is_no_table():
    sentence = "The power is 5.8 dBm (3.80 mW, less than 20 mW) as measured."

    def draw(canvas):
        canvas.setFont("Helvetica-Bold", 12)
        canvas.drawString(60, 700, sentence)
        canvas.line(60, 697.6, 440, 697.6)

    document = scanned(pdf(draw))
    assert cells(document) == []
    assert re.findall(r"\d[\d.]*", prose(document)) == ["5.8", "3.80", "20"]


@needs_ocr
def test_the_top_of_a_broken_digit_is_no_exponent():
    def draw(canvas):
        canvas.drawString(60, 700, "The threshold is 123 mW")
        canvas.setFillGray(1)
        canvas.rect(60 + canvas.stringWidth("The threshold is 1"), 702.2, 5.5, 0.6, stroke=0, fill=1)

    assert prose(scanned(pdf(draw))) == "The threshold is 123 mW"


@needs_ocr
def test_dot_leaders_stay_dots():
    assert re.fullmatch(r"Test result[ .]{80,}6", prose(scanned(pdf(lines("Test result " + "." * 90 + " 6")))))


@needs_ocr
def test_a_solid_logo_gives_no_figures():
    def logo(canvas):
        for x in (70, 92, 114):
            canvas.wedge(x, 730, x + 24, 760, 20, 250, stroke=0, fill=1)

    assert (
        prose(scanned(pdf(together(logo, lines("The distance is 20 cm.", top=630), grid()))))
        == "The distance is 20 cm."
    )


@needs_ocr
def test_the_footer_of_a_scan_is_furniture():
    document = scanned(pdf(together(grid(), lines("Tel: 020 5550 1234", "Unit 4, Mill Road", top=70))))
    assert cells(document) == [RESULTS]
    assert document.blocks[-1].furniture and "5550" in document.blocks[-1].text.text
