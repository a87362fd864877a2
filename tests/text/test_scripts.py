import pytest

from tests.text.helpers import document, paragraphs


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
