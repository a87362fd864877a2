import random
import tracemalloc
from contextlib import closing

import pypdfium2
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from extractors.document import UnreadableError
from extractors.readers import sizes
from extractors.readers.pdf import SkimmedPdf
from extractors.readers.relevance import mentions_exposure
from tests.pdf.build import RESULTS, cells, grid, lines, pdf, picture, read, together

REPORT = together(lines("RF exposure evaluation"), grid())
EMISSIONS = together(
    lines("Radiated spurious emissions", "The turntable was rotated to find the highest level at each frequency."),
    grid([["MHz", "Level"], ["4804.0", "41.2"]]),
)


def pages_read(document):
    return sorted({place.page for text in document.texts() for _, _, place in text.runs})


def test_an_owner_password_does_not_lock():
    assert cells(read(pdf(REPORT, encrypt=StandardEncryption("", "owner", canCopy=0)))) == [RESULTS]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"plain words", "not a PDF"),
        (pdf(REPORT)[:900], "truncated"),
        (pdf(REPORT) + b"9 0 obj\n<</Length 900>>stream\nan update, cut short", "truncated"),
        (pdf(REPORT, encrypt=StandardEncryption("secret")), "locked with a password"),
        (b"%PDF-1.4\nnothing\nstartxref\n0\n%%EOF", "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_name_their_cause(data, cause):
    with pytest.raises(UnreadableError, match=cause):
        read(data)


def test_padding_after_the_end_is_no_damage():
    assert cells(read(pdf(REPORT) + b"\0" * 5000)) == [RESULTS]


@pytest.mark.parametrize(
    ("limit", "named"),
    [
        ("MAX_PAGES", "pages"),
        ("MAX_CHARACTERS_ON_A_PAGE", "characters on page 1"),
        ("MAX_OBJECTS_ON_A_PAGE", "drawing objects on page 1"),
        ("MAX_CELLS_IN_A_TABLE", "cells in a table on page 1"),
    ],
)
def test_limits(monkeypatch, limit, named):
    monkeypatch.setattr(sizes, limit, 1)
    with pytest.raises(UnreadableError, match=f"limit of 1 {named}"):
        read(pdf(REPORT, REPORT))


def test_damaged_bytes_give_a_document_or_a_clear_error():
    whole, outcomes = pdf(REPORT, pageCompression=0), set()
    for seed in range(200):
        rng, data = random.Random(seed), bytearray(whole)
        for _ in range(rng.randint(1, 30)):
            data[rng.randrange(len(data))] = rng.choice(b"0123456789 -.()/\xff")
        try:
            outcomes.add(read(bytes(data)).pages)
        except UnreadableError as error:
            assert "\n" not in str(error)
    assert 1 in outcomes


def test_a_long_report_keeps_its_front_matter_and_the_whole_exposure_section():
    pages = [lines("Radio test report"), *[EMISSIONS] * 39]
    pages[5] = lines("General description", "Antenna gain: 2.15 dBi")
    pages[25:29] = REPORT, grid(), grid(), together(grid(top=760), lines("Band edge", top=300))
    document = read(pdf(*pages))
    assert (document.pages, pages_read(document)) == (40, [1, 2, 3, 6, 26, 27, 28, 29])


def test_a_short_report_is_read_whole_and_another_exhibit_only_for_its_cover():
    assert pages_read(read(pdf(*[lines(f"Sheet {'abcdefgh'[n] * 30}") for n in range(7)], REPORT))) == [*range(1, 9)]
    assert pages_read(read(pdf(*[EMISSIONS] * 8))) == [1]


WORDS = lines(*["The enclosure shall withstand the steady force of the test finger without any opening."] * 8)
NOTICE = lines("This equipment complies with the radiation exposure limits. Keep 20 cm from your body.")


def test_a_manual_is_read_for_its_cover_and_its_notice():
    assert pages_read(read(pdf(*[WORDS] * 9, NOTICE, *[WORDS] * 5))) == [1, 2, 3, 10, 11, 12]


def test_a_notice_among_words_leaves_only_the_cover():
    notice = together(WORDS, lines("It complies with section 15.21 and the RF exposure guidelines.", top=200))
    assert pages_read(read(pdf(*[WORDS] * 9, notice, *[WORDS] * 5))) == [1]


def _results_as_a_picture(canvas):
    canvas.drawInlineImage(picture(pdf(grid()), dpi=30), 60, 120, 400, 150)


@pytest.mark.parametrize("results", [lines("The result is 0.52.", top=200), _results_as_a_picture])
def test_a_figure_or_a_wide_picture_after_a_notice_keeps_its_section(results):
    notice = together(WORDS, lines("RF exposure was considered.", top=200))
    document = read(pdf(*[WORDS] * 9, notice, together(WORDS, results), *[WORDS] * 4))
    assert pages_read(document) == [1, 2, 3, 10, 11, 12]


@pytest.mark.parametrize("words", ["Human exposure to ultraviolet radiation: 0.5", "Human exposure to noise: 0.5"])
def test_other_kinds_of_exposure_open_no_section(words):
    assert pages_read(read(pdf(*[WORDS] * 5, lines(words), *[WORDS] * 3))) == [1]


def test_a_sound_level_is_no_figure_of_a_radio():
    page = together(WORDS, lines("At most 85 dBA", top=200))
    assert 21 not in pages_read(read(pdf(*[WORDS] * 5, NOTICE, *[WORDS] * 14, page)))


def contents(*more, title="Contents", pages=(3, 3, 4)):
    entries = (f"{name} {'.' * 40} {n}" for name, n in zip(("Product", "Method", "Results"), pages, strict=True))
    return lines(title, *entries, *more)


def terms(*more):
    return lines("Terms and Conditions", *[f"{'The client shall pay each invoice on time. ' * 3}"] * 17, *more)


@pytest.mark.parametrize("page", [contents(), terms()], ids=["contents", "terms"])
def test_boilerplate_is_passed_over(page):
    assert pages_read(read(pdf(REPORT, page, REPORT))) == [1, 3]


@pytest.mark.parametrize(
    "page",
    [
        contents(title="Product"),
        contents(pages=(20, 3, 4)),
        contents("Output power 17 dBm"),
        contents("Issued 2024-01-25"),
        contents("Error! Bookmark not defined."),
        terms("Keep 20 cm away."),
        terms("The radios transmit together."),
        terms("BLE 4.0 2.15 0.0008"),
    ],
)
def test_a_page_that_holds_more_than_boilerplate_is_read(page):
    assert pages_read(read(pdf(REPORT, page, REPORT))) == [1, 2, 3]


def test_a_table_of_contents_is_read_if_it_is_the_first_to_name_exposure():
    page = contents(f"RF exposure {'.' * 40} 5")
    assert pages_read(read(pdf(WORDS, page, grid()))) == [1, 2, 3]


@pytest.mark.parametrize("figure", ["17 dBm", "50mW", "Power (W)", "0.3 V/m", "92 dBµV/m", "2 watts", "5 W at 915 MHz"])
def test_one_figure_of_a_radio_keeps_a_page(figure):
    page = together(WORDS, lines(figure, top=200))
    assert pages_read(read(pdf(*[WORDS] * 5, page, WORDS, NOTICE))) == [*range(1, 9)]
    assert pages_read(read(pdf(*[WORDS] * 5, NOTICE, *[WORDS] * 14, page))) == [1, 2, 3, 6, 7, 8, 21]


def test_a_table_may_run_on_for_pages_without_its_header():
    rows = together(WORDS, grid(RESULTS[1:], top=400))
    assert pages_read(read(pdf(*[WORDS] * 20, REPORT, *[rows] * 5, *[WORDS] * 4))) == [1, 2, 3, *range(21, 29)]


def test_a_long_report_with_exposure_in_its_title_is_read_to_its_end():
    assert pages_read(read(pdf(REPORT, *[WORDS] * 21))) == [*range(1, 23)]


def test_memory_does_not_grow_with_the_pages_passed_over():
    def peak(count):
        data = pdf(REPORT, *[together(EMISSIONS, lines(*["1.25 2.50 3.75 " * 6] * 15, top=500))] * count)
        tracemalloc.start()
        read(data)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    peak(25)
    # One of the interpreter's own tables may happen to grow during a reading.
    assert min(peak(250), peak(250)) < 1.3 * peak(25)


def test_every_pdfium_object_is_closed(monkeypatch):
    opened = []
    for kind in (pypdfium2.PdfDocument, pypdfium2.PdfPage, pypdfium2.PdfTextPage):

        def spy(self, *arguments, original=kind.__init__, **options):
            original(self, *arguments, **options)
            opened.append(self)

        monkeypatch.setattr(kind, "__init__", spy)
    read(pdf(REPORT, REPORT))
    assert len(opened) >= 5 and not any(item.raw for item in opened)


@pytest.mark.parametrize(
    "text",
    [
        "RF\nExposure Evaluation",
        "Maximum Permissible Exposure",
        "MPE calculation",
        "SAR test exclusion",
        "per §1.1307(b)(3)",
        "RSS–102 Issue 6",
        "EN IEC 62311:2020",
        "EMF assessment",
        "S = 0.02mW/cm²",
        "0.4 W/m^2",
        "exempt from routine evaluation",
        "Radio Frequency (RF) Exposure",
    ],
)
def test_text_about_exposure(text):
    assert mentions_exposure(f"Chapter 4. {text} follows.")


@pytest.mark.parametrize(
    "text", ["", "Peak power spectral density 8 dBm/3 kHz", "Avoid exposure to rain", "MPEG video", "21.13105 MHz"]
)
def test_other_text(text):
    assert not mentions_exposure(text)


def test_a_caller_may_skim_every_page_and_lay_out_its_own_choice():
    with closing(SkimmedPdf(pdf(REPORT, EMISSIONS, REPORT))) as file:
        assert ["spurious" in text for text in file.texts(lambda text: "Density" in text)] == [False, True, False]
        document = file.pages([1, 3])
    assert (pages_read(document), document.pages) == ([1, 3], 3)
    assert cells(document) == [RESULTS, RESULTS]
