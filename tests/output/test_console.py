import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor import __version__
from auditor.models import Declared, Finding, Input, Options, Report, Unread, Verdict
from auditor.output.wording import number_like
from tests.output.samples import SHA256, changed, gateway, hostile, shown


def column(count, status="agrees"):
    """`count` transmitters, each with the sample's limit."""
    report = gateway()
    limit, finding = report.checks[1], report.findings[0]
    cells = [changed(limit.declared, box=(0, row, 1, row + 1)) for row in range(count)]
    findings = [changed(finding, transmitter=row, declared=cell) for row, cell in enumerate(cells)]
    return changed(
        report,
        transmitters=tuple(changed(report.transmitters[0], name=f"Channel {row}") for row in range(count)),
        checks=tuple(changed(limit, transmitter=row, declared=cell, status=status) for row, cell in enumerate(cells)),
        findings=tuple(findings) if status == "differs" else (),
    )


def test_a_report_reads_from_outcome_to_record():
    assert shown(gateway()).splitlines() == [
        "FINDINGS  gateway.pdf",
        "The device complies. The highest ratio is 0.0517 (LoRa 915 MHz), 12.9 dB under",
        "the limit. 1 error; nothing is open.",
        "Field gateway, FCC ID 2ZZZZ-GW1, issued 2024-01-25",
        "3 figures: 1 agrees, 1 differs, 1 inherited",
        "",
        "                      declared       recomputed     page",
        "LoRa 915 MHz",
        "  Power density       0.0315 mW/cm²  0.0315 mW/cm²  2     agrees",
        "  MPE limit           1.000 mW/cm²   0.610 mW/cm²   2     differs",
        "  Ratio               0.032          0.052          2     inherited",
        "",
        "error  limit-band  page 2, LoRa 915 MHz",
        "  - MPE limit  1.000 mW/cm²   declared",
        "  + MPE limit  0.610 mW/cm²   915 / 1500",
        "  1.0 is the limit from 1500 MHz up. Exposure is understated.",
        "  Clause: 47 CFR 1.1310 Table 1, general population",
        "  Carries into: ratio 0.032 → 0.052. The device still complies.",
        "",
        "Rules applied  FCC 47 CFR 1.1310",
        f"Audited by     mpe-audit {__version__}",
        f"SHA-256        {SHA256}",
    ]


def test_a_wrong_verdict_comes_before_all_else():
    wrong = Finding(code="verdict-wrong", cause="verdict", severity="error", message="The sum is 1.2.")
    text = shown(gateway(findings=(wrong, *gateway().findings), verdict=Verdict(declared="pass", recomputed="fail")))
    assert text.startswith("WRONG VERDICT  gateway.pdf\nThe report says PASS, but the device does not comply.")
    assert text.index("The sum is 1.2.") < text.index("declared ") < text.index("limit-band")
    assert "still complies" not in text


def test_a_pass_is_not_upheld_on_a_wrong_method_or_on_part_of_the_figures():
    method = Finding(code="exemption-range", cause="applicability", severity="error", message="Not above 6 GHz.")
    assert "Compliance is not shown: the method is in question." in shown(gateway(findings=(method,)))
    text = " ".join(shown(gateway(unread=(Unread(reason="a picture"),))).split())
    assert "Compliance is not shown. The highest ratio found is 0.0517" in text
    assert "1 error; 1 point open." in text
    assert "complies" not in text


def test_what_stays_open_is_shown_by_region():
    def number(index, reason="what it stands for could not be told"):
        declared = Declared(text=f"0.{index + 10}", page=7)
        return Unread(reason=reason, declared=declared, page=7, region="the table on page 7")

    text = " ".join(shown(gateway(unread=(*map(number, range(17)), number(17, "its row has no result")))).split())
    assert "1 error; 18 numbers open in the table on page 7." in text
    assert (
        "What they stand for could not be told. Its row has no result. the table on page 7, 18 numbers: 0.10," in text
    )
    assert "0.20" not in text


def test_many_unchecked_figures_are_counted_by_page():
    assert "page 2, 12 figures: MPE limit 1.000 mW/cm²," in shown(column(12, "unchecked"))


def test_the_highest_ratio_is_derived_for_a_result_saved_without_it():
    report = gateway()
    field = changed(report.transmitters[0].exposures[0], quantity="e_field", recomputed=30.5, limit=61)
    other = changed(report.transmitters[0], name="Wi-Fi", exposures=(field,))
    saved = changed(report, transmitters=(*report.transmitters, other)).model_dump(exclude={"highest", "sums"})
    highest = Report.model_validate(saved).highest
    assert (highest.ratio, highest.name, highest.transmitters) == (0.25, "Wi-Fi", (1,))


