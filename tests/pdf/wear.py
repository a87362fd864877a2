"""Scans of a PDF, as poor scanners make them."""

import io
from typing import NamedTuple

import pypdfium2
from PIL import Image, ImageFilter


class Wear(NamedTuple):
    dpi: int
    skew: float  # in degrees
    blur: float  # in pixels
    noise: float  # in grey levels
    quality: int | None  # of the JPEG, or None for black and white


WEARS = {
    "office": Wear(150, 0.8, 0.4, 5, 50),
    "poor": Wear(150, -2, 0.7, 10, 25),
    "fax": Wear(150, 1.2, 0.4, 14, None),
}


def worn(data, wear):
    import numpy as np

    rng, pages, file = np.random.default_rng(0), [], io.BytesIO()
    for page in pypdfium2.PdfDocument(data):
        image = page.render(2 * wear.dpi / 72, grayscale=True).to_pil().convert("L")
        image = image.rotate(wear.skew, Image.Resampling.BILINEAR, fillcolor=255).reduce(2)
        grey = 20 + 0.88 * np.asarray(image.filter(ImageFilter.GaussianBlur(wear.blur)))
        grey = (grey + rng.normal(0, wear.noise, grey.shape)).clip(0, 255)
        pages.append(Image.fromarray((grey if wear.quality else 255 * (grey > 160)).astype(np.uint8)))
    pages[0].save(file, "PDF", save_all=True, append_images=pages[1:], resolution=wear.dpi, quality=wear.quality or 95)
    return file.getvalue()
