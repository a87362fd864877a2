"""Figures in sentences, worked equations and label/value lines."""

import re
from collections import deque
from dataclasses import replace

from extractors import arithmetic
from extractors.document import Text
from extractors.figures import POWERS, RESULTS, Context, Expression, Figure, Operation, Record, Role, Tag
from extractors.labels import Label, read_label, role_of, tier_in
from extractors.numbers import Comma, Quantity, quantities
from extractors.patterns import lazy
from extractors.printed import make_figure, with_tolerances
from extractors.sentences import sentences
from extractors.units import Dimension, dimension_of, units_in
from extractors.wording import DIPOLE_DECIBELS, Sentence

# The cues that settle a number's role. A label with none of them leaves that to what came before.
_TELLING: dict[Dimension | None, tuple[str, ...]] = {
    Dimension.POWER: ("power", "eirp", "erp", "limit"),
    Dimension.DENSITY: ("density", "limit", "mpe", "margin"),
    Dimension.E_FIELD: ("field", "emission", "limit"),
    Dimension.H_FIELD: ("field", "emission", "limit"),
    Dimension.GAIN: ("gain",),
    Dimension.LENGTH: ("distance", "size", "near_field", "safe_distance"),
    Dimension.FREQUENCY: ("frequency", "channel", "bandwidth"),
    Dimension.DECIBEL: ("tolerance", "loss", "duty", "gain", "margin", "uncertainty"),
    Dimension.PERCENT: ("tolerance", "duty", "ratio", "sum", "margin", "uncertainty", "limit"),
    None: ("gain", "ratio", "sum", "duty", "limit", "sar_index", "sar", "antennas", "margin"),
}
# "The density at 20 cm is": these leave the label open for the number that follows.
_PARENTHETIC = frozenset({Role.DISTANCE, Role.FREQUENCY, Role.RANGE, Role.UNKNOWN, Role.OTHER, Role.TOLERANCE})
_HELD_AGAINST = {
    Role.DENSITY: Role.LIMIT, Role.FIELD: Role.LIMIT, Role.SUM: Role.SUM_LIMIT, Role.RATIO: Role.SUM_LIMIT,
    Role.SAR_INDEX: Role.THRESHOLD, Role.UNKNOWN: Role.THRESHOLD, Role.SAR: Role.OTHER,
} | dict.fromkeys(POWERS, Role.THRESHOLD)  # fmt: skip
_BARE_RESULTS = frozenset({Role.GAIN, Role.RATIO, Role.SUM, Role.DUTY, Role.SAR_INDEX, Role.THRESHOLD, Role.ANTENNAS})
_INPUT_OPERANDS = frozenset({Dimension.POWER, Dimension.GAIN, Dimension.LENGTH, Dimension.FREQUENCY})
_SAR_MASS = lazy(r"\s?for\s{1,3}(?:1|10)\s?-?\s?g", re.I)
_MINIMUM = lazy(r"\W{0,4}(?:and )?min(?:imum)?\W{0,3}")
_TERM_NAME = lazy(
    r"^ \(?(?:tune.?up|tolerance|(?:antenna )?gain|(?:cable )?loss|duty cycle)\)?(?= ?(?:[-+×*]|$))", re.I
)
_PLUS = lazy(r"[\s,]{0,9}plus(?:\s(?:an?|another|further|extra|up to)){0,2}\s{0,9}")
_PI = lazy(r"(?:π|\bpi)\s?[=:≈]", re.I)
_REFERS_BACK = lazy(r"\s{0,9}(?:that|this|it|which)\b", re.I)
_LEADS_ON = lazy(r"(?<=(?::|\b(?:of|is|are|as|being|follows))\s{0,9})")


