import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor.cli.calc import main
from auditor.engine.calculator import Source, calculate
from tests.rules.digits import shown

BASE = "--frequency 914.9MHz --power 19.94dBm --gain 2.15dBi --distance 20cm"


@pytest.fixture
def calc(capsys):
    def run(arguments):
        assert main(f"{BASE} {arguments} --format json".split()) == 0
        return json.loads(capsys.readouterr().out)

    return run


def by_rule(rows):
    return {row["rule"]: row for row in rows}


def test_json(calc):
    result = calc("")
    limits = by_rule(result["limits"])
    assert (result["schema"], result["density_mw_cm2"]) == (1, shown("0.032191"))
    assert list(limits) == ["fcc-1.1310", "rss102-6", "icnirp-1998", "arpansa-s1", "japan"]
    fcc = [limits["fcc-1.1310"][key] for key in ("limit", "ratio", "margin_db", "compliance_distance_cm")]
    assert fcc == [shown("0.60993"), shown("0.052777"), shown("12.776"), shown("4.5947")]
    assert limits["rss102-6"]["limit"] == shown("0.27665")
    outcomes = {rule: row["outcome"] for rule, row in by_rule(result["exemptions"]).items()}
    assert [outcomes[rule] for rule in ("fcc-1mw", "fcc-pth", "ised-1mw")] == ["not-exempt", "exempt", "not-applicable"]


@pytest.mark.parametrize(
    ("arguments", "eirp"),
    [
        ("--power 20dBm --tune-up 1dB --loss 1.5dB --gain 3dBi --duty 25%", "44.457"),
        ("--power 0.1W --gain -3dBi", "50.119"),
        ("--power -10dBW --gain 0dBd", "164.06"),
        ("--power 500µW --gain 2x --tune-up 10%", "1.1000"),
    ],
)
def test_units(calc, arguments, eirp):
    assert calc(arguments)["eirp_mw"] == shown(eirp)


def test_a_field_limit_serves_where_there_is_no_density_limit(calc):
    result = calc("--frequency 5MHz --power 1W --gain 0dBi --distance 1m")
    eu = by_rule(result["limits"])["icnirp-1998"]
    assert (eu["quantity"], eu["limit"], eu["ratio"]) == ("e_field", shown("38.908"), shown("0.0198"))
    assert "RSS-102 Issue 6 has no limit" in result["notes"][0]
    assert "λ/2π" in result["notes"][1]


@pytest.mark.parametrize(
    ("arguments", "outcome"),
    [
        ("--power 9.55mW --frequency 2402MHz", "not-exempt"),
        ("--power 9.4mW --frequency 2.6GHz", "exempt"),
        ("--power 9.55mW --frequency 2402MHz --limb", "exempt"),
    ],
)
def test_d01_is_judged_by_the_rounded_value(calc, arguments, outcome):
    assert by_rule(calc(f"--distance 5mm {arguments}")["exemptions"])["kdb-d01"]["outcome"] == outcome


def test_console(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert main(f"{BASE} --power 40dBm --tier occupational".split()) == 0
    lines = capsys.readouterr().out.splitlines()
    assert max(map(len, lines)) <= 80
    assert "FCC 3.05 mW/cm² 1.07 -0.29 dB 20.7 cm EXCEEDS" in [" ".join(line.split()) for line in lines]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--power 17", "'17' is not a number followed by dBm"),
        ("--power 1MW", "is not a number followed by"),
        ("--power 1e9dBm", "is outside"),
        ("--gain 0x", "is outside"),
        ("--distance -5cm", "is outside"),
        ("--duty 120%", "is outside"),
        ("--frequency 20cm", "kHz, MHz or GHz"),
    ],
)
def test_bad_values(capsys, arguments, message):
    with pytest.raises(SystemExit, match="2"):
        main(f"{BASE} {arguments}".split())
    assert message in capsys.readouterr().err


