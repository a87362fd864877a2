"""Is a text about RF exposure? Decides which pages are laid out and which files are skipped."""

import re
from collections.abc import Iterator

from extractors.keyed import Keyed
from extractors.patterns import lazy
from extractors.readers import glyphs

# Every repeat is bounded, so a search is linear. Text arrives in lower case with single spaces.
_PHRASES = lazy(
    r"""
      (?:\brf|\br\.f\.|\bemf|\bem|radio[ -]?frequency(?:\ \(rf\))?|radiation|human|field|public|population
        |occupational|controlled|permissible|permitted)[ -]?exposure
      (?!\ to\ (?:ultraviolet|uv\b|laser|infrared|light|noise|sound))
    | exposure\ (?:to\ (?:rf|radio|electro|emf|time)|evaluat|assess|limit|calculat|complian|ratio|exempt|analys|categor)
    | \bmpe\b
    | \b(?:rf|radiation)\ (?:hazard|safety)
    | \bsar[ -](?:based\ |test(?:ing)?\ |evaluation\ )?(?:exclu|exempt|threshold)
    | \bsar\ (?:evaluation|test(?:ing)?|measurement)\ is\ not\ required
    | \b(?:exempt|exclu)\w{0,5}\ (?:limits?\ )?(?:from|for)\ (?:routine|sar)
    | \b(?:low[ -]power|test)\ (?:exclusion|exemption)
    | \bex(?:clusion|emption)\ (?:threshold|limit|level)
    | \bemf\ (?:assess|evaluat|test|report|complian|calculat)
    | \bbasic\ restrictions?\b
    | (?<![\d.])(?:1\.13(?:10|07)|2\.109[13])(?!\d)
    | 447498 | \brss[ -]{0,3}102 | \bsafety\ code\ 6 | \bicnirp | 1999/519 | \barpansa | \bc95\.1
    | \boet\ (?:bulletin\ )?(?:no\.\ ?)?65
    | \b(?:en|iec)\ ?(?:62311|62479|62232|5066[345]|5038[35]|50371|50364) | \bnzs\ ?2772
    | m?w\ ?/\ ?cm\ ?(?:\^?[2²]|sq) | \bw\ ?/\ ?m\ ?\^?[2²] | \dw/m\^?[2²]
    | exposition\ (?:aux?\ )?(?:rf|radio|champs|humaine)
    """,
    re.VERBOSE,
)
# The search above is slow to fail, and nearly every page of an archive fails it.
_STEMS = (
    *("expos", "mpe", "hazard", "safety", "sar", "exclu", "exempt", "emf", "restriction", "1.13", "2.109", "447498"),
    *("rss", "icnirp", "1999/", "arpansa", "c95", "oet", "62311", "62479", "62232", "5066", "503", "2772"),
    *("w/", "w /"),
)
_REACH = 40
# In lower case.
OTHER_TEST = Keyed(
    r"spurious|\b[rv]bw\b|band[ -]?edge|spectral density|(?:occupied|db|emission) bandwidth|dwell time"
    r"|(?:conducted|radiated|unwanted) emission|frequency stability|photograph|calibration (?:certificate|due|date)"
    r"|spectrum analy[sz]er|area scan|zoom scan|sar measurement (?:system|procedure)|immunity"
)


def mentions_exposure(text: str) -> bool:
    """True for text about RF exposure, MPE, SAR exclusion or an EMF assessment."""
    if not text.isascii():
        text = glyphs.without_math_letters(text)
    plain = " ".join(text.lower().split()).replace("–", "-").replace("‑", "-")
    return any(_PHRASES.search(plain, max(0, start - _REACH), end + _REACH) for start, end in _stems_in(plain))


def _stems_in(plain: str) -> Iterator[tuple[int, int]]:
    for stem in _STEMS:
        end = 0
        while (start := plain.find(stem, end)) >= 0:
            end = start + len(stem)
            # "Temperature" and "necessary" are far commoner than "MPE" and "SAR".
            if stem not in ("mpe", "sar") or not plain[end : end + 1].isalpha():
                yield start, end
