"""Tables whose cells ran together into lines of text."""

import pytest

from tests.auditing.reports import FCC, alarms, assert_clean, audited

# 20 dBm + 0 dBi is 100 mW, and 100 / (4π × 20²) = 0.0199. 23 dBm + 3 dBi is 398 mW, which gives 0.0792.
HEADER = ["Mode", "Frequency (MHz)", "Feed power (dBm)", "Gain (dBi)", "Distance (cm)", "Density (mW/cm2)", "Result"]
BODY = [
    ["Mesh A", "2405", "20.0", "0.0", "20", "0.0199", "Pass"],
    ["Tag", "2480", "23.0", "3.0", "20", "0.0792", "Pass"],
]
CELLS = [*HEADER, *BODY[0], *BODY[1]]
FORMS = {
    "a cell a line": "\n".join(CELLS),
    "blank lines between": "\n\n".join(CELLS),
    "a word a line": "\n".join(" ".join(CELLS).split()),
    "a row a line": "\n".join(" ".join(row) for row in [HEADER, *BODY]),
    "units after all names": "Mode Frequency Feed power Gain Distance Density\n(MHz) (dBm) (dBi) (cm) (mW/cm2) Result\n"
    + "\n".join(" ".join(row) for row in BODY),
}


def lines(text):
    return audited(FCC, text.replace("|", "\n"))


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_rows_are_rebuilt(text):
    assert_clean(
        lines(f"The levels are these:\n{text}\nAll are far below the limit."), "density 0.0199", "density 0.0792"
    )


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_a_wrong_figure_in_a_rebuilt_row_is_found(text):
    assert [printed for _, printed in alarms(lines(text.replace("0.0792", "0.0492")))] == ["0.0492"]


def test_numbers_in_labels_and_asides_are_not_columns():
    # At 10 W/m², 0.5 W × 2 needs √(1 / 40π) = 0.089 m, and 0.5 W × 100 needs 0.631 m.
    table = "Antenna|P (W)|G (numeric)|Safe distance (m)|Whip|0.5|2 (3 dBi)|0.089|6ft dish|0.5|100|(20 dBi)|0.631"
    assert_clean(lines(f"The frequency is 2450 MHz.||{table}"), "distance 0.089", "distance 0.631")


def test_a_heading_without_a_unit_is_found_by_the_count():
    table = "Channel|Channel Frequency|(MHz)|EIRP|(mW)|Level at R = 20 cm|(W/m2)|1|2405.0|100|0.199|8|2440.0|50|0.0995"
    assert_clean(lines(table), "density 0.199", "density 0.0995")


def test_quantities_given_one_after_another():
    table = "Carrier (MHz) 2405 2480|EIRP (mW) 100 50|Distance (cm) 20 20|Power density (mW/cm2)|0.0199 0.00995"
    assert_clean(lines(table), "density 0.0199", "density 0.00995")


@pytest.mark.parametrize(
    "table",
    [
        "Frequency (MHz)|Power (dBm)|Gain (dBi)|Density (mW/cm2)|Mesh|868.1|13.5|0.012",
        "Frequency (MHz)|Power (dBm)|Gain (dBi)|Density (mW/cm2)|Mesh|868.1|13.5|1.2|0.01|0.579",
        "Frequency (MHz)|Power (mW)|Gain (dBi)|Density (mW/cm2)|Mesh|868.1|-1.2|22.4|0.003",
    ],
)
def test_a_doubtful_alignment_stays_open(table):
    report = lines(f"The distance is 20 cm.||{table}")
    assert (report.status, alarms(report)) == ("partial", [])


@pytest.mark.parametrize("separator", ["\n", " "])
def test_headings_of_several_words_and_compound_values(separator):
    header = ["Radio", "Channel Frequency (MHz)", "EIRP (mW)", "Power Density (mW/cm2)", "Fraction of Limit"]
    row = ["Mesh 5GHz", "5180", "10.6", "2.1 × 10^-3", "0.0021"]
    report = audited(FCC, f"The distance is 20 cm.\n\n{separator.join(header)}\n{separator.join(row)}")
    assert_clean(report, "density 2.1 × 10^-3", "ratio 0.0021")
