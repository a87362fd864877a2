import pytest

from tests.text.helpers import document, paragraphs, rows, tables

HEADER = ["Mode", "Frequency (MHz)", "Feed power (dBm)", "Gain (dBi)", "Ratio", "Result"]
BODY = [["Mesh A", "868.1", "13.5", "1.2", "0.010", "Pass"], ["Tag", "2405", "-4.0", "0.0", "0.001", "Pass"]]
CELLS = [*HEADER, *BODY[0], *BODY[1]]
FORMS = {
    "a cell a line": "\n".join(CELLS),
    "blank lines between": "\n\n".join(CELLS),
    "a word a line": "\n".join(" ".join(CELLS).split()),
    "a row a line": "\n".join(" ".join(row) for row in [HEADER, *BODY]),
    "units after all names": "Mode Frequency Feed power Gain\n(MHz) (dBm) (dBi) Ratio Result\n"
    + "\n".join(" ".join(row) for row in BODY),
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_rows_are_rebuilt(text):
    doc = f"The levels are these:\n{text}\nAll of them are far below the limit."
    assert rows(doc) == [HEADER, *BODY]
    assert paragraphs(document(doc)) == ["The levels are these:", "All of them are far below the limit."]


def test_numbers_in_labels_and_asides_are_not_columns():
    lines = "Antenna|P (W)|G (dBi)|d (m)|868 MHz|Whip|0.5|2 (3 dBi)|0.13|6ft dish|0.5|100|(20 dBi)|0.96"
    assert rows(lines.replace("|", "\n"))[1:] == [
        ["868 MHz Whip", "0.5", "2 (3 dBi)", "0.13"],
        ["6ft dish", "0.5", "100 (20 dBi)", "0.96"],
    ]


def test_a_heading_without_a_unit_is_found_by_the_count():
    lines = "Channel|Channel Frequency|(MHz)|Level at R = 20 cm|(W/m2)|1|2405.0|0.051|8|2440.0|0.049"
    assert rows(lines.replace("|", "\n"))[1:] == [["1", "2405.0", "0.051"], ["8", "2440.0", "0.049"]]


def test_quantities_given_one_after_another():
    assert rows("Carrier (MHz) 863 870\nFeed (dBm) 13.5 13.1\nShare of limit\n0.011 0.010") == [
        ["Carrier (MHz)", "Feed (dBm)", "Share of limit"],
        ["863", "13.5", "0.011"],
        ["870", "13.1", "0.010"],
    ]


@pytest.mark.parametrize(
    "lines",
    [
        "Frequency (MHz)|Power (dBm)|Gain (dBi)|Mesh|868.1|13.5",
        "Frequency (MHz)|Power (dBm)|Gain (dBi)|Mesh|868.1|13.5|1.2|0.01",
        "Frequency (MHz)|Power (mW)|Gain (dBi)|Mesh|868.1|-1.2|22.4",
        "Power Limit|Density|(W/m2) (W/m2)|0.05 4.3",
    ],
)
def test_a_doubtful_alignment_stays_plain_lines(lines):
    assert not tables(document(lines.replace("|", "\n")))


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("The limit is 0.58 mW/cm|2|. It is met", "The limit is 0.58 mW/cm^2. It is met"),
        ("S = 22 / (4 π (20)|2|) = 0.004 mW/cm|2", "S = 22 / (4 π (20)^2) = 0.004 mW/cm^2"),
        ("R|min|= 0.4 m", "Rmin = 0.4 m"),
        ("Antennas fitted|2|Cable none", "Antennas fitted\n2\nCable none"),
    ],
)
def test_scripts_on_their_own_lines(lines, expected):
    assert paragraphs(document(lines.replace("|", "\n"))) == [expected]


@pytest.mark.parametrize("separator", ["\n", " "])
def test_headings_of_several_words_and_compound_values(separator):
    header = ["Radio", "Channel Frequency (MHz)", "Threshold ERP (mW)", "Result / Limit", "Fraction of Limit"]
    row = ["Mesh 5GHz", "5180", "768", "2.1 × 10^-3", "0.0021"]
    assert rows(separator.join(header) + "\n" + separator.join(row)) == [header, row]
