"""A number as its cell's number format displays it."""

import datetime
import operator
import re
from decimal import ROUND_HALF_UP, Context, Decimal

from extractors.patterns import lazy

GENERAL = "General"
_DATE, _TIME = "yyyy-mm-dd", "h:mm"
BUILT_IN = {
    1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 48: "##0.0E+0",
    **dict.fromkeys((5, 6, 37, 38, 41, 42), "#,##0"), **dict.fromkeys((7, 8, 39, 40, 43, 44), "#,##0.00"),
    **dict.fromkeys((14, 15, 16, 17, 22, *range(27, 32), 36, *range(50, 59)), _DATE),
    **dict.fromkeys((18, 19, 20, 21, *range(32, 36), 45, 46, 47), _TIME),
}  # fmt: skip

_TOKEN = lazy(r'"[^"]*"?|\[[^\]]*\]?|[\\_*].?|General|E[+-]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = lazy(r"\[(<=|>=|<>|<|>|=) ?(-?\d{1,20}(?:\.\d{1,20})?)\]")
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
_PLACEHOLDERS = frozenset("0#?")
_LONGEST_FORMAT = 255
_EXACT = Context(prec=1000, rounding=ROUND_HALF_UP)


def displayed(value: float, code: str, *, from_1904: bool = False) -> str:
    """Two liberties keep the meaning plain: a date is written as ISO 8601, and a negative number has a minus."""
    tokens = _section(value, _sections(code))
    if any(token.lower() in ("y", "m", "d", "h", "s") for token in tokens):
        return _moment(value, {token.lower() for token in tokens}, from_1904)
    # Excel keeps 15 digits, so that 1.005 rounds up although the nearest double lies below it.
    size = Decimal(f"{abs(value):.15g}").scaleb(2 * tokens.count("%"))
    digits = [
        index for index, token in enumerate(tokens) if token in _PLACEHOLDERS or token.lower() in ("general", "@")
    ]
    if not digits:
        return "".join(map(_literal, tokens)).strip()
    start, end = digits[0], digits[-1] + 1
    start -= tokens[start - 1 : start] == ["."]
    while tokens[end : end + 1] in ([","], ["."]):
        end += 1
    number = _number(size, tokens[start:end])
    before, after = ("".join(map(_literal, part)) for part in (tokens[:start], tokens[end:]))
    if value < 0 and before.strip().endswith("(") and ")" in after:
        before, after = before.replace("(", ""), after.replace(")", "", 1)
    has_minus = before.rstrip().endswith(("-", "−", "–"))
    is_negative = value < 0 and not has_minus and bool(number.partition("E")[0].strip("0.,"))
    return f"{before}{'-' * is_negative}{number}{after}".strip()


def displayed_text(text: str, code: str) -> str:
    sections = _sections(code)
    tokens = sections[3] if len(sections) > 3 else sections[-1] if "@" in sections[-1] else ["@"]
    return "".join(text if token == "@" else _literal(token) for token in tokens)


def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST_FORMAT] or GENERAL):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return sections


def _section(value: float, sections: list[list[str]]) -> list[str]:
    """The part of a format that serves this value."""
    sections = sections[:3]
    conditions = [next(filter(None, map(_CONDITION.fullmatch, tokens)), None) for tokens in sections]
    if not any(conditions):
        index = 1 if value < 0 else 2 if value == 0 else 0
        return sections[index if index < len(sections) else 0]
    for tokens, condition in zip(sections, conditions, strict=True):
        if not condition or _COMPARISONS[condition[1]](value, float(condition[2])):
            return tokens
    return [GENERAL]


def _literal(token: str) -> str:
    if token[0] == "[":
        return token[2:-1].partition("-")[0] if token.startswith("[$") else ""
    return {'"': token.strip('"'), "\\": token[1:], "_": " ", "*": ""}.get(token[0], token)


def _number(size: Decimal, tokens: list[str]) -> str:
    pattern = "".join(tokens).upper()
    # Fractions and patterns with words among their digits are rare, and their value is what matters.
    if not re.fullmatch(r"[0#?,]*(?:\.[0#?]*,*)?(?:E[+-][0#]+)?", pattern):
        return _general(size)
    mantissa, _, exponent = pattern.partition("E")
    if not exponent:
        return _fixed(size.scaleb(-3 * (len(mantissa) - len(mantissa.rstrip(",")))), mantissa.rstrip(","))
    width = max(1, len(mantissa.partition(".")[0]))
    places = len(mantissa.partition(".")[2])
    power = size.adjusted() // width * width if size else 0
    if _rounded(size.scaleb(-power), places) >= 10**width:
        power += width
    sign = "-" if power < 0 else "+" if exponent[0] == "+" else ""
    return f"{_fixed(size.scaleb(-power), mantissa)}E{sign}{abs(power):0{exponent.count('0')}d}"


def _fixed(size: Decimal, pattern: str) -> str:
    before, _, after = pattern.partition(".")
    whole, _, fraction = f"{_rounded(size, len(after)):{',' if ',' in before else ''}f}".partition(".")
    fraction = fraction.rstrip("0").ljust(len(after.rstrip("#?")), "0")
    return whole.zfill(before.count("0")) + (f".{fraction}" if fraction else "")


def _general(size: Decimal) -> str:
    """At most eleven characters, as in a column that is wide enough."""
    if size and not -5 < size.adjusted() < 11 and len(f"{size.normalize():f}") > 11:
        return _number(size, ["0.#####E+00"])
    return _fixed(size, "0." + "#" * max(0, 9 - max(size.adjusted(), 0)))


def _rounded(size: Decimal, places: int) -> Decimal:
    return size.quantize(Decimal(1).scaleb(-places), context=_EXACT)


def _moment(days: float, letters: set[str], from_1904: bool) -> str:
    epoch = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30)
    try:
        moment = epoch + datetime.timedelta(seconds=round(days * 86400))
    except OverflowError:
        return "####"
    is_time = letters & {"h", "s"} and not letters & {"y", "d"}
    return moment.strftime("%H:%M:%S") if is_time else moment.date().isoformat()
