"""What the words and signs around a number say about it."""

import re

from extractors.frozen import cached_property
from extractors.lexicon import Label, read_label, regulator_in
from extractors.mentions import Marked
from extractors.mentions.unit_words import Dimension, dimension_of, units_in
from extractors.names import keys_in, radios_in
from extractors.patterns import lazy

# How labs print the gain of a half-wave dipole.
DIPOLE_DECIBELS = (2.14, 2.15, 2.17, 2.2)
_DECIBEL_CONSTANTS = (*DIPOLE_DECIBELS, 95.2, 95.3, 104.7, 104.8)
_OPERATOR_BEFORE = lazy(r"(?<=(?:[-–+*×·∗/÷√^π]|(?<![a-z])x|sqrt|log(?:##)?)[\s(\[{]{0,6})", re.I)
_OPERATOR_AFTER = lazy(r"[\s)\]}]{0,6}(?:[-–+*×·∗/÷^π](?!/?-\s?\d)|x(?![a-z])|log|pi\b)| {7,34}\+ ", re.I)
_PRODUCT_AFTER = lazy(r"\s?(?:[*×^π]|pi\b|x\s|[Rrfd]\s?\^|R\s?2(?![\d.]))")
_TIMES_FREQUENCY = lazy(r" ?[fƒ](?![a-z]|\s?(?:[=:]|\(\w{3}\)\s?[=:]))")
_LOST_CARET = lazy(r"(?<![a-z])[fƒ] ?$")
_AFTER_FORMULA = lazy(r":\s{0,80}$|\x00[\sf]{1,80}$")
_NAMES_A_RESULT = lazy(r"(?:ratio|sum|result) $", re.I)
_ONE_CASE = lazy(r"[<≤]\s?[fd]\s?[<≤]")
_EQUALS_END = lazy(r"(?<=[=≈]\s{0,40})")
_FORMULA = lazy(r"[*×·√π+]|\^(?!2\s?[)\]])|\bx\b|\s[-–/]\s|/\s?[(\d]|\)\s?/|sqrt|\blog|\x00", re.I)
_NEW_LABEL = lazy(
    r"(?:[a-z]{2}|[)\].,])\s{1,9}\p{Lu}\p{Ll}{4,20}\s{0,9}$(?<![-–+*×/]\s?\w{1,20}\s\w{1,20}\s{0,9})"
    r"|(?:,|\s\s|\b(?:where|with|and|at|for|here))\s{0,9}[a-zA-Z]\w{0,12}(?:\s\w{1,12}){0,3}\s{0,9}$"
)
_UPPER_BOUND = lazy(
    r"""(?<=(?:[<≤≦＜](?:=|\s?[a-z]{1,9}\s?=)?|(?:less|lower|smaller)\sthan(?:\sor\sequal\sto)?|below|under|(?:no|not)\s(?:more|greater|higher|f[au]rther)\sthan
    |not\sexceed(?:ing)?|within|,\sagainst)(?:\s{1,3}the)?(?:\shalf\s(?:of\s)?the\s(?:mpe\s)?limit,?)?\s{0,9})""",
    re.I | re.X,
)
_LOWER_BOUND = lazy(
    r"""(?<=(?:[>≥≧]=?|at\sleast|(?<!(?:no|not)\s)(?:more|greater|higher|further)\sthan(?:\sor\sequal\sto)?|above|beyond|exceeding
    |exceeds?|no\sless\sthan|over)\s{0,9})""",
    re.I | re.X,
)
_OR_MORE = lazy(r"\s{0,3}or\s{1,3}(?:more|greater|higher|above|less|lower|below)", re.I)
_UP_TO = lazy(r"(?<=(?:up\sto|from|past|outside|between)\s{1,3})", re.I)
_RULE_WORDS = lazy(
    r"\b(?:if|unless|whose|except|shall|whichever|regardless|restricts?|applicable only|are determined|is defined)\b",
    re.I,
)
_FLOOR = lazy(r"(?:<|less than|under|smaller than)\s{0,3}5\s{0,3}mm|distance is smaller", re.I)
_EMISSION = lazy(r"field\sstrength|dB\s?[µμu]V|emission|measur\w{1,6}\sdistance|\blog", re.I)
_PREDICATE = lazy(r"(?: [a-z]{1,20}){6}")
_VERB = lazy(r"\b(?:is|are|was|were|be|gives?|comes?|has|have|and|which|than|below|under|so)\b", re.I)
_WORDS_AFTER = lazy(r"\)?(?:[ \n]{1,2}[(]?[\p{L}.-]{1,20}){1,5}")
_ENDS_PHRASE = lazy(
    r"\b(?:is|are|was|and|or|which|that|at|in|on|to|for|with|so|thus|than|when|as|by|against|under|below"
    r"|gives?)\b|\.\s",
    re.I,
)
_NAMES_ITSELF = lazy(r"\)?\s{1,2}(?:\(\p{L}|\p{Ll}|E\.?I?\.?R\.?P|Numeric|MPE|FCC)")
_BRACKETED_FORMULA = lazy(r"(?<=[a-z]{5} )\(e\.?i?\.?r\.?p\.? ?[-–+] ?[^()]{1,20}\)", re.I)
_LABEL_ENDS = lazy(r"\)?\s{0,40}(?:[(\[][^()\[\]]{1,10}[)\]]\s{0,9})?[:=]")
_VALUE_MARK = lazy(r"(?<=(?:[:=≈(\t]|\s\s|\b(?:is|of|to|are|was|be|equals?))\s{0,60}[<≤]?\s?)", re.I)
_UNIT_AT_END = lazy(r"(?r)(?:[(\[][^()\[\]]{1,14}[)\]]|(?:\bin\s|,\s)?[\w/^%µ]{1,14})[\s:=.]{0,60}$")


