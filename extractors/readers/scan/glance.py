"""Tell print from photographs, and tables from formulas, with Pillow alone: this must work without the OCR extra."""

from itertools import groupby

from PIL import Image, ImageChops, ImageFilter

_GLANCE_SIDE = 1200


def is_print(image: Image.Image) -> bool:
    """Mostly even, light paper, with some thin dark marks on it."""
    small = image.reduce(max(1, max(image.size) // _GLANCE_SIDE))
    paper = _paper(small)
    area = small.width * small.height
    light = sum(paper.histogram()[150:]) / area
    marks = ImageChops.subtract(paper, small).histogram()
    return light > 0.6 and sum(marks[:16]) / area > 0.5 and sum(marks[70:]) / area > 0.0003


def is_ruled(image: Image.Image) -> bool:
    """At least three lines run most of the way across, or down if the table lies on its side."""
    ink = ImageChops.subtract(_paper(image), image).point(lambda value: 255 * (value > 25))
    profiles = (ink.resize(size, Image.Resampling.BOX).tobytes() for size in ((1, ink.height), (ink.width, 1)))
    return any(sum(long for long, _ in groupby(share > 175 for share in profile)) >= 3 for profile in profiles)


def _paper(image: Image.Image) -> Image.Image:
    """The image with its thin marks taken away."""
    return image.reduce(2).filter(ImageFilter.MaxFilter(5)).resize(image.size, Image.Resampling.NEAREST)
