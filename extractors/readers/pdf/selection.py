"""Choose, from their plain text, the pages of a PDF that are worth laying out."""

from collections.abc import Sequence
from typing import NamedTuple

from extractors.patterns import lazy
from extractors.readers.relevance import mentions_exposure

# Up to this many pages, a file that mentions exposure is read whole; up to the second, any file is.
SHORT_REPORT, LETTER = 20, 2
_COVER_PAGES, _FRONT_PAGES = 3, 15
_FEW_CHARACTERS, _STAMP = 20, 100

_FRONT_MATTER = lazy(
    r"antenna (?:gain|type)|date of issue|issued? date|(?:product|eut|general|technical) (?:description|information)"
    r"|description of (?:the )?(?:eut|device|equipment)|approved by"
)
_OTHER_TEST = lazy(
    r"spurious|\b[rv]bw\b|band[ -]?edge|spectral density|(?:occupied|db|emission) bandwidth|dwell time"
    r"|(?:conducted|radiated|unwanted) emission|frequency stability|photograph|calibration (?:certificate|due|date)"
    r"|spectrum analy[sz]er|area scan|zoom scan|immunity"
)
_COMMON_WORD = lazy(r"the |and | of |test|page|report|date|[mg]hz|\bdb")
_DECIMAL = lazy(r"(?<![\d.])\d{1,6}[.,]\d{1,9}(?![\d.])")
_RESULT_UNIT = lazy(r"\b(?:mw|dbi)\b|\dmw|w/m|v/m")


class Survey(NamedTuple):
    """What is remembered of a page's text. `carries_on` means that it has figures before it turns to another test."""

    characters: int
    exposure: bool
    front_matter: bool
    other_test: bool
    carries_on: bool
    wordy: bool
    empty: bool = False

    @property
    def blank(self) -> bool:
        return self.characters < _FEW_CHARACTERS


def survey(text: str) -> Survey:
    plain = " ".join(text.lower().split())
    other = _OTHER_TEST.search(plain)
    lead = plain[: other.start()] if other else ""
    figures = len(_DECIMAL.findall(lead))
    carries_on = figures >= 6 or (figures >= 2 and bool(_RESULT_UNIT.search(lead)))
    front_matter, wordy = bool(_FRONT_MATTER.search(plain)), bool(_COMMON_WORD.search(plain))
    return Survey(len(plain), mentions_exposure(plain), front_matter, bool(other), carries_on, wordy)


def mostly_blank(pages: Sequence[Survey]) -> bool:
    """A scan with a cover letter or a stamped page number."""
    return 2 * sum(page.characters < _STAMP for page in pages) >= len(pages)


def choose(pages: Sequence[Survey]) -> list[int]:
    """Indices of the front matter, the pages about exposure, and what follows them until another test begins."""
    relevant = any(page.exposure for page in pages)
    if len(pages) <= (SHORT_REPORT if relevant else LETTER) or (not relevant and mostly_blank(pages)):
        return list(range(len(pages)))
    if not relevant:
        return [0]
    chosen = []
    in_section = False
    for index, page in enumerate(pages):
        continues = in_section and (not page.other_test or page.carries_on)
        if page.exposure or continues or index < _COVER_PAGES or (index < _FRONT_PAGES and page.front_matter):
            chosen.append(index)
        in_section = page.exposure or (in_section and not page.other_test)
    return chosen
