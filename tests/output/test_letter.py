import datetime
import io
import re
from dataclasses import replace
from pathlib import Path

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from auditor import __version__, audit
from auditor.cli import main
from auditor.codes import CODES
from auditor.models import Identity, Input, Report, Review, Unread
from auditor.output.letter import Letter, Query, letter_for, write_letter, write_markdown, write_word
from auditor.output.letter.queries import PHRASES, request_for, reworded, title_for
from tests.output.samples import CLAUSE, HOSTILE, SHA256, changed, gateway, hostile

REPORTS = Path(__file__).parents[2] / "fixtures" / "reports"
TOOL_WORDS = re.compile(
    r"mpe-audit|\baudit|OCR|misread|unconfirmed|known slip|be told|not checked| --\w|recomput", re.I
)
FINDING = gateway().findings[0]


def letter(*reports):
    out = io.StringIO()
    write_letter(reports, out)
    return out.getvalue()


def tokens(text):
    return MarkdownIt().enable(["strikethrough", "table"]).parse(text)


def word(*letters):
    out = io.BytesIO()
    write_word(letters, out)
    return docx.Document(out)


def body(report):
    return "\n".join(paragraph.text for paragraph in word(letter_for(report)).paragraphs).replace("\t", " ")


def markdown_words(one):
    out = io.StringIO()
    write_markdown([one], out)
    words = []
    for token in tokens(out.getvalue()):
        if token.type == "list_item_open" and token.info:
            words.append(f"{token.info}.")
        words += "".join(" " if c.type == "hardbreak" else c.content for c in token.children or ()).split()
    return words


def word_words(one):
    document = word(one)
    paragraphs = (*document.paragraphs, *document.sections[0].footer.paragraphs[:-1])
    return " ".join(paragraph.text for paragraph in paragraphs).split()


def test_a_letter_can_be_sent_as_it_is():
    review = Review(reviewer="R. Viewer", addressee="Example Labs\n1 Test Road", report_number="EX-24-001")
    made = replace(letter_for(gateway(review=review)), date=datetime.date(2024, 2, 5))
    assert [paragraph.text for paragraph in word(made).paragraphs] == [
        "Review of the RF exposure evaluation",
        "To:\tExample Labs\n1 Test Road",
        "Date:\t5 February 2024",
        "Product:\tField gateway",
        "FCC ID:\t2ZZZZ-GW1",
        "Report number:\tEX-24-001",
        "Report date:\t25 January 2024",
        "We have reviewed the RF exposure evaluation named above. Please answer the query below, so that we can "
        "complete the review.",
        "1.\tLimit of another frequency band",
        "The MPE limit for LoRa 915 MHz does not agree with the rule. 1.0 is the limit from 1500 MHz up. As a result, "
        "exposure is understated.",
        "Where:\tPage 2",
        "Printed:\t1.000 mW/cm²",
        "Expected:\t0.610 mW/cm²",
        "Calculation:\t915 / 1500",
        "Also affects:\tRatio 0.032 (expected 0.052)",
        f"Clause:\t{CLAUSE}",
        "Please send:\tA revised report that applies the limit for the transmitter's frequency.",
        "Kind regards,\nR. Viewer",
    ]


def test_the_record_stands_at_the_foot():
    foot = word(letter_for(gateway())).sections[0].footer.paragraphs[0].text
    assert all(part in foot for part in (SHA256, f"mpe-audit {__version__}", "FCC 47 CFR 1.1310"))


@pytest.mark.parametrize("path", sorted(REPORTS.iterdir()), ids=lambda path: path.name)
def test_both_forms_say_the_same_and_nothing_of_the_tool(path):
    report = audit(path, ocr=False)
    assert markdown_words(letter_for(report)) == word_words(letter_for(report))
    text = body(report)
    assert not TOOL_WORDS.search(text)
    assert "fixtures" not in text
    assert [finding.code for finding in report.findings if "-" in finding.code and finding.code in text] == []


def test_every_code_has_plain_words_and_a_request():
    assert [code for code in CODES if TOOL_WORDS.search(f"{title_for(code)} {request_for(code)}")] == []
    assert set(PHRASES) <= set(CODES)


def test_a_code_of_a_later_release_still_gives_a_query():
    text = body(gateway(findings=(changed(FINDING, code="not-yet-known"),)))
    assert "1. The MPE limit for LoRa 915 MHz does not agree" in text
    assert "Please send: A revised report." in text
    assert "not-yet-known" not in text


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("No known slip reproduces the printed figure.", ""),
        (
            "It has 2.5 mW. The rule's value is unconfirmed.",
            "It has 2.5 mW. Please confirm the figure against the standard.",
        ),
        ('Left in: "the value is unconfirmed."', 'Left in: "the value is unconfirmed."'),
    ],
)
def test_remarks_for_the_reviewer_are_reworded_but_never_the_reports_words(message, expected):
    assert reworded(message) == expected


def test_what_was_not_read_is_not_the_labs_business():
    doubt = changed(FINDING, code="ocr-doubt", severity="note")
    text = body(gateway(status="partial", findings=(doubt,), unread=(Unread(reason="it has no role"),)))
    assert text.endswith("and have no queries at present.\nKind regards,\nThe reviewer")


