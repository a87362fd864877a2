import pytest

from tests.text.helpers import document, grid, paragraphs, rows, tables

CASES = {
    "ragged lines": (
        """
                               Highest
                  Carrier                    Aerial
        Radio                  output                     Density
                   (MHz)                      gain
                                (dBm)                    (mW/cm2)
                                              (dBi)
        Mesh       868.1        13.5           1.2         0.0059
        """,
        ["Radio", "Carrier (MHz)", "Highest output (dBm)", "Aerial gain (dBi)", "Density (mW/cm2)"],
    ),
    "short group between two units": (
        """
                          EIRP
        Radio                           Limit
                     (dBm)    (mW)
        Mesh         14.70    29.51      0.58
        """,
        ["Radio", "EIRP (dBm)", "EIRP (mW)", "Limit"],
    ),
    "group that lines up word by word": (
        """
                  Radiated level
        Radio        dBm    mW      Verdict
        Mesh       14.70   29.51     Pass
        """,
        ["Radio", "Radiated level dBm", "Radiated level mW", "Verdict"],
    ),
    "regulators over three columns each": (
        """
                             FCC                        ISED
        Radio       S       Limit    Ratio      S       Limit    Ratio
        Mesh      0.006     0.579    0.010    0.059     2.669    0.022
        """,
        ["Radio", "FCC S", "FCC Limit", "FCC Ratio", "ISED S", "ISED Limit", "ISED Ratio"],
    ),
    "two-word groups over repeated names": (
        """
                  General public       Trained workers
        Radio     Level    Limit       Level     Limit
        Mesh      0.006    0.579       0.006     2.894
        """,
        ["Radio", "General public Level", "General public Limit", "Trained workers Level", "Trained workers Limit"],
    ),
    "group that holds the unit": (
        """
                 Chain output (dBm)      Gain
        Radio    Left   Right   Both     (dBi)
        Mesh     10.0    10.0   13.01     1.2
        """,
        ["Radio", *(f"Chain output (dBm) {name}" for name in ("Left", "Right", "Both")), "Gain (dBi)"],
    ),
    "single spaces between headings": (
        """
        Radio    Rated Power Distance Calculated Limit
                    (dBm)      (mm)     value
        Mesh         3.5         5       0.42      3
        """,
        ["Radio", "Rated Power (dBm)", "Distance (mm)", "Calculated value", "Limit"],
    ),
    "one name twice, crowded": (
        """
        Radio   Peak Feed Level Feed Level     Limit
                      dBm           mW          V/m
        Mesh          3.5          2.24         41
        """,
        ["Radio", "Peak Feed Level dBm", "Feed Level mW", "Limit V/m"],
    ),
    "blank line above the units": (
        """
        Radio     Carrier     Feed
                              level

                  (MHz)       (dBm)

        Mesh      868.1       13.5
        """,
        ["Radio", "Carrier (MHz)", "Feed level (dBm)"],
    ),
    "flush-left top line is not a group": (
        """
                  Nearest
        Radio     distance     f (MHz)     Gain (dBi)
                  (cm)
        Mesh      20           868.1       1.2
        """,
        ["Radio", "Nearest distance (cm)", "f (MHz)", "Gain (dBi)"],
    ),
    "a unit is not a list marker": (
        """
        Radio    Carrier      Nearest
                  (MHz)    distance (mm)
        Mesh      868.1         200
        """,
        ["Radio", "Carrier (MHz)", "Nearest distance (mm)"],
    ),
    "displaced exponent": (
        """
        Radio    Carrier      Density
                                     2
                  (MHz)       (mW/cm )
        Mesh      868.1        0.006
        """,
        ["Radio", "Carrier (MHz)", "Density (mW/cm^2)"],
    ),
    "heading without data": (
        """
        Radio    Carrier    Cable loss     Gain
        Mesh      868.1                     1.2
        """,
        ["Radio", "Carrier", "Cable loss", "Gain"],
    ),
}


@pytest.mark.parametrize(("text", "expected"), CASES.values(), ids=CASES)
def test_header_is_one_row(text, expected):
    header, data = rows(text)
    assert header == expected
    assert data[0] == "Mesh"


def test_titles_stay_outside_the_header():
    doc = document("""
        For Canada
                   Levels for members of the public
           Radio     Carrier     Feed level     Aerial gain
                      (MHz)        (dBm)           (dBi)
           Mesh       868.1        13.5             1.2
        """)
    assert paragraphs(doc) == ["For Canada\nLevels for members of the public"]
    assert grid(tables(doc)[0])[0] == ["Radio", "Carrier (MHz)", "Feed level (dBm)", "Aerial gain (dBi)"]


def test_a_list_above_is_not_swallowed_as_a_header():
    doc = document("""
                 Feed level              25 W
                 Carrier                 150 MHz

                               Workers          Public
        Safe distance           45 cm           100 cm
        Margin                  3.1 dB          0.2 dB
        """)
    assert [grid(table)[0] for table in tables(doc)] == [["Feed level", "25 W"], ["", "Workers", "Public"]]
