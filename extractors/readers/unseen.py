"""Decides which pictures and embedded objects of a Word, Excel or HTML file may hold results, and so are gaps."""

import re

from extractors.document import Gap
from extractors.patterns import lazy
from extractors.readers.relevance import mentions_exposure

_ANNOUNCES_RESULTS = lazy(r"result|calculat|evaluation|assessment|\bmpe\b|power density", re.IGNORECASE)
_ANNOUNCES_RULE = lazy(r"diagram|formula|equation|limits?\b", re.IGNORECASE)
_DECORATION = lazy(r"photo|set-?up|logo|signature|\bsigned|stamp|(?:approved|reviewed|tested|prepared) by", re.I)
_LONGEST_CAPTION = 160
# In characters: how far the evaluation is taken to reach around a mention of exposure, and what a bare cover holds.
_REACH_BEFORE, _REACH_AFTER, _COVER = 6000, 300, 200

_WIDE_PICTURE_CM = 10
EMU_PER_CM = 360_000


class Unseen:
    """Is told a file's text and its unread parts in reading order."""

    def __init__(self) -> None:
        self._texts: list[str] = []
        self._length = 0
        self._parts: list[tuple[int, Gap, bool]] = []

    def text(self, text: str) -> None:
        if text := text.strip():
            self._texts.append(text)
            self._length += len(text) + 1

    def content(self, gap: Gap) -> None:
        """A part of the text itself, which may be about anything."""
        self._parts.append((self._length, gap, True))

    def figures(self, gap: Gap) -> None:
        """Something that is made to hold figures, such as a spreadsheet."""
        self._parts.append((self._length, gap, False))

    def embedded(self, gap: Gap, name: str = "") -> None:
        """An object of any other kind. `name` is its title or description."""
        if not self._is_decoration(name):
            self.figures(gap)

    def picture(self, page: int | None, width_cm: float, name: str, where: str = "") -> None:
        caption = self._caption()
        if width_cm >= _WIDE_PICTURE_CM and _ANNOUNCES_RESULTS.search(caption) and not self.follows_rule():
            reason = f"a picture{where} that may hold results was not read: save the report as PDF"
            self.embedded(Gap(page, reason), name)

    def follows_rule(self) -> bool:
        """Whether the last words announce a formula or a limit. A heading over results may name their limits too."""
        caption = self._caption()
        names_results = len(caption) <= _LONGEST_CAPTION and "result" in caption.lower()
        return bool(_ANNOUNCES_RULE.search(caption)) and not names_results

    def gaps(self, letterhead: str = "") -> tuple[Gap, ...]:
        """Those in the evaluation. A `letterhead` that speaks of exposure makes that the whole file."""
        if not self._parts:
            return ()
        whole = "\n".join(self._texts)
        everywhere = len(whole) < _COVER or mentions_exposure(letterhead)
        return tuple(
            dict.fromkeys(
                gap
                for at, gap, always in self._parts
                if always or everywhere or mentions_exposure(whole[max(0, at - _REACH_BEFORE) : at + _REACH_AFTER])
            )
        )

    def _caption(self) -> str:
        return self._texts[-1] if self._texts else ""

    def _is_decoration(self, name: str) -> bool:
        caption = self._caption()
        return bool(_DECORATION.search(name) or (len(caption) <= _LONGEST_CAPTION and _DECORATION.search(caption)))
