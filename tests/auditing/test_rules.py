"""Rules with a method or a date of their own."""

import pytest

from tests.auditing.reports import ISED, alarms, assert_clean, audited, in_form, with_status

CHARGER = "RF exposure of a Qi charging pad under 47 CFR 1.1310"
FIELDS = """
    | Frequency (kHz) | Side | E-field (V/m) | E limit (V/m) | H-field (A/m) | H limit (A/m) | Result |
    |---|---|---|---|---|---|---|
    | 145 | Top | 2.40 | {e} | {h} | {limit} | Pass |
    """
MOBILE = """
    Date of issue: {day}
    {says} The separation is 20 cm.

    | Frequency (MHz) | Conducted power (mW) | Gain (dBi) | ERP (mW) | Threshold (mW) | Result |
    |---|---|---|---|---|---|
    | {row} | Pass |
    """


@pytest.mark.parametrize(("e", "limit"), [("614", "1.63"), ("307", "0.815")])
def test_a_chargers_fields_are_measured_and_may_be_held_to_half_the_limit(e, limit):
    report = audited(CHARGER, FIELDS.format(e=e, h="0.44", limit=limit))
    assert (alarms(report), report.verdict.recomputed) == ([], "pass")
    assert {f"limit {e}", f"limit {limit}"} <= with_status(report, "agrees")


def test_a_charger_over_the_half_limit_does_not_pass():
    assert alarms(audited(CHARGER, FIELDS.format(e="307", h="0.94", limit="0.815"))) == [("verdict-wrong", "0.94")]


def test_half_the_limit_is_wrong_for_other_devices():
    report = audited("RF exposure of a beacon under 47 CFR 1.1310", FIELDS.format(e="614", h="0.44", limit="0.815"))
    assert [text for _, text in alarms(report)] == ["0.815"]


@pytest.mark.parametrize(
    ("day", "says", "row", "severities", "changes"),
    [
        ("2020-06-15", "", "850 | 1000 | 2.15 | 1000 | 1500", [], None),
        ("2024-06-15", "", "850 | 1000 | 2.15 | 1000 | 1500", ["warning"], False),
        ("2024-06-15", "", "450 | 1000 | 2.15 | 1000 | 1500", ["warning"], True),
        ("2024-06-15", "", "1900 | 1000 | 2.15 | 1000 | 3000", ["warning"], False),
        ("2024-06-15", "", "1900 | 1000 | 2.15 | 1000 | 3060", [], None),
        ("2022-06-15", "This is a Class II permissive change.", "850 | 1000 | 2.15 | 1000 | 1500", ["note"], False),
    ],
)
def test_the_former_exclusion_is_judged_by_the_date(day, says, row, severities, changes):
    report = audited("RF exposure: exclusion under 47 CFR 2.1091", MOBILE.format(day=day, says=says, row=row))
    assert [(f.code, f.severity, f.verdict_changes) for f in report.findings] == [
        ("edition-superseded", severity, changes) for severity in severities
    ]


@pytest.mark.parametrize(("rule", "verdict"), [("2.1091(c)(1)", "pass"), ("1.1307(b)(3)(i)(B)", "fail")])
def test_only_the_exclusion_of_mobile_devices_compares_erp_alone(rule, verdict):
    body = MOBILE.format(day="2024-06-15", says="", row="900 | 2000 | 0.0 | 1219 | 1836")
    assert audited(f"RF exposure under 47 CFR {rule}", body).verdict.recomputed == verdict


@pytest.mark.parametrize(
    ("day", "says", "severities"),
    [
        ("2015-06-15", "Type of application: new certification", ["warning"]),
        ("2015-06-15", "", ["note"]),
        ("2015-06-15", "Reassessment of a product that is already certified", []),
        ("2015-02-15", "Type of application: new certification", []),
    ],
)
def test_a_new_application_had_no_transition_to_issue_5(day, says, severities):
    body = f"Date of issue: {day}\n{says}\n\nAt 2437 MHz and 20 cm, 100 mW EIRP gives a power density of 0.199 W/m²."
    assert [f.severity for f in audited("RF exposure under RSS-102 Issue 4", body).findings] == severities


