"""What a letter about a report needs from its cover: the report's number and the applicant."""

import re

from extractors.metadata.fulltext import HEAD, FullText
from extractors.patterns import lazy

# Further on, such labels belong to the reports and companies that this one cites.
_REACH = 3 * HEAD
_GAP = r"[ .…\t]{0,120}+:?[ \t]{0,120}+"
_REPORT_NUMBER = lazy(
    rf"\b(?:report|document)[ -](?:ref(?:erence|\.)? ?)?(?:no\b|nr\b|number|id\b|#|ref(?:erence)?\b){_GAP}"
    r"(?P<number>(?=[A-Z./_-]{0,20}\d)[A-Z0-9][A-Z0-9./_-]{2,40})",
    re.I,
)
_CITED = lazy(r"\b(?:from|in|to|see|per|of|original|previous|module|replaces|supersedes)\b(?! \d)[^\t:]{0,30}$", re.I)
_APPLICANT = lazy(
    r"(?:^|\t|  |/ )(?:(?:name of (?:the )?)?(?:applicant|client|customer)(?:['’]s)?(?: name)?|prepared for|issued to)"
    r"(?:[ .…\t]{0,120}+:\s{0,120}+|[ .…]{0,120}+\t|  +| ?\n)(?P<name>[^\W\d_][^\t\n]{2,100})",
    re.I | re.M,
)
_NEXT_LABEL = lazy(r"  | (?:address|model|product|equipment|EUT|FCC|contact|received|date)\b[\w ]{0,20}:", re.I)
_NOT_A_COMPANY = lazy(r"(?:n/?a|address|name|manufacturer|information|details|same|see)\b|.*:", re.I)


def report_number(full: FullText) -> str | None:
    own = (m for m in _REPORT_NUMBER.finditer(full.text, 0, _REACH) if not _CITED.search(full.line_before(m.start())))
    return next((match["number"].rstrip("./_-") for match in own), None)


def applicant(full: FullText) -> str | None:
    names = (_NEXT_LABEL.split(match["name"])[0].strip() for match in _APPLICANT.finditer(full.text, 0, _REACH))
    return next((name for name in names if not _NOT_A_COMPANY.match(name)), None)
