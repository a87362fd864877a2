"""Which product a report is about: FCC ID, IC number, name and date of issue."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Literal

from extractors.document import Document, Paragraph, Place
from extractors.frozen import frozen
from extractors.metadata.cover import applicant, report_number
from extractors.metadata.dates import date_of_issue
from extractors.metadata.fulltext import HEAD, FullText
from extractors.patterns import lazy

Field = Literal["fcc_id", "ic", "date", "product"]

_QUALIFIER = r"(?: ?(?:number|no\b\.?|#|\([^()\n]{1,30}\)))?"
_FILLER = r"(?P<filler>(?: is\b)?[ \t.,…:=|_\"“-]{0,120}+(?:\n[ \t:]{0,80}+)?)"
_FCC_ID = lazy(
    rf"FCC[ _-]?(?:[Il1]\.?D(?:entifi(?:er|cation))?){_QUALIFIER}{_FILLER}"
    r"(?P<id>(?:[2-9][A-Z0-9]{4}|[A-Z][A-Z0-9]{2})(?: ?-\s?| (?=[A-Z]{0,8}\d[A-Z0-9-]*\s*$))?"
    r"[A-Z0-9](?:[A-Z0-9-]{0,14}[A-Z0-9])?)(?![A-Z0-9/]|\.\d)",
    re.I | re.M,
)
_IC = lazy(
    r"\b(?:[Il1]C|ISEDC?|Canada|certification)(?:[ /-]?(?:ID|IC|cert(?:ification|\.)?|reg(?:istration|\.)?))?"
    rf"{_QUALIFIER}{_FILLER}"
    r"(?P<id>\d{3,6}[A-Z]?(?: ?-\s?)[A-Z0-9](?:[A-Z0-9-]{0,14}[A-Z0-9])?)(?![A-Z0-9]|\.\d)",
    re.I,
)
_SHARED_LABEL_IC = lazy(
    r"FCC ?ID ?[/&,] ?(?:IC|ISED)(?: ID)?[ \t:]{1,40}(?P<fcc_id>[A-Z0-9-]{5,19}) ?[/&,] ?"
    r"(?P<ic>\d{3,6}[A-Z]?-[A-Z0-9-]{1,14})",
    re.I,
)
_TEST_SITE = lazy(r"\d+[A-Z]?-\d\d?")
_NOT_AN_ID = lazy(
    r"X{3}|(?:PENDING|UNKNOWN|NONE|LABEL\w*|CONTAINS?|MODELS?|MODULES?|NUMBER|PRODUCT|REPORT|APPLICA\w+|MANUFACTURER"
    r"|DESCRIPTION|REMARKS?|FREQUENCY|EQUIPMENT|CERTIFI\w+|SERIAL|NOTES?|PAGE\d*|DATE|TYPE|BAND|MODE|TEST|TBD)$"
)
_ANOTHER_DEVICE = lazy(
    r"contain|modul|certified|approved|granted|\bhost\b|integrat|embedded|co-?locat"
    r"|original|previous|\breference\b(?! ?(?::|no\b|num))"
    r"|based on|derived|identical|variant|dongle|chipset|support(?:ing)? equip|auxiliary|ancillary|peripheral",
    re.I,
)
_BORROWED = lazy(
    r"contain|certified|approved|granted|original|previous|based on|integrat|embedded|support|\buses\b", re.I
)
_SENTENCE_END = lazy(r"(?<!\bno)(?<!\bco)(?<!\bltd)(?<!\binc)(?<=[a-z)]{2})\.\s", re.I)

# Best first.
_PRODUCT_LABELS = (
    r"(?:product|EUT|DUT|equipment|device|sample) ?(?:name|designation)|name of (?:the )?(?:product|EUT|equipment)"
    r"|product|equipment under test(?: \(EUT\))?",
    r"(?:product )?marketing name(?: \(PMN\))?|model name \(PMN\)|PMN",
    r"(?:product|EUT|DUT|equipment|device|test item) description|EUT|DUT|equipment|test item"
    r"|(?:kind|type) of (?:test item|product)|EUT type",
    r"model(?: name| number| no\b\.?)?",
)
_PRODUCT = lazy(
    "^[ ]{0,80}(?:"
    + "|".join(f"({label})" for label in _PRODUCT_LABELS)
    + r")(?:[ .…\t]{0,120}+:|[ .…]{0,120}+\t|  )[ \t]{0,120}+(?P<name>[^\t\n]{2,160})",
    re.I | re.M,
)
_NEXT_LABEL = lazy(r"  | (?:model(?: no\.?| name| number)?|FCC ?ID|IC|brand|trade ?mark|report no\.?) ?:", re.I)
_NOT_A_NAME = lazy(
    r"\W*$|(?:n/?a|PMN|manufacturer|model|brand|type|description|result|judg\w+|standard|frequency|mode|serial)\b", re.I
)


@frozen()
class Mention:
    """`own` is false for the ID of another device; `doubtful` where the lines above speak of one."""

    field: Field
    value: str
    place: Place
    quote: str
    offset: int
    own: bool = True
    doubtful: bool = False
    furniture: bool = False


@frozen()
class Identity:
    fcc_id: str | None = None
    ic: str | None = None
    date: datetime.date | None = None
    product: str | None = None
    date_problem: str | None = None
    # Both readings of an ambiguous date, or the one date.
    date_readings: tuple[datetime.date, ...] = ()
    mentions: tuple[Mention, ...] = ()
    report_number: str | None = None
    applicant: str | None = None


def read_identity(document: Document) -> Identity:
    full = FullText(document)
    mentions = sorted(_ids(full), key=lambda mention: mention.offset)
    fcc_id, ic = _products_id(mentions, "fcc_id"), _products_id(mentions, "ic")
    if product := _product(full):
        mentions.append(product)
    readings: tuple[datetime.date, ...] = ()
    problem = None
    if issued := date_of_issue(full):
        printed, readings = issued
        excerpt = full.excerpt(printed.start, printed.end)
        mentions.append(Mention("date", excerpt.text, excerpt.place, excerpt.quote, printed.start))
        if len(readings) > 1:
            either = " or ".join(map(str, readings))
            problem = f"The date of issue {excerpt.text} is ambiguous: {either}. No other date in the file settles it."
    date = readings[0] if len(readings) == 1 else None
    name = product.value if product else None
    return Identity(fcc_id, ic, date, name, problem, readings, tuple(mentions), report_number(full), applicant(full))


def read_ids(document: Document) -> Identity:
    """Only the IDs and the product's name, at a fraction of the cost."""
    full = FullText(document)
    mentions, product = sorted(_ids(full), key=lambda mention: mention.offset), _product(full)
    ids = _products_id(mentions, "fcc_id"), _products_id(mentions, "ic")
    return Identity(*ids, product=product.value if product else None, mentions=tuple(mentions))