def test_one_slip_down_a_column_is_one_entry_that_lists_each_figure():
    text = shown(column(3, "differs"))
    assert text.count("limit-band") == text.count("1.0 is the limit") == 1
    assert [f"- 1.000 mW/cm²  + 0.610 mW/cm²  Channel {row}\n" in text for row in range(3)] == [True] * 3


def test_a_long_table_folds_unless_verbose():
    report = column(40)
    assert "All 40 figures agree" in shown(report)
    assert len(shown(report).splitlines()) < 15
    assert shown(report, verbose=True).count("agrees") == 40


def test_a_folded_transmitter_says_how_close_it_comes():
    report = gateway()
    text = shown(changed(report, checks=report.checks[:1] * 20, findings=()))
    assert "LoRa 915 MHz  20 agree, 5.2% of the limit, page 2" in text


def test_folding_never_hides_a_figure_that_does_not_agree():
    report = column(40)
    odd = changed(report.checks[7], status="unchecked", recomputed=None, reason="no frequency is stated")
    text = shown(changed(report, checks=(*report.checks[:7], odd, *report.checks[8:])))
    assert "All 39 other figures agree" in text
    assert "Not checked\n  No frequency is stated.\n    page 2, Channel 7: MPE limit 1.000 mW/cm²" in text


def test_unread_numbers_assumptions_and_ocr_are_shown():
    report = gateway()
    supplied = Input(role="distance", declared=Declared(text="20", unit="cm"), origin="--set", assumed=True)
    density = report.checks[0]
    density = changed(
        density, declared=changed(density.declared, ocr=True), inputs=(supplied,), assumptions=("π = 3.14",)
    )
    unread = (Unread(reason="given no role", declared=Declared(text="7.7", page=3)), Unread(reason="a picture", page=4))
    text = shown(changed(report, checks=(density,), unread=unread, options=Options(assume={"distance": "20cm"})))
    for expected in ("Assumed by the reviewer: distance = 20cm", "agrees, OCR, assumed", "page 3: 7.7", "π = 3.14."):
        assert expected in text
    assert "A picture.\n    page 4" in text


@pytest.mark.parametrize("status", ["unreadable", "no-evaluation"])
def test_a_file_that_was_not_audited_is_one_line(status):
    name = "archive/" * 20 + "a.pdf"
    text = shown(Report(file=name, status=status, message="it is locked"))
    assert text == f"{name}: {status.replace('-', ' ')}: it is locked\n"


def test_markup_and_escapes_stay_text():
    text = shown(hostile(), verbose=True)
    assert "<script>alert(1)</script> [/bold] \\x1b[2J" in text
    assert not set(text) & set("\x1b\x07\u202e")


@settings(derandomize=True, max_examples=30, deadline=None)
@given(
    st.from_regex(r"[0-9]{1,7}\.[0-9]{1,10}", fullmatch=True),
    st.text("Power densityµ²", min_size=1, max_size=90),
    st.sampled_from(["utf-8", "cp1252", "cp437", "ascii"]),
)
def test_figures_are_whole_within_80_columns(number, label, encoding):
    report = gateway()
    declared = changed(report.checks[1].declared, text=number)
    check, finding = (changed(item, declared=declared, label=label) for item in (report.checks[1], report.findings[0]))
    text = shown(changed(report, checks=(check,), findings=(finding,)), encoding)
    assert text.count(f"{number} mW/cm") == 2
    assert max(map(len, text.splitlines())) <= 80


@pytest.mark.parametrize(
    ("value", "like", "expected"),
    [
        (0.61, "1.000", "0.610"),
        (0.0372, "0.4", "0.037"),
        (3.162, "5", "3.2"),
        (5, "5", "5"),
        (1629.296, "1,629.30", "1629.30"),
        (1629.296, "1,629", "1629"),
        (0.03153, "0,032", "0.032"),
        (0.000213, "1.20E-03", "2.13e-04"),
        (0.00004, "<0.001", "0.000040"),
        (-2e-16, "0.00", "0.00"),
        (-3.04, "-3.0", "-3.0"),
    ],
)
def test_a_recomputed_value_takes_the_printed_precision_without_losing_its_digits(value, like, expected):
    assert number_like(value, Declared(text=like)) == expected


def test_the_console_loads_none_of_the_heavy_libraries():
    program = "import sys, auditor.output.console; print(*{'jinja2', 'pypdf', 'PIL'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout.strip() == b""
