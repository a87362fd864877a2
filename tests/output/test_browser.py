"""The HTML output in real Chromium."""

import io
import shutil
from collections import Counter
from pathlib import Path

import pdfplumber
import pytest
from PIL import Image
from pypdf import PdfReader

from auditor.cli import main
from auditor.extraction import extraction_of
from auditor.models import Finding, Options, Ratio, Report
from auditor.output.html import write_html
from tests.output.pictures import extent, hugs
from tests.output.samples import SHA256, gateway, hostile, pdf
from tests.output.test_commands import report
from tests.review.worksheets import UNNAMED, Worksheet, written_report

REPORTS = Path(__file__).parents[2] / "fixtures" / "reports"
QUIET = "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("no chromium on PATH")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=[*QUIET.split(), "--disable-sync"])


@pytest.fixture
def visit(browser, tmp_path):
    """Opens reports, or a command's output. Any request, dialog, script error or policy violation fails the test."""
    page = browser.new_context(offline=True).new_page()
    path = tmp_path / "audit.html"
    trouble = []
    page.on("request", lambda request: request.url.startswith((path.as_uri(), "data:")) or trouble.append(request))
    page.on("dialog", lambda dialog: (trouble.append(dialog), dialog.dismiss()))
    for event in ("console", "pageerror"):
        page.on(event, lambda message: trouble.append(message))

    def open_page(*items, command=None):
        if command:
            main([*map(str, command), "-o", str(path)])
        else:
            with path.open("w", encoding="utf-8") as out:
                write_html(items, out)
        page.goto(path.as_uri())
        return page

    yield open_page
    page.context.close()
    assert trouble == []


def archive():
    wrong = Finding(code="verdict-wrong", cause="verdict", severity="error", message="The sum is 1.2.")
    reports = (
        gateway(file="a10.pdf", status="clean", findings=()),
        gateway(file="a9.pdf"),
        Report(file="b.pdf", status="unreadable", message="it is locked"),
        gateway(file="c.pdf", findings=(wrong, *gateway().findings)),
    )
    return [(one, None) for one in reports]


def listed(page):
    return page.locator("#index tbody a:visible").all_inner_texts()


def test_the_outcome_comes_first_and_the_box_is_drawn_on_the_figure(visit):
    page = visit((gateway(), pdf(90, cropped=True)))
    assert page.inner_text("body").split()[:5] == ["FINDINGS", "gateway.pdf", "The", "device", "complies."]
    page.add_style_tag(content="rect:not(.figure) { display: none }")
    crop = Image.open(io.BytesIO(page.locator(".crop svg").screenshot()))
    assert hugs(extent(crop, "R", "B"), extent(crop, "B", "R"), slack=12)


def test_it_fits_a_phone_and_prints(visit):
    page = visit((gateway(), pdf()))
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    printed = PdfReader(io.BytesIO(page.pdf())).pages
    assert len(printed) <= 2
    assert SHA256 in "".join("".join(sheet.extract_text().split()) for sheet in printed)


