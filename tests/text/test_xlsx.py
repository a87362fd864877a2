"""A workbook is read by what it displays."""

import io
import math
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

import auditor
from auditor.cli import main
from extractors.readers import read
from extractors.readers.xlsx.formats import displayed
from tests.text.helpers import content, tables
from tests.text.office import edited, fill, workbook

FIXTURES = Path(__file__).parents[2] / "fixtures"
TITLE = ["RF exposure evaluation under 47 CFR 1.1310, general population"]
HEADER = [
    "Radio",
    "Frequency (MHz)",
    "Power (dBm)",
    "Gain (dBi)",
    "Distance (cm)",
    "Density (mW/cm²)",
    "Limit (mW/cm²)",
]
DENSITY = 10**2.3 / (4 * math.pi * 400)
MESH = ["Mesh", 2440, 20, 3, 20, DENSITY, 1]


def audited(tmp_path, data):
    (tmp_path / "r.xlsx").write_bytes(data)
    return auditor.audit(tmp_path / "r.xlsx")


def blocks(rows):
    return content(read(workbook(Sheet1=rows)))


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (0.03153, "0.0000", "0.0315"),
        (1.005, "0.00", "1.01"),
        (2.5, "0", "3"),
        (1, "0.000", "1.000"),
        (1.5, "0.0##", "1.5"),
        (-0.004, "0.00", "0.00"),
        (1122.018, "#,##0.0", "1,122.0"),
        (2437000, '0.0,," GHz"', "2.4 GHz"),
        (0.22322, "0.0%", "22.3%"),
        (22.3, '0.0"%"', "22.3%"),
        (0.000099996, "0.00E+00", "1.00E-04"),
        (0.0315, "##0.0E+0", "31.5E-3"),
        (-1.3, "0.00_);[Red](0.00)", "-1.30"),
        (-1.3, "+0.0;-0.0", "-1.3"),
        (1.3, '"±"0.0\\ "dB"', "±1.3 dB"),
        (0, '0.0;-0.0;"-"', "-"),
        (5, ";;;", ""),
        (0.00002, '[<0.001]"<0.001";0.000', "<0.001"),
        (20, 'General" cm"', "20 cm"),
        (0.1 + 0.2, "General", "0.3"),
        (1122.018454301963, "General", "1122.018454"),
        (1.23456789e-7, "General", "1.23457E-07"),
        (0.75, "# ?/?", "0.75"),
        (45791, "[$-409]d\\-mmm\\-yy;@", "2025-05-14"),
        (0.5, "h:mm", "12:00:00"),
    ],
)
def test_number_formats(value, code, text):
    assert displayed(value, code) == text


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.floats(-1e9, 1e9), st.integers(0, 6), st.text('0#?.,;%E+-"\\[]<=_*@ dm/'))
def test_a_displayed_number_is_within_half_a_step_and_no_format_fails(value, places, code):
    assert abs(float(displayed(value, "0." + "0" * places)) - value) <= 0.5 * 10**-places + 1e-14 * abs(value)
    assert isinstance(displayed(value, code), str)


def test_sheet_and_cell_are_the_place_in_every_output(tmp_path, capsys):
    report = audited(tmp_path, workbook(Notes=[TITLE], Sub_GHz=[[], HEADER, ["Mesh", 915, 20, 3, 20, DENSITY, 1]]))
    [finding] = report.findings
    assert (finding.code, finding.declared.sheet, finding.declared.cell) == ("limit-band", "Sub GHz", "G3")
    for form, place in [("console", "'Sub GHz'!G3"), ("letter", "G3"), ("html", "!G3"), ("csv", "Sub GHz,G3")]:
        assert main([str(tmp_path), "--format", form]) == 1
        assert place in capsys.readouterr().out


def test_merges_raised_text_and_dates():
    def draw(sheet, book):
        sheet.merge_range("A1:XFD1", "Levels found", None)
        sheet.merge_range("A2:A3", "Radio", None)
        sheet.merge_range("B2:C2", "Exposure", None)
        sheet.write_rich_string("B3", "mW/cm", book.add_format({"font_script": 1}), "2")
        sheet.write("C3", "Day")
        sheet.write_row("A4", ["Mesh", 0.5])
        sheet.write("C4", 45791, book.add_format({"num_format": 14}))

    doc = read(workbook(Sheet1=draw))
    rows = [["Radio", "Exposure", "Exposure"], ["Radio", "mW/cm^2", "Day"], ["Mesh", "0.5", "2025-05-14"]]
    assert content(doc) == ["Levels found", rows]
    assert tables(doc)[0].rows[0][1] is tables(doc)[0].rows[0][2]


