"""Dates in every spelling, and which of them is the report's date of issue."""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import tee

from extractors.frozen import frozen
from extractors.keyed import Keyed
from extractors.metadata.fulltext import HEAD, FullText
from extractors.patterns import lazy

_MONTH_NAMES = (
    "jan january januar janvier",
    "feb february februar février",
    "mar march märz mars",
    "apr april avril",
    "may mai",
    "jun june juni juin",
    "jul july juli juillet",
    "aug august août",
    "sep sept september septembre",
    "oct october okt oktober octobre",
    "nov november novembre",
    "dec december dez dezember décembre",
)
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}

_MONTH = r"(?P<month>[a-zäéû]{3,9})"
_DAY = r"(?P<day>\d\d?)(?:\^?(?:st|nd|rd|th|er))?"
_YEAR = r"(?P<year>(?:19|20)\d\d)"
_GAP = r"[\s.,/-]{0,4}"
_END = r"(?!\d|[./-]\d{1,2}\b(?![./:-]))"
_SPELLINGS = tuple(
    lazy(pattern, re.I)
    for pattern in (
        rf"{_YEAR} ?[-/.年년] ?(?P<month>\d\d?) ?[-/.月월] ?(?P<day>\d\d?){_END}",
        rf"(?P<day>\d\d?) ?(?P<mark>[-/.]) ?(?P<month>\d\d?) ?(?P=mark) ?{_YEAR}{_END}",
        rf"(?P<day>\d\d?)(?P<mark>[-/.])(?P<month>\d\d?)(?P=mark)(?P<year>\d\d){_END}",
        rf"{_DAY}(?: (?:day )?of)?[ .,/-]{{0,3}}{_MONTH}{_GAP}{_YEAR}(?!\d)",
        rf"{_MONTH}{_GAP}{_DAY}[\s.,/-]{{1,4}}{_YEAR}(?!\d)",
        rf"{_DAY}[ /-]?{_MONTH}[ /-]?(?P<year>\d\d)(?![\d,])",
        rf"{_YEAR}[ .,/-]{{1,2}}{_MONTH}[ .,/-]{{1,2}}{_DAY}(?!\d)",
        r"(?P<year>20\d\d)(?P<month>[01]\d)(?P<day>[0-3]\d)(?![\w-])",
    )
)
_MONTH_STEMS = "|".join(sorted({name[:3] for name in _MONTHS}))
_MONTH_INITIALS = "".join(sorted({name[0] for name in _MONTHS}))
_START = lazy(
    rf"\b(?=[\d{_MONTH_INITIALS}])"
    rf"(?:(?<![./-])(?:\d\d?(?:[./-]\d\d?[./-]\d| ?[./-] ?\d\d? ?[./-] ?[12][90]\d\d|.{{0,11}}?(?:{_MONTH_STEMS}))"
    rf"|(?:19|20)\d\d)|{_MONTH_STEMS})",
    re.I,
)

