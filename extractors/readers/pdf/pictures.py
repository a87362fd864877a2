"""Decide, without OCR, which pictures may hold results that the text lacks."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from typing import NamedTuple

from extractors.document import Block, Paragraph, Table
from extractors.patterns import lazy
from extractors.readers.compose.baselines import split_lines, split_words
from extractors.readers.compose.flow import directions
from extractors.readers.compose.geometry import Piece, Rect, centres
from extractors.readers.pdf.drawings import Picture

# In points.
_NARROWEST, _LOWEST, _SEAM = 130, 18, 2
_SIGNATURE_SIZE = (200, 90)
_MARGIN = 0.11
_MOST_PICTURES = 30
# A picture with more than one character to this many square points is a background.
_AREA_PER_CHARACTER = 2500

_NOT_RESULTS = lazy(r"formula|equation|photo|set-?up|diagram|signature|approved|reviewed|tested by|\bplots?\b")
_RESULTS = lazy(r"\bresults?\b(?! is rounded)|calculated|worst[ -]case")
_RULE = lazy(r"limit|threshold|reference levels?|restriction|exemption|requirement|according to|\bwhere\b")
_APPARATUS = lazy(r"\b(?:test|measurement|measuring) (?:system|equipment)")
_FIGURE = lazy(r"fig(?:ure|\.)? ?[a-z]?[-.]?\d|photo|picture ?\d")
_SIGNER = lazy(r"\bsign(?:ed|at)|(?:approved|reviewed|tested|prepared) by|manager|engineer|director")
_LONGEST_CAPTION = 160
_WORKING = lazy(r"calculation|evaluation|assessment|summary|\bdata\b|\bmpe\b")

_MEASURED = lazy(r"(?<![\d.])\d{1,6}[.,]\d{1,9}(?!\d)")
_NUMERIC_CELL = lazy(r"[-+<]?\d[\d.,]{0,12}(?:[eE][-+]?\d{1,3})?")
_POWER_HEADING = lazy(r"dbm|e\.?i?\.?r\.?p|output|tune|conducted|gain|dbi")
_RESULT_HEADING = lazy(r"density|limit|threshold|ratio|result|/ ?c?m|mpe|exclusion|exempt|sar\b")
_VERDICT = lazy(r"\b(?:pass|fail|complies|ratio|margin)\b")
_POWER_VALUE = lazy(r"\d[.,]\d{1,9} ?(?:dbm|mw)\b")
_JUDGEMENT = lazy(r"[<≤=]|less than|below|lower than|complies|exempt")


class Caption(Enum):
    """What the nearest words say that a picture is. One with text printed over it is a background."""

    RESULTS = "results"
    RULE = "rule"
    ILLUSTRATION = "illustration"
    BACKGROUND = "background"
    NONE = "none"


class Region(NamedTuple):
    """A picture big enough to hold results. `whole_page` marks a scan."""

    page: int
    rect: Rect
    pixels: int
    caption: Caption
    whole_page: bool


def find_regions(page: int, sheet: Rect, pictures: Sequence[Picture], pieces: Sequence[Piece]) -> list[Region]:
    regions = []
    turn = directions(pieces)[0] if pictures else 0
    upright = sheet.turned(turn)
    for rect, pixels in sorted(_stitched(pictures), key=lambda p: -p.rect.width * p.rect.height)[:_MOST_PICTURES]:
        seen = rect.turned(turn)
        in_margin = min(seen.bottom - upright.top, upright.bottom - seen.top) < _MARGIN * upright.height
        if seen.width < _NARROWEST or seen.height < _LOWEST or in_margin:
            continue
        area = rect.width * rect.height
        covered = sum([len(piece.text) for piece in _over(rect, pieces, 0)]) > area / _AREA_PER_CHARACTER
        caption = Caption.BACKGROUND if covered else _caption(seen, pieces, turn)
        regions.append(Region(page, rect, pixels, caption, area > 0.6 * sheet.width * sheet.height))
    return regions


def wanted(regions: Sequence[Region], blocks: Sequence[Block]) -> list[tuple[Region, bool]]:
    """The regions to read, each with whether it counts only if it is a ruled table."""
    backgrounds = {_place(region) for region in regions if region.caption is Caption.BACKGROUND}
    places = Counter(_place(region) for region in regions)
    # The same picture in the same place on several pages is stationery.
    own = [r for r in regions if r.whole_page or r.caption is Caption.RESULTS or places[_place(r)] == 1]
    own = [region for region in own if _place(region) not in backgrounds]
    if not own:
        return []
    if states_results(blocks):
        return [(region, True) for region in own if region.caption is Caption.RESULTS]
    likely = [
        (region, region.caption is Caption.NONE and not region.whole_page)
        for region in own
        if region.caption in (Caption.RESULTS, Caption.NONE)
    ]
    if any(region.caption is Caption.RESULTS for region in own):
        return likely
    return likely + [(region, True) for region in own if region.caption is Caption.RULE]


def states_results(blocks: Iterable[Block]) -> bool:
    """Is there a table or a sentence with the device's own power and what follows from it? A quoted rule has none."""
    judged = powered = False
    for block in blocks:
        if isinstance(block, Paragraph):
            text = block.text.text.lower()
            powered = powered or bool(_POWER_VALUE.search(text))
            judged = judged or bool(powered and _JUDGEMENT.search(text) and _MEASURED.search(text))
        if (powered and judged) or (isinstance(block, Table) and _is_result_table(block)):
            return True
    return False


