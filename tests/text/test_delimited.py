import pytest

from tests.text.helpers import document, grid, only_table, rows, tables

EXPECTED = [["Radio", "Feed (dBm)", "Level"], ["Mesh", "13.5", "0.059"], ["Tag", "-4.0", "0.001"]]
FORMS = {
    "tabs": "Radio\tFeed (dBm)\tLevel\nMesh\t13.5\t0.059\nTag\t-4.0\t0.001",
    "tabs and blank lines": "Radio\tFeed (dBm)\tLevel\n\nMesh\t13.5\t0.059\n\nTag\t-4.0\t0.001",
    "padding tabs": "Radio\tFeed (dBm)\tLevel\nMesh\t13.5\t\t0.059\nTag\t-4.0\t\t0.001",
    "markdown": "| Radio | Feed (dBm) | Level |\n|:--|--:|---|\n| **Mesh** | 13.5 | 0.059 |\n| Tag | −4.0 | 0.001 |",
    "bare pipes": "Radio | Feed (dBm) | Level | |\nMesh | 13.5 | 0.059 |\nTag | -4.0 | 0.001",
    "semicolons": "Radio;Feed (dBm);Level\nMesh;13.5;0.059\nTag;-4.0;0.001",
    "commas": 'Radio,"Feed (dBm)",Level\nMesh,13.5,0.059\nTag,-4.0,0.001',
    "commas, a blank line and a wrapped cell": 'Radio,"Feed\n(dBm)",Level\nMesh,13.5,0.059\n \nTag,-4.0,0.001',
    "commas and padding": "Radio,    Feed (dBm),    Level\nMesh,     13.5,          0.059\nTag,      -4.0,     0.001",
    "colour codes": "\x1b[1mRadio\x1b[0m  Feed (dBm)  Level\nMesh   13.5        0.059\nTag    -4.0        0.001",
    "underlined": """
        Radio  Feed (dBm)  Level
        -----  ----------  -----
        Mesh   13.5        0.059
        Tag    -4.0        0.001
        """,
    "html": "Found:\n<table><tr><td>Radio<td>Feed (dBm)<td>Level\n<tr><td>Mesh<td>13.5<td>0.059\n"
    "<tr><td>Tag<td>-4.0<td>0.001</table>\nDone.",
    "box": """
        ┌───────┬───────┬───────┐
        │ Radio │ Feed  │ Level │
        │       │ (dBm) │       │
        ├───────┼───────┼───────┤
        │ Mesh  │ 13.5  │ 0.059 │
        │ Tag   │ -4.0  │ 0.001 │
        └───────┴───────┴───────┘
        """,
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_table(text):
    assert rows(text) == EXPECTED


def test_a_box_shows_its_merged_cells():
    table = only_table("""
        +-------+-------------+
        | Radio |    EIRP     |
        |       +------+------+
        |       | dBm  |  mW  |
        +=======+======+======+
        | Mesh  | 10.0 | 10.0 |
        +-------+------+------+
        """)
    assert grid(table) == [["Radio", "EIRP", "EIRP"], ["Radio", "dBm", "mW"], ["Mesh", "10.0", "10.0"]]
    assert table.rows[0][1] is table.rows[0][2] and table.rows[0][0] is table.rows[1][0]


def test_padding_tabs_keep_an_empty_cell():
    text = "Radio\tCable loss\tFeed\nMesh\t0.5\t\t13.5\nTag\t\t\t4.0"
    assert rows(text) == [["Radio", "Cable loss", "Feed"], ["Mesh", "0.5", "13.5"], ["Tag", "", "4.0"]]


def test_a_group_heading_covers_the_empty_cell_after_it():
    assert rows("Radio\tEIRP\t\tLimit\n\tdBm\tmW\t\nMesh\t10\t10\t20")[0] == ["Radio", "EIRP", "EIRP", "Limit"]


def test_a_row_that_lost_its_merged_label_moves_back():
    assert rows("Radio | Carrier | Feed |\n---|---|---|\nMesh | 863 | 13.5 |\n870 | 13.1 | |")[2] == [
        "Mesh",
        "870",
        "13.1",
    ]


def test_a_second_header_row_that_lost_its_merged_cells_moves_back():
    found = rows("Mode | Carrier (MHz) | EIRP | Result |\n---|---|---|---|\ndBm | mW |\nMesh | 863 | 10 | 10 | Pass |")
    assert found[:2] == [
        ["Mode", "Carrier (MHz)", "EIRP", "EIRP", "Result"],
        ["Mode", "Carrier (MHz)", "dBm", "mW", "Result"],
    ]


def test_a_tolerance_in_a_cell_of_its_own_joins_its_value():
    assert rows("Carrier | Target | Limit |\n863 | 12 | ±1 | 3 |")[1] == ["863", "12 ±1", "3"]


@pytest.mark.parametrize(
    "text",
    [
        "Feed 13,5 dBm\nGain 1,2 dBi\nLevel 0,06 W/m2",
        "We tried 863, 866, and 870 MHz\nthen 2405, 2440, and 2480 MHz",
        "P = 13; G = 1; R = 20\nP = 10; G = 2; R = 20",
        "Averaging applies to |E| and |H| alike\nand to |S| too",
        "1.\tMount the sensor\n2.\tKeep it dry",
    ],
)
def test_punctuation_is_not_a_table(text):
    assert not tables(document(text))


def test_a_lone_bar_is_no_table():
    assert not tables(document("Levels\n|"))


WIDE = "Radio,Band,Feed,Gain,Level\nMesh,868,13.5,2.0,0.059\nTag,915,-4.0,1.5,0.001\nHub,2440,9.0,0.5,0.002"


@pytest.mark.parametrize("sign", ["\t", " | ", "; ", "    "])
@pytest.mark.parametrize("name", ["Radio", "Mesh", "Tag", "Hub"])
def test_another_separator_inside_a_cell_does_not_cut_a_csv_file(name, sign):
    found = grid(only_table(WIDE.replace(name, f"{name}{sign}A")))
    assert [row[1:] for row in found] == [line.split(",")[1:] for line in WIDE.split("\n")]


def test_a_short_row_of_mostly_empty_cells_stays_in_its_table():
    assert grid(only_table(f"{WIDE}\nLink,,,0.7"))[-1] == ["Link", "", "", "0.7", ""]


def test_a_row_that_a_note_cuts_off_is_still_a_row():
    *_, last = tables(document(WIDE.replace("Hub", "The hub is sold separately, see below.\nHub")))
    assert grid(last) == [["Hub", "2440", "9.0", "0.5", "0.002"]]
