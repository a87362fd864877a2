"""Standard PDF annotations, each with its own appearance so that every viewer and printer draws it alike."""

from collections.abc import Iterable

from pypdf import PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    PdfObject,
    TextStringObject,
)

from auditor.output.annotated.marks import Mark
from extractors.document import Box

Point = tuple[float, float]
Colour = tuple[float, float, float]

# The shape tells the kinds apart as well as the colour.
_LOOKS: dict[str, tuple[str, Colour]] = {
    "error": ("/Highlight", (1, 0.55, 0.5)),
    "warning": ("/Highlight", (1, 0.82, 0.25)),
    "note": ("/Highlight", (0.68, 0.85, 1)),
    "agrees": ("/Underline", (0.15, 0.6, 0.3)),
    "differs": ("/Squiggly", (0.8, 0.1, 0.1)),
    "inherited": ("/Squiggly", (0.85, 0.45, 0)),
    "unchecked": ("/Square", (0.4, 0.4, 0.4)),
}
_PRINTABLE = 4
_PADDING = 1.0
_NOTE_SIZE = 18


class Sheet:
    """Annotates one page, whose visible part is `bounds`."""

    def __init__(self, writer: PdfWriter, index: int, bounds: Box) -> None:
        self._writer, self._index, self._bounds = writer, index, bounds
        self._notes = 0

    def mark(self, mark: Mark, boxes: list[Box], turn: int = 0) -> None:
        """`turn` is the direction of the text, in quarter turns anticlockwise."""
        subtype, colour = _LOOKS[mark.kind]
        quads = [_corners(_grown(box, _PADDING), turn) for box in boxes]
        drawing = " ".join(_drawing(subtype, colour, quad) for quad in quads)
        lefts, bottoms, rights, tops = zip(*boxes, strict=True)
        rect = _grown((min(lefts), min(bottoms), max(rights), max(tops)), 2 * _PADDING)
        # Viewers expect upper left, upper right, lower left, lower right, whatever the standard says.
        points = (number for quad in quads for corner in (3, 2, 0, 1) for number in quad[corner])
        if subtype == "/Square":
            self._add(mark, subtype, rect, drawing, BS=dictionary(S="/D", W=FloatObject(0.5)))
        else:
            self._add(mark, subtype, rect, drawing, QuadPoints=numbers(points))

    def note(self, mark: Mark) -> None:
        """A sticky note in the margin, for a finding that has no place on the page."""
        if not mark.is_finding:
            return
        left, top = self._bounds[0] + 6, self._bounds[3] - 6 - self._notes * (_NOTE_SIZE + 4)
        self._notes += 1
        bottom = top - _NOTE_SIZE
        ruling = " ".join(_path([(left + 4, bottom + y), (left + 14, bottom + y)]) for y in (5, 9, 13))
        drawing = f"{_operands(_LOOKS[mark.kind][1])} rg {_operands((left + 1, bottom + 1, 16, 16))} re B {ruling} S"
        self._add(mark, "/Text", (left, bottom, left + _NOTE_SIZE, top), drawing, Name=NameObject("/Comment"))

    def _add(self, mark: Mark, subtype: str, rect: Box, drawing: str, **extra: PdfObject) -> None:
        appearance = DecodedStreamObject()
        appearance.set_data(f"/Ink gs {drawing}".encode())
        blend = dictionary(BM="/Multiply" if subtype == "/Highlight" else "/Normal")
        resources = dictionary(ExtGState=dictionary(Ink=blend))
        appearance.update(dictionary(Type="/XObject", Subtype="/Form", BBox=numbers(rect), Resources=resources))
        annotation = dictionary(
            Type="/Annot",
            Subtype=subtype,
            Rect=numbers(rect),
            C=numbers(_LOOKS[mark.kind][1]),
            F=NumberObject(_PRINTABLE),
            T=TextStringObject("mpe-audit"),
            Subj=TextStringObject(mark.subject),
            Contents=TextStringObject(mark.comment),
            # A stream must be an indirect object, and pypdf has no public way to make one.
            AP=dictionary(N=self._writer._add_object(appearance)),
            **extra,
        )
        self._writer.add_annotation(self._index, annotation)


def dictionary(**items: str | PdfObject) -> DictionaryObject:
    """A plain string stands for a PDF name."""
    values = {key: value if isinstance(value, PdfObject) else NameObject(value) for key, value in items.items()}
    return DictionaryObject({NameObject(f"/{key}"): value for key, value in values.items()})


def numbers(values: Iterable[float]) -> ArrayObject:
    return ArrayObject(FloatObject(round(value, 2)) for value in values)


def _grown(box: Box, by: float) -> Box:
    return box[0] - by, box[1] - by, box[2] + by, box[3] + by


def _corners(box: Box, turn: int) -> list[Point]:
    """Anticlockwise from where the text's baseline starts."""
    left, bottom, right, top = box
    corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
    return corners[turn:] + corners[:turn]


def _drawing(subtype: str, colour: Colour, quad: list[Point]) -> str:
    ink = _operands(colour)
    if subtype == "/Highlight":
        return f"{ink} rg {_path(quad)} f"
    if subtype == "/Square":
        return f"{ink} RG 0.5 w [1.5 1.5] 0 d {_path(quad)} s"
    return f"{ink} RG 0.8 w {_path(_zigzag(quad) if subtype == '/Squiggly' else quad[:2])} S"


def _zigzag(quad: list[Point]) -> list[Point]:
    start, end, _, above = (complex(*corner) for corner in quad)
    rise = (above - start) / abs(above - start) * 1.5
    steps = max(2, round(abs(end - start) / 1.5))
    points = (start + (end - start) * step / steps + rise * (step % 2) for step in range(steps + 1))
    return [(point.real, point.imag) for point in points]


def _path(points: list[Point]) -> str:
    return " ".join(f"{_operands(point)} {'l' if index else 'm'}" for index, point in enumerate(points))


def _operands(values: Iterable[float]) -> str:
    return " ".join(f"{value:.2f}" for value in values)
