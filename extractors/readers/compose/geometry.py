"""What stands on a page, in upright coordinates: x grows along the text and y downwards."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from extractors.document import Box, Doubt

ASCENT, DESCENT = 0.8, 0.2
_MIDDLE = (ASCENT - DESCENT) / 2


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, rects: Iterable["Rect"]) -> "Rect":
        lefts, tops, rights, bottoms = zip(*rects, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def holds(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def turned(self, quarters: int) -> "Rect":
        """The same rectangle as seen by text that runs this many quarter turns further anticlockwise."""
        left, top, right, bottom = self
        for _ in range(quarters % 4):
            left, top, right, bottom = -bottom, left, -top, right
        return Rect(left, top, right, bottom)


class Matrix(NamedTuple):
    """An affine map, written as PDF writes it."""

    a: float = 1
    b: float = 0
    c: float = 0
    d: float = 1
    e: float = 0
    f: float = 0

    def point(self, x: float, y: float) -> tuple[float, float]:
        return self.a * x + self.c * y + self.e, self.b * x + self.d * y + self.f

    def then(self, other: "Matrix") -> "Matrix":
        linear = other._replace(e=0, f=0)
        return Matrix(*linear.point(self.a, self.b), *linear.point(self.c, self.d), *other.point(self.e, self.f))

    def box(self, x0: float, y0: float, x1: float, y1: float) -> Box:
        a, b, c, d, e, f = self
        xs = (a * x0 + c * y0, a * x1 + c * y0, a * x0 + c * y1, a * x1 + c * y1)
        ys = (b * x0 + d * y0, b * x1 + d * y0, b * x0 + d * y1, b * x1 + d * y1)
        return min(xs) + e, min(ys) + f, max(xs) + e, max(ys) + f


def from_user_space(box: Box) -> Rect:
    return Rect(box[0], -box[3], box[2], -box[1])


def to_user_space(rect: Rect) -> Box:
    return rect.left, -rect.bottom, rect.right, -rect.top


@dataclass(slots=True, eq=False)
class Piece:
    """Touching characters, all digits or none, in the coordinates of their own direction.

    `turn` counts quarter turns anticlockwise. `spaced` says whether the file put a space before the piece, and is
    None where only the gap can tell. `script` is 1 for raised text and -1 for lowered.
    """

    text: str
    left: float
    right: float
    baseline: float
    size: float
    box: Box
    turn: int = 0
    bold: bool = False
    spaced: bool | None = None
    ocr: bool = False
    script: int = 0
    doubts: tuple[Doubt, ...] = ()

    def rect(self, turn: int) -> Rect:
        own = Rect(self.left, self.baseline - ASCENT * self.size, self.right, self.baseline + DESCENT * self.size)
        return own.turned(turn - self.turn)

    def centre(self, turn: int) -> tuple[float, float]:
        x, y = (self.left + self.right) / 2, self.baseline - _MIDDLE * self.size
        if turn != self.turn:
            for _ in range((turn - self.turn) % 4):
                x, y = -y, x
        return x, y


def centres(pieces: Iterable[Piece], turn: int) -> list[tuple[float, float]]:
    """`Piece.centre` of each, without a call for those that run in this direction."""
    return [
        ((p.left + p.right) / 2, p.baseline - _MIDDLE * p.size) if p.turn == turn else p.centre(turn) for p in pieces
    ]


class Sheet(NamedTuple):
    """The text and rules of a picture, upright and scaled as if it were a page in points."""

    pieces: list[Piece]
    strokes: list[Rect]