class ProseReader:
    """Reads a document's running text in order, remembering the labels that a bare value may belong to."""

    def __init__(self, comma: Comma) -> None:
        self._comma = comma
        self._leads: deque[Label] = deque(maxlen=3)
        self._last: Figure | None = None
        self._powers: dict[tuple[str, str | None], Role] = {}

    def forget(self) -> None:
        self._leads.clear()
        self._last = None

    def read(self, text: Text, context: Context) -> list[Record]:
        records = []
        for part in sentences(text):
            found = quantities(part.text, self._comma)
            figures = self._figures(Sentence(part, _with_fractions(part.text, found))) if found else []
            if figures:
                records.append(Record(tuple(with_tolerances(figures)), context, text=part.text))
            ending = part.text[found[-1].stop :] if found else part.text
            valued = any(figure.role not in _PARENTHETIC and Tag.OPERAND not in figure.tags for figure in figures)
            leads_on = _LEADS_ON.match(ending, len(ending)) or (not found and len(ending) < 60)
            if valued or not (leads_on or any(Tag.OPERAND in figure.tags for figure in figures)):
                self._leads.clear()
            if leads_on:
                self._leads.append(read_label(ending if valued else part.text, sentence=True))
        return records

    def _figures(self, sentence: Sentence) -> list[Figure]:
        made: list[Figure] = []
        label_start = 0
        for index in range(len(sentence.quantities)):
            if sentence.is_operand(index):
                made.append(_operand(sentence, index))
                continue
            figure = self._figure(sentence, index, label_start, made)
            if figure.role in POWERS and made and made[-1].role is Role.TOLERANCE and "plus" in made[-1].label:
                figure = replace(figure, tags=figure.tags - {Tag.TARGET} | {Tag.TUNE_UP})
            made.append(figure)
            if figure.role in POWERS:
                self._powers[figure.text, figure.unit] = figure.role
            if figure.role not in _PARENTHETIC:
                label_start, self._last = index + 1, figure
        return [figure for figure in made if figure.role is not Role.OTHER]

    def _figure(self, sentence: Sentence, index: int, label_start: int, made: list[Figure]) -> Figure:
        quantity = sentence.quantities[index]
        previous = next((f for f in reversed(made) if Tag.OPERAND not in f.tags), None)
        own = sentence.label(index, label_start)
        if quantity.unit is None and not quantity.tolerance:
            quantity = replace(quantity, unit=_unit_from_label(sentence, index, previous))
        dimension = dimension_of(quantity.unit)
        if dimension in (Dimension.LENGTH, Dimension.FREQUENCY):
            own = sentence.label(index, max(label_start, sentence.after_last(index, dimension)))
        valued = next((f for f in reversed(made) if Tag.OPERAND not in f.tags and f.role not in _PARENTHETIC), None)
        label = self._telling(sentence, index, own, dimension, previous if dimension is Dimension.LENGTH else valued)
        expression = _expression(sentence, index, made)
        role = role_of(label, quantity.unit)
        tags = set(label.tags)
        if sentence.is_equated(index, label_start):
            tags.add(Tag.EQUATED)
        elif label is not own and not own.has("limit") and not made and quantity.step < 1:
            # Without a label of its own, a power that was printed before is that power again.
            role = self._powers.get((quantity.text, quantity.unit), role)

        if quantity.tolerance:
            role = (
                Role.OTHER
                if label.has("uncertainty")
                or "uncertaint" in sentence.text.text.lower()
                or dimension not in _TOLERANCES
                else Role.TOLERANCE
            )
        elif dimension is Dimension.FREQUENCY:
            role = Role.OTHER if sentence.bounds_a_rule(index) else role
        elif dimension is Dimension.LENGTH:
            after_result = self._last is not None and self._last.role in (Role.DENSITY, Role.LIMIT)
            role = _length_role(sentence, index, quantity, role, label, previous, tags, after_result)
        elif sentence.is_upper_bound(index) or (quantity.unit is None and _SAR_MASS.match(sentence.gaps[index + 1])):
            return self._compared(sentence, index, quantity, label, made)
        elif quantity.unit is None:
            role = _bare_role(sentence, index, role, label, expression, made, tags)
        elif dimension is Dimension.POWER and sentence.words_after(index).has("exemption"):
            role = Role.THRESHOLD
            tags.add(Tag.QUOTED)
        elif dimension is Dimension.POWER and expression and _is_exclusion_value(expression):
            role, quantity = Role.SAR_INDEX, replace(quantity, unit=None)
        elif (
            role is Role.FIELD and previous and previous.role is Role.EMISSION and sentence.gaps[index].strip() in "=("
        ):
            role = Role.EMISSION
        elif role is Role.DENSITY and not label.has("density", "mpe", "result") and Tag.EQUATED not in tags:
            tags.add(Tag.GENERIC)
        elif dimension is Dimension.PERCENT and role in (Role.UNKNOWN, Role.SUM_LIMIT) and expression:
            role = _role_of_arithmetic(expression)
        elif role is Role.UNKNOWN and dimension in _TOLERANCES and own.has("power") and own.text.endswith("plus"):
            role = Role.TOLERANCE
        elif role is Role.UNKNOWN and dimension in _TOLERANCES and valued and valued.role in POWERS:
            role = Role.TOLERANCE if _PLUS.fullmatch(sentence.gaps[index]) else role
        if role is Role.THRESHOLD and valued and sentence.gaps[index].lstrip().startswith(("<", "≤")):
            tags.add(Tag.COMPARED)
        if sentence.is_lower_bound(index) and quantity.upper is None and dimension is not Dimension.LENGTH:
            tags.add(Tag.QUOTED)
        if (
            dimension is Dimension.POWER
            and sentence.bounds_a_band
            and not (role in POWERS and own.tags)
            and not expression
        ):
            tags.add(Tag.QUOTED)
        if role is Role.DENSITY and _is_limit_of_tier(quantity, label):
            role = Role.LIMIT
            tags.add(Tag.QUOTED)
        elif role is Role.DENSITY and _is_limit_by_value(quantity, expression, tags):
            role = Role.LIMIT
            tags |= set() if expression or label.text.strip(" =") == "power density" else {Tag.GENERIC}
        converts_eirp = previous is not None and previous.role is Role.EIRP and sentence.gaps[index].strip() == "="
        if role is Role.POWER and (converts_eirp or (expression and _adds_a_gain(expression))):
            role = Role.EIRP
        if quantity.unit == "dBd" and quantity.number in DIPOLE_DECIBELS and "dbi" in own.text:
            role = Role.OTHER
        if role in POWERS and previous and previous.role is Role.TOLERANCE and Tag.MAXIMUM in own.tags:
            tags = tags - {Tag.TARGET} | {Tag.TUNE_UP}
        if role in POWERS and _MINIMUM.fullmatch(own.text):
            role = Role.OTHER
        if sentence.states_a_rule and Tag.BOUND not in tags and role is not Role.RANGE:
            tags.add(Tag.QUOTED)
        figure = make_figure(sentence.text, quantity, role, label, tags, sentence.naming(index, label_start))
        return replace(
            figure,
            expression=expression,
            keys=figure.keys | sentence.radios,
            regulator=figure.regulator or sentence.regulator,
        )

    def _telling(
        self, sentence: Sentence, index: int, own: Label, dimension: Dimension | None, previous: Figure | None
    ) -> Label:
        """The label that speaks for a number: the words after it, before it, or those it carries on from."""
        cues = _TELLING.get(dimension, ())
        after = sentence.words_after(index)
        if after.has(*cues) and dimension is not Dimension.FREQUENCY and not own.has("near_field"):
            return read_label(f"{own.text} {after.text}", sentence=True)
        if (
            previous
            and previous.role is Role.LIMIT
            and {dimension, previous.dimension} <= _OTHER_FORMS
            and len(own.text) < 8
            and dimension is not previous.dimension
        ):
            return read_label(f"{previous.label} limit", sentence=True)
        if own.has(*cues):
            return own
        last = previous or self._last
        if last and last.role in (Role.THRESHOLD, Role.LIMIT) and sentence.is_upper_bound(index + 1):
            return own
        same_kind = last is not None and (last.dimension is dimension or {last.dimension, dimension} in _AKIN)
        if previous and same_kind and previous.role is not Role.UNKNOWN and (dimension or len(own.text) < 12):
            return read_label(f"{previous.label} {own.text}", sentence=True)
        # A number without a unit takes over a label only from the line above, and only if it has none of its own.
        leads = self._leads if dimension else list(self._leads)[-1:] * (len(own.text) < 16)
        for lead in reversed(leads):
            if lead.has(*cues) and (not own.sentence or len(own.text) < 16):
                return read_label(f"{lead.text} {own.text}", sentence=True)
        if last and same_kind and dimension and (len(own.text) < 30 or own.text.endswith(("giving", "gives"))):
            return read_label(f"{last.label} {own.text}", sentence=True)
        return own

    def _compared(self, sentence: Sentence, index: int, quantity: Quantity, label: Label, made: list[Figure]) -> Figure:
        """A number after "<" or "less than": a limit, a restatement, or a figure too small to print."""
        dimension = dimension_of(quantity.unit)
        earlier = [f for f in made if Tag.OPERAND not in f.tags or f.number == quantity.number]
        if not earlier and self._last and _REFERS_BACK.match(sentence.text.text):
            earlier = [self._last]
        near = len(sentence.gaps[index]) < 16
        left = next((f for f in reversed(earlier) if f.dimension is dimension or (near and dimension is None)), None)
        role, tags = role_of(label, quantity.unit), {Tag.QUOTED} | (label.tags & {Tag.LIMB})
        if left and Tag.QUOTED not in left.tags and left.role in _HELD_AGAINST:
            restated = left.number == quantity.number
            role, tags = (left.role, set(left.tags)) if restated else (_HELD_AGAINST[left.role], {Tag.COMPARED})
            quantity = replace(quantity, unit=quantity.unit or left.unit)
            if left.role is Role.UNKNOWN and left.expression is None:
                tags.add(Tag.QUOTED)
        elif role in (Role.DENSITY, Role.RATIO) and sentence.is_value_of_label(index):
            tags = {Tag.BELOW}
        elif (
            role is Role.POWER and Tag.CONDUCTED in label.tags and quantity.unit == "dBm" and not sentence.states_a_rule
        ):
            tags = {*label.tags, Tag.MAXIMUM}
        elif dimension is None:
            role = Role.THRESHOLD
        else:
            role = _HELD_AGAINST.get(role, role if role in RESULTS else Role.OTHER)
        return make_figure(sentence.text, quantity, role, label, tags, sentence.gaps[index])


