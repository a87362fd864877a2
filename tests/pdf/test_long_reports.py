"""An evaluation deep in a radio report is read to its end, and no further."""

import pytest

from auditor.models import Options
from auditor.pipeline import audit_bytes
from tests.pdf.build import grid, lines, pdf, together

WORDS = lines(*["The enclosure shall withstand the steady force of the test finger without any opening."] * 8)
HEADER = ["Mode", "Freq (MHz)", "Power (mW)", "Gain (dBi)", "Distance (cm)", "S (mW/cm2)"]


def rows(*densities, header=()):
    """100 mW / (4π × 400 cm²) is 0.0199 mW/cm²."""
    found = [[f"Mode {name}", "2437", "100.0", "0.0", "20", s] for name, s in zip("AB", densities, strict=True)]
    return grid([*header, *found], widths=80)


def audited(*after):
    opening = lines("9. RF Exposure", "The limit of 47 CFR 1.1310 is 1.0 mW/cm2. The device complies.")
    pages = [*[WORDS] * 22, together(opening, rows("0.0199", "0.0199", header=[HEADER])), *after, *[WORDS] * 4]
    return audit_bytes(pdf(*pages), "radio.pdf", Options(ocr=False))


@pytest.mark.parametrize("title", ["Further modes", "9.2 Further Modes"])
def test_rows_that_do_not_name_exposure_again_are_not_passed_over(title):
    second = together(rows("0.0199", "0.0199"), lines("Note one applies to these modes.", top=300))
    assert audited(second, together(lines(title), rows("0.0199", "0.0599"))).status != "clean"


@pytest.mark.parametrize("title", ["10. Output Power", "The spurious emissions were as follows."])
def test_the_next_section_is_no_part_of_it(title):
    assert audited(together(lines(title), rows("7.1234", "8.4321"))).status == "clean"
