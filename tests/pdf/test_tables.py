import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.pdf.build import GRID, RESULTS, cells, grid, lines, pdf, place_of, prose, read, rewritten, tables, together

ALL = ((0, 0), (-1, -1))
TOP, HEADER, BOTTOM = (
    ("LINEABOVE", (0, 0), (-1, 0), 0.5, "black"),
    ("LINEBELOW", (0, 0), (-1, 0), 0.5, "black"),
    ("LINEBELOW", (0, -1), (-1, -1), 0.5, "black"),
)
BOX, ACROSS, DOWN, INNER = ((name, *ALL, 0.5, "black") for name in ("BOX", "LINEBELOW", "LINEAFTER", "INNERGRID"))
STYLES = {
    "grid": GRID,
    "open sides": [INNER, TOP, BOTTOM],
    "inner rules only": [INNER],
    "across only": [TOP, ACROSS],
    "no top rule": [ACROSS],
    "three rules": [TOP, HEADER, BOTTOM],
    "no bottom rule": [TOP, HEADER],
    "box and across": [BOX, ACROSS],
    "no rules between rows": [BOX, HEADER, DOWN],
    "columns in the header only": [BOX, ACROSS, ("GRID", (0, 0), (-1, 0), 0.5, "black")],
    "rules stop short of the labels": [("GRID", (1, 0), (-1, -1), 0.5, "black")],
    "thick": [("GRID", *ALL, 2.5, "grey")],
    "dashed": [("GRID", *ALL, 0.5, "black", None, (2, 2))],
    "none": [],
}


def turned(draw, angle):
    def page(canvas):
        canvas.saveState()
        canvas.translate(300, 400)
        canvas.rotate(angle)
        canvas.translate(-240, -560)
        draw(canvas)
        canvas.restoreState()

    return page


@pytest.mark.parametrize("style", STYLES)
def test_every_way_of_ruling_gives_the_same_table(style):
    document = read(pdf(together(lines("Results follow.", top=640), grid(style=STYLES[style]), lines("End.", top=480))))
    assert cells(document) == [RESULTS]
    assert prose(document) == "Results follow.\nEnd."


def test_a_merged_cell_is_one_object_and_an_empty_cell_stays_empty():
    rows = [["Mode", "Gain", "Note"], ["BLE", "2.15", "low"], ["LoRa", "", ""], ["Total 0.4", "", "ok"]]
    (table,) = tables(read(pdf(grid(rows, [*GRID, ("SPAN", (1, 1), (1, 2)), ("SPAN", (0, 3), (1, 3))]))))
    assert table.rows[1][1] is table.rows[2][1] and table.rows[2][1].text == "2.15"
    assert table.rows[3][0] is table.rows[3][1]
    assert table.rows[2][2].text == ""


def test_shading_makes_no_columns_and_thin_fills_are_rules():
    def draw(canvas):
        for column in range(4):
            canvas.setFillGray(0.8)
            canvas.rect(65.4 + 90 * column, 582, 79.2, 18, stroke=0, fill=1)
        canvas.setFillColorCMYK(0, 0, 0, 1)
        for index in range(5):
            canvas.rect(60 + 90 * index, 528, 0.5, 72, stroke=0, fill=1)
            canvas.rect(60, 528 + 18 * index, 360, 0.5, stroke=0, fill=1)

    rows = [RESULTS[0], ["BLE", "", "", "0.0366"], *RESULTS[2:]]
    assert cells(read(pdf(together(draw, grid(rows, []))))) == [rows]


@pytest.mark.parametrize("repeat", [True, False])
def test_a_table_goes_on_over_a_page_break(repeat):
    unclosed = [("LINEABOVE", *ALL, 0.5, "black"), ("LINEBEFORE", *ALL, 0.5, "black"), DOWN]
    more = [["UWB", "-14.0", "1.00", "0.0001"], ["NFC", "-30.0", "0.00", "0.0000"]]
    first = together(lines("Exposure report 17", top=780), grid(style=unclosed, top=140), lines("Page 1 of 2", top=30))
    rest = grid(RESULTS[:repeat] + more, top=740)
    document = read(pdf(first, together(lines("Exposure report 17", top=780), rest, lines("Page 2 of 2", top=30))))
    assert cells(document) == [RESULTS + more]
    assert [place_of(document, number).page for number in ("0.0792", "0.0001")] == [1, 2]