_TOLERANCES = (Dimension.DECIBEL, Dimension.PERCENT)
_OTHER_FORMS = {Dimension.E_FIELD, Dimension.H_FIELD, Dimension.DENSITY}
_AKIN = ({Dimension.GAIN, None}, {Dimension.E_FIELD, Dimension.H_FIELD})


def _is_limit_of_tier(quantity: Quantity, label: Label) -> bool:
    """ "Occupational exposure (S = 5 mW/cm²)"."""
    return quantity.step >= 0.1 and quantity.number in (1, 5, 10, 50) and tier_in(label.text) is not None


def _is_limit_by_value(quantity: Quantity, expression: Expression | None, tags: set[Tag]) -> bool:
    """Labs write S for the limit too. No calculation comes to exactly 1 mW/cm², or divides by 1500."""
    if expression is None:
        return quantity.number == 1 and quantity.unit == "mW/cm²" and not tags & {Tag.EQUATED, Tag.TOTAL}
    terms = [term.number for term in arithmetic.operands(expression)]
    return arithmetic.operators(expression) == {"/"} and terms[1:] in ([1500], [300])


def _adds_a_gain(expression: Expression) -> bool:
    terms = list(arithmetic.operands(expression))
    units = {term.unit for term in terms if term.text[0] not in "-–" or term.unit == "dBi"}
    return arithmetic.operators(expression) == {"+"} and {"dBm", "dBi"} <= units and len(terms) == 2


