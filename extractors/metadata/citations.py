"""The rules and editions that a text names."""

import re
from collections.abc import Iterator

from extractors.document import Document, Place
from extractors.frozen import frozen
from extractors.metadata.fulltext import FullText
from extractors.patterns import lazy, lowered, matches_near

NAMES = {
    "fcc-1.1310": "47 CFR 1.1310",
    "fcc-2.1091": "47 CFR 2.1091",
    "fcc-2.1093": "47 CFR 2.1093",
    "fcc-1.1307": "47 CFR 1.1307",
    "fcc-1mw": "47 CFR 1.1307(b)(3)(i)(A)",
    "fcc-pth": "47 CFR 1.1307(b)(3)(i)(B)",
    "fcc-erp": "47 CFR 1.1307(b)(3)(i)(C)",
    "fcc-mobile": "47 CFR 2.1091(c)",
    "kdb-680106": "KDB 680106",
    "kdb-447498": "KDB 447498",
    "kdb-d01": "KDB 447498 D01",
    "kdb-d04": "KDB 447498 D04",
    "oet65": "OET Bulletin 65",
    "rss102": "RSS-102",
    "rss102-4": "RSS-102 Issue 4",
    "rss102-5": "RSS-102 Issue 5",
    "rss102-6": "RSS-102 Issue 6",
    "rss102-sar": "RSS-102 SAR exemption",
    "rss102-eirp": "RSS-102 e.i.r.p. exemption",
    "ised-1mw": "ISED Notice 2021-DRS0005",
    "ised-sc6": "Safety Code 6",
    "icnirp-1998": "1999/519/EC (ICNIRP 1998)",
    "icnirp-2020": "ICNIRP 2020",
    "eu-2013-35": "2013/35/EU",
    "en62311": "EN 62311",
    "en62479": "EN 62479",
    "asnzs2772": "AS/NZS 2772.2",
    "arpansa-s1": "ARPANSA RPS S-1",
    "arpansa-rps3": "ARPANSA RPS 3",
    "japan": "Japan Radio Act",
}

_DASH = r"[\s‐-―−_-]{0,3}"
_CFR = r"(?<!\d)(?<!\d\.){}(?!\d)"
_ROUTE = r"\(b\)\s?\(3\)\s?\(i\)\s?\({}\)"
# A figure such as 1.1310 mW is no citation.
_NO_UNIT = r"(?! ?(?:[mµu]?W|dB|V/m|A/m|[cm]m|%)(?![a-z]{2}))"
_SECTION = r"(?:section|clause|sec\.|§)\s?"

# Each pattern runs only near one of its keys: most texts cite nothing.
_PLAIN = tuple(
    (rule, keys, lazy(pattern, re.I))
    for rule, keys, pattern in (
        ("fcc-1.1310", ("1310",), _CFR.format(r"1\. ?1310") + _NO_UNIT),
        ("fcc-2.1091", ("1091",), _CFR.format(r"2\. ?1091") + _NO_UNIT),
        ("fcc-2.1093", ("1093",), _CFR.format(r"2\. ?1093") + _NO_UNIT),
        ("fcc-1.1307", ("1307",), _CFR.format(r"1\. ?1307") + _NO_UNIT),
        ("fcc-1mw", ("(i)",), _ROUTE.format("A")),
        ("fcc-pth", ("(i)",), _ROUTE.format("B")),
        ("fcc-erp", ("(i)",), _ROUTE.format("C")),
        ("fcc-1mw", ("test exemption", "blanket"), rf"\b1{_DASH}mW (?:test|blanket) exemption"),
        ("fcc-pth", ("based",), rf"SAR{_DASH}based\s(?:test\s)?exemption"),
        ("fcc-erp", ("based",), rf"MPE{_DASH}based\s(?:test\s)?exemption"),
        ("fcc-mobile", ("1091",), _CFR.format(r"2\. ?1091") + r"\s?\(c\)"),
        ("kdb-680106", ("680",), r"(?<!\d)680 ?106(?!\d)"),
        (
            "ised-sc6",
            ("code", "sc6", "sc-6"),
            rf"(?:Safety{_DASH}Code|Code de sécurité){_DASH}6(?!\d)|Canada.{{1,4}}SC-?6\b",
        ),
        ("oet65", ("oet",), rf"\bOET\)?{_DASH}(?:Bulletin{_DASH})?(?:No\.? ?)?65\b"),
        ("rss102-sar", ("2.5.1",), r"(?<![\d.])2\.5\.1\W{1,4}Exemption"),
        ("rss102-eirp", ("2.5.2",), r"(?<![\d.])2\.5\.2\W{1,4}Exemption"),
        ("ised-1mw", ("drs",), rf"2021{_DASH}DRS ?0{{2,3}}5"),
        ("icnirp-1998", ("519",), r"(?:19)?99 ?/ ?519"),
        ("eu-2013-35", ("2013",), r"2013 ?/ ?35\b"),
        ("en62311", ("62311", "50665", "50385"), rf"(?:EN|IEC){_DASH}(?:62311|50665|50385)"),
        ("en62479", ("62479", "50663"), rf"(?:EN|IEC){_DASH}(?:62479|50663)"),
        ("asnzs2772", ("2772",), rf"AS ?/? ?NZS{_DASH}2772"),
        ("arpansa-s1", ("rps", "series"), rf"(?:\bRPS|Protection Series){_DASH}S{_DASH}1\b"),
        ("arpansa-rps3", ("rps", "series"), rf"(?:\bRPS|Protection Series(?: Publication)?){_DASH}(?:No\.? ?)?3\b"),
        (
            "japan",
            ("radio act", "radio law", "電波法", "21-3", "mic notice"),
            r"Japan(?:ese|.s)? Radio (?:Act|Law)|Radio (?:Act|Law) (?:Enforcement|of Japan)|電波法"
            r"|Art(?:icle|\.) ?21-3\b|MIC Notice",
        ),
    )
)