def test_hidden_rows_columns_and_sheets_are_left_out():
    def draw(sheet, _):
        fill(sheet, [["Radio", "Helper", "Gain"], ["Old", 1, 9], ["Mesh", 2, 3]])
        sheet.set_row(1, options={"hidden": True})
        sheet.set_column("B:B", options={"hidden": True})

    data = workbook(Sheet1=draw, Lists=lambda sheet, _: (sheet.write("A1", "secret"), sheet.hide()))
    assert content(read(data)) == [[["Radio", "Gain"], ["Mesh", "3"]]]


def test_blocks_below_and_beside_each_other_are_cut_apart():
    left, right = [["Radio", "P (mW)"], ["Mesh", "4"]], [["Antenna", "G (dBi)"], ["Whip", "2"]]
    assert blocks([[*a, None, *b] for a, b in zip(left, right, strict=True)]) == [left, right]
    assert blocks([*left, [], ["Antennas used"], *right]) == [left, "Antennas used", right]
    wide = [HEADER[:5], ["Mesh", "915", "20", "3", "20"]]
    listed = [["Cable loss (dB)", "1"], ["Duty (%)", "50"]]
    assert blocks([*listed, *wide, *wide, *listed]) == [listed, wide, wide, listed]


def test_spacing_rows_and_columns_do_not_cut_a_table():
    rows = [["Radio", "P (mW)", "G (dBi)", "Ratio"], ["Mesh", "4", "2", "0.1"], ["Link", "5", "3", "0.2"]]
    spaced = [line for row in rows for line in ([*row[:2], None, *row[2:]], [])]
    assert blocks([*spaced, ["Sum", None, None, None, "0.3"]]) == [[*rows, ["Sum", "", "", "0.3"]]]


def test_a_right_workbook_is_clean_until_a_cell_shows_an_error(tmp_path):
    def draw(sheet, _):
        fill(sheet, [TITLE, HEADER, MESH, MESH])
        sheet.write_formula("F4", "=1/0", None, "#DIV/0!")

    assert audited(tmp_path, workbook(MPE=[TITLE, HEADER, MESH])).status == "clean"
    report = audited(tmp_path, workbook(MPE=draw))
    assert report.status != "clean"
    assert any(unread.reason.startswith("sheet MPE, cell F4: an error value") for unread in report.unread)


def test_a_formula_without_a_stored_value_is_named_and_never_taken_for_zero(tmp_path):
    rows = [TITLE, HEADER, [*MESH[:5], "=10^((C3+D3)/10)/4/PI()/E3^2", 1]]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(without_value := io.BytesIO())
    for data in (without_value.getvalue(), workbook(MPE=rows)):
        report = audited(tmp_path, data)
        assert report.status == "partial"
        assert any("cell F3: no value is stored" in unread.reason for unread in report.unread)


def test_text_boxes_are_read_and_a_picture_of_results_is_named():
    def draw(sheet, _):
        Image.new("L", (600, 100)).save(picture := io.BytesIO(), "PNG")
        sheet.insert_image("A1", "a.png", {"image_data": picture})
        sheet.write("A8", "RF exposure results")
        sheet.insert_image("B9", "b.png", {"image_data": picture})
        sheet.insert_textbox("A20", "Distance: 20 cm")

    doc = read(workbook(Sheet1=draw))
    assert content(doc) == ["RF exposure results", "Distance: 20 cm"]
    assert ["cell B9" in gap.reason for gap in doc.gaps] == [True]


def test_a_missing_sheet_is_named():
    data = edited(workbook(A=[TITLE], B=[HEADER]), "xl/_rels/workbook.xml.rels", "sheet2.xml", "lost.xml")
    assert [gap.reason for gap in read(data).gaps] == ["the sheet B is missing from the file"]


def test_other_workbooks_and_our_own_hold_no_evaluation(tmp_path):
    assert audited(tmp_path, workbook(Parts=[["Part", "Price"], ["Whip", "=1/0"]])).status == "no-evaluation"
    assert auditor.audit(FIXTURES / "stored" / "format-1.xlsx").status == "no-evaluation"
    worksheet = workbook(Calculation=[TITLE, HEADER, MESH], Reading=[["page", "label", "printed", "role", "unit"]])
    assert audited(tmp_path, worksheet).status == "no-evaluation"
