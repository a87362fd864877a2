"""What the wording around a number in running text shows. The lexicon says what each sign is worth."""

import re
from dataclasses import dataclass, field

from extractors.figures import EXPOSURES, HELD_AGAINST, POWERS, RESULTS, Figure, Role, Tag
from extractors.frozen import frozen, replace
from extractors.lexicon import Label, read_label, regulator_in, tier_in
from extractors.mentions.unit_words import Dimension, dimension_of
from extractors.patterns import lazy
from extractors.propose.drafts import as_rated, is_toleranced
from extractors.propose.phrasing import DIPOLE_DECIBELS, Sentence
from extractors.propose.regions import Option
from extractors.propose.weights import signs_of_values, telling_topics

_SAR_MASS = lazy(r"\s?for\s{1,3}(?:1|10)\s?-?\s?g", re.I)
_PLUS = lazy(r"(?:plus|\+)(?:\s(?:an?|another|further|extra|up to)){0,2}\s{0,9}$")
_REFERS_BACK = lazy(r"\s{0,9}(?:that|this|it|which)\b", re.I)
_MINIMUM = lazy(r"\W{0,4}(?:and )?min(?:imum)?\W{0,3}")
_CONSTANT = lazy(r"(?:π|\bpi|\bk|η|z0|impedance)\s?(?:[=:≈]|is)\s{0,9}$", re.I)
_FACTOR = lazy(r"(?:factor of|multiplied by|times)\s{1,3}$", re.I)
_DIMENSIONS = lazy(r"\s?[x×*]\s?(?:\(?[LWHD]\)?)?\s?")
_RECEIVED = lazy(r" ?(?:\((?:rx|receiv\w{1,3})(?: only)?\)|for (?:rx|rece\w{3,5})\b)", re.I)
_SENT = lazy(r" ?(?:\((?:tx|transmit\w{0,4})\)|for (?:tx|transmi\w{1,5})\b)", re.I)
_SHARE = lazy(r"\s{1,3}of\s[^.,;]{0,40}(?:limit|threshold|permi|allow|MPE|level|standard)", re.I)
_NEAR_ITS_LABEL = 40


@frozen()
class Said:
    """A number before the one in hand, as its words suggest."""

    figure: Figure
    option: Option

    @property
    def role(self) -> Role:
        return self.option.role

    @property
    def dimension(self) -> Dimension | None:
        return dimension_of(self.option.unit)

    @property
    def quoted(self) -> bool:
        return Tag.QUOTED in self.option.tags | self.figure.tags


class Earlier:
    """The figures printed so far, by their digits."""

    def __init__(self, parent: "Earlier | None" = None) -> None:
        self._parent = parent
        self._numbers: set[float] = set()
        self._by_text: dict[str, Said] = {}
        self.distances: frozenset[tuple[float, str | None]] = parent.distances if parent else frozenset()
        self.aperture: bool = parent.aperture if parent else False
        self.millimetres: bool = parent.millimetres if parent else False

    def add(self, said: Said) -> None:
        self._numbers.add(said.figure.number)
        if said.role is Role.DISTANCE:
            self.millimetres = said.option.unit == "mm" or (self.millimetres and said.quoted)
        self.aperture |= said.role is Role.UNKNOWN and said.dimension is Dimension.DENSITY
        if said.role is Role.DISTANCE and not said.quoted:
            self.distances |= {(said.figure.number, said.option.unit)}
        if said.role in RESULTS | POWERS and not said.quoted:
            self._by_text[said.figure.text] = said

    def printed(self, number: float) -> bool:
        return number in self._numbers or (self._parent is not None and self._parent.printed(number))

    def get(self, text: str) -> Said | None:
        return self._by_text.get(text) or (self._parent.get(text) if self._parent else None)


@dataclass(slots=True)
class Seen:
    """The evidence on one number, while it is gathered."""

    unit: str | None
    own: Label  # the words directly before it
    label: Label  # those that speak for it
    tags: set[Tag]
    signs: set[str]
    lent: dict[Role, str] = field(default_factory=dict)


def seen_around(
    seen: Seen, sentence: Sentence, index: int, said: list[Said], last: Said | None, earlier: Earlier
) -> None:
    quantity, dimension = sentence.quantities[index], dimension_of(seen.unit)
    seen.signs |= signs_of_values([quantity], seen.unit) | _of_words(seen, sentence, index)
    _of_neighbours(seen, sentence, index, said[-1] if said else None, last, earlier)
    if dimension is Dimension.FREQUENCY:
        seen.signs |= {"edge"} if sentence.bounds_a_rule(index) else set()
    elif dimension is Dimension.LENGTH:
        _of_length(seen, sentence, index, said)
    elif sentence.is_upper_bound(index) or "sar_mass" in seen.signs:
        refers_back = last is not None and not said and _REFERS_BACK.match(sentence.text)
        _of_bound(seen, sentence, index, [last] if last and refers_back else said)
    elif sentence.is_lower_bound(index) and quantity.upper is None:
        seen.signs |= {"rule_wording", "bounded"}
    elif seen.unit is None and not _is_led_up_to(seen, sentence, index):
        seen.signs.add("loose")
    of_a_band = dimension is Dimension.POWER and sentence.bounds_a_band and not seen.own.tags
    in_a_quotation = sentence.among_rules and Tag.EQUATED not in seen.tags and dimension is not Dimension.LENGTH
    if (
        sentence.states_a_rule
        or in_a_quotation
        or "named_exemption" in seen.signs
        or (of_a_band and Tag.EQUATED not in seen.tags)
    ):
        seen.signs.add("rule_wording")
    if "adds" in seen.signs and dimension is Dimension.DENSITY:
        seen.tags.add(Tag.TOTAL)
    if is_toleranced(sentence.marked, index) and Tag.EQUATED not in seen.tags:
        seen.tags = as_rated(seen.tags)


