import pytest

from auditor.checks.quoted import quoted_findings
from extractors.metadata.citations import read_citations
from tests.rules.documents import document

FCC = """0.3-1.34|614|1.63|*(100)|30
1.34-30|824/f|2.19/f|*(180/f^2)|30
30-300|27.5|0.073|0.2|30
300-1,500|-|-|f/1500|30
1,500-100,000|-|-|1.0|30"""
ISED = """20-48|58.07/f^0.25|0.1540/f^0.25|8.944/f^0.5
48-300|22.06|0.05852|1.291
300-6000|3.142 f^0.3417|0.008335 f^0.3417|0.02619 f^0.6834
6000-15000|61.4|0.163|10
150000-300000|0.158 f^0.5|4.21 x 10^-4 f^0.5|6.67 x 10^-5 f"""
EU = """1-10 MHz|87/f1/2|0,73/f|0,92/f|-
10-400 MHz|28|0,073|0,092|2
400-2000 MHz|1,375 f1/2|0,0037 f1/2|0,0046 f1/2|f/200
2-300 GHz|61|0,16|0,20|10"""
ERP = """0.3-1.34|1,920 R^2
1.34-30|3,450 R^2/f^2
30-300|3.83 R^2
300-1,500|0.0128 R^2 f
1,500-100,000|19.2 R^2"""
SAR = """MHz|5 mm|10 mm|15 mm
835|17|30|42
1900|7|10|18
2450|4|7|15"""
D01 = """MHz|5|10|15
150|39|77|116
900|16|32|47
2450|10|19|29"""


def notes(*blocks, ocr=False):
    report = document(*blocks, ocr=ocr)
    found = quoted_findings(report, read_citations(report))
    assert all(finding.severity == "note" and finding.location.quote for finding in found)
    return [finding.message for finding in found]


def as_table(text):
    return [line.split("|") for line in text.splitlines()]


def as_columns(text):
    return text.replace("|", "   ")


@pytest.mark.parametrize("layout", [as_table, as_columns])
@pytest.mark.parametrize("table", [FCC, ISED, EU, ERP, SAR, D01, FCC.replace("-|", ""), FCC.replace("-|", "|")])
def test_a_right_table_is_quiet(table, layout):
    assert notes(layout(table)) == []


@pytest.mark.parametrize("lost", ["180/f", "180/f2", "180/f ²"])
def test_a_lost_superscript_is_no_misprint(lost):
    assert notes(as_table(FCC.replace("180/f^2", lost))) == []


@pytest.mark.parametrize("layout", [as_table, as_columns])
@pytest.mark.parametrize(
    ("table", "right", "wrong", "expected"),
    [
        (FCC, "f/1500", "f/150", "gives f/150 for 300 to 1500 MHz; the rule has f / 1500 mW/cm²"),
        (FCC, "27.5", "275", "the rule has 27.5 V/m"),
        (FCC, "300-1,500", "300-15000", "the rule has 1 mW/cm² from 1500"),
        (ISED, "0.02619", "0.02691", "the rule has 0.02619 × f^0.6834 W/m²"),
        (ISED, "f^0.6834", "f^0.6384", "the rule has 0.02619 × f^0.6834 W/m²"),
        (ISED, "10^-5 f", "10^-5 / f", "for 150000 to 300000 MHz"),
        (EU, "|61|", "|16|", "the rule has 61 V/m from 2000"),
        (ERP, "19.2", "1.92", "the rule has 19.2 × R² W"),
        (SAR, "|30|", "|38|", "gives 38 mW for 835 MHz at 10 mm; the rule has 30 mW"),
        (D01, "|19|", "|91|", "the rule has 19 mW"),
    ],
)
def test_a_misprint_is_one_note(table, right, wrong, expected, layout):
    (message,) = notes(layout(table.replace(right, wrong)))
    assert expected in message


def test_a_column_with_one_cell_is_known_by_its_neighbour():
    (message,) = notes(as_table("30-300|614|0.163|1.0\n300-1500|-|-|f/300\n1500-100000|-|-|5"))
    assert "the rule has 61.4 V/m" in message


def test_results_and_unknown_rules_are_not_compared():
    assert notes(as_table("902-928|20|0.02|0.6\n2402-2480|10|0.002|1.0\n5150-5250|17|0.01|1.0")) == []
    assert notes(as_table("0.1-3|40|0.1|4\n3-30|67/f|0.17/f|12/f\n30-3000|12|0.032|0.4")) == []


def test_ocr_is_not_trusted_with_a_misprint():
    assert notes(as_table(FCC.replace("27.5", "275")), ocr=True) == []


def test_the_table_of_another_issue():
    table = as_table("30-300|28|0.073|2\n300-1500|1.585 f^0.5|0.0042 f^0.5|f/150\n1500-15000|61.4|0.163|10")
    assert "values of RSS-102 Issue 4" in notes("RSS-102 Issue 6", table)[0]
    assert notes("RSS-102 Issue 4", table) == []


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("S = PG / (4πR^2)", "S = PG / (2πR^2)"),
        ("Pd = (Pout*G) / (4*pi*r)", "Pd = (Pout*G) / (4*pi*r^3)"),
        ("E = √(30PG)/d", "E = √(3PG)/d"),
        ("E = (30*P*G) /d", "E = √(30PG)/d^2"),
        ("S = E^2/377", "S = E^2/337"),
        ("R = √(PG/(4πS))", "R = √(S/(PG 4π))"),
        ("G = 10^(gain/10)", "G = 10*(gain/10)"),
        ("P (mW) = 10^(P (dBm)/10)", "P (mW) = 10^(P (dBm)/20)"),
        ("ERP = EIRP - 2.15", "ERP = EIRP + 2.15"),
        ("EIRP = ERP + 2.15", "EIRP = ERP - 2.15"),
        ("2040 f  0.3 GHz ≤ f < 1.5 GHz", "2400 f  0.3 GHz ≤ f < 1.5 GHz"),
        ("3060  1.5 GHz ≤ f ≤ 6 GHz", "3600  1.5 GHz ≤ f ≤ 6 GHz"),
        ("x = -log10(60 / (ERP20 √f))", "x = -log10(6 / (ERP20 √f))"),
        ("[√f(GHz)] ≤ 3.0 for 1-g SAR", "[√f(GHz)] ≤ 7.5 for 1-g SAR"),
        ("1.31 x 10^-2 f^0.6834 W", "1.31 x 10^-3 f^0.6834 W"),
        ("2.619 x 10^-2 f^0.6834 W/m2", "2.619 x 10^-2 f^0.6834 W"),
    ],
)
def test_formulas(right, wrong):
    assert notes(right) == []
    assert len(notes(wrong)) == 1