_TO_VALUE = r"(?: ?\([^()\n]{1,20}\)| ?/ ?[^\d\n:]{1,25})?(?: on)?[\s.,:…_|=-]*(?:[a-z]{3,6}day,? )?\Z"
_ISSUE_LABEL = lazy(
    r"(?:date ?of ?(?:(?:the |this |test )?report(?: ?issued?)?|issue|issuance|release|declaration)"
    r"|(?:issued?|issuing|issuance|report(?:ed|ing)?|released?|publication)[ -]?date"
    r"|date[ -]?(?:issued|released)|issued|ausstellungsdatum|date d.émission|签发日期|报告日期|発行日)" + _TO_VALUE,
    re.I,
)
_PLAIN_LABEL = lazy(
    r"(?:(?:^|[\t|]|  |\d )[ ]?(?:dated?|datum)|(?<=: .{1,40} )(?-i:Date)(?=:)|^issue \w{1,2})" + _TO_VALUE, re.I | re.M
)
# An instrument stamps its plots with the date and the time.
_TIME = lazy(r"\s{1,20}\d\d?:\d\d")
_SIGNED = lazy(r"(?:approved|authori[sz]ed|reviewed|prepared|released|signed) ?by\b|signature", re.I)
_OTHER_EVENT = lazy(
    r"\b(?:rece[ip]|test(?:ed|ing)? ?(?:date|period|on)|of ?(?:the )?test(?! report)|cal\b|calibrat|due\b|expir"
    r"|valid ?(?:to|until)|template|form\b|sampl|grant|accredit|rss|kdb|cfr|ansi|ieee|iec\b|en ?\d|bulletin"
    r"|original(?:ly)? (?:issue|rep))",
    re.I,
)
_OTHER_REPORT = Keyed(
    r"(?:taken|drawn|derived|extracted|obtained|copied|quoted) from[^.]{0,60}report"
    r"|report references|referenced? (?:test )?reports?\b(?! n)|refer to[^.]{0,40}report",
    re.I,
)
_HISTORY_HEADER = lazy(r"\b(?:rev(?:ision)?|version|issued?)\b", re.I)
_NOT_HISTORY = lazy(r"\bcal|\bdue\b|standard|software|firmware|manufacturer", re.I)
_HISTORY_LINES = 20
_LONGEST_HEADER = 200


@frozen()
class PrintedDate:
    """`readings` has two dates, day first and month first, where the spelling leaves it open."""

    start: int
    end: int
    readings: tuple[date, ...]
    # For a date in digits with the year last: its separator, and whether it can only be read day first or month first.
    mark: str | None = None
    day_first: bool | None = None


def find_dates(text: str) -> Iterator[PrintedDate]:
    position = 0
    while start := _START.search(text, position):
        matches = [match for spelling in _SPELLINGS if (match := spelling.match(text, start.start()))]
        found = next(filter(None, map(_read, matches)), None)
        if found:
            yield found
        position = found.end if found else start.start() + 1


def _read(match: re.Match[str]) -> PrintedDate | None:
    year, day = int(match["year"]), int(match["day"])
    year += 0 if year > 99 else 1900 if year >= 90 else 2000
    month = int(match["month"]) if match["month"].isdigit() else _MONTHS.get(match["month"].lower(), 0)
    mark = match.groupdict().get("mark")
    short = mark and len(match["year"]) == 2
    if short and mark == "." and len(match[0]) < len("01.01.24"):
        return None  # a clause or version number
    as_matched, swapped = _valid(year, month, day), _valid(year, day, month) if mark else None
    readings = tuple(dict.fromkeys(reading for reading in (as_matched, swapped) if reading))
    day_first = bool(as_matched) if mark and not short and not (as_matched and swapped) else None
    return PrintedDate(match.start(), match.end(), readings, mark, day_first) if readings else None


