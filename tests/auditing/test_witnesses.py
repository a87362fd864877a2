"""Findings on figures from OCR. 20 dBm and 0 dBi give 100 mW, and 100 / (4π × 20²) = 0.0199 mW/cm²."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor import pipeline
from auditor.models import Options
from extractors.document import Document, Doubt, Paragraph, Place, Table, Text
from tests.auditing.reports import FCC, alarms

RIGHT = {
    "Frequency (MHz)": "2412",
    "Power (dBm)": "20.0",
    "Power (mW)": "100.0",
    "Gain (dBi)": "0.0",
    "Distance (cm)": "20",
    "Power density (mW/cm²)": "0.0199",
    "Limit (mW/cm²)": "1.0",
    "Ratio": "0.0199",
    "Result": "Pass",
}
_, DBM, MW, GAIN, DISTANCE, DENSITY, _, RATIO, _ = RIGHT


def audited(changes):
    """A cell is written "as read|rival|rival", or "as read?" if it was read only once. None drops a column."""

    def cell(written, x, y):
        text, *rivals = written.removesuffix("?").split("|")
        doubts = (Doubt(text, tuple(rivals)),) if text != written else ()
        return Text.at(text, Place(1, box=(x, y, x + 1, y + 1), ocr=True, doubts=doubts))

    columns = [column for column in (RIGHT | changes).items() if column[1] is not None]
    rows = tuple(tuple(cell(column[y], x, y) for x, column in enumerate(columns)) for y in (0, 1))
    document = Document((Paragraph(cell(FCC, 0, 9)), Table(rows)), 1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pipeline, "read", lambda *_, **__: document)
        return pipeline.audit_bytes(b"", "scan.pdf", Options())


def assert_in_doubt(report):
    assert alarms(report) == []
    assert "ocr-doubt" in [finding.code for finding in report.findings]
    assert report.status == "partial"


@pytest.mark.parametrize("changes", [{}, {DENSITY: "0.0199|0.0189"}, {DBM: "20.0?"}])
def test_a_figure_that_agrees_needs_no_look(changes):
    report = audited(changes)
    assert (report.status, report.findings) == ("clean", ())


@pytest.mark.parametrize(
    "changes",
    [
        pytest.param({DENSITY: "0.0189"}, id="sure, though one digit off"),
        pytest.param({DENSITY: "0.0189|0.0199", RATIO: "0.0189"}, id="the ratio repeats it"),
        pytest.param({DENSITY: "0.0189?", RATIO: "0.0189?"}, id="read once, and the ratio repeats it"),
        pytest.param({DENSITY: "0.0189", MW: "100.0|95.0", RATIO: None}, id="the dBm bear out the mW"),
    ],
)
def test_a_figure_that_is_sure_or_borne_out_is_judged_like_any_other(changes):
    assert [text for _, text in alarms(audited(changes))] == ["0.0189"]


@pytest.mark.parametrize(
    "changes",
    [
        pytest.param({DENSITY: "0.0189|0.0199"}, id="the result"),
        pytest.param({DENSITY: "0.0189?"}, id="read once"),
        pytest.param({DENSITY: "0.0133|0.0183"}, id="both looks wrong"),
        pytest.param({DBM: "26.0|20.0"}, id="an input"),
        pytest.param({DISTANCE: "26|20"}, id="an input with no witness"),
        pytest.param({DENSITY: "0.0189|0.0199", RATIO: "0.02"}, id="a witness that fits both"),
        pytest.param({DBM: "200|20.0", MW: None}, id="a lost point that would fail the product"),
    ],
)
def test_an_unsure_figure_gives_a_note(changes):
    assert_in_doubt(audited(changes))


def test_the_note_names_the_unsure_figure_and_its_rival():
    (finding,) = audited({DBM: "26.0|20.0"}).findings
    assert "26.0 dBm (it may read 20.0)" in finding.message


def test_a_number_read_once_is_wrong_if_no_one_character_explains_it():
    assert [text for _, text in alarms(audited({DENSITY: "0.0735?", RATIO: None}))] == ["0.0735"]


def test_the_verdict_is_wrong_only_on_sure_figures():
    """40 dBm is 10,000 mW, which gives 1.989 mW/cm²."""
    over = {MW: None, DENSITY: "1.989", RATIO: None}
    sure, unsure = audited(over | {DBM: "40.0"}), audited(over | {DBM: "40.0|20.0", DENSITY: "0.0199"})
    assert [(f.code, f.severity) for f in sure.findings] == [("verdict-wrong", "error")]
    assert_in_doubt(unsure)
    assert (sure.verdict.recomputed, unsure.verdict.recomputed) == ("fail", None)


def test_a_rule_is_misapplied_only_on_sure_figures():
    """At 10 cm the density is 0.0796 mW/cm², but the device is portable."""
    close = {DISTANCE: "10", DENSITY: "0.0796", RATIO: "0.0796"}
    assert alarms(audited(close)) == [("portable-density", "0.0796")]
    assert_in_doubt(audited({DISTANCE: "10|20"}))


@settings(derandomize=True, database=None, max_examples=60, deadline=None)
@given(st.sampled_from(list(RIGHT)[:-1]), st.integers(0, 5), st.sampled_from([*"0123456789", ""]), st.booleans())
def test_no_misread_character_in_a_right_report_raises_an_alarm(column, index, character, twice):
    right = RIGHT[column]
    index %= len(right)
    misread = right[:index] + character + right[index + 1 :]
    assert alarms(audited({column: f"{misread}|{right}" if twice else f"{misread}?"})) == []