@pytest.mark.parametrize("angle", [90, 180, 270])
def test_a_turned_table_under_an_upright_header(angle):
    document = read(pdf(together(lines("An upright header"), turned(grid(), angle))))
    assert (cells(document), prose(document)) == ([RESULTS], "An upright header")


def test_the_box_of_turned_text():
    def draw(canvas):
        canvas.rotate(90)
        canvas.drawString(200, -100, "20.5")

    assert place_of(read(pdf(draw)), "20.5").box == pytest.approx((92, 200, 102, 219.46), abs=0.5)


def test_vertical_headings_in_an_upright_table():
    def headings(canvas):
        canvas.rotate(90)
        for column, heading in enumerate(RESULTS[0]):
            canvas.drawString(525, -100 - 90 * column, heading)

    body = grid([[""] * 4, *RESULTS[1:]], heights=[80, 18, 18, 18])
    assert cells(read(pdf(together(body, headings)))) == [RESULTS]


def test_a_frame_round_the_page_and_a_box_round_a_paragraph_are_no_tables():
    def frames(canvas):
        canvas.rect(30, 30, 540, 740)
        canvas.line(30, 60, 570, 60)
        canvas.rect(50, 700, 400, 55)

    document = read(pdf(together(frames, lines("Keep 20 cm away.", "Thank you."), grid())))
    assert (cells(document), prose(document)) == ([RESULTS], "Keep 20 cm away.\nThank you.")


def test_a_nested_table_comes_out_as_a_table():
    outer = grid([["Product", "Sensor"], ["Results", ""]], top=640, left=20, widths=[70, 420], heights=[20, 110])
    document = read(pdf(together(outer, grid(left=110))))
    assert RESULTS in cells(document)
    assert "Product\tSensor" in [text.text for text in document.texts()]


def test_a_number_that_wraps_in_a_narrow_cell_is_whole_and_other_breaks_stay():
    rows = [["S", "Ratio", "Band\n(MHz)", "Gain"], ["0.0042\n4", "1.25E-\n03", "2402\n2480", "0.485\n(-3 dBi)"]]
    assert cells(read(pdf(grid(rows, widths=[44, 44, 40, 90])))) == [
        [rows[0], ["0.00424", "1.25E-03", "2402\n2480", "0.485\n(-3 dBi)"]]
    ]


def test_two_numbers_stacked_in_a_wide_cell_are_not_joined():
    rows = [["Mode", "Power"], ["BLE", "2.5\n4"]]
    assert cells(read(pdf(grid(rows)))) == [rows]


def test_a_heading_over_two_columns_of_a_table_ruled_only_across():
    rows = [
        ["Mode", "Radiated power with tolerance", "", "Limit"],
        ["", "dBm", "mW", ""],
        ["BLE", "10.0", "10.00", "20"],
    ]
    rules = [TOP, ("LINEBELOW", (0, 1), (-1, -1), 0.5, "black"), ("SPAN", (1, 0), (2, 0)), ("ALIGN", *ALL, "CENTER")]
    (table,) = tables(read(pdf(grid(rows, rules))))
    assert table.rows[0][1] is table.rows[0][2]
    assert [cell.text for cell in table.rows[1]] == ["Mode", "dBm", "mW", "Limit"]


def test_a_table_inside_a_scaled_form_object():
    def draw(canvas):
        canvas.beginForm("table")
        grid()(canvas)
        canvas.endForm()
        canvas.translate(40, -100)
        canvas.scale(0.8, 0.8)
        canvas.doForm("table")

    document = read(pdf(draw))
    assert cells(document) == [RESULTS]
    assert place_of(document, "20.5").box[0] == pytest.approx(40 + 0.8 * 156, abs=0.5)


def test_a_page_rewritten_by_pdfium():
    def change(page):
        for item in list(page.get_objects()):
            item.set_matrix(item.get_matrix())
        page.gen_content()

    assert cells(read(rewritten(pdf(grid()), change))) == [RESULTS]


numbers = st.decimals(-99, 9999, places=2).map(str)


@settings(derandomize=True, max_examples=40, deadline=None, database=None)
@given(
    st.integers(2, 5).flatmap(lambda n: st.lists(st.lists(numbers, min_size=n, max_size=n), min_size=3, max_size=8)),
    st.sampled_from(["grid", "open sides", "across only", "three rules", "no rules between rows"]),
    st.sampled_from([0, 90, 180, 270]),
    st.sampled_from(["LEFT", "CENTER", "RIGHT"]),
)
def test_any_table_of_numbers_is_read_back(body, style, angle, align):
    rows = [[f"Head {letter}" for letter in "ABCDE"[: len(body[0])]], *body]
    draw = grid(rows, [*STYLES[style], ("ALIGN", *ALL, align)], widths=70)
    assert cells(read(pdf(turned(draw, angle)))) == [rows]


