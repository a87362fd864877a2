"""Choose, from their plain text, the pages of a PDF that are worth laying out."""

from collections.abc import Callable

from extractors.patterns import lazy
from extractors.readers.pdf.boilerplate import is_only_contents, is_small_print
from extractors.readers.relevance import OTHER_TEST, mentions_exposure

# Up to this many pages, an exposure report is read whole; up to the second, any file is.
SHORT_REPORT, _LETTER = 20, 2
_COVER_PAGES, _FRONT_PAGES = 3, 15
# This many pages after one about exposure, or after one with its figures, may hold a picture or the conclusion.
_AFTERMATH = 2
_FEW_CHARACTERS, _STAMP, _MOSTLY_PICTURE = 20, 100, 400

_FRONT_MATTER = lazy(
    r"antenna (?:gain|type)|date of issue|issued? date|(?:product|eut|general|technical) (?:description|information)"
    r"|description of (?:the )?(?:eut|device|equipment)|approved by"
)
_COMMON_WORD = lazy(r"the |and | of |test|page|report|date|[mg]hz|\bdb")
_DECIMAL = lazy(r"(?<![\d.])\d{1,6}[.,]\d{1,9}(?!\.?\d)")
_CLAUSE = lazy(r"(?:§|section|part|clause|rules?) ?\d{1,3}\.\d{1,4}")
_RESULT_UNIT = lazy(r"\b(?:mw|dbi)\b|\dmw|w/m|v/m")
_RADIO_TERM = lazy(
    r"(?<![a-z])(?:db(?!a\b|\(a\))|[mµμ]w|w/|(?:milli)?watt|[va]/m|[µμ]t\b|eirp|e\.i\.r\.p|power density|antenna gain)"
    r"|[(\[]w[)\]]"
)
# Bare watts may be those of a power supply.
_WATTS, _OF_A_RADIO = lazy(r"\d ?w\b"), lazy(r"[mg]hz|\d ?cm\b|antenna|transmit")
# Three numbers in a row, one with a point: a table may run on without its header.
_ROW = lazy(r"\d[.,]\d{1,9} -?\d[\d.,]{0,12} -?\d|\d -?\d[\d.,]{0,12} -?\d{1,6}[.,]\d|\d -?\d{1,6}[.,]\d{1,9} -?\d")


def is_blank(plain: str) -> bool:
    return len(plain) < _FEW_CHARACTERS


def may_be_garbled(plain: str) -> bool:
    return not is_blank(plain) and not _COMMON_WORD.search(plain)


class Selection:
    """Takes the pages in order, in lower case and with single spaces."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.is_about_exposure = False
        self._lengths: list[int] = []
        self._front: list[int] = []
        self._sections: list[int] = []
        self._boilerplate: set[int] = set()
        self._in_section = self._is_titled = self._has_radio_terms = False
        self._may_hold_results = False
        self._last_sign = 0

    def add(self, plain: str, has_a_picture: Callable[[], bool]) -> bool:
        """Whether the page is sure to be chosen, whatever follows."""
        self._lengths.append(len(plain))
        number = len(self._lengths)
        if self._is_boilerplate(plain):
            self._boilerplate.add(number)
            return False
        if self._is_short_report():
            return True
        exposure = mentions_exposure(plain)
        self.is_about_exposure |= exposure
        self._is_titled |= exposure and number <= _COVER_PAGES
        if self.count <= SHORT_REPORT and not self._has_radio_terms:
            self._has_radio_terms = _has_radio_term(plain)
        if number <= _COVER_PAGES or (number <= _FRONT_PAGES and _FRONT_MATTER.search(plain)):
            self._front.append(number)
        if in_section := self._is_in_section(number, plain, exposure):
            self._sections.append(number)
            self._may_hold_results = self._may_hold_results or self._is_titled or not _is_bare(plain) or has_a_picture()
        is_needed = self._may_hold_results and (in_section or number in self._front)
        return number == 1 or is_needed or self._is_short_report()

    def chosen(self) -> list[int]:
        """The front matter, the pages about exposure, and what may belong to them until another test begins."""
        if self.count <= _LETTER or self._is_short_report() or (not self._may_hold_results and self.is_mostly_blank()):
            return [number for number in range(1, self.count + 1) if number not in self._boilerplate]
        return sorted({*self._front, *self._sections}) if self._may_hold_results else [1]

    def may_be_an_evaluation(self) -> bool:
        return self._may_hold_results or self._is_short_report() or (self.is_about_exposure and self.count <= _LETTER)

    def is_all_blank(self) -> bool:
        return max(self._lengths, default=0) < _FEW_CHARACTERS

    def is_mostly_blank(self) -> bool:
        """A scan with a cover letter or a stamped page number."""
        return 2 * sum(length < _STAMP for length in self._lengths) >= self.count

    def _is_short_report(self) -> bool:
        """A manual has a notice on exposure at its back, and no figure of a radio."""
        return self.count <= SHORT_REPORT and self.is_about_exposure and (self._is_titled or self._has_radio_terms)

    def _is_boilerplate(self, plain: str) -> bool:
        """Only once the cover has named exposure: until then, the table of contents may be what does."""
        if not self._is_titled or self.count <= _LETTER:
            return False
        if is_small_print(plain):
            return not any(has(plain) for has in (mentions_exposure, _has_radio_term, _ROW.search, _OF_A_RADIO.search))
        return is_only_contents(plain) and not _has_radio_term(plain)

    def _is_in_section(self, number: int, plain: str, exposure: bool) -> bool:
        if exposure:
            self._in_section, self._last_sign = True, number
            return True
        if not self._in_section:
            return False
        if other := OTHER_TEST.search(plain):
            self._in_section = False
            return _has_figures(plain[: other.start()])
        if _has_radio_term(plain) or (number == self._last_sign + 1 and _ROW.search(plain)):
            self._last_sign = number
        return self._is_titled or number - self._last_sign <= _AFTERMATH or len(plain) < _MOSTLY_PICTURE


def _has_radio_term(plain: str) -> bool:
    return bool(_RADIO_TERM.search(plain) or (_WATTS.search(plain) and _OF_A_RADIO.search(plain)))


def _is_bare(plain: str) -> bool:
    """Full of words and without figures, as where a manual or a safety report names exposure in passing."""
    return len(plain) >= _MOSTLY_PICTURE and not _has_radio_term(plain) and not _DECIMAL.search(_CLAUSE.sub("", plain))


def _has_figures(plain: str) -> bool:
    figures = len(_DECIMAL.findall(plain))
    return figures >= 6 or (figures >= 2 and bool(_RESULT_UNIT.search(plain)))
