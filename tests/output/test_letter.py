import io

from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from auditor import __version__
from auditor.codes import CODES
from auditor.models import Report
from auditor.output.letter import write_letter
from tests.output.samples import CLAUSE, SHA256, changed, gateway, hostile


def letter(*reports):
    out = io.StringIO()
    write_letter(reports, out)
    return out.getvalue()


def tokens(text):
    return MarkdownIt().enable(["strikethrough", "table"]).parse(text)


def test_a_deficiency_has_all_that_the_lab_needs():
    text = letter(gateway())
    assert f"\n1. **{CODES['limit-band'].title}** (error, limit-band)\n" in text
    needed = ("page 2", "Printed: 1.000 mW/cm²", "Expected: 0.610 mW/cm² (915 / 1500)", CLAUSE, CODES["limit-band"].fix)
    assert [
        part for part in (*needed, SHA256, f"mpe-audit {__version__}", "FCC 47 CFR 1.1310") if part not in text
    ] == []


def test_a_note_is_no_deficiency():
    text = letter(gateway(status="clean", findings=(changed(gateway().findings[0], severity="note"),)))
    assert "Deficiencies" not in text
    assert "## For information\n\n- The limit at 915 MHz" in text


def test_the_tenth_deficiency_keeps_its_details_inside_the_list():
    findings = tuple(changed(gateway().findings[0], label=f"Limit {number}") for number in range(11))
    kinds = [(token.type, token.level) for token in tokens(letter(gateway(findings=findings)))]
    assert kinds.count(("ordered_list_open", 0)) == 1
    assert kinds.count(("bullet_list_open", 2)) == 11


def test_each_report_has_its_own_letter():
    text = letter(gateway(), Report(file="b.pdf", status="unreadable", message="it is locked"))
    assert "\n---\n\n# RF exposure review: b.pdf\n\nThis file could not be reviewed. It is locked." in text


def test_markup_links_and_escapes_stay_text():
    text = letter(hostile())
    inline = [child for token in tokens(text) for child in token.children or ()]
    assert {child.type for child in inline} == {"text", "strong_open", "strong_close"}
    assert any("<script>alert(1)</script> [/bold]" in child.content for child in inline)
    assert "\x1b" not in text
    assert "https://" not in text


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.text("a1 \\`*_[]()<>&;#!|~=-+.", min_size=1).map(str.strip).filter(bool))
def test_any_text_comes_through_markdown_unchanged(text):
    parsed = tokens(letter(gateway(assumptions=(text,))))
    heading = next(index for index, token in enumerate(parsed) if token.content == "Assumed by the reviewer")
    assert [(child.type, child.content) for child in parsed[heading + 5].children] == [("text", text)]
