"""Rule tables and formulas that a report quotes, as printed. Whether they are right is the auditor's business."""

import re
from collections.abc import Iterator
from itertools import pairwise

from extractors.frozen import frozen
from extractors.metadata.fulltext import Excerpt, FullText
from extractors.patterns import lazy, lowered, matches_near

_NUMBER = r"\d{1,6}(?:[.,]\d{1,6}| 000)?"
_HERTZ = r"(?: ?([kMG]?Hz))?"
_RANGE = lazy(rf"({_NUMBER}){_HERTZ} {{0,2}}(?:-{{1,2}}|~|to|[<≤] ?f ?[<≤]) {{0,2}}({_NUMBER}){_HERTZ}\**(?=\s)", re.I)
_MHZ = {"hz": 1e-6, "khz": 1e-3, "mhz": 1.0, "ghz": 1e3}
_CELL = lazy(r"[^\t ](?:[^\t ]| (?! ))*|(?<=\t)(?=\t)")
_WORD = lazy(r"\S+")
_LINE = lazy(r"^.{5,400}$", re.M)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻ƒ×·", "0123456789-fxx", "*() ^{}$")
_TERM = lazy(
    r"(?P<coefficient>\d[\d.,]*)?(?:(?:x?10|e)(?P<decade>-\d\d?))?x?(?:r2?x?)?"
    r"(?:(?P<divides>/)?(?P<root>√)?(?P<f>f)(?P<exponent>1/2|0[.,]\d+|[12])?(?:/(?P<divisor>\d[\d.,]*))?)?(?:r2?)?"
)
_DISTANCE = lazy(r"\d(?<![\d.].)\d{0,2}(?![\d.])")
_GRID_ROW = lazy(r" *[<≤]? ?(\d{3,4})(?: ?MHz)?((?:\s+\d{1,4}(?: ?mW)?){3,})\s*", re.I)
_DIGITS = lazy(r"\d+")
_ROWS_APART = 200


@frozen()
class Term:
    """coefficient × f^exponent. `step` is the coefficient's last printed digit; `bare` an f with no exponent."""

    coefficient: float
    exponent: float
    step: float
    bare: bool


@frozen()
class Cell:
    """`terms` holds each way to read it: none for a dash or for words, two for "1,842"."""

    start: int
    end: int
    terms: tuple[Term, ...]


@frozen()
class BandRow:
    low_mhz: float
    high_mhz: float
    cells: tuple[Cell, ...]


@frozen()
class GridCell:
    """A cell of a table of thresholds by frequency and distance."""

    f_mhz: int
    distance_mm: int
    value: int
    start: int
    end: int


@frozen()
class Formula:
    """`slots` holds the constants and signs that were printed."""

    name: str
    slots: dict[str, str]
    excerpt: Excerpt


def band_tables(full: FullText) -> list[list[BandRow]]:
    """Runs of lines that each begin with a frequency range, in rising order."""
    tables: list[list[BandRow]] = []
    previous_end = -_ROWS_APART
    for line in _LINE.finditer(full.text):
        if not (row := _band_row(full.text, line)):
            continue
        if line.start() - previous_end >= _ROWS_APART or row.low_mhz <= tables[-1][-1].low_mhz:
            tables.append([])
        tables[-1].append(row)
        previous_end = line.end()
    return [rows for rows in tables if len(rows) > 1]


def _band_row(text: str, line: re.Match[str]) -> BandRow | None:
    span = _RANGE.match(text, line.end() - len(line[0].lstrip()), line.end())
    if not span:
        return None
    low, low_unit, high, high_unit = span.groups()
    low_mhz = _readings(low)[0] * _MHZ[(low_unit or high_unit or "mhz").lower()]
    high_mhz = _readings(high)[0] * _MHZ[(high_unit or "mhz").lower()]
    pattern = _CELL if re.search(r"\t|  ", text[span.end() : line.end()]) else _WORD
    cells = tuple(Cell(*cell.span(), _terms(cell[0])) for cell in pattern.finditer(text, span.end(), line.end()))
    return BandRow(low_mhz, high_mhz, cells) if 0 < low_mhz < high_mhz else None


def _readings(number: str) -> list[float]:
    """A comma before three digits separates thousands, or else decimals."""
    number = number.replace(" ", "")
    spellings = [number.replace(",", "")] if re.fullmatch(r"[1-9]\d{0,2},\d{3}", number) else []
    return [float(s) for s in (*spellings, number.replace(",", ".")) if re.fullmatch(r"\d{1,9}(?:\.\d{1,9})?", s)]


def _terms(cell: str) -> tuple[Term, ...]:
    # A raised mark on a plain number is a footnote.
    cell = re.sub(r"(?<!10)(?<=[\d)])\^?[¹²³]$|(?<!10)(?<=\d)\^\d$", "", cell) if "f" not in cell.lower() else cell
    term = _TERM.fullmatch(cell.lower().translate(_SUPERSCRIPTS))
    if not term or not (term["coefficient"] or term["divisor"]):
        return ()
    printed = (term["exponent"] or "1").replace("1/2", "0.5").replace(",", ".")
    exponent = (0.5 if term["root"] else float(printed)) * (-1 if term["divides"] else 1) if term["f"] else 0
    scale = 10.0 ** int(term["decade"] or 0)
    digits = term["coefficient"] or "1"
    step = 0 if term["divisor"] else scale / 10 ** len(re.split("[.,]", digits + ".")[1][:9])
    return tuple(
        Term(
            coefficient * scale / divisor, exponent, step, bool(term["f"]) and not term["exponent"] and not term["root"]
        )
        for coefficient in _readings(digits)
        for divisor in _readings(term["divisor"] or "1")
        if divisor
    )