_RSS = lazy(rf"RSS{_DASH}[1lI][0O]2(?!\d)", re.I)
_ISSUE = r"(?:issue|iss\.|édition|edition|\bi(?=\d))[\s:#.]{0,3}(?:no\.? ?)?0?(\d)(?!\d|\.\d)"
_ISSUE_AFTER = lazy(rf"(?:(?!RSS|ICES|SPR|report|\.\s+[a-z]{{3,}}\s[a-z])[^\n]){{0,130}}?\s?{_ISSUE}", re.I)
_ISSUE_BEFORE = lazy(rf"{_ISSUE}(?: \([^()]{{1,20}}\))?,? of\s(?:the\s)?(?:ISED\s|IC\s)?\Z", re.I)
_RSS_CLAUSES = tuple(
    (
        rule,
        lazy(rf"(?<![\d.])(?:{old}|{new})(?!\d|\.\d| ?(?:[mk]?W|[cm]m|dB|[GM]Hz))", re.I),
        lazy(rf"(?:{old}|{_SECTION}(?:{new})|Table (?:{new}))\)?,? (?:of|in)\s[^.]{{0,25}}\Z", re.I),
    )
    for rule, old, new in (("rss102-sar", r"2\.5\.1", r"6\.3|Table 11"), ("rss102-eirp", r"2\.5\.2", r"6\.6"))
)
_KDB = lazy(
    rf"447 ?498(?!\d)(?:[^\d\n]{{0,40}}?\bD[0O]?(?P<far>[14])|{_DASH}D[0O]?(?P<near>[14]))?"
    r"|(?<![\d] )\bD[0O](?:(?P<interim>4) Interim|(?P<general>1)(?: General RF| ?v0[56]\b))",
    re.I,
)
_ICNIRP = lazy(r"ICNIRP(?:[^\d\n.]{0,40}(1998|2020))?", re.I)
_ICNIRP_YEAR_BEFORE = lazy(r"(1998|2020)\)? \Z")


@frozen()
class Citation:
    id: str
    name: str
    place: Place
    quote: str = ""


def cited(text: str) -> list[tuple[str, int]]:
    """Each rule that the text names, with the offset at which it does, in order."""
    lower = lowered(text)
    found = [
        (rule, match.start()) for rule, keys, pattern in _PLAIN for match in matches_near(pattern, text, lower, keys)
    ]
    found += [*_rss_102(text, lower), *_kdb_447498(text, lower), *_icnirp(text, lower)]
    return sorted(dict.fromkeys(found), key=lambda citation: citation[1])


def read_citations(document: Document) -> tuple[Citation, ...]:
    """Every mention, in reading order."""
    full = FullText(document)
    citations = []
    for rule, start in cited(full.text):
        if not _is_a_figure(full, start):
            excerpt = full.excerpt(start, start + len("1.1310"))
            citations.append(Citation(rule, NAMES[rule], excerpt.place, excerpt.quote))
    return tuple(citations)


def _is_a_figure(full: FullText, start: int) -> bool:
    """A cell that holds only 1.1310, beside other numbers."""
    return bool(
        re.search(r"\d(?:\t| +)\Z", full.line_before(start)) and re.match(r"\d\.\d+\s+\d", full.line_after(start))
    )


def _rss_102(text: str, lower: str) -> Iterator[tuple[str, int]]:
    for match in matches_near(_RSS, text, lower, ["rss"]):
        before, after = text[max(match.start() - 60, 0) : match.start()], text[match.end() : match.end() + 150]
        issue = _ISSUE_BEFORE.search(before) or _ISSUE_AFTER.match(after)
        rule = f"rss102-{issue[1]}" if issue else "rss102"
        yield rule if rule in NAMES else "rss102", match.start()
        for rule, following, preceding in _RSS_CLAUSES:
            if clause := following.search(after[:60].partition("\n")[0]):
                yield rule, match.end() + clause.start()
            elif preceding.search(before):
                yield rule, match.start()


def _kdb_447498(text: str, lower: str) -> Iterator[tuple[str, int]]:
    for match in matches_near(_KDB, text, lower, ["498", "d0", "do1", "do4"]):
        part = match["near"] or match["far"] or match["interim"] or match["general"]
        yield f"kdb-d0{part}" if part else "kdb-447498", match.start()


def _icnirp(text: str, lower: str) -> Iterator[tuple[str, int]]:
    """ICNIRP without a year is taken as 1998, which European law still uses, unless the text names 2020 elsewhere."""
    years = []
    for match in matches_near(_ICNIRP, text, lower, ["icnirp"]):
        before = _ICNIRP_YEAR_BEFORE.search(text[max(match.start() - 6, 0) : match.start()])
        years.append((match[1] or (before[1] if before else None), match.start()))
    default = "2020" if {year for year, _ in years} - {None} == {"2020"} else "1998"
    return ((f"icnirp-{year or default}", start) for year, start in years)
