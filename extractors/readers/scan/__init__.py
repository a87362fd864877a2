"""Scans and pasted pictures, through the optional OCR engine. Importing this package loads none of it."""

from importlib.util import find_spec
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PIL.Image import Image

    from extractors.readers.compose.geometry import Matrix, Sheet

__all__ = ["obstacle", "recognise"]

_INSTALL = 'pip install ".[ocr]"'


def obstacle(ocr: bool) -> str | None:
    """Why OCR cannot run and what to do about it, or None if it can."""
    if not all(find_spec(name) for name in ("rapidocr", "onnxruntime", "cv2")):
        return f"OCR is needed: run {_INSTALL} in the mpe-audit checkout"
    return None if ocr else f"OCR is needed, but is switched off (it comes with {_INSTALL})"


def recognise(image: "Image", to_user: "Matrix") -> "Sheet":
    """`to_user` maps the pixels of a grey image to the space in which boxes are wanted."""
    from extractors.readers.scan.recognition import read_sheet

    return read_sheet(image, to_user)