@settings(derandomize=True, max_examples=100)
@given(st.floats(-2.5, 5.47), st.floats(1e-6, 1e6), st.floats(0.01, 1e4), st.sampled_from(["general", "occupational"]))
def test_at_its_compliance_distance_a_source_is_on_the_limit(exponent, power, distance, tier):
    for index, limit in enumerate(calculate(Source(10**exponent, power, 0, distance, tier=tier)).limits):
        moved = calculate(Source(10**exponent, power, 0, limit.compliance_distance_cm, tier=tier)).limits[index]
        assert (moved.ratio, moved.complies) == (pytest.approx(1), True)


def run(capsys, *arguments):
    assert main(list(arguments)) == 0
    return capsys.readouterr()


def test_radios_are_summed_under_each_regulator(capsys):
    radios = ("--radio", "915MHz 30dBm 3dBi", "--radio", "2.437 GHz, 100 mW, -3 dBi, 50% loss=1dB 10in")
    result = json.loads(run(capsys, *radios, "--distance", "20cm", "--format", "json").out)
    assert [radio["eirp_mw"] for radio in result["radios"]] == [shown("1995.3"), shown("19.905")]
    sums = by_rule(result["sums"])
    # 0.39694 mW/cm² at 20 cm and 0.0024552 at 25.4 cm, over 0.61 and 1, or 0.27668 and 0.54040.
    assert [(sums[rule]["ratio"], sums[rule]["complies"]) for rule in ("fcc-1.1310", "rss102-6")] == [
        (shown("0.6532"), True),
        (shown("1.439"), False),
    ]
    assert "ISED 1.44 -1.58 dB" in " ".join(run(capsys, *radios, "--distance", "20cm").out.split())


def test_portable_radios_have_only_the_sum_for_an_exemption(capsys):
    radios = ("--radio", "2480MHz 0.9mW 0dBi") * 2
    sums = by_rule(json.loads(run(capsys, *radios, "--distance", "5mm", "--format", "json").out)["sums"])
    assert (sums["fcc-1.1310"]["ratio"], sums["fcc-multiple"]["ratio"]) == (None, pytest.approx(1.8 / 2.7172, 1e-4))


@pytest.mark.parametrize(
    ("radio", "message"),
    [
        ("915MHz 30dBm", "gives no gain"),
        ("", "gives no frequency or power or gain"),
        ("915MHz 1W 2W 0dBi", "gives the power twice"),
        ("915MHz 1W 0dBi 1dB", "'1dB' is not a value like"),
        ("915MHz 1W 0dBi loss=1W", "'1W' is not a number followed by dB"),
    ],
)
def test_a_bad_radio(capsys, radio, message):
    with pytest.raises(SystemExit, match="2"):
        main(["--distance", "20cm", "--radio", radio])
    assert message in capsys.readouterr().err


def test_a_repeated_flag_keeps_the_last_value_and_says_so(capsys):
    assert run(capsys, *BASE.split()).err == ""
    printed = run(capsys, *BASE.split(), "--power", "1W", "--format", "json")
    assert json.loads(printed.out)["conducted_mw"] == 1000
    assert "--power is given more than once" in printed.err


def test_no_table_of_limits_judges_a_portable_device(capsys, calc):
    portable = "--frequency 2450MHz --distance 5mm"
    assert not any(limit["applies"] for limit in calc(portable)["limits"])
    text = " ".join(run(capsys, *f"{BASE} {portable}".split()).out.split())
    assert "EXCEEDS" not in text
    assert "does not apply within 20 cm" in text


def test_close_to_the_body_the_fccs_fields_and_iseds_localized_level_apply(calc):
    fcc = by_rule(calc("--frequency 4MHz --distance 10cm")["limits"])["fcc-1.1310"]
    assert (fcc["applies"], fcc["quantity"], fcc["limit"]) == (True, "e_field", shown("206.0"))
    limits = by_rule(calc("--frequency 28GHz --distance 5cm")["limits"])
    assert (limits["rss102-6"]["applies"], limits["rss102-local"]["applies"]) == (False, True)
    assert (limits["rss102-local"]["limit"], limits["rss102-local"]["confirmed"]) == (shown("3.0494"), False)


def test_the_low_power_exclusion_leaves_the_gain_out(calc):
    found = by_rule(calc("--power 15mW --gain 6dBi")["exemptions"])["en62479"]
    assert (found["outcome"], found["reason"]) == ("exempt", "conducted 15 mW ≤ 20 mW")