def _of_words(seen: Seen, sentence: Sentence, index: int) -> set[str]:
    quantity, before, after = sentence.quantities[index], sentence.gaps[index], sentence.gaps[index + 1]
    bare, is_power = seen.unit is None, dimension_of(seen.unit) is Dimension.POWER
    shown = {
        "equated": Tag.EQUATED in seen.tags,
        "maximum": Tag.MAXIMUM in seen.tags,
        "symbol_only": len(seen.label.text) == 1 and Tag.EQUATED not in seen.tags and quantity.step < 1,
        "tier": tier_in(seen.label.text) is not None,
        "regulator": regulator_in(seen.label.text) is not None and not seen.label.has("result"),
        "plus": bool(_PLUS.search(before[-30:])) and not bare,
        "received": dimension_of(seen.unit) is Dimension.FREQUENCY and bool(_RECEIVED.match(after)),
        "sent": dimension_of(seen.unit) is Dimension.FREQUENCY and bool(_SENT.match(after)),
        "share": seen.unit == "%" and bool(_SHARE.match(after)),
        "sar_mass": bare and bool(_SAR_MASS.match(after)),
        "constant": bare and bool(_CONSTANT.search(before[-24:])),
        "factor": bare and bool(_FACTOR.search(before[-20:])) and not seen.own.has("gain", "duty"),
        "dipole": abs(quantity.number) in DIPOLE_DECIBELS and seen.unit == "dBd" and "dbi" in seen.own.text,
        "minimum_only": is_power and bool(_MINIMUM.fullmatch(seen.own.text)),
        "named_exemption": is_power and sentence.words_after(index).has("exemption") and quantity.step >= 1,
        "fraction_of_time": "/" in quantity.text or ":" in quantity.text,
        "combination": bare and quantity.step < 1 and sentence.follows_combination(index),
        "adds": bare and "+" in seen.label.text and Tag.EQUATED in seen.tags and seen.label.has("ratio"),
        "before threshold": bare and quantity.step < 1 and sentence.is_bounded_by_more_than_one(index),
        "before unity": bare and quantity.step < 1 and sentence.is_bounded_by_one(index),
        "dimensions": any(_DIMENSIONS.fullmatch(gap) for gap in (before, after)),
        "uncertain": "uncertaint" in sentence.text.lower(),
    }
    return {sign for sign, present in shown.items() if present}


def _of_neighbours(
    seen: Seen, sentence: Sentence, index: int, previous: Said | None, last: Said | None, earlier: Earlier
) -> None:
    quantity, gap = sentence.quantities[index], sentence.gaps[index].strip()
    if (
        previous
        and gap in ("=", "(", "or", "[", "≈", "/", "( =", "(=", "(~", "(≈", "~")
        and seen.unit != previous.option.unit
    ):
        seen.signs.add(f"converts {previous.role}")
    if previous and gap in ("and", ",") and seen.unit == previous.option.unit:
        seen.signs.add(f"listed {previous.role}")
    if neighbour := previous or last:
        seen.signs.add(f"after {neighbour.role}")
        if neighbour.role in EXPOSURES and neighbour.option.unit and not neighbour.quoted:
            seen.lent[neighbour.role] = neighbour.option.unit
    if (
        previous
        and previous.role is Role.TOLERANCE
        and (Tag.MAXIMUM in seen.own.tags or "plus" in previous.figure.label)
    ):
        seen.tags = seen.tags - {Tag.TARGET} | {Tag.TUNE_UP}
    if (quantity.number, seen.unit) in earlier.distances and Tag.EQUATED not in seen.tags:
        seen.signs.add("repeats distance")
    if earlier.aperture and dimension_of(seen.unit) is Dimension.DENSITY and not seen.own.has("density", "limit"):
        seen.signs.add("of_an_aperture")
    if earlier.millimetres:
        seen.signs.add("beside millimetres")
    original = earlier.get(quantity.text) if quantity.step < 1 and Tag.EQUATED not in seen.tags else None
    bounds_a_sum = previous is not None and previous.role in (Role.RATIO, Role.SUM) and sentence.is_upper_bound(index)
    # Against a limit of 1, a ratio has the digits of its density.
    unitless = seen.unit is None and original and original.option.unit and seen.label.has("ratio", "sum", "gain")
    if original and seen.unit in (None, original.option.unit) and not (bounds_a_sum or unitless):
        named = seen.own.has(*telling_topics(seen.unit)) and original.role in POWERS
        if not named and (seen.unit or original.figure.digits > 1):
            seen.signs.add(f"repeats {original.role}")
            seen.label = seen.label if seen.own.text else seen.own
        if seen.unit is None and original.option.unit and original.figure.digits > 1 and quantity.step < 0.1:
            seen.unit = original.option.unit
            seen.tags.add(Tag.GENERIC)