def test_a_note_needs_no_reply():
    text = body(gateway(status="clean", findings=(changed(FINDING, severity="note"),)))
    assert "no queries at present" in text
    assert "no reply is needed\nPage 2: The MPE limit is printed as 1.000 mW/cm²; we calculate 0.610 mW/cm²." in text


def test_the_reviewers_decisions():
    findings = (changed(FINDING, label="Gone", dismissed=True, reason="Agreed"), changed(FINDING, query="Why 1.000?"))
    text = body(gateway(findings=findings, review=Review(queries=("Which antenna ships?",), changes=("A role",))))
    assert "1. Limit of another frequency band\nWhy 1.000?\nWhere: Page 2\n" in text
    assert "2. Which antenna ships?\nKind regards" in text
    assert [word for word in ("gone", "agreed", "a role") if word in text.lower()] == []


def test_a_slip_down_a_column_is_one_query_with_every_figure():
    second = changed(FINDING, declared=changed(FINDING.declared, text="1.00", page=3), expected=0.58)
    text = body(gateway(findings=(FINDING, second)))
    assert "the query below" in text
    assert "Printed: 1.00 mW/cm²; expected 0.58 mW/cm² (LoRa 915 MHz, page 3)" in text


def test_a_supplied_input_is_named():
    supplied = Input(role="frequency", declared=FINDING.inputs[0].declared, origin="set by the reviewer", assumed=True)
    assert "we have taken: frequency 915 MHz." in body(gateway(findings=(changed(FINDING, inputs=(supplied,)),)))


def test_the_tenth_query_keeps_its_details_inside_the_list():
    findings = tuple(changed(FINDING, label=f"Limit {number}") for number in range(11))
    kinds = [(token.type, token.level) for token in tokens(letter(gateway(findings=findings)))]
    assert kinds.count(("ordered_list_open", 0)) == 1
    assert kinds.count(("bullet_list_open", 2)) == 11


def test_each_report_has_its_own_letter_and_foot():
    locked = Report(file=r"C:\cases\b.pdf", status="unreadable", message="it is locked", sha256="ab" * 32)
    second = letter(gateway(), locked).split("\n---\n")[1]
    assert "- Document: b.pdf\n" in second
    assert "without a password" in second
    feet = [section.footer.paragraphs[0].text for section in word(letter_for(gateway()), letter_for(locked)).sections]
    assert [(SHA256 in foot, locked.sha256 in foot) for foot in feet] == [(True, False), (False, True)]


def test_markup_links_and_escapes_stay_text():
    report = changed(hostile(), review=Review(reviewer=HOSTILE, addressee=HOSTILE, queries=(f"{HOSTILE}\n# a\n===",)))
    text = letter(report)
    inline = [child for token in tokens(text) for child in token.children or ()]
    assert {child.type for child in inline} == {
        "text",
        "hardbreak",
        "strong_open",
        "strong_close",
        "em_open",
        "em_close",
    }
    assert "\x1b" not in text
    assert "https://" not in text
    assert "<script>alert(1)</script> [/bold] \\x1b[2J" in body(report)
    assert markdown_words(letter_for(report)) == word_words(letter_for(report))


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.text("a1 \n\\`*_[]()<>&;#!|~=-+.", min_size=1).filter(str.strip))
def test_any_text_comes_through_markdown_unchanged(text):
    words = markdown_words(Letter(queries=(Query(text),)))
    assert words[words.index("review.") + 1 : words.index("Kind")] == ["1.", *text.split()]


@pytest.mark.parametrize(
    ("cover", "number", "applicant"),
    [
        ("Report No.: EX-24/001.\nApplicant: Example Radio Ltd.  Model: X1", "EX-24/001", "Example Radio Ltd."),
        ("Page 1 of 3 Test report number EX24001\nPrepared for\nExample Radio Inc.", "EX24001", "Example Radio Inc."),
        ("The power is taken from test report no: MOD-77.\nThe applicant declares it.", None, None),
        ("Report No.: Version\nApplicant: N/A", None, None),
    ],
)
def test_the_cover_gives_the_number_and_the_addressee(tmp_path, cover, number, applicant):
    path = tmp_path / "report.txt"
    path.write_text(f"{cover}\n\nAt 20 cm, an EIRP of 100 mW gives a power density of 0.0199 mW/cm2.\n")
    assert audit(path).identity == Identity(
        report_number=number, applicant=applicant, product=audit(path).identity.product
    )


def test_the_command_writes_word_and_markdown(tmp_path, capsys):
    report, names = str(REPORTS / "gateway.pdf"), ["--reviewer", "R. Viewer", "--addressee", "Example Labs"]
    assert main([report, "-o", str(tmp_path / "letter.docx"), *names]) == 1
    paragraphs = [paragraph.text for paragraph in docx.Document(tmp_path / "letter.docx").paragraphs]
    assert (paragraphs[1], paragraphs[-1]) == ("To:\tExample Labs", "Kind regards,\nR. Viewer")
    assert main([report, "--format", "letter", *names]) == 1
    assert capsys.readouterr().out.startswith("# Review of the RF exposure evaluation\n\n- To: Example Labs\n")
