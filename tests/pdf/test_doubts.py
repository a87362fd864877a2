"""What the OCR reader says of how surely it read each number."""

import socket

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reportlab.lib.utils import ImageReader

from extractors.document import Doubt
from extractors.readers.pdf import read_pdf
from extractors.readers.scan.doubts import Spelt, compared, with_poor_print_doubted
from tests.pdf.build import RESULTS, cells, grid, lines, pdf, picture, place_of, prose, read
from tests.pdf.test_scans import PAGE, needs_ocr, scanned
from tests.pdf.wear import WEARS, worn


def reading(*parts):
    """Pieces ten pixels to a character. A part may begin with a space or, if it is raised, with ^."""
    pieces, left = [], 0
    for part, *rivals in (part.split("|") for part in parts):
        spaced, raised, text = part[0] == " ", part[0] == "^", part.lstrip(" ^")
        left += 10 * spaced
        pieces.append(Spelt(text, left, left := left + 10 * len(text), spaced, raised, tuple(rivals)))
    return pieces


def doubts(first, second):
    return {doubt.read: doubt.rivals for piece in compared(first, second) for doubt in piece.doubts}


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (["0", ".", "0199"], ["0", ".", "0199"], {}),
        (["0", ".", "0189", " at", " 20"], ["0", ".", "0199", " at", " 20"], {"0.0189": ("0.0199",)}),
        (["0", ".", "0189"], ["0", ".", "0189|0139"], {"0.0189": ("0.0139",)}),
        (["3", ".|", "5"], ["3", ".", "5"], {"3.5": ("35",)}),
        ([" 1", ".", "3"], ["-", "1", ".", "3"], {"1.3": ("-1.3",)}),
        (["23", " 81"], ["23", ".", "81"], {"23.81": ("23 81",)}),
        (["5", " 19"], ["5", " 19"], {"5": ("5.19",), "19": ("5.19",)}),
        (["32", ".", " 7"], ["32", ".", " 7"], {"32": ("32.7",), "7": ("32.7",)}),
        (["2", ",", "15"], ["2", ".", "15"], {}),
        (["1", ",", "250"], ["1", ".", "250"], {"1,250": ("1.250",)}),
        (["10", "³"], ["10", "³"], {"3": ("-3",)}),
        (["25", "^7"], ["25", "^7"], {"25": ("257",), "7": ("257",)}),
        (["20", "^2"], ["20", "²"], {}),
        (["5", " dBm|d8m"], ["5", " dBrn"], {}),
    ],
)
def test_a_number_is_unsure_if_either_look_allows_another(first, second, expected):
    assert doubts(reading(*first), reading(*second)) == expected


@settings(derandomize=True, database=None, max_examples=50)
@given(st.lists(st.tuples(*[st.integers(100, 999).map(str)] * 2), min_size=1, max_size=5, unique_by=lambda p: p[0]))
def test_just_the_numbers_that_were_read_in_two_ways_are_unsure(pairs):
    first, second = (
        reading(*(part for number in look for part in (" x", f" {number}"))) for look in zip(*pairs, strict=True)
    )
    assert doubts(first, second) == {one: (two,) for one, two in pairs if one != two}


@pytest.mark.parametrize(("unsure", "sure", "left_sure"), [(5, 60, 60), (4, 4, 4), (5, 20, 0)])
def test_where_many_numbers_are_unsure_none_is_sure(unsure, sure, left_sure):
    phrases = [compared(reading("18"), reading(other)) for other in ["13"] * unsure + ["18"] * sure]
    assert sum(not piece.doubts for (piece,) in with_poor_print_doubted(phrases)) == left_sure


@needs_ocr
def test_clear_print_is_sure_and_is_read_without_a_network(monkeypatch):
    from extractors.readers.scan import engine

    engine._model.cache_clear()
    monkeypatch.setattr(socket, "socket", lambda *_, **__: pytest.fail("a socket was opened"))
    document = scanned(PAGE)
    assert [place_of(document, number).doubts for row in RESULTS[1:] for number in row[1:]] == [()] * 9


@needs_ocr
def test_a_blotted_digit_is_unsure():
    def draw(canvas):
        canvas.drawString(60, 700, "The density is 0.0139 at 20 cm")
        canvas.circle(62.5 + canvas.stringWidth("The density is 0.01"), 703.5, 3, stroke=0, fill=1)

    document = scanned(pdf(draw))
    assert place_of(document, "0.01").doubts
    assert not place_of(document, "20").doubts


@needs_ocr
@pytest.mark.parametrize("wear", WEARS)
def test_small_print_on_a_worn_scan_keeps_its_points_signs_and_tails(wear):
    rows = [["Power", "Gain", "Margin"], ["23.81", "-1.72", "25.99"], ["10.90", "4.89", "19.5"]]
    style = [("GRID", (0, 0), (-1, -1), 0.5, "black"), ("FONT", (0, 0), (-1, -1), "Times-Roman", 8)]
    page = pdf(grid(rows, style, top=80, left=20, widths=60), pagesize=(220, 100))
    assert cells(read_pdf(worn(page, WEARS[wear]), ocr=True))[0][1:] == rows[1:]


def searchable(printed, hidden):
    """A picture of some lines, under another program's reading of them."""
    image = ImageReader(picture(pdf(lines(*printed, top=100), pagesize=(400, 120))))

    def draw(canvas):
        canvas.drawImage(image, 0, 0, 400, 120)
        for index, line in enumerate(hidden):
            canvas.drawString(60, 100 - 30 * index, line, mode=3)

    return pdf(draw, pagesize=(400, 120))


TITLE = "RF exposure evaluation of the product under the rules for mobile devices"
SEARCHABLE = searchable([TITLE, "Density 0.0199 mW/cm2 at 20 cm"], [TITLE, "Density 0.0189 mW/cm2 at 20 cm"])


def test_without_ocr_every_hidden_number_is_unsure():
    assert [place_of(read(SEARCHABLE), number).doubts for number in ("0.0189", "20")] == [
        (Doubt("0.0189"),),
        (Doubt("20"),),
    ]


@needs_ocr
def test_hidden_numbers_are_held_against_the_picture():
    document = read_pdf(SEARCHABLE, ocr=True)
    assert prose(document) == prose(read(SEARCHABLE))
    assert [place_of(document, number).doubts for number in ("0.0189", "20")] == [(Doubt("0.0189", ("0.0199",)),), ()]
