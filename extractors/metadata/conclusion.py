"""The verdict that a report declares: in its conclusion, and never in a legend or a quoted rule."""

import re

from extractors.keyed import Keyed
from extractors.patterns import lazy

_PASS = Keyed(
    r"\bpass(?:ed|es)?\b|\bcompl(?:ies|ied|iant|y)\b|compliance with|\bmeets?\b|\bsatisf(?:y|ies)|\bfulfil|\bqualifies"
    r"|\b(?:is|are) (?:\w+ )?(?:exempt|excluded|below|under|within|less than|lower than)"
    r"|not (?:be )?(?:required|needed|necessary|evaluated|tested)|\bno (?:\w+ ){0,4}(?:required|needed)|unnecessary"
)
_FAIL = Keyed(
    r"(?:result|verdict|conclusion)\W{1,9}fail|^\W*fail(?:ed)?\W*$|\bfails\b|(?:does|do) not (?:comply|meet|qualify)"
    r"|\bnot (?:exempt|compliant|excluded)"
    r"|non-?compliant|(?<!not |n't )(?<!never )(?<!no longer )\bexceeds the"
    r"|(?:therefore|so|hence|thus),? (?:an? )?(?:sar|mpe|routine) \w+ is required"
)
_CONCLUSION = lazy(
    r"\W*(?:[\d.]+ )?(?:\w+ ){0,2}(?:conclusions?|verdict|summary(?: of \w+(?: results)?)?|(?:test|overall"
    r"|final) results?"
    r"|statement of (?:compliance|conformity))\s?(?::|$)"
)
_HEADING = lazy(r"\d{1,2}(?:\.\d{1,2}){0,3}\.? [a-z][a-z /-]{3,50}$|(?:annex|appendix)\b")
_LEGEND_TITLE = Keyed(
    r"possible .{0,20}verdicts|\blegend\b|\bkey to\b|^key\b|abbreviations|decision rule|verdicts used"
)
_WORD = r"(?:pass(?:ed)?|fail(?:ed)?)"
_LEGEND = Keyed(
    rf"\b[pf]\W{{0,3}}\({_WORD}\)|\b{_WORD} ?\([pf]\)|\bp ?\(ass\)|\bf ?\(ail\)|\b[pf] ?[=:] ?{_WORD}"
    rf"|\b{_WORD}\W{{0,2}} (?:means|indicates|denotes|stands for|is (?:given|used|shown))"
)
_DEFINES = lazy(rf"\W*(?:{_WORD}|[pf])\W{{0,2}}\s?[:=–-]?\s(?:\w+ ){{2}}|.*(?:meet|compl).* (?:{_WORD}|[pf])\W*$")
_BOTH = Keyed(rf"\W?\b{_WORD}\W{{1,6}}(?:or )?{_WORD}\b")
_UNTICKED = Keyed(rf"(?:[☐□]|\[ \]) ?(?:{_WORD}|(?:does )?not \w+|compl\w+)")
# A rule speaks of any device; a verdict, of this one.
_OF_ANY_DEVICE = lazy(
    r"(?:^\W*(?:\w\) )?|[:,] \W?)(?:(?:an?|any) (?:[\w-]+ ){0,3}(?:device|source|transmitter|product|result"
    r"|value|sample)"
    r"|(?!the |all |both |these |its )(?:[a-z-]+ ){0,2}(?:devices|sources|transmitters|products)\b"
    r"|equipment (?:that|wh))"
)
_CONCLUSION_LENGTH, _LEGEND_LENGTH = 6, 5


def read_verdicts(sentences: list[str]) -> tuple[bool | None, bool | None]:
    """What the sentences conclude, and the same with a result column's words too. They are in lower case."""
    concluded: list[bool] = []
    elsewhere: list[bool] = []
    in_rows: list[bool] = []
    concluding = explaining = 0
    said = [_verdict_of(sentence) for sentence in sentences]
    for index, sentence in enumerate(sentences):
        if _HEADING.match(sentence):
            concluding = explaining = 0
        if len(sentence) < 60 and _LEGEND_TITLE.search(sentence):
            concluding, explaining = 0, _LEGEND_LENGTH
        elif _CONCLUSION.match(sentence):
            concluding, explaining = _CONCLUSION_LENGTH, 0
        verdict = said[index]
        if verdict is not None and not explaining and not _is_half_of_a_legend(sentences, index):
            is_row = len(re.findall(r"(?<!\S)-?\d+(?:[.,]\d+)?(?!\S)", sentence)) > 2 and not sentence.endswith(".")
            (in_rows if is_row else concluded if concluding else elsewhere).append(verdict)
        concluding, explaining = max(0, concluding - 1), max(0, explaining - 1)
    in_words = all(found) if (found := concluded or elsewhere) else None
    return in_words, in_words if found or not in_rows else all(in_rows)


def _verdict_of(sentence: str) -> bool | None:
    if _LEGEND.search(sentence):
        return None
    words = _BOTH.sub("", _UNTICKED.sub("", sentence))
    verdict = False if _FAIL.search(words) else True if _PASS.search(words) else None
    return None if verdict is None or _OF_ANY_DEVICE.search(words) else verdict


def _is_half_of_a_legend(sentences: list[str], index: int) -> bool:
    """ "Pass: the sample meets the requirement" beside "Fail: it does not"."""
    near = [s for s in sentences[max(0, index - 2) : index + 3] if len(s) < 200 and _DEFINES.match(s)]
    return sentences[index] in near and len({bool(re.search(r"\bfail|\bnot\b", s)) for s in near}) == 2
