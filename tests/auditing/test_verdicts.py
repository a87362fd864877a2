"""The verdict that a report declares, and when a recomputed pass is earned."""

import pytest

from auditor.output import wording
from tests.auditing.reports import D04, FCC, audited, in_form, results

TABLE = results(("802.11g", 2437, 20, 2))


@pytest.mark.parametrize(
    "legend",
    [
        [[["The sample meets the requirement", "P (Pass)"], ["The sample does not meet the requirement", "F (Fail)"]]],
        ["Pass: the EUT complies with the requirements.", "Fail: the EUT does not comply with the requirements."],
        ["P = Pass, F = Fail, N/A = not applicable"],
        ["FAIL means that the product does not meet the limit."],
        ["A device that exceeds the limit is not compliant."],
        ["Transmitters above the threshold are not exempt."],
        ["Result: Pass / Fail"],
    ],
)
def test_a_legend_or_a_rule_declares_no_verdict(form, legend):
    assert in_form(form, FCC, *legend, "Results", TABLE).verdict.declared is None
    assert in_form(form, FCC, *legend, "Results", TABLE, "The product complies.").verdict.declared == "pass"


@pytest.mark.parametrize(
    ("words", "declared"),
    [
        (["Verdict: ☒ Pass ☐ Fail"], "pass"),
        (["Verdict: ☐ Pass ☒ Fail"], "fail"),
        (["The power exceeds the exemption threshold.", "5 Conclusion", "The EUT meets the limits."], "pass"),
        (["The power is below the grant.", "Conclusion: the EUT does not comply."], "fail"),
    ],
)
def test_the_conclusion_declares_the_verdict(form, words, declared):
    assert in_form(form, FCC, TABLE, *words).verdict.declared == declared


def test_without_a_conclusion_the_result_column_declares_it(form):
    rows = results(("802.11g", 2437, 20, 2), ("802.11b", 2437, 30, 9))
    table = [[*row, word] for row, word in zip(rows, ("Result", "Pass", "Fail"), strict=True)]
    report = in_form(form, FCC, table)
    assert (report.verdict.declared, report.verdict.recomputed, report.findings) == ("fail", "fail", ())


def test_a_limit_that_was_not_checked_earns_no_pass():
    report = audited(FCC, """
        | Mode | Frequency (MHz) | EIRP (mW) | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²) |
        | 802.11b | 2437 | 100 | 20 | 0.0199 | 1.0 |
        | Link | TBD | 100 | 20 | 0.0199 | 1.0 |
    """)  # fmt: skip
    assert report.verdict.recomputed is None
    assert wording.outcome(report).startswith("Compliance is not shown.")


def test_a_rule_that_names_its_threshold_twice_holds_no_power_against_it():
    report = audited(D04, """
        4.1 1 mW exemption

        For implants the exemption threshold is set at 1 mW.

        | Frequency (MHz) | Power (mW) | Distance (cm) | Pth (mW) |
        | 2450 | 306 | 20 | 3060 |
    """)  # fmt: skip
    assert report.highest.ratio == pytest.approx(0.1)