def _valid(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def settle(printed: PrintedDate, others: Sequence[PrintedDate]) -> tuple[date, ...]:
    """Narrow an ambiguous date to one reading, if the file's other dates allow."""
    if len(printed.readings) == 1:
        return printed.readings
    certain = {other.readings[0] for other in others if len(other.readings) == 1}
    if len(repeated := certain.intersection(printed.readings)) == 1:
        return tuple(repeated)
    orders = {other.day_first for other in others if other.mark == printed.mark} - {None}
    if orders == {False}:
        return printed.readings[1:]
    if orders == {True} or (not orders and printed.mark == "."):  # Those who write dots put the day first.
        return printed.readings[:1]
    return printed.readings


def date_of_issue(full: FullText) -> tuple[PrintedDate, tuple[date, ...]] | None:
    """The printed date of issue and its readings: a labelled one, else the last revision, else a signature's."""
    first, every = tee(find_dates(full.text))
    labelled = next(_labelled(full, _own(full, first), _ISSUE_LABEL), None)
    if labelled and len(labelled.readings) == 1:  # It is on the cover as a rule, and the rest need not be searched.
        return labelled, labelled.readings
    dates = list(every)
    own = list(_own(full, dates))
    found = (
        labelled or _latest(_revisions(full, own), dates) or _plainly_dated(full, own, dates) or _letterhead(full, own)
    )
    return (found, settle(found, dates)) if found else None


def _own(full: FullText, dates: Iterable[PrintedDate]) -> Iterator[PrintedDate]:
    return (printed for printed in dates if not _OTHER_REPORT.search(full.before(printed.start, 250)))


def _plainly_dated(full: FullText, own: list[PrintedDate], dates: list[PrintedDate]) -> PrintedDate | None:
    """A bare "Date:" is the report's at its head. Further in it may be a test's, and signing comes last."""
    plain = [printed for printed in _labelled(full, own, _PLAIN_LABEL) if not _TIME.match(full.text, printed.end)]
    signed = [printed for printed in own if _is_signed(full, printed)]
    if plain and plain[0].start < HEAD and plain[0] not in signed:
        return plain[0]
    return _latest(signed + plain, dates)


def _letterhead(full: FullText, own: list[PrintedDate]) -> PrintedDate | None:
    """A letter's date has no label: it stands alone near the top, or at the right of a line."""
    for printed in own[:1]:
        before = full.line_before(printed.start)
        apart = not before.strip() or (before.endswith(("  ", "\t")) and not before.rstrip().endswith(":"))
        if printed.start < HEAD and apart and not full.line_after(printed.end).strip():
            return None if _OTHER_EVENT.search(full.before(printed.start, 60)) else printed
    return None


def _labelled(full: FullText, dates: Iterable[PrintedDate], label: re.Pattern[str]) -> Iterator[PrintedDate]:
    for printed in dates:
        before = full.before(printed.start, 160)
        if not (match := label.search(before)):
            continue
        lead_in = before[: match.start()].rpartition("\n")[2]
        # A label on the line above must stand alone there, or it heads some other column.
        if "\n" in match[0].lstrip() and lead_in.strip() and ":" not in match[0]:
            continue
        if not _OTHER_EVENT.search(re.split(r"\t|  |(?:19|20)\d\d\b(?!\))", lead_in)[-1][-45:] + match[0]):
            yield printed


def _revisions(full: FullText, dates: list[PrintedDate]) -> list[PrintedDate]:
    """The dates in the lines under the header of a revision history."""
    revisions = []
    for printed in dates:
        *above, line = full.before(printed.start, 1500).split("\n")
        if not any(map(_heads_a_history, above)):
            continue
        if _OTHER_EVENT.search(line.replace("riginal", "")) or full.line_after(printed.end).lstrip().startswith("to "):
            continue
        undated = 0
        for previous in reversed(above[-_HISTORY_LINES:]):
            if any(find_dates(previous)):
                continue
            if _heads_a_history(previous):
                revisions.append(printed)
                break
            if (undated := undated + bool(previous.strip())) > 1:
                break
    return revisions


def _heads_a_history(line: str) -> bool:
    if len(line) > _LONGEST_HEADER or "date" not in line.lower():
        return False
    return bool(_HISTORY_HEADER.search(line)) and not _NOT_HISTORY.search(line)


def _is_signed(full: FullText, printed: PrintedDate) -> bool:
    around = full.before(printed.start, 120) + full.text[printed.end : printed.end + 200]
    return bool(_SIGNED.search(around)) and not _OTHER_EVENT.search(full.line_before(printed.start))


def _latest(candidates: list[PrintedDate], dates: list[PrintedDate]) -> PrintedDate | None:
    distinct = list({(other.readings, other.mark, other.day_first): other for other in dates}.values())
    return max(candidates[:_HISTORY_LINES], key=lambda printed: min(settle(printed, distinct)), default=None)