def _is_result_table(table: Table) -> bool:
    cells = [cell.text.lower() for row in table.rows for cell in row]
    words = " ".join(cells)
    numbers = [cell for cell in cells if _NUMERIC_CELL.fullmatch(cell)]
    figures = len(numbers) >= 3 and any(map(_MEASURED.search, numbers))
    own = _POWER_HEADING.search(words) or _VERDICT.search(words)
    return bool(figures and own and _RESULT_HEADING.search(words))


def _place(region: Region) -> tuple[int, ...]:
    return region.pixels, *map(round, region.rect)


def _stitched(pictures: Sequence[Picture]) -> list[Picture]:
    """Printers and scanners cut one picture into strips."""
    whole: list[Picture] = []
    for picture in sorted(pictures, key=lambda picture: (round(picture.rect.left), picture.rect.top)):
        rect, last = picture.rect, whole[-1].rect if whole else None
        if last and max(abs(rect.left - last.left), abs(rect.right - last.right), rect.top - last.bottom) <= _SEAM:
            whole[-1] = Picture(Rect.around([last, rect]), max(whole[-1].pixels, picture.pixels))
        else:
            whole.append(picture)
    return whole


def _over(picture: Rect, pieces: Sequence[Piece], turn: int) -> list[Piece]:
    return [piece for (x, y), piece in zip(centres(pieces, turn), pieces, strict=True) if picture.holds(x, y)]


def _caption(picture: Rect, pieces: Sequence[Piece], turn: int) -> Caption:
    pieces = [piece for piece in pieces if piece.turn == turn]
    below = _paragraphs([piece for piece in pieces if 0 < piece.baseline - picture.bottom < 3 * piece.size])
    if _FIGURE.match(text := next(below, "")) and not _RESULTS.search(text):
        return Caption.ILLUSTRATION
    if picture.width < _SIGNATURE_SIZE[0] and picture.height < _SIGNATURE_SIZE[1] and _SIGNER.search(text):
        return Caption.ILLUSTRATION
    # Watermarked paper lies behind the title of a page of photographs.
    over = " ".join(_paragraphs(_over(picture, pieces, turn)))
    if "photo" in over and not _RESULTS.search(over) and not _WORKING.search(over):
        return Caption.ILLUSTRATION
    above = list(_paragraphs(piece for piece in pieces if piece.baseline < picture.top + piece.size))
    for text in reversed(above):
        if _NOT_RESULTS.search(text):
            return Caption.ILLUSTRATION
        # A heading that names results and limits is over results; a long passage that does is a quoted rule.
        if _RULE.search(text) and (len(text) > _LONGEST_CAPTION or not _RESULTS.search(text)):
            return Caption.RULE
        if _RESULTS.search(text) or (len(text) <= _LONGEST_CAPTION and _WORKING.search(text)):
            return Caption.RESULTS
    return Caption.ILLUSTRATION if any(map(_APPARATUS.search, above[-2:])) else Caption.NONE


def _paragraphs(pieces: Iterable[Piece]) -> Iterator[str]:
    words: list[str] = []
    last: Piece | None = None
    for line in split_lines(pieces):
        if last and (line[0].baseline - last.baseline > 1.7 * last.size or line[0].bold != last.bold):
            yield " ".join(words).lower()
            words = []
        words += ("".join(piece.text for piece in word) for word in split_words(line))
        last = line[0]
    if words:
        yield " ".join(words).lower()
