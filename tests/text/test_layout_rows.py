from hypothesis import given, settings
from hypothesis import strategies as st

from extractors.document import Place, Text
from extractors.readers.layout import Line, Word, arrange
from tests.text.helpers import document, grid, only_table, paragraphs, rows, tables


def test_compound_values_stay_in_one_cell():
    assert rows("""
        Band (MHz)       Target      Cap          Gain            Level
        863  ~  870      11 ± 2      30.15 ERP    1.585 (2dBi)    0.004
        """)[1] == ["863 ~ 870", "11 ± 2", "30.15 ERP", "1.585 (2dBi)", "0.004"]


def test_crowded_numbers_are_parted_but_thousands_are_not():
    assert rows("""
        Radio    Carrier    Level  Limit
        Mesh      2 405     0.0061 1.000
        """)[1] == ["Mesh", "2 405", "0.0061", "1.000"]


def test_wrapped_cells_join_their_row_across_blank_lines():
    assert rows("""
        Radio       Feed      Gain       Level




                              1.58
        Mesh        13.5                 0.007
                             (2dBi)

        Door
                    10.0      1.00       0.002
        sensor
        """)[1:] == [["Mesh", "13.5", "1.58 (2dBi)", "0.007"], ["Door sensor", "10.0", "1.00", "0.002"]]


def test_centred_labels_and_totals_are_merged_cells():
    table = only_table("""
        Radio     Carrier    Ratio     Sum
                   863.1     0.011
        Mesh
                   869.9     0.012
                                       0.06
                   2405      0.018
        Tag
                   2480      0.019
        """)
    labels, sums = [row[0] for row in table.rows[1:]], [row[3] for row in table.rows[1:]]
    assert [label.text for label in labels] == ["Mesh", "Mesh", "Tag", "Tag"]
    assert labels[0] is labels[1] and labels[1] is not labels[2]
    assert sums[0].text == "0.06" and len(set(sums)) == 1


def test_an_empty_cell_is_not_filled_from_above():
    found = rows("""
        Radio     Carrier    Loss     Ratio
        Mesh       863.1      0.5     0.011
        Tag        2405               0.018
        """)
    assert found[2] == ["Tag", "2405", "", "0.018"]


def test_a_label_pushed_above_its_row_stays_apart_from_the_next():
    found = rows("""
        Quantity                Workers      Public
        Level (W/m2)             1.20         1.20
        Limit (W/m ) 2
                                 50.0         10.0
        Margin (dB)              16.2          9.2
        """)
    assert [row[0] for row in found[1:]] == ["Level (W/m2)", "Limit (W/m^2)", "Margin (dB)"]


def test_section_rows_are_one_cell():
    table = only_table("""
        Carrier     Feed     Gain      Level      Limit
         (MHz)      (dBm)    (dBi)    (W/m2)     (W/m2)
                             Mesh
         868.1      13.5      1.2      0.059      4.34
                              Tag
         2405        4.0      0.0      0.005      10.0
        """)
    assert [(row[0].text, len(set(row))) for row in table.rows[1::2]] == [("Mesh", 1), ("Tag", 1)]


def test_a_total_label_covers_the_columns_before_its_value():
    assert rows("""
        Radio     Carrier    Feed     Gain     Ratio
        Mesh       863.1     13.5      1.2     0.011
        Tag        2405       4.0      0.0     0.018
                             Total             0.029
        """)[-1] == ["Total"] * 4 + ["0.029"]


def test_words_above_quantity_rows_are_a_row():
    assert rows("""
        Radio             Mesh      Tag
        Keying            FSK       OOK
        Carrier (MHz)     868.1     2405
        Feed (dBm)        13.5      4.0
        """)[:2] == [["Radio", "Mesh", "Tag"], ["Keying", "FSK", "OOK"]]


def test_a_new_header_starts_a_new_table():
    doc = document("""
        Radio     Carrier     Feed
        Mesh       868.1      13.5

        Radio     Level (W/m2)    Limit (W/m2)
        Mesh         0.059           4.34
        """)
    assert [len(table.rows) for table in tables(doc)] == [2, 2]


def test_a_footnote_mark_does_not_join_the_last_label():
    assert (
        rows("""
        Radio     Carrier     Feed
        Mesh       868.1      13.5
        1)
            As declared by the maker of the radio.
        """)[-1][0]
        == "Mesh"
    )


def test_exponents_return_to_their_base():
    assert rows("""
        Range       Field             Level
                                            -3
        10-400      1.2 f   1/2       2.5×10
        """)[1] == ["10-400", "1.2 f^(1/2)", "2.5×10^-3"]


def test_columns_stepped_down_by_a_watermark_are_levelled():
    assert rows("""
        Radio     Feed      Gain      Level
        Mesh      13.5      1.20      0.059
        Tag

        Beacon
             RA   4.00

                  6.00
                            0.00

                            0.50
                                      0.005

                                      0.009
        """)[2:] == [["Tag", "4.00", "0.00", "0.005"], ["Beacon", "6.00", "0.50", "0.009"]]