def _of_length(seen: Seen, sentence: Sentence, index: int, said: list[Said]) -> None:
    quantity = sentence.quantities[index]
    measuring = (said and said[-1].dimension is Dimension.E_FIELD) or sentence.speaks_of_emission
    if measuring and seen.unit == "m" and quantity.number in (1, 3, 10):
        seen.signs.add("measuring")
    if not seen.label.sentence:
        seen.signs.add("heading")
    elif quantity.step >= 1:
        seen.signs.discard("uneven")
    if Tag.EQUATED in seen.tags:
        seen.signs.discard("round")
    if sentence.is_lower_bound(index) or sentence.names_a_floor:
        seen.signs.add("at_least")
        seen.signs |= {"rule_wording"} if seen.unit == "mm" and quantity.number >= 50 else {"least_distance"}
    elif sentence.bounds_a_rule(index):
        seen.signs |= {"rule_wording", "at_least"}


def _of_bound(seen: Seen, sentence: Sentence, index: int, said: list[Said]) -> None:
    """A number after "<" or "less than": a limit, a restatement, or a figure too small to print."""
    quantity, dimension = sentence.quantities[index], dimension_of(seen.unit)
    near = len(sentence.gaps[index]) < 16 and dimension is None
    alike = (one for one in reversed(said) if one.dimension is dimension or (near and one.role in HELD_AGAINST))
    left = next(alike, None)
    if left and not left.quoted and left.role in (*HELD_AGAINST, Role.UNKNOWN, Role.SAR):
        restated = left.figure.number == quantity.number
        seen.unit, seen.label = seen.unit or left.option.unit, read_label("")
        seen.tags = set(left.figure.tags) if restated else {Tag.COMPARED}
        seen.signs |= {f"repeats {left.role}"} if restated else {f"under {left.role}", "bounded"}
    elif seen.unit is None and "+" in sentence.gaps[index] and seen.label.has("ratio"):
        # The bound of a sum that is written in words.
        seen.label, seen.tags, seen.signs = read_label(""), {Tag.COMPARED}, seen.signs | {"under sum", "bounded"}
    elif (
        sentence.is_value_of_label(index)
        and seen.label.has("density", "ratio")
        and "fraction" in seen.signs
        and "plain" not in seen.signs
        and not seen.label.has("limit")
    ):
        seen.tags = {Tag.BELOW}
    elif Tag.CONDUCTED in seen.tags and seen.unit == "dBm" and not sentence.states_a_rule:
        seen.tags.add(Tag.MAXIMUM)
    else:
        seen.tags &= {Tag.LIMB}
        seen.signs |= {"rule_wording", "bounded", "bound_of_a_rule"}


def _is_led_up_to(seen: Seen, sentence: Sentence, index: int) -> bool:
    """A number without a unit has a role only where the wording is explicit."""
    explicit = {"equated", "combination", "fraction_of_time", "listed ratio", "before threshold", "before unity"}
    if seen.signs & explicit or any(sign.startswith(("repeats", "converts")) for sign in seen.signs):
        return True
    near = read_label(seen.label.text[-_NEAR_ITS_LABEL - 20 :]).has("result", "ratio_limit", *telling_topics(None))
    return near and sentence.quantities[index].upper is None and sentence.is_value_of_label(index)


def quoted_as(option: Option, seen: Seen) -> Option:
    """Adds the tags that depend on the role. No rule states a result to three decimals."""
    tags = set(option.tags)
    if option.role is Role.DISTANCE and "least_distance" in seen.signs:
        tags.add(Tag.BOUND)
    elif "rule_wording" in seen.signs and option.role is not Role.RANGE:
        is_result = option.role in EXPOSURES | {Role.RATIO, Role.SUM} and seen.signs & {"fine", "bare_fine"}
        tags |= set() if is_result else {Tag.QUOTED}
    unnamed = not seen.label.has("density", "mpe", "result", "limit") and "equated" not in seen.signs
    if option.role is Role.DENSITY and unnamed:
        tags.add(Tag.GENERIC)
    if option.role is Role.LIMIT and not seen.label.has("limit") and not seen.signs & {"bounded", "over_frequency"}:
        tags.add(Tag.QUOTED if "tier" in seen.signs else Tag.GENERIC)
    return option if tags == option.tags else replace(option, tags=frozenset(tags))
