"""Which pictures count as unread results. None of this needs the OCR extra."""

import random

import pytest
from PIL import Image, ImageFilter
from reportlab.lib.utils import ImageReader

from extractors.document import UnreadableError
from extractors.readers import scan, sizes
from extractors.readers.pdf import read_pdf
from extractors.readers.scan.images import read_image
from tests.pdf.build import grid, lines, pdf, picture, read, saved, together

TABLE = picture(pdf(grid(top=80, left=5), pagesize=(370, 88)))
FORMULA = picture(pdf(lines("S = P G / (4 pi R R)", top=40), pagesize=(370, 88)))
PHOTO = Image.frombytes("L", (60, 15), random.Random(1).randbytes(900)).resize(TABLE.size).filter(ImageFilter.BLUR)
TITLE = lines("RF exposure report", top=770)
INSTALL = r'pip install "\.\[ocr\]"'


def pasted(caption, image=TABLE):
    return together(lines(caption, top=400), lambda canvas: canvas.drawImage(ImageReader(image), 60, 300, 370, 88))


@pytest.mark.parametrize("text", [TITLE, together(TITLE, grid())], ids=["no results in text", "other results in text"])
def test_pasted_results_are_a_gap(text):
    (gap,) = read(pdf(together(text, pasted("4. Test results")))).gaps
    assert gap.page == 1 and 'pip install ".[ocr]"' in gap.reason


@pytest.mark.parametrize(
    "figure",
    [
        pasted("Table 1: Limits for the general population"),
        pasted("The result is rounded to one decimal place. Thresholds:"),
        pasted("Calculation", FORMULA),
        pasted("Results", PHOTO),
    ],
    ids=["limits", "thresholds", "formula", "photo"],
)
def test_other_pictures_beside_results_in_text_are_left_alone(figure, monkeypatch):
    monkeypatch.setattr(scan, "recognise", lambda *_: pytest.fail("OCR ran"))
    assert read_pdf(pdf(together(TITLE, grid(), figure)), ocr=True).gaps == ()


def test_a_photo_is_no_gap_even_without_results():
    assert read(pdf(together(TITLE, pasted("Results", PHOTO)))).gaps == ()


@pytest.mark.parametrize(
    ("heading", "caption", "gaps"),
    [
        ("RF exposure", "The measurement system has these parts", 0),
        ("RF exposure results", "The measurement system showed this", 1),
        ("RF exposure", "The product has these parts", 1),
    ],
)
def test_a_drawing_of_the_apparatus_is_no_gap(heading, caption, gaps):
    assert len(read(pdf(together(lines(heading), pasted(caption)))).gaps) == gaps


def test_a_signature_under_the_results_is_no_gap():
    def signature(canvas):
        canvas.drawImage(ImageReader(FORMULA), 60, 320, 150, 60)

    page = together(TITLE, lines("Result: conforms", top=400), signature)
    assert len(read(pdf(page)).gaps) == 1
    assert read(pdf(together(page, lines("Signed by the general manager", top=305)))).gaps == ()


def test_watermarked_paper_behind_photographs_is_no_gap():
    def paper(canvas):
        canvas.drawImage(ImageReader(picture(pdf(grid()), 100)), 0, 0, 600, 800)

    assert read(pdf(together(paper, lines("Internal photos of the device")))).gaps == ()
    assert len(read(pdf(together(paper, lines("Copy for the certification body")))).gaps) == 1


def test_a_table_under_a_sentence_about_the_limit_is_a_gap_when_nothing_else_holds_results():
    assert len(read(pdf(together(TITLE, pasted("The device stays under the limit:")))).gaps) == 1


def test_a_scanned_page_after_a_text_cover_is_a_gap():
    page = ImageReader(picture(pdf(grid()), 100))
    document = read(
        pdf(lines("RF exposure report for a sensor"), lambda canvas: canvas.drawImage(page, 0, 0, 600, 800))
    )
    assert [gap.page for gap in document.gaps] == [2]


@pytest.mark.parametrize(("reader", "kind"), [(read_pdf, "PDF"), (read_image, "PNG")])
def test_images_without_the_extra_name_the_install_command(reader, kind, monkeypatch):
    monkeypatch.setattr(scan, "find_spec", lambda name: None)
    with pytest.raises(UnreadableError, match=f"image.*OCR is needed: run {INSTALL}"):
        reader(saved(TABLE, kind), ocr=True)


@pytest.mark.parametrize(("data", "cause"), [(b"", "empty"), (saved(TABLE, "PNG")[:300], "damaged")], ids=["0", "cut"])
def test_bad_images(data, cause):
    with pytest.raises(UnreadableError, match=cause):
        read_image(data, ocr=True)


def test_the_picture_limit(monkeypatch):
    monkeypatch.setattr(sizes, "MAX_PICTURE_PIXELS", 1000)
    with pytest.raises(UnreadableError, match="1,000 pixels"):
        read_image(saved(TABLE, "PNG"), ocr=True)
    with pytest.raises(UnreadableError, match="1,000 pixels in a picture on page 1"):
        read(pdf(together(TITLE, pasted("Results"))))
