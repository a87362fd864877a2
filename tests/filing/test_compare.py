"""The exhibit against the other documents. Its Wi-Fi has 26 dBm and 8 dBi at 20 cm: a ratio of 0.4997."""

import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import auditor
from tests.filing import sample
from tests.filing.papers import FORMS, as_pdf, as_text, audited, table, write
from tests.filing.sample import antenna_sheet, exhibit, grant, manual, output_power, radio_report

WIFI_ONLY = exhibit([("Wi-Fi", 2437, 26.0, 8.0)])
SOUND = {
    "a": exhibit(),
    "b": radio_report(*output_power("802.11b | 2437 | 25.10 | 30")),
    "c": sample.BLUETOOTH,
    "d": antenna_sheet("7.4 | 7.9 | 8.0 | 7.7 | 8.6"),
    "e": manual(),
    "f": grant("15C | 2412.0 - 2462.0 | 0.324 |", "15C | 2402.0 - 2480.0 | 0.0027 |"),
}


def found(filing):
    return [(mismatch.cause, mismatch.severity) for mismatch in filing.findings]


def with_results(tmp_path, heading, rows, ours=WIFI_ONLY, **report):
    return audited(tmp_path, {"a": ours, "b": radio_report(f"# 2 {heading}", table(rows), **report)})


@pytest.mark.parametrize("form", FORMS)
def test_a_sound_filing_is_clean_in_every_form(tmp_path, form):
    filing = audited(tmp_path, SOUND, form)
    assert [document.kind for document in filing.documents] == [
        *("exposure", "radio-report", "radio-report", "antenna", "manual", "grant")
    ]
    assert (filing.filing, filing.status, filing.findings, filing.not_checked) == (sample.ID, "clean", (), ())
    assert (filing.verdict.exhibit, filing.verdict.filing, filing.verdict.changes) == ("pass", "pass", False)


def test_the_sample_s_chains_are_summed_and_the_verdict_changes():
    filing = auditor.audit_filing(sample.FOLDER)
    (mismatch,) = filing.findings
    assert (mismatch.code, mismatch.severity, mismatch.verdict_changes) == ("power-below-measured", "error", True)
    (total,) = mismatch.others
    assert [(part.text, part.page) for part in total.parts] == [("25.6", 3), ("25.9", 3)]
    milliwatts = 10**2.56 + 10**2.59
    assert 10 ** (total.value / 10) == pytest.approx(milliwatts)
    assert filing.reworked[0].ratio == pytest.approx(milliwatts * 10**0.9 / 5026.55, rel=0.002)
    assert (filing.verdict.exhibit, filing.verdict.filing, filing.status) == ("pass", "fail", "findings")


@settings(max_examples=10, deadline=None, derandomize=True)
@given(power=st.integers(-60, 60), gain=st.integers(-40, 40), cm=st.integers(20, 40))
def test_only_the_unsafe_direction_is_an_alarm(tmp_path_factory, power, gain, cm):
    about = f"Operating frequency | 2412-2462 MHz\nAntenna gain | {8 + gain / 4:.2f} dBi"
    report = radio_report(*output_power(f"802.11b | 2437 | {26 + power / 4:.2f} | 50"), about=about)
    documents = {"a": exhibit([("Wi-Fi", 2437, 26.0, 8.0)], cm=30), "b": report, "c": manual(f"{cm} cm")}
    filing = audited(tmp_path_factory.mktemp("filing"), documents)
    expected = {
        cause for cause, is_unsafe in (("power", power > 0), ("gain", gain > 0), ("distance", cm < 29)) if is_unsafe
    }
    assert {cause for cause, _ in found(filing)} - ({"distance"} if cm == 29 else set()) == expected
    if expected and cm != 29:
        ratio = 10 ** ((34 + max(power, 0) / 4 + max(gain, 0) / 4) / 10) / 12.56637 / min(cm, 30) ** 2
        assert filing.reworked[0].ratio == pytest.approx(ratio, rel=0.002)
        assert filing.verdict.changes == (ratio > 1)