def test_the_index_sorts_filters_and_leads_to_a_report_by_keyboard(visit):
    page = visit(*archive())
    assert listed(page) == ["c.pdf", "a9.pdf", "b.pdf", "a10.pdf"]
    for key in ("Tab", "Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    assert listed(page) == ["a9.pdf", "a10.pdf", "b.pdf", "c.pdf"]
    page.get_by_role("button", name="Errors").press("Enter")
    assert listed(page)[:2] == ["c.pdf", "a9.pdf"]
    page.get_by_label("Search").fill("LIMIT-band")
    assert listed(page) == ["c.pdf", "a9.pdf"]
    page.get_by_role("combobox").select_option("findings")
    assert (listed(page), page.inner_text("output")) == (["a9.pdf"], "1 of 4 shown")

    page.get_by_role("link", name="a9.pdf").press("Enter")
    page.get_by_role("link", name="All checks").press("Enter")
    assert listed(page) == []
    assert "a9.pdf" in page.locator("article:visible").inner_text()
    page.get_by_role("link", name="All files").press("Enter")
    assert (listed(page), page.locator("article:visible").count()) == (["a9.pdf"], 0)


def test_markup_and_escapes_stay_text(visit):
    page = visit((hostile(), None), (gateway(), None))
    assert (page.locator("script").count(), page.locator("img, a:not([href^='#'])").count()) == (1, 0)
    assert listed(page)[0].startswith("<script>alert(1)</script> [/bold] \\x1b[2J")
    assert not set(page.text_content("body")) & set("\x1b\x07\u202e")


def test_the_index_sorts_ratios_as_numbers(visit):
    ratios = {"a": 0.25, "b": 0.3, "c": 0.125}
    page = visit(
        *((gateway(file=name, sums=(Ratio(ratio=ratio, name="both"),)), None) for name, ratio in ratios.items())
    )
    for _ in range(2):
        page.get_by_role("button", name="Highest ratio").click()
    assert listed(page) == ["c", "a", "b"]


def test_a_revision_shows_the_doubt_and_both_places_of_a_changed_input(visit, tmp_path):
    old, new = (report(tmp_path / f"{gain}.txt", gain, mode="<script>a</script>") for gain in (6, 3))
    page = visit(command=["diff", old, new])
    assert page.inner_text("h1") == "Findings: 0 fixed, 1 in doubt, 0 remaining, 0 new. 1 input changed."
    assert "gain 6 dBi → 3 dBi. Ask for the evidence" in page.inner_text(".doubt")
    before, after = page.locator(".pair mark").all()
    assert (before.inner_text(), after.inner_text()) == ("6", "3")
    assert before.bounding_box()["x"] < 640 < after.bounding_box()["x"]
    assert page.locator("script").count() == 0


def test_a_revision_of_a_pdf_has_crops_and_one_that_cannot_be_read_says_why(visit, tmp_path):
    page = visit(command=["diff", REPORTS / "gateway.pdf", REPORTS / "gateway.pdf"])
    assert page.locator("h2").first.inner_text().startswith("Remaining")
    assert page.locator(".crop rect.figure").first.is_visible()
    page = visit(command=["diff", REPORTS / "gateway.pdf", tmp_path / "absent.pdf"])
    assert "No such file" in page.inner_text("header")


def number(page, text):
    return page.locator(".sheet .n", has=page.locator("b", has_text=text)).first


@pytest.mark.parametrize("name", sorted(path.name for path in REPORTS.iterdir()))
def test_every_number_of_the_ledger_is_marked_once_by_its_disposition(visit, name):
    page = visit(command=[REPORTS / name])
    ledger = extraction_of((REPORTS / name).read_bytes(), name, Options()).numbers
    marked = page.locator(".sheet .n").evaluate_all("all => all.map(mark => mark.dataset.disposition)")
    assert Counter(marked) == Counter(entry.disposition for entry in ledger)
    page.set_viewport_size({"width": 390, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_role_and_working_show_on_hover_and_on_focus(visit):
    page = visit(command=[REPORTS / "gateway.pdf"])
    assert page.locator(".tip:visible").count() == 0
    limit = number(page, "MPE limit 1.000")
    limit.hover()
    assert all(part in page.inner_text(".tip:visible") for part in ("differs", "0.610 mW/cm²", "915"))
    page.mouse.move(0, 0)
    limit.focus()
    page.keyboard.press("Shift+Tab")
    assert all(part in page.inner_text(".tip:visible") for part in ("Power density 0.199", "agrees", "4π"))
    looks = page.locator(".legend .n").evaluate_all("all => all.map(mark => getComputedStyle(mark).borderBottom)")
    assert len(set(looks)) == len(looks) > 5


def test_a_mark_lies_on_its_number(visit):
    """By the page's words as another library places them."""
    with pdfplumber.open(REPORTS / "gateway.pdf") as report:
        sheet = report.pages[1]
        word = next(word for word in sheet.extract_words() if word["text"] == "223.9")
    page = visit(command=[REPORTS / "gateway.pdf"])
    mark, picture = number(page, "223.9").bounding_box(), page.get_by_alt_text("Page 2").bounding_box()
    middle = [
        (mark[at] + mark[size] / 2 - picture[at]) / picture[size] for at, size in (("x", "width"), ("y", "height"))
    ]
    printed = [(word["x0"] + word["x1"]) / 2 / sheet.width, (word["top"] + word["bottom"]) / 2 / sheet.height]
    assert middle == pytest.approx(printed, abs=0.004)


def test_what_is_open_is_listed_by_region_and_follows_the_worksheet(visit, tmp_path):
    sheet = Worksheet(
        written_report(tmp_path, UNNAMED.replace("LoRa", "&lt;img src=x&gt; LoRa")), tmp_path / "review.xlsx"
    )
    page = visit(command=[sheet.report])
    assert "the table at line 8, 2 numbers: 161.3, 71.2" in page.inner_text(".gaps")
    assert ("<img src=x>" in page.inner_text(".retyped"), page.locator("img").count()) == (True, 0)
    page.get_by_role("link", name="the table at line 8").click()
    assert page.inner_text(".n:target").startswith("161.3")
    sheet.edit("Reading", {"role": "unrelated"}, label="Kz")
    page = visit(command=[sheet.report, "--worksheet", sheet.save()])
    assert page.locator(".sheet .is-open").count() == 0
    assert "by the reviewer" in number(page, "161.3").text_content()


def test_a_retyped_number_says_so(visit, tmp_path):
    sheet = Worksheet(REPORTS / "gateway.pdf", tmp_path / "review.xlsx")
    next(row for row in sheet.rows("Reading") if row["printed"].value == "1.000")["value"].value = "0.610"
    page = visit(command=[sheet.report, "--worksheet", sheet.save()])
    assert "Retyped by the reviewer; it was read as 1.000" in number(page, "MPE limit 0.610").text_content()


def test_an_image_file_is_shown_as_it_is(visit, tmp_path):
    pytest.importorskip("rapidocr")
    with pdfplumber.open(REPORTS / "gateway.pdf") as report:
        sheet = report.pages[1].crop((0, 0, report.pages[1].width, 320))
        word = next(word for word in sheet.extract_words() if word["text"] == "223.9")
        sheet.to_image(resolution=150, antialias=True).original.save(tmp_path / "scan.png")
    page = visit(command=[tmp_path / "scan.png"])
    mark, picture = number(page, "223.9").bounding_box(), page.get_by_alt_text("Page 1").bounding_box()
    assert (mark["y"] - picture["y"]) / picture["height"] == pytest.approx(word["top"] / 320, abs=0.02)


def test_alike_numbers_in_one_row_keep_their_own_results(visit, tmp_path):
    # 30 dBm at 8.92 cm gives 1.000 mW/cm², which is not the limit at 915 MHz.
    body = """
        | Frequency (MHz) | EIRP (dBm) | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²) |
        |---|---|---|---|---|
        | 915 | 30.0 | 8.92 | 1.000 | 1.000 |
    """
    page = visit(command=[written_report(tmp_path, body)])
    kinds = [number(page, name).get_attribute("class") for name in ("Power density", "MPE limit")]
    assert kinds == ["n is-checked", "n is-differs"]