@pytest.mark.parametrize("style", ["three rules", "no rules between rows"])
def test_rows_of_figures_with_units_and_no_rule_between(style):
    rows = [["Mode", "Power", "Gain"], ["BLE", "4±1 dBm", "2.1 dBi"], ["LoRa", "14±1 dBm", "0 dBi"]]
    assert cells(read(pdf(grid(rows, STYLES[style])))) == [rows]


def test_one_quantity_in_two_units_stays_one_cell():
    rows = [["Mode", "Power", "Gain"], ["BLE", "10 dBm\n10 mW", "3 dBi\n2 numeric"]]
    assert cells(read(pdf(grid(rows)))) == [rows]


def test_headings_above_the_first_rule_and_a_row_of_units():
    rows = [["Mode", "Power", "Gain"], ["", "dBm", "dBi"], ["BLE", "4.0", "2.1"], ["LoRa", "14.0", "0.5"]]
    assert cells(read(pdf(grid(rows, [ACROSS])))) == [rows]


def test_a_plot_of_many_strokes_does_not_hide_the_table():
    def plot(canvas):
        canvas.lines([(20 + 2 * x, 20 + 12 * y, 20 + 2 * x, 26 + 12 * y) for x in range(250) for y in range(20)])

    assert cells(read(pdf(together(plot, grid())))) == [RESULTS]


def test_a_short_heading_centred_between_two_columns_covers_both():
    rows = [["Mode", "Gain", "", "Limit"], ["", "dBi", "numeric", "mW"], ["BLE", "3.0", "2.00", "20"]]
    (table,) = tables(read(pdf(grid(rows, [TOP, ACROSS, ("SPAN", (1, 0), (2, 0)), ("ALIGN", *ALL, "CENTER")]))))
    assert [cell.text for cell in table.rows[0]] == ["Mode", "Gain", "Gain", "Limit"]
    assert [cell.text for cell in table.rows[2]] == rows[2]


@pytest.mark.parametrize("style", ["no top rule", "three rules"])
def test_wrapped_headings_of_different_heights(style):
    rows = [["Mode", "Channel\nfrequency", "Reference\nlevel\n(W)", "Safe\ndistance"], *RESULTS[1:]]
    assert cells(read(pdf(grid(rows, [*STYLES[style], ("VALIGN", *ALL, "MIDDLE")], widths=60)))) == [rows]


def test_a_row_ends_where_the_column_rules_stop():
    rows = [["Radio", "Level", "Cap", "Share"], ["Mesh", "5.0", "10", "0.5"], ["All radios", "", "", "0.7"]]
    style = [BOX, HEADER, ("LINEAFTER", (0, 0), (-1, 1), 0.5, "black"), ("LINEAFTER", (2, 2), (2, 2), 0.5, "black")]
    assert cells(read(pdf(grid(rows, style)))) == [[*rows[:2], ["All radios"] * 3 + ["0.7"]]]


def test_a_column_of_units_without_rules_of_its_own():
    rows = [["Carrier", "915", "MHz"], ["Feed", "20", "dBm"], ["Reach", "30", "cm"]]
    assert cells(read(pdf(grid(rows, [BOX, ("GRID", (0, 0), (1, -1), 0.5, "black")])))) == [rows]


def test_a_short_rule_under_several_headings_joins_none():
    rows = [
        ["Radio", "Carrier", "Feed", "Note"],
        ["", "MHz", "dBm", ""],
        ["Mesh", "915", "20", "ok"],
        ["Link", "868", "14", "ok"],
    ]
    style = [TOP, ("LINEBELOW", (1, 0), (2, 0), 0.5, "black"), ("LINEBELOW", (0, 1), (-1, -1), 0.5, "black")]
    assert cells(read(pdf(grid(rows, style))))[0][0] == ["Radio", "Carrier\nMHz", "Feed\ndBm", "Note"]


def test_a_rule_that_ends_inside_a_cell():
    def stub(canvas):
        canvas.line(60, 591, 70, 591)

    assert cells(read(pdf(together(grid(), stub)))) == cells(read(pdf(grid())))