def _names_a_quantity(words: str) -> bool:
    return any(strength > 0.25 for clause in read_label(words).clauses for strength in clause.values())


class Sentence:
    def __init__(self, marked: Marked) -> None:
        self.marked = marked
        self._operands: dict[int, bool] = {}
        self.among_rules = False  # its passage quotes a rule, and states no power of the product
        self.text = text = marked.text.text
        self.quantities = quantities = marked.quantities
        starts = [q.start for q in quantities] + [len(text)]
        stops = [0] + [q.stop for q in quantities]
        # gaps[i] is what stands before quantity i; the last is what follows them all.
        self.gaps = [text[stop:start] for stop, start in zip(stops, starts, strict=True)]

    @cached_property
    def _spans_a_rule(self) -> bool:
        """Only a rule covers a frequency range as wide as 100 MHz to 6 GHz."""
        return any(
            q.upper and q.upper >= 5 * q.number and dimension_of(q.unit) is Dimension.FREQUENCY for q in self.quantities
        )

    @cached_property
    def states_a_rule(self) -> bool:
        worked = any(self.follows_equals(index) for index in range(len(self.quantities)))
        if _ONE_CASE.search(self.text):
            return not any(self.follows_equals(i) and self.is_operand(i - 1) for i in range(1, len(self.quantities)))
        computed = any(map(self.is_operand, range(len(self.quantities))))
        return (self._spans_a_rule and not (worked and computed)) or (
            not worked and bool(_RULE_WORDS.search(self.text))
        )

    @cached_property
    def names_a_floor(self) -> bool:
        return bool(_FLOOR.search(self.text))

    @cached_property
    def speaks_of_emission(self) -> bool:
        return bool(_EMISSION.search(self.text))

    @cached_property
    def radios(self) -> frozenset[str]:
        """The radio that it opens with, as in "Wi-Fi (2412 MHz): ...", if it names no other."""
        opening, colon, _ = self.text[:60].partition(":")
        named = radios_in(opening) if colon else frozenset()
        return named if len(named) == 1 and radios_in(self.text) <= named else frozenset()

    @cached_property
    def regulator(self) -> str | None:
        """The one that it opens with, as in "For FCC, ...", if it names no other."""
        opening = regulator_in(self.text[:20])
        return opening if opening and regulator_in(self.text) == opening else None

    @cached_property
    def bounds_a_band(self) -> bool:
        """ "1 W, below 20 MHz"."""
        return any(
            dimension_of(q.unit) is Dimension.FREQUENCY and (self.is_upper_bound(i) or self.is_lower_bound(i))
            for i, q in enumerate(self.quantities)
            if q.upper is None
        )

    def follows_equals(self, index: int) -> bool:
        gap = self.gaps[index]
        return bool(_EQUALS_END.match(gap, len(gap))) and not gap.rstrip().endswith(("<=", ">="))

    def opens_a_statement(self, index: int) -> bool:
        """ "0.97 dBm comes to ...": the number is a sentence's subject, and no label's value."""
        return not index and not self.gaps[0].strip() and bool(_PREDICATE.match(self.gaps[1]))

    def has_a_label_mark(self, index: int) -> bool:
        return self.gaps[index].rstrip().endswith((":", "=", ")"))

    def follows_combination(self, index: int) -> bool:
        """ "LTE + Wi-Fi: 0.31"."""
        left, plus, right = self.text[: self.quantities[index].start][-120:].rpartition("+")
        return bool(plus and keys_in(left) and keys_in(right)) and self.is_value_of_label(index)

    def is_equated(self, index: int, label_start: int) -> bool:
        """Whether it is the outcome of a formula or a conversion, rather than a value being declared."""
        if not self.follows_equals(index):
            return False
        segments = self._phrase(index, label_start).split("=")
        side = segments[-2][-40:]
        return (index > 0 and not side.strip()) or (bool(_FORMULA.search(side)) and not _NEW_LABEL.search(side))

    def is_operand(self, index: int) -> bool:
        if index not in self._operands:
            self._operands[index] = self._stands_in_a_formula(index)
        return self._operands[index]

    def _stands_in_a_formula(self, index: int) -> bool:
        quantity, before, after = self.quantities[index], self.gaps[index], self.gaps[index + 1]
        if quantity.tolerance:
            return False
        if _PRODUCT_AFTER.match(after) or (quantity.unit is None and _TIMES_FREQUENCY.match(after)):
            return True
        following = self.quantities[index + 1 : index + 2]
        if following and following[0].tolerance:
            return False
        signed_next = bool(following) and not after.strip() and following[0].text[0] in "+-–"
        signed = index > 0 and not before.strip() and quantity.text[0] in "+-–"
        if re.search(r"(?<![a-z])[fƒ]\s?/\s?$", before[-8:], re.I):
            return True
        if index and 0 < quantity.number < 1 and _LOST_CARET.search(before[-4:]) and quantity.unit != "GHz":
            return True
        if before.rstrip(" ([").endswith(("*", "×", "√", "π")) and before.strip() != "*":
            return True
        if not (_OPERATOR_BEFORE.match(before, len(before)) or _OPERATOR_AFTER.match(after) or signed or signed_next):
            return False
        rest = self.text[quantity.stop : quantity.stop + 160]
        if "=" not in rest:
            divisor = before.rstrip(" (").endswith("/") and before.rstrip().endswith("(")
            constant = (
                divisor
                or quantity.unit is None
                or (quantity.unit == "dB" and abs(quantity.number) in _DECIBEL_CONSTANTS)
            )
            return constant and "=" in self.text[max(0, quantity.start - 80) : quantity.start]
        # "G = 2 dBi - peak. S = ...": a dash before the next statement is punctuation.
        return not (self.follows_equals(index) and re.match(r"\s[-–]\s[a-z]", after))

    def is_upper_bound(self, index: int) -> bool:
        return bool(_UPPER_BOUND.match(self.gaps[index], len(self.gaps[index])))

    def is_bounded_by_one(self, index: int) -> bool:
        return self._bound_after(index) == 1

    def is_bounded_by_more_than_one(self, index: int) -> bool:
        return self._bound_after(index) > 1

    def _bound_after(self, index: int) -> float:
        """The bare number that this one is said to be under."""
        following = self.quantities[index + 1 : index + 2]
        return following[0].number if following and not following[0].unit and self.is_upper_bound(index + 1) else 0

    def is_lower_bound(self, index: int) -> bool:
        gap = self.gaps[index]
        return bool(_LOWER_BOUND.match(gap, len(gap)) or _OR_MORE.match(self.gaps[index + 1]))

    def bounds_a_rule(self, index: int) -> bool:
        """Whether a frequency or a distance marks where a rule applies."""
        quantity, gap = self.quantities[index], self.gaps[index]
        edge = quantity.upper is None and bool(_UP_TO.match(gap, len(gap)))
        compared_with = re.match(r"\s?[<≤]\s?[fd]\b", self.gaps[index + 1])
        edge = edge or (
            gap.strip() == "and" and index > 0 and self.gaps[index - 1].rstrip().lower().endswith("between")
        )
        return (
            self._spans_a_rule
            or edge
            or self.is_upper_bound(index)
            or (self.is_lower_bound(index) and quantity.upper is None)
            or bool(compared_with)
        )

    def is_value_of_label(self, index: int) -> bool:
        gap = self.gaps[index]
        ends_line = gap.endswith(" ") and len(gap) < 50 and not self.gaps[index + 1].strip(" ).,\n")
        named_after = self.words_after(index).has("gain")
        named_before = self.quantities[index].step < 1 and bool(_NAMES_A_RESULT.search(gap[-8:]))
        return bool(_VALUE_MARK.match(gap, len(gap))) or named_after or named_before or ends_line

    def after_last(self, index: int, dimension: Dimension | None) -> int:
        """The position that follows the previous quantity of a dimension."""
        earlier = range(index - 1, max(-1, index - 8), -1)
        same = (i for i in earlier if dimension_of(self.quantities[i].unit) is dimension and not self.is_operand(i))
        return next(same, -1) + 1

    def _phrase(self, index: int, start: int) -> str:
        """The words from quantity `start` on, with a mark where an operand stood."""
        parts = []
        for position in range(max(start, index - 24), index):
            parts += [self.gaps[position], "\x00" if self.is_operand(position) else " "]
        return "".join([*parts, self.gaps[index]]).replace("≈", "=")

    def naming(self, index: int, start: int) -> str:
        """The words that may name a number's transmitter or regulator."""
        begin = self.quantities[start - 1].stop if start else 0
        after = _WORDS_AFTER.match(self.gaps[index + 1])
        trailing = after[0] if after and after[0].split()[0] in ("for", "of") else ""
        return self.text[begin : self.quantities[index].start][-160:] + trailing

    def label(self, index: int, start: int) -> Label:
        """In an equation, that is the left-hand side: the formula between speaks of other quantities."""
        segments = self._phrase(index, start).split("=")
        words = segments[-1]
        if self.follows_equals(index):
            named = (s for s in reversed(segments) if not _FORMULA.search(s) and _names_a_quantity(s))
            words = next(named, segments[0])
        elif len(segments) > 1 and _AFTER_FORMULA.search(words[-90:]) and _FORMULA.search(words) and "," not in words:
            words = segments[-2]
        words = _BRACKETED_FORMULA.sub("", words.replace("\x00", " "))
        return read_label(words, sentence=start > 0 or len(words.strip()) > 100 or bool(_VERB.search(words)))

    def unit_in_label(self, index: int) -> str | None:
        """ "Power (dBm): 15", and "dBm/mW 12.1/16.2"."""
        if index and self.gaps[index].strip() == "/":
            units = units_in(self.gaps[index - 1][-40:])
            return units[-1] if len(units) > 1 else None
        units = units_in(self._label_end(index)) or self._only_unit_in_label()
        paired = len(units) > 1 and self.gaps[index + 1].strip() == "/"
        return units[-2 if paired else -1] if units else None

    def _only_unit_in_label(self) -> tuple[str, ...]:
        """ "Power, mW (P) 112.2"."""
        alone = len(self.quantities) == 1 and len(self.gaps[0]) < 60 and not self.gaps[1].strip()
        units = units_in(self.gaps[0]) if alone and not _FORMULA.search(self.gaps[0]) else ()
        return units if len(units) == 1 else ()

    def _label_end(self, index: int) -> str:
        """The last word of a label, where its unit stands."""
        left = self.gaps[index]
        if self.follows_equals(index) and index and self.is_operand(index - 1):
            first = index - 1
            while first and index - first < 24 and self.is_operand(first - 1):
                first -= 1
            left = self.gaps[first].rpartition("=")[0]
        found = _UNIT_AT_END.search(left[-80:])
        return found[0] if found else ""

    def words_after(self, index: int) -> Label:
        """ "1.99 mW EIRP", "the 1 mW threshold": but not the label of the next value on the line."""
        after = self.gaps[index + 1]
        found = _WORDS_AFTER.match(after)
        if not found or not _NAMES_ITSELF.match(after):
            return read_label("")
        words, *rest = _ENDS_PHRASE.split(found[0], maxsplit=1)
        opens_next = not rest and bool(_LABEL_ENDS.match(after, found.end()))
        return read_label("" if opens_next else words, sentence=True)