@pytest.mark.parametrize(
    ("column", "value", "expected"),
    [
        ("EIRP (dBm)", "33.90", []),
        ("EIRP (dBm)", "35.50", [("power", "error")]),
        ("ERP (dBm)", "31.80", []),
        ("ERP (dBm)", "33.00", [("power", "error")]),
        ("Output power (dBm)", "34.00", []),
        ("Output power (dBm)", "30.50", [("power", "note")]),
        ("Output power (dBm)", "35.50", [("power", "error")]),
        ("Peak conducted power (dBm)", "34.50", [("power", "note")]),
        ("Peak conducted power (dBm)", "36.50", [("power", "error")]),
        ("Conducted power (W)", "0.501", [("power", "error")]),
    ],
)
def test_a_power_is_a_mismatch_only_under_every_reading_of_its_words(tmp_path, column, value, expected):
    filing = with_results(tmp_path, "Output Power", f"Mode | Frequency (MHz) | {column}\n802.11b | 2437 | {value}")
    assert found(filing) == expected


@pytest.mark.parametrize(("average", "expected"), [("25.50", []), ("27.50", [("power", "error")])])
def test_a_printed_average_decides(tmp_path, average, expected):
    rows = f"Frequency (MHz) | Peak power (dBm) | Average power (dBm)\n2437 | 33.20 | {average}"
    assert found(with_results(tmp_path, "Conducted Output Power", rows)) == expected


def test_a_peak_is_no_excuse_for_an_exhibit_that_follows_the_other_peaks(tmp_path):
    rows = "Frequency (MHz) | Peak power (dBm)\n2412 | 25.10\n2437 | 31.40\n2462 | 25.60"
    assert found(with_results(tmp_path, "Conducted Output Power", rows)) == [("power", "error")]


def test_ports_that_may_not_transmit_together_give_a_warning(tmp_path):
    rows = "Frequency (MHz) | Ant 1 power (dBm) | Ant 2 power (dBm)\n2437 | 25.10 | 25.30"
    assert found(with_results(tmp_path, "Conducted Output Power", rows)) == [("power", "warning")]


def test_gsm_may_be_averaged_over_its_time_slots(tmp_path):
    rows, about = "Band | Frequency (MHz) | Burst power (dBm)\nGSM850 | 836.6 | 32.50", "Frequency range | 824-849 MHz"
    ours = exhibit([("GSM850", 836.6, 24.0, 1.0)])
    assert found(with_results(tmp_path, "Conducted Output Power", rows, ours, about=about)) == [("power", "note")]


def test_the_span_of_a_plot_is_no_radio(tmp_path):
    rows = "Mode | Span frequency (MHz) | Power (dBm)\n802.11b | 40 | 20.10\n802.11g | 80 | 19.10"
    assert found(with_results(tmp_path, "Conducted Output Power", rows)) == []


@pytest.mark.parametrize(("watts", "expected"), [("0.4", []), ("0.39", []), ("0.45", [("power", "error")])])
def test_a_grant_is_compared_at_its_own_precision(tmp_path, watts, expected):
    ours = exhibit([("LoRa", 915, 25.9, 1.0)])  # 0.389 W
    assert found(audited(tmp_path, {"a": ours, "b": grant(f"15C | 902.3 - 927.5 | {watts} |")})) == expected


@pytest.mark.parametrize(("gains", "expected"), [("9.9 | 7 | 8 | 7 | 9.9", []), ("7 | 7 | 8.8 | 7 | 7", ["gain"])])
def test_only_the_gain_in_the_band_counts(tmp_path, gains, expected):
    gains = " | ".join(f"{float(gain):.1f}" for gain in gains.split("|"))
    assert [cause for cause, _ in found(audited(tmp_path, SOUND | {"d": antenna_sheet(gains)}))] == expected


@pytest.mark.parametrize(
    ("gain", "expected"),
    [
        ("Antenna gain | 2.4G: 8.0 dBi, 5G: 11.0 dBi", []),
        ("Antenna gain | Wi-Fi: 8.0 dBi, LoRa: 11.0 dBi", []),
        ("Antenna gain | 8.0 dBi\nDirectional gain | 11.01 dBi", [("gain", "note")]),
    ],
)
def test_the_gain_of_something_else_is_no_alarm(tmp_path, gain, expected):
    report = radio_report(about=f"Operating frequency | 2412-2462 MHz\n{gain}")
    assert found(audited(tmp_path, {"a": WIFI_ONLY, "b": report})) == expected


def test_a_gain_stated_once_holds_for_each_radio_of_a_report(tmp_path):
    about = "Operating frequency | BLE: 2402-2480 MHz; Wi-Fi: 2412-2462 MHz\nAntenna gain | 3.0 dBi"
    ours = exhibit([("Bluetooth LE", 2440, 5.0, 2.0)])
    assert ("gain", "error") in found(audited(tmp_path, {"a": ours, "b": radio_report(about=about)}))