def _ids(full: FullText) -> Iterator[Mention]:
    for match in _FCC_ID.finditer(full.text):
        if _is_fcc_id(full, match):
            yield _mention(full, "fcc_id", match, "id")
    for match in _IC.finditer(full.text):
        if not _TEST_SITE.fullmatch(match["id"].upper()) and not re.fullmatch(
            r"\d+ ?- ?\d+[MG]HZ", match["id"].upper()
        ):
            yield _mention(full, "ic", match, "id")
    for match in _SHARED_LABEL_IC.finditer(full.text):
        yield _mention(full, "fcc_id", match, "fcc_id")
        yield _mention(full, "ic", match, "ic")


def _is_fcc_id(full: FullText, match: re.Match[str]) -> bool:
    value, filler, after = match["id"].upper(), match["filler"], full.line_after(match.end())
    if _NOT_AN_ID.match(value) or "XXXX" in value or after.lstrip().startswith(":"):
        return False
    # A label that ends a row of headings is not followed by its value.
    if "\n" in filler and ":" not in filler and re.search(r"\w(?:\t|  )", full.line_before(match.start())):
        return False
    if " " in value and "-" not in value and not value[0].isdigit():
        return False
    if any(character.isdigit() for character in value):
        return True
    # Letters alone may be a word, unless they stand apart as a value does.
    set_off = ":" in filler or "\t" in filler or "  " in filler
    return set_off and len(value) > 4 and not re.match(r" (?!IC\b|page|report)[a-z]", after, re.I)


def _mention(full: FullText, field: Field, match: re.Match[str], group: str) -> Mention:
    excerpt = full.excerpt(*match.span(group))
    value = "".join(match[group].upper().split())
    if field == "fcc_id" and excerpt.place.ocr:
        # A grantee code never has a zero or a one.
        code = grantee_code(value)
        value = code.replace("0", "O").replace("1", "I") + value[len(code) :]
    block = full.block(match.start())
    furniture = isinstance(block, Paragraph) and block.furniture
    own = furniture or not _ANOTHER_DEVICE.search(_lead_in(full, match.start()))
    doubtful = not furniture and bool(_ANOTHER_DEVICE.search(full.before(match.start(), 300) + excerpt.quote))
    return Mention(field, value, excerpt.place, excerpt.quote, match.start(), own, doubtful, furniture)


def _lead_in(full: FullText, position: int) -> str:
    """The words of the same sentence or row that come before a label."""
    line = full.line_before(position, 200)
    if _PRODUCT.match(line) and "contain" not in line.lower():
        return ""  # "EUT: Wi-Fi module  FCC ID: ..." names the product itself.
    above = full.line_before(position - len(line) - 1, 200) if position > len(line) else ""
    wrapped = len(above.split()) > 8 and not re.search(r"\t|  |:", above.strip()) and not above.rstrip().endswith(".")
    if (wrapped and full.block(position) is full.block(position - len(line) - 1)) or above.lower().endswith("contains"):
        line = f"{above} {line}"
    return _SENTENCE_END.split(line)[-1]


def grantee_code(fcc_id: str) -> str:
    return fcc_id[: 5 if fcc_id[0].isdigit() else 3]


def _products_id(mentions: Sequence[Mention], field: Field) -> str | None:
    """The first ID that is the product's; where OCR read it several times, the commonest reading."""
    own = [mention for mention in mentions if mention.field == field and mention.own]
    if not own:
        # A report on a module speaks of "the module", and may have no other ID.
        named = {m.value for m in mentions if m.field == field and not _BORROWED.search(m.quote)}
        return named.pop() if len(named) == 1 else None
    if own[0].place.ocr:
        return Counter(mention.value for mention in own).most_common(1)[0][0]
    running = {mention.value for mention in own if mention.furniture}
    # The cover outranks a running header, but a module's data sheet does not.
    trusted = [mention for mention in own if not mention.doubtful or not running or mention.value in running]
    first = trusted[0]
    cover = (m for m in trusted if not m.furniture and m.place.page == first.place.page and m.offset < HEAD)
    return next(cover, first).value


def _product(full: FullText) -> Mention | None:
    named = []
    for match in _PRODUCT.finditer(full.text):
        name = _NEXT_LABEL.split(match["name"])[0].strip()
        if not _NOT_A_NAME.match(name) and not name.endswith(":") and full.line_after(match.end()).count("\t") < 3:
            rank = next(rank for rank, label in enumerate(match.groups()) if label)
            named.append((rank, match.start("name"), name))
    if not named:
        return None
    _, start, name = min(named)
    excerpt = full.excerpt(start, start + len(name))
    return Mention("product", excerpt.text, excerpt.place, excerpt.quote, start)
