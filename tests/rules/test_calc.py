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
