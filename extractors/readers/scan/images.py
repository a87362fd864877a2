"""Image files. Their boxes are in pixels from the bottom left corner of the stored image."""

import io
import warnings
from collections.abc import Iterator

from PIL import Image, ImageOps

from extractors.document import Document, UnreadableError
from extractors.readers import scan, sizes
from extractors.readers.compose.flow import compose
from extractors.readers.compose.geometry import Matrix
from extractors.readers.pagination import join_pages
from extractors.readers.scan.glance import is_print
from extractors.readers.sizes import refuse_above


def read_image(data: bytes, *, ocr: bool) -> Document:
    """A PNG, JPEG or TIFF file, with a page for each frame of a TIFF."""
    if not data:
        raise UnreadableError("the file is empty")
    pages = []
    for number, image in enumerate(frames_of(data), 1):
        if obstacle := scan.obstacle(ocr):
            raise UnreadableError(f"the file is an image; {obstacle}")
        to_user = Matrix(1, 0, 0, -1, 0, image.height)
        pages.append(compose(*scan.recognise(image, to_user), number) if is_print(image) else [])
    # A photograph is readable, and simply holds no evaluation.
    return Document(join_pages(pages), len(pages))


def frames_of(data: bytes) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings(action="ignore"):
            file = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF"))
            count = getattr(file, "n_frames", 1) if file.format == "TIFF" else 1
        refuse_above(count, sizes.MAX_OCR_PAGES, "scanned pages")
        for index in range(count):
            with warnings.catch_warnings(action="ignore"):
                file.seek(index)
                refuse_above(file.width * file.height, sizes.MAX_PICTURE_PIXELS, "pixels in the image")
                frame = _grey(file)
            yield frame
    except Image.DecompressionBombError as error:
        raise UnreadableError(
            f"too many pixels in the image: over the limit of {sizes.MAX_PICTURE_PIXELS:,}"
        ) from error
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError) as error:
        raise UnreadableError("the image is damaged or truncated") from error


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        return ImageOps.autocontrast(image.convert("I").point(lambda value: value / 256).convert("L"))
    if image.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("L")
    return image.convert("L")
