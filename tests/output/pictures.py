"""Finds things in a rendered page by their colour."""

import pytest
from PIL import ImageChops

# Page rotation, a crop box away from the origin, and text drawn at a right angle.
every_page_geometry = pytest.mark.parametrize(
    ("rotate", "cropped", "sideways"),
    [(0, False, False), (0, True, False), (90, True, False), (180, True, False), (270, True, True), (90, False, True)],
)


def extent(picture, more, less):
    """The box around the pixels that have much more of one of "RGB" than of another."""
    bands = dict(zip("RGB", picture.convert("RGB").split(), strict=True))
    return ImageChops.subtract(bands[more], bands[less]).point(lambda value: 255 * (value > 90)).getbbox()


def hugs(outer, inner, slack):
    gaps = (inner[0] - outer[0], inner[1] - outer[1], outer[2] - inner[2], outer[3] - inner[3])
    return all(0 <= gap <= slack for gap in gaps)
