"""Recognise one line of print with the model that ships in the rapidocr wheel. Nothing is ever downloaded.

The model is run directly: rapidocr's own pipeline spends half its time on finding text, pads every short cell to the
width of a line, and does not say how sure it is of each character.
"""

from functools import cache
from importlib import metadata
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

import cv2
import numpy as np

from extractors.document import UnreadableError
from extractors.readers.scan.cleaning import Pixels

_HEIGHT, _NARROWEST, _WIDEST = 48, 32, 6000
# A character that the model gives this much of a chance is a rival of the one that it chose.
_CHANCE = 0.03


class Character(NamedTuple):
    """`rivals` are what else may stand in its place: another character, none, or itself and one more."""

    text: str
    x: float
    confidence: float
    rivals: tuple[str, ...] = ()


def read_line(crop: Pixels, stretch: float = 1) -> list[Character]:
    session, alphabet = _model()
    width = min(max(round(stretch * crop.shape[1] * _HEIGHT / crop.shape[0] / 8) * 8, _NARROWEST), _WIDEST)
    line = cv2.resize(crop, (width, _HEIGHT), interpolation=cv2.INTER_LINEAR).astype(np.float32) / 127.5 - 1
    scores = session.run(None, {session.get_inputs()[0].name: np.stack([line] * 3)[None]})[0][0]
    step = crop.shape[1] / len(scores)
    characters: list[Character] = []
    chosen = scores.argmax(axis=1).tolist()
    before: list[str] = []
    # The model names a character, or 0 for none, at each step; one that it repeats is still one character.
    for best, group in groupby(range(len(chosen)), key=chosen.__getitem__):
        steps = list(group)
        window = scores[steps[0] : steps[-1] + 1]
        chances = window[window[:, best].argmax()] if best else window.max(axis=0)
        others = [other for other in np.flatnonzero(chances >= _CHANCE).tolist() if other != best]
        if best:
            text, x = alphabet[best], (steps[0] + steps[-1] + 1) / 2 * step
            rivals = (*(alphabet[other] for other in others), *(missed + text for missed in before))
            characters.append(Character(text, x, float(chances[best]), rivals))
            before = []
            continue
        # Between two characters there may be one more, unless it is only the edge of either.
        beside = (chosen[max(steps[0] - 1, 0)], chosen[min(steps[-1] + 1, len(chosen) - 1)])
        before = [alphabet[other] for other in others if other not in beside]
    if characters and before:
        last = characters[-1]
        characters[-1] = last._replace(rivals=(*last.rivals, *(last.text + missed for missed in before)))
    return characters


@cache
def _model() -> tuple[Any, list[str]]:
    import onnxruntime

    # Only what the wheel itself lists: other programs download other models into the same folder.
    shipped = (file for file in metadata.files("rapidocr") or () if file.match("models/*_rec_*.onnx"))
    models = sorted(path for file in shipped if (path := Path(str(file.locate()))).exists())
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