DENSITY = """
    | Frequency (MHz) | EIRP (mW) | Distance (cm) | Power density (W/m²) | Limit (W/m²) |
    |---|---|---|---|---|
    | {row} |
    """


def test_iseds_localized_level_serves_close_to_the_body_only():
    assert_clean(audited(ISED, DENSITY.format(row="28000 | 100 | 2 | 19.89 | 30.5")), "limit 30.5")
    assert_clean(audited(ISED, DENSITY.format(row="28000 | 100 | 5 | 3.183 | 10")), "limit 10")
    assert [text for _, text in alarms(audited(ISED, DENSITY.format(row="28000 | 100 | 20 | 0.199 | 30.5")))] == [
        "30.5"
    ]


def test_safety_code_6_names_iseds_limits():
    title = "RF exposure under Health Canada's Safety Code 6\nDate of issue: 2022-06-15"
    report = audited(title, DENSITY.format(row="2450 | 100 | 20 | 0.199 | 5.42"))
    assert_clean(report, "limit 5.42")
    assert report.rules_cited == ("Safety Code 6",)


def test_the_ratio_under_iseds_one_milliwatt_exemption_is_a_tenth():
    body = """
        | Frequency (MHz) | Conducted power (mW) | EIRP (mW) | Exemption limit (mW) | Exposure ratio |
        |---|---|---|---|---|
        | 6489.6 | 0.40 | 0.80 | 1 | 0.080 |
        """
    assert_clean(audited(f"{ISED} and Notice 2021-DRS0005", body), "ratio 0.080")


def test_the_low_power_exclusion_is_met_by_the_power_at_the_antenna():
    body = """
        | Frequency (MHz) | Conducted power (mW) | Gain (dBi) | EIRP (mW) | Limit (mW) | Result |
        |---|---|---|---|---|---|
        | 2440 | {} | 3.0 | {} | 20 | Pass |
        """
    title = "RF exposure under EN 62479"
    assert [audited(title, body.format(*row)).verdict.recomputed for row in ((15, 29.9), (25, 49.9))] == [
        "pass",
        "fail",
    ]


@pytest.mark.parametrize(
    "parts",
    [
        ["Frequency: 127 kHz", "Measured H-field: 0.25 A/m", "Measured E-field: 1.9 V/m",
         "H-field limit (50%): 0.815 A/m", "E-field limit (50%): 307 V/m"],
        ["At 127.7 kHz the highest H-field at 15 cm was 0.25 A/m, below half of the limit, 0.815 A/m.",
         "The highest E-field was 1.9 V/m, against 307 V/m."],
        ["Charging power: 15 W", [["Frequency (kHz)", "E (V/m)", "E limit (V/m)", "H (A/m)", "50% limit (A/m)"],
         ["145", "3.1", "307", "0.40", "0.815"]]],
    ],
)  # fmt: skip
def test_a_chargers_report_in_other_layouts(form, parts):
    assert_clean(in_form(form, CHARGER, *parts), "limit 0.815", "limit 307")


@pytest.mark.parametrize(
    "parts",
    [
        ["The device is categorically excluded, since its ERP of 1.2 W at 824 MHz is below 1.5 W."],
        ["Frequency: 1880 MHz", "EIRP: 33.0 dBm", "ERP: 1.216 W", "Exclusion limit: 3 W ERP"],
        ["Categorical exclusion", [["Frequency (MHz)", "EIRP (W)", "EIRP limit (W)"], ["824.2", "1.10", "2.46"]]],
    ],
)
def test_the_former_exclusion_in_other_layouts(form, parts):
    report = in_form(form, "RF exposure under 47 CFR 2.1091(c)", "Date of issue: 2024-05-06", *parts)
    assert [code for code, _ in alarms(report)] == ["edition-superseded"]


def test_the_tenth_needs_no_printed_threshold(form):
    table = [["Radio", "Frequency (GHz)", "Max. power (mW)", "Exposure ratio"], ["UWB", "7.99", "0.60", "0.060"]]
    assert_clean(in_form(form, f"{ISED} and Notice 2021-DRS0005", table), "ratio 0.060")