def test_a_tested_radio_that_is_left_out_is_worked_out(tmp_path):
    filing = audited(tmp_path, {"a": WIFI_ONLY, "b": SOUND["b"], "c": sample.BLUETOOTH})
    assert (found(filing), filing.findings[0].radio) == ([("radio", "error")], "Bluetooth 2402-2480 MHz")
    assert filing.reworked[0].ratio == pytest.approx(10**0.638 / 5026.55, rel=0.002)


def test_a_receiver_need_not_be_evaluated(tmp_path):
    about = table("Operating frequency | 13.56 MHz\nModulation | ASK")
    cover = ["# Radio Test Report", "ETSI EN 300 330\nFCC Part 15.225", "# 1 General Information", about]
    for test, expected in (("Receiver Spurious Emissions", []), ("Occupied Bandwidth", [("radio", "warning")])):
        assert found(audited(tmp_path, {"a": WIFI_ONLY, "b": [*cover, f"# 2 {test}", "None."]})) == expected


def test_another_id_is_a_finding_and_a_cited_module_s_is_not(tmp_path):
    other = radio_report(*output_power("802.11b | 2437 | 25.10 | 30"), fcc_id="2YYYY-MOD1")
    assert found(audited(tmp_path, {"a": WIFI_ONLY, "b": other})) == [("identity", "warning")]
    host = [*WIFI_ONLY, "The device contains a certified module, FCC ID: 2YYYY-MOD1."]
    assert found(audited(tmp_path, {"a": host, "b": other})) == []


def test_a_host_s_report_may_cite_the_module_whose_report_is_filed(tmp_path):
    host = radio_report("# 2 Conducted Output Power", "Refer to FCC ID: 2YYYY-MOD1.")
    module = radio_report(*output_power("802.11b | 2437 | 25.10 | 30"), fcc_id="2YYYY-MOD1")
    filing = audited(tmp_path, {"a": WIFI_ONLY, "b": host, "c": module}, "pdf")
    assert (found(filing), filing.filing) == ([], sample.ID)


def test_several_products_are_refused_only_when_each_id_is_shared(tmp_path):
    documents = {"a": exhibit(), "b": exhibit(fcc_id="2ZZZZ-AP3"), "c": SOUND["b"]}
    assert found(audited(tmp_path, documents)) == [("identity", "warning")]
    filing = audited(tmp_path, {"d": grant("15C | 2412.0 - 2462.0 | 0.3 |", fcc_id="2ZZZZ-AP3")})
    assert filing.status == "unreadable"
    assert all(words in filing.message for words in ("several products", sample.ID, "2ZZZZ-AP3"))


def test_each_regulator_s_documents_meet_their_own_exhibit(tmp_path):
    european = [
        "# EMF Assessment to EN 62311",
        table("""
            Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm) | Power density (W/m²) | Limit (W/m²)
            Wi-Fi | 2437 | 11.0 | 8.0 | 20 | 0.158 | 10"""),
    ]

    def with_european_power(dbm):
        report = radio_report(*output_power(f"802.11b | 2437 | {dbm} | 20"), rule="ETSI EN 300 328")
        return audited(tmp_path, {"a": WIFI_ONLY, "b": SOUND["b"], "c": european, "d": report})

    assert found(with_european_power("10.80")) == []
    (mismatch,) = with_european_power("12.80").findings
    assert (mismatch.exhibit.file[-5:], mismatch.others[0].file[-5:]) == ("c.txt", "d.txt")


def test_a_sar_report_is_compared_and_not_recomputed(tmp_path):
    sar = [
        "# SAR Test Report",
        f"FCC ID: {sample.ID}. An area scan and a zoom scan were made in the flat phantom.",
        *output_power("802.11b | 2437 | 22.00 | 30"),
    ]
    filing = audited(tmp_path, {"a": sar, "b": SOUND["b"]})
    assert (found(filing), filing.reports, filing.reworked) == ([("power", "error")], (), ())
    assert (filing.verdict.changes, filing.verdict.obstacle) == (None, "measured SAR is not recomputed")