def grid_tables(full: FullText) -> list[list[GridCell]]:
    """Tables with a row per frequency under a heading of evenly spaced distances."""
    tables: list[list[GridCell]] = []
    distances: list[int] = []
    previous_end = 0
    for line in _LINE.finditer(full.text):
        row = _GRID_ROW.fullmatch(full.text, *line.span())
        numbers = list(map(int, _DISTANCE.findall(line[0])))
        if not row and len(numbers) > 2 and {b - a for a, b in pairwise(numbers)} in ({5}, {10}):
            distances, previous_end = numbers, line.end()
            tables.append([])
        elif row and distances and line.start() - previous_end < _ROWS_APART:
            values = list(_DIGITS.finditer(full.text, *row.span(2)))
            if len(values) == len(distances):
                pairs = zip(distances, values, strict=True)
                tables[-1] += (GridCell(int(row[1]), mm, int(value[0]), *value.span()) for mm, value in pairs)
                previous_end = line.end()
    return [cells for cells in tables if cells]


_BY = r" ?[x×*·∗]? ?"
_PI = r"(?:π|pi)"
_POWER = rf"\(? ?(?:EIRP|P\w{{0,3}}{_BY}G\w?) ?\)?"
_CONSTANT = r"\d{1,5}(?:\.\d{1,6})?"
# Each pattern runs only near its key.
_FORMULAS = tuple(
    (name, key, lazy(pattern, re.I))
    for name, key, pattern in (
        (
            "density",
            "=",
            rf"\b(?:S|Pd) ?= ?{_POWER} ?/ ?\(? ?(?P<sphere>\d){_BY}{_PI}{_BY}[RD]"
            r"(?:\^?(?P<power>[1-9²³]))?(?!\w) ?\)?",
        ),
        (
            "field",
            "=",
            rf"\bE(?: ?\(V/m\))? ?= ?(?:√|sqrt)? ?\(? ?30{_BY}P\w?{_BY}G\w? ?\)? ?/ ?[RD]\^?(?P<power>[2²])",
        ),
        ("field", "√", rf"\bE(?: ?\(V/m\))? ?= ?√ ?\(? ?(?P<constant>{_CONSTANT}){_BY}P\w?{_BY}G\w? ?\)?"),
        ("plane-wave", "=", rf"= ?E ?\^?[2²] ?/ ?(?P<impedance>\d{{2,4}}(?:\.\d+)?)(?!\d|\.\d|{_BY}{_PI})"),
        ("distance", "√", rf"\b[RD] ?= ?√ ?[(\[]{{0,2}} ?(?P<numerator>S) ?/ ?{_POWER}"),
        ("decibels", "10)", r"\b10 ?(?P<operator>[*×]) ?\((?:antenna )?(?:gain|G|dBi|dBm) ?/ ?10\)"),
        ("decibels", "mw", r"mW\)? ?= ?10 ?\^ ?\([^/\n=]{0,40}dBm\)? ?/ ?(?P<divisor>\d\d)\)"),
        ("erp", "2.15", r"\bERP(?: ?\(dBm\))? ?= ?EIRP(?: ?\(dBm\))? ?(?P<sign>[+-]) ?2\.15"),
        ("eirp", "2.15", r"\bEIRP(?: ?\(dBm\))? ?= ?ERP(?: ?\(dBm\))? ?(?P<sign>[+-]) ?2\.15"),
        ("erp20", "1.5", rf"\b(?P<slope>\d{{3,4}}){_BY}f\W{{1,20}}0\.3 ?GHz ?≤ ?f ?< ?1\.5"),
        ("erp20", "1.5", r"(?<![\d,.])(?P<plateau>\d{3,4})\W{1,20}1\.5 ?GHz ?≤ ?f ?≤ ?6"),
        ("pth-exponent", "log", r"\bx ?= ?- ?log ?(?:10|₁₀)? ?[( ]{1,4}(?P<numerator>\d{1,3})\)? ?/ ?\(? ?ERP"),
        (
            "sar-index",
            "1-g",
            r"GHz\)? ?\]? ?≤ ?(?P<body>\d\.\d) for 1-g(?: SAR,?(?: and)? ≤ ?(?P<limb>\d\.\d) for 10-g)?",
        ),
        (
            "ised-eirp",
            "1.31",
            rf"\b1\.31{_BY}10 ?\^?\(?-(?P<decade>\d)\)?{_BY}[fƒ] ?\^?\(?(?P<exponent>0\.\d+)",
        ),
        ("ised-eirp", "0.6834", rf"(?P<coefficient>\d\.\d+){_BY}10 ?\^?\(?-2\)?{_BY}[fƒ] ?\^?\(?0\.6834\)? ?W(?! ?/)"),
    )
)


def formulas(full: FullText) -> Iterator[Formula]:
    lower = lowered(full.text)
    for name, key, pattern in _FORMULAS:
        for match in matches_near(pattern, full.text, lower, [key]):
            slots = {slot: text.replace("²", "2").replace("³", "3") for slot, text in match.groupdict().items() if text}
            yield Formula(name, slots, full.excerpt(*match.span()))