def _with_fractions(text: str, found: list[Quantity]) -> list[Quantity]:
    """A duty cycle of "1/8" or "1:8" is one number."""
    if "duty" not in text.lower():
        return found
    joined: list[Quantity] = []
    for quantity in found:
        last = joined[-1] if joined else None
        linked = (
            last
            and text[last.stop : quantity.start] in ("/", ":")
            and not text[quantity.stop :].lstrip().startswith("=")
        )
        if (
            last
            and linked
            and not (last.unit or quantity.unit)
            and 0 < last.number < quantity.number
            and last.step == 1
        ):
            whole = text[last.start : quantity.end]
            joined[-1] = replace(
                last, text=whole, number=last.number / quantity.number, end=quantity.end, stop=quantity.stop
            )
        else:
            joined.append(quantity)
    return joined


def _operand(sentence: Sentence, index: int) -> Figure:
    """A number inside a formula is an input where its unit says which; it is never a result."""
    quantity, before = sentence.quantities[index], sentence.gaps[index].rstrip(" ([")
    label = read_label("")
    role = role_of(label, quantity.unit) if dimension_of(quantity.unit) in _INPUT_OPERANDS else Role.UNKNOWN
    if sentence.states_a_rule or (role is Role.GAIN and before.endswith(("-", "–"))) or before[-1:].isalpha():
        role = Role.UNKNOWN
    if role is Role.DISTANCE and quantity.unit == "m":
        role = Role.UNKNOWN
    return make_figure(sentence.text, quantity, role, label, {Tag.OPERAND}, "")


def _unit_from_label(sentence: Sentence, index: int, previous: Figure | None) -> str | None:
    """ "Power (dBm): 15", and "dBm/mW 12.1/16.2"."""
    if previous and sentence.gaps[index].strip() == "/" and index:
        units = units_in(sentence.gaps[index - 1][-40:])
        return units[-1] if len(units) > 1 else None
    units = units_in(sentence.label_end(index))
    paired = len(units) > 1 and sentence.gaps[index + 1].strip() == "/"
    return units[-2 if paired else -1] if units else None


def _expression(sentence: Sentence, index: int, made: list[Figure]) -> Expression | None:
    if not sentence.follows_equals(index):
        return None
    tokens: list[arithmetic.Token] = []
    for position in range(max(0, index - 24), index):
        tokens += [*arithmetic.symbols(_TERM_NAME.sub("", sentence.gaps[position][-60:])), made[position]]
    tokens += arithmetic.symbols(_TERM_NAME.sub("", sentence.gaps[index].rstrip()[-60:-1]))
    return arithmetic.parse_tail(tokens)