def test_an_exhibit_s_threshold_is_not_taken_for_its_power(tmp_path):
    ours = [
        "# Assessment to EN 62479",
        "20 mW = 13.01 dBm",
        "The EIRP of the Wi-Fi is 9.2 dBm < 13.01 dBm, so it is below the low-power exclusion level.",
    ]
    rows = "Frequency (MHz) | EIRP (dBm)\n2437 | 12.20"
    filing = with_results(tmp_path, "RF Output Power", rows, ours, rule="ETSI EN 300 328")
    assert [(mismatch.cause, mismatch.exhibit.declared.text) for mismatch in filing.findings] == [("power", "9.2")]


@pytest.mark.parametrize(
    ("changed", "gap"),
    [
        ({"e": None}, "No manual was found, so the distance of 20 cm was not compared."),
        ({"e": ["# User Manual", "Press the button."]}, "No separation distance was found in the manual"),
        ({"f": None}, "No grant was found."),
        ({"b": radio_report(), "f": None}, "gives the power of Wi-Fi"),
    ],
)
def test_what_is_missing_is_not_checked(tmp_path, changed, gap):
    filing = audited(tmp_path, {name: blocks for name, blocks in (SOUND | changed).items() if blocks})
    assert filing.status == "partial"
    assert any(gap in line for line in filing.not_checked)


def test_a_damaged_or_locked_file_is_named_and_the_rest_goes_on(tmp_path):
    from tests.pdf.build import lines, pdf

    write(tmp_path, SOUND)
    (tmp_path / "cut.pdf").write_bytes(as_pdf(manual())[:900])
    (tmp_path / "locked.pdf").write_bytes(pdf(lines("Report"), encrypt="secret"))
    filing = auditor.audit_filing(tmp_path)
    assert (filing.status, len(filing.comparisons) > 5) == ("partial", True)
    assert filing.not_checked == (
        "cut.pdf was not read: the PDF is truncated: its end is missing.",
        "locked.pdf was not read: the PDF is locked with a password.",
    )


def test_a_page_that_damage_has_emptied_is_named(tmp_path):
    write(tmp_path, SOUND)
    *head, results, density = as_pdf(SOUND["b"]).split(b"\nstream\n")
    (tmp_path / "b.txt").unlink()
    (tmp_path / "b.pdf").write_bytes(b"\nstream\n".join([*head, b"!" * 60 + results[60:], density]))
    assert "b.pdf: page 3: the page's content is damaged." in auditor.audit_filing(tmp_path).not_checked


def test_a_filing_without_an_exhibit_says_so(tmp_path):
    filing = audited(tmp_path, {"b": SOUND["b"], "e": manual()})
    assert (filing.status, filing.message) == ("no-evaluation", "the filing holds no RF-exposure exhibit")
    assert {fact.kind for fact in filing.facts} == {"fcc_id", "power", "gain", "distance"}


def test_the_evaluation_may_be_a_section_of_the_radio_report(tmp_path):
    report = [*SOUND["b"], "# 10 RF Exposure Evaluation", *WIFI_ONLY[2:]]
    filing = audited(tmp_path, {"b": report, "e": manual("10 cm")})
    assert (found(filing), filing.verdict.changes) == ([("distance", "error")], True)


def test_the_exhibit_s_own_findings_count_for_the_status_only(tmp_path):
    ours = exhibit()
    ours[3][1][5] = "0.0500"
    filing = audited(tmp_path, SOUND | {"a": ours})
    assert (filing.status, filing.findings, filing.reports[0].status) == ("findings", (), "findings")


def test_a_zip_a_list_and_a_copy_give_the_same_findings(tmp_path):
    with zipfile.ZipFile(tmp_path / "filing.zip", "w") as archive:
        for name, blocks in (*sample.DOCUMENTS.items(), ("copy", sample.DOCUMENTS["exposure"])):
            archive.writestr(name, as_text(blocks))
    for path in (tmp_path / "filing.zip", sorted(sample.FOLDER.iterdir())):
        filing = auditor.audit_filing(path)
        assert (found(filing), len(filing.reports)) == ([("power", "error")], 1)


def test_ignoring_a_code_drops_its_findings_and_their_effect():
    filing = auditor.audit_filing(sample.FOLDER, ignore=["power-below-measured"])
    assert (filing.status, filing.findings, filing.reworked) == ("partial", (), ())
    with pytest.raises(ValueError, match="unknown finding code"):
        auditor.audit_filing(sample.FOLDER, ignore=["power"])