def test_statements_stay_lines():
    doc = document("""
            Feed level:        13.5    (dBm)
           Aerial gain:     1.2 dBi    (1.32 numeric)
        Level at 20 cm:       0.006    (mW/cm2)
        """)
    assert paragraphs(doc) == [
        "Feed level:  13.5  (dBm)\nAerial gain:  1.2 dBi  (1.32 numeric)\nLevel at 20 cm:  0.006  (mW/cm2)"
    ]


def test_a_list_without_colons_has_the_label_first():
    assert rows("""
        Product            Door sensor
        Aerial gain        1.2 dBi
        Range of
                           863-870 MHz
        operation
        Supply             Two cells
        """) == [
        ["Product", "Door sensor"],
        ["Aerial gain", "1.2 dBi"],
        ["Range of operation", "863-870 MHz"],
        ["Supply", "Two cells"],
    ]


def test_justified_prose_and_lists_are_not_tables():
    doc = document("""
        The  sensor  sends  for  20  ms  in  each  cycle,  and  stays  at
        least  25  cm  from  people,  so  that  1  level  is  all  we  need.

        1.   Mount the sensor high on the frame of the door that it guards.
        2.   Keep it dry.
        """)
    assert not tables(doc)


def test_headings():
    doc = document("""
        EXPOSURE STATEMENT

        2.1 Radios
        20 cm is kept, as is asked by
        47 CFR Part 2

        **Findings**

        ## Close
        """)
    assert paragraphs(doc, heading=True) == ["EXPOSURE STATEMENT", "2.1 Radios", "Findings", "Close"]


def test_positions_in_points_keep_each_word_s_place():
    def line(top, *words):
        made = (
            Word(Text.at(text, Place(3, box=(x, 0, x + 5 * len(text), 1))), x, x + 5 * len(text)) for x, text in words
        )
        return Line(tuple(made), top, top + 10)

    (table,) = arrange([line(0, (50, "Feed"), (73, "level"), (150, "Gain")), line(13, (60, "13.5"), (152, "1.2"))])
    assert grid(table) == [["Feed level", "Gain"], ["13.5", "1.2"]]
    assert table.rows[1][1].place() == Place(3, box=(152, 0, 167, 1))


NAMES = ["Carrier (MHz)", "Feed level (dBm)", "Aerial gain (dBi)", "Nearest body (cm)", "Limit (W/m2)", "Share (%)"]
VALUES = st.decimals(-99, 9999, places=2).map(str)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.data(), st.permutations(NAMES), st.integers(2, 6), st.sampled_from([str.ljust, str.center, str.rjust]))
def test_any_aligned_table_reads_back(data, names, gap, align):
    names = names[: data.draw(st.integers(2, 6))]
    body = data.draw(st.lists(st.lists(VALUES, min_size=len(names), max_size=len(names)), min_size=1, max_size=4))
    wrapped = [[""] * (3 - len(name.split())) + name.split() for name in names]
    lines = [(" " * gap).join(align(cell, 9) for cell in row) for row in [*zip(*wrapped, strict=True), *body]]
    assert rows("Results:\n\n" + "\n".join(lines)) == [names, *body]


def test_a_unit_is_not_lent_to_a_row_without_one():
    assert rows("""
        Quantity     Mesh     Unit
        Ratio        0.02
        Loss         0.5      dB
        Feed         13.5     dBm
        Verdict      Pass
        """)[1:] == [["Ratio", "0.02", ""], ["Loss", "0.5", "dB"], ["Feed", "13.5", "dBm"], ["Verdict", "Pass", ""]]


def test_a_list_that_comes_again_under_a_title_is_a_new_table():
    doc = document("""
        Mesh
                Feed     13.5    dBm
                Gain     1.2     dBi
        Tag
                Feed     4.0     dBm
                Gain     0.0     dBi
        """)
    assert paragraphs(doc) == ["Mesh", "Tag"]
    assert [grid(table)[0] for table in tables(doc)] == [["Feed", "13.5", "dBm"], ["Feed", "4.0", "dBm"]]


def test_a_wrapped_word_hangs_from_the_row_above():
    assert rows("""
        Radio        Mesh band
                             B
        Carrier          868.1
        """) == [["Radio", "Mesh band B"], ["Carrier", "868.1"]]


def test_a_title_between_two_lists_is_not_part_of_a_label():
    doc = document("Mesh\nFeed (dBm)   13.5\nGain (dBi)   1.2\nTag\nFeed (dBm)   4.0\nGain (dBi)   0.0")
    assert paragraphs(doc) == ["Mesh", "Tag"]


def test_a_list_keeps_its_sections_and_check_boxes():
    assert rows("""
        Product      Door sensor
        Supply       Two cells
                              Mesh radio details
        Keying         FSK        OOK        ASK
        Aerial       Whip
        Gain         1.2 dBi
        """)[2:] == [["Mesh radio details"] * 2, ["Keying", "FSK OOK ASK"], ["Aerial", "Whip"], ["Gain", "1.2 dBi"]]
