import io

import pdfplumber
import pypdfium2 as pdfium
import pytest
from pypdf import PdfReader

from auditor import __version__
from auditor.models import Finding, Location, Report
from auditor.output.annotated import annotate_pdf
from tests.output.pictures import every_page_geometry, extent, hugs
from tests.output.samples import SHA256, changed, gateway, hostile, pdf


def annotations(data, page):
    return [item.get_object() for item in PdfReader(io.BytesIO(data)).pages[page].annotations or ()]


def picture(data):
    with pdfium.PdfDocument(data) as document:
        return document[1].render(scale=2).to_pil()


def text_under(data, page, annotation):
    left, bottom, right, top = annotation["/Rect"]
    with pdfplumber.open(io.BytesIO(data)) as document:
        sheet = document.pages[page]
        return sheet.within_bbox((left, sheet.height - top - 2, right, sheet.height - bottom + 2)).extract_text()


def test_findings_are_highlighted_with_a_comment_and_agreement_is_quiet():
    agrees, inherited, error = annotations(annotate_pdf(gateway(), pdf()), 1)
    assert [item["/Subtype"] for item in (agrees, inherited, error)] == ["/Underline", "/Squiggly", "/Highlight"]
    assert error["/Contents"].startswith("MPE limit: printed 1.000 mW/cm², expected 0.610 mW/cm².")
    assert "47 CFR 1.1310" in error["/Contents"]
    assert all(item["/AP"]["/N"].get_data() and item["/F"] == 4 for item in (agrees, inherited, error))


@every_page_geometry
def test_the_highlight_sits_on_its_figure(rotate, cropped, sideways):
    source = pdf(rotate, cropped, sideways)
    report = gateway(sideways=sideways, checks=())
    assert hugs(extent(picture(annotate_pdf(report, source)), "R", "G"), extent(picture(source), "B", "R"), slack=9)


def test_an_underline_runs_under_sideways_text():
    marked = picture(annotate_pdf(gateway(sideways=True), pdf(90, sideways=True)))
    left, top, right, bottom = extent(marked, "G", "R")
    assert right - left > 10 * (bottom - top)
    assert top > extent(marked, "B", "R")[3]


def test_pages_keep_their_numbers_and_the_record_comes_last():
    copy = PdfReader(io.BytesIO(annotate_pdf(gateway(assumptions=("distance = 20 cm, used",)), pdf())))
    cover, _, summary = (page.extract_text() for page in copy.pages)
    assert cover.strip() == "Cover"
    for expected in (
        SHA256,
        f"mpe-audit {__version__}",
        "FCC 47 CFR 1.1310",
        "Assumed by the reviewer: distance = 20 cm",
    ):
        assert expected in summary


@pytest.mark.parametrize("algorithm", ["RC4-128", "AES-256"])
def test_a_file_with_only_an_owner_password_is_annotated(algorithm):
    copy = annotate_pdf(gateway(), pdf(encrypt=algorithm))
    assert text_under(copy, 1, annotations(copy, 1)[-1]) == "1.000"


def test_findings_without_a_box_are_notes_that_do_not_cover_each_other():
    finding = Finding(code="sum-missing", cause="applicability", severity="warning", message="No sum.")
    copy = annotate_pdf(gateway(findings=(finding, finding, changed(finding, location=Location(page=2)))), pdf())
    first, second = annotations(copy, 0)
    assert (first["/Subtype"], first["/Contents"]) == ("/Text", "No sum.")
    assert second["/Rect"][3] < first["/Rect"][1]
    assert annotations(copy, 1)[-1]["/Subtype"] == "/Text"


def test_text_input_gives_its_quoted_lines_with_the_same_marks():
    copy = annotate_pdf(gateway(paged=False), b"any text")
    assert [text_under(copy, 0, item) for item in annotations(copy, 0)] == ["0.0315", "0.032", "1.000"]


def test_marks_follow_wrapped_lines_stand_ins_and_page_breaks():
    limit = gateway(paged=False).checks[1]
    cells = [changed(limit.declared, line=n, text=f"{n}.5", quote=f"{'4π → ' * n}{n}.5 x") for n in range(1, 31)]
    copy = annotate_pdf(gateway(checks=tuple(changed(limit, declared=cell) for cell in cells), findings=()), b"text")
    marked = [text_under(copy, page, item) for page in range(3) for item in annotations(copy, page)]
    assert marked == [cell.text for cell in cells]


def test_markup_and_escapes_stay_text():
    copy = annotate_pdf(hostile(), b"text")
    comments = "".join(item["/Contents"] for item in annotations(copy, 0))
    for text in (comments, PdfReader(io.BytesIO(copy)).pages[-1].extract_text()):
        assert "<script>alert(1)</script> [/bold] \\x1b[2J" in text
        assert "\x1b" not in text


def test_an_unreadable_file_gives_a_page_with_the_cause():
    report = Report(file="a.pdf", status="unreadable", message="it is cut short", sha256=SHA256)
    (page,) = PdfReader(io.BytesIO(annotate_pdf(report, pdf()[:300]))).pages
    assert "a.pdf: unreadable: it is cut short" in page.extract_text()
    assert SHA256 in page.extract_text()


def test_another_file_than_the_audited_one_is_refused():
    finding = gateway().findings[0]
    with pytest.raises(ValueError, match="no page 9"):
        annotate_pdf(gateway(findings=(changed(finding, declared=changed(finding.declared, page=9)),)), pdf())
