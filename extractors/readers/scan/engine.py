"""Recognise one line of print with the model that ships in the rapidocr wheel. Nothing is ever downloaded.

The model is run directly: rapidocr's own pipeline spends half its time on finding text, pads every short cell to the
width of a line, and does not say how sure it is of each character.
"""

from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np

from extractors.document import UnreadableError
from extractors.readers.scan.cleaning import Pixels

_HEIGHT, _NARROWEST, _WIDEST = 48, 32, 6000


class Character(NamedTuple):
    text: str
    x: float
    confidence: float


def read_line(crop: Pixels) -> list[Character]:
    session, alphabet = _model()
    width = min(max(round(crop.shape[1] * _HEIGHT / crop.shape[0] / 8) * 8, _NARROWEST), _WIDEST)
    line = cv2.resize(crop, (width, _HEIGHT), interpolation=cv2.INTER_LINEAR).astype(np.float32) / 127.5 - 1
    scores = session.run(None, {session.get_inputs()[0].name: np.stack([line] * 3)[None]})[0][0]
    step = crop.shape[1] / len(scores)
    characters: list[Character] = []
    previous = 0
    # The model names a character, or 0 for none, at each step; one that it repeats is still one character.
    for index, best in enumerate(scores.argmax(axis=1).tolist()):
        confidence = float(scores[index, best])
        if best and best != previous:
            characters.append(Character(alphabet[best], (index + 0.5) * step, confidence))
        elif best:
            text, x, before = characters.pop()
            characters.append(Character(text, x + step / 2, max(before, confidence)))
        previous = best
    return characters


@cache
def _model() -> tuple[Any, list[str]]:
    import onnxruntime

    spec = find_spec("rapidocr")
    models = sorted(Path(spec.origin).parent.glob("models/*_rec_*.onnx")) if spec and spec.origin else []
    if not models:
        raise UnreadableError('the OCR model is missing from rapidocr: run pip install ".[ocr]" in the checkout again')
    # An archive runs one process a core already.
    cv2.setNumThreads(1)
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    onnxruntime.disable_telemetry_events()
    session = onnxruntime.InferenceSession(str(models[-1]), options, providers=["CPUExecutionProvider"])
    return session, ["", *session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