def _length_role(
    sentence: Sentence,
    index: int,
    quantity: Quantity,
    role: Role,
    label: Label,
    previous: Figure | None,
    tags: set[Tag],
    after_result: bool,
) -> Role:
    if quantity.upper is not None:
        return Role.OTHER
    measuring = (previous is not None and previous.dimension is Dimension.E_FIELD) or sentence.speaks_of_emission
    if quantity.unit == "m" and quantity.number in (1, 3, 10) and (measuring or quantity.number == 3):
        return Role.RANGE
    chosen = Tag.EQUATED not in tags and (
        quantity.number % 5 == 0 or (quantity.unit == "m" and round(quantity.number * 100, 6) % 5 == 0)
    )
    if previous and previous.role is Role.SAFE_DISTANCE and sentence.gaps[index].strip() in ("or", "=", "("):
        return Role.SAFE_DISTANCE
    if role is Role.SAFE_DISTANCE and chosen and (label.sentence or "calculat" not in label.text):
        role = Role.DISTANCE
    elif (role is Role.DISTANCE and Tag.EQUATED in tags and not sentence.follows_length(index)) or (
        role is Role.DISTANCE
        and not chosen
        and quantity.step < 1
        and quantity.unit == "cm"
        and ("minimum" in label.text or after_result)
    ):
        role = Role.SAFE_DISTANCE
    if role in (Role.DISTANCE, Role.UNKNOWN):
        if sentence.is_lower_bound(index) or sentence.names_a_floor:
            role = Role.DISTANCE
            tags.add(Tag.QUOTED if quantity.unit == "mm" and quantity.number >= 50 else Tag.BOUND)
        elif sentence.bounds_a_rule(index):
            tags.add(Tag.QUOTED)
    return role


def _bare_role(
    sentence: Sentence,
    index: int,
    role: Role,
    label: Label,
    expression: Expression | None,
    made: list[Figure],
    tags: set[Tag],
) -> Role:
    """A number without a unit has a role only where the wording is explicit."""
    quantity = sentence.quantities[index]
    if expression is not None and role not in (Role.GAIN, Role.DUTY, Role.SAR):
        by_form = _role_of_arithmetic(expression)
        return role if by_form is Role.UNKNOWN and role in _BARE_RESULTS else by_form
    if Tag.EQUATED in tags and any(f.unit == "mm" for f in made):
        return Role.SAR_INDEX
    if _PI.search(sentence.gaps[index][-8:]) or (role is Role.THRESHOLD and "factor" in sentence.gaps[index][-12:]):
        return Role.OTHER
    adds_ratios = role is Role.RATIO and "+" in label.text and Tag.EQUATED in tags
    if adds_ratios or (
        role in (Role.UNKNOWN, Role.RATIO) and quantity.step < 1 and sentence.follows_combination(index)
    ):
        return Role.SUM
    if role in _BARE_RESULTS and quantity.upper is None and sentence.is_value_of_label(index):
        near_its_cue = len(label.text) - max(label.cues.get(cue, -99) for cue in _TELLING[None]) < 40
        if near_its_cue and (role is not Role.SUM or quantity.step < 1):
            return role
    if sentence.is_mostly_numbers:
        return Role.UNKNOWN
    if not sentence.is_value_of_label(index) and not sentence.is_upper_bound(index + 1):
        tags.add(Tag.QUOTED)
    return Role.UNKNOWN if quantity.step < 1 or sentence.follows_equals(index) else Role.OTHER


def _is_exclusion_value(expression: Expression) -> bool:
    """Labs often write mW after it."""
    units = [term.unit for term in arithmetic.operands(expression)]
    return units[:2] == ["mW", "mm"] and "/" in arithmetic.operators(expression)


def _role_of_arithmetic(expression: Expression) -> Role:
    used, terms = arithmetic.operators(expression), list(arithmetic.operands(expression))
    if "π" in used or "log" in used:
        return Role.UNKNOWN
    if any(term.unit == "mm" for term in terms) or {"√", "/", "*"} <= used:
        return Role.SAR_INDEX
    if any(term.in_decibels for term in terms) or "negate" in used:
        return Role.UNKNOWN
    if "+" in used:
        return Role.SUM
    return Role.RATIO if isinstance(expression, Operation) and used == {"/"} and len(terms) == 2 else Role.UNKNOWN
