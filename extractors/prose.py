"""Figures in sentences, worked equations and label/value lines."""

import re
from collections import deque
from dataclasses import replace

from extractors.document import Text
from extractors.equations import expression_before, is_exclusion_value, operand, role_of_arithmetic
from extractors.figures import HELD_AGAINST, POWERS, RESULTS, Context, Figure, Record, Role, Tag
from extractors.labels import Label, read_label, role_of
from extractors.mentions.numbers import Comma, Quantity, quantities
from extractors.mentions.units import Dimension, dimension_of, units_in
from extractors.patterns import lazy
from extractors.printed import make_figure, with_tolerances
from extractors.prose_roles import TELLING, bare_role, density_role, length_role, power_role
from extractors.sentences import sentences
from extractors.wording import DIPOLE_DECIBELS, Sentence

# "The density at 20 cm is": these leave the label open for the number that follows.
_PARENTHETIC = frozenset({Role.DISTANCE, Role.FREQUENCY, Role.RANGE, Role.UNKNOWN, Role.OTHER, Role.TOLERANCE})
_HELD_AGAINST = HELD_AGAINST | {Role.UNKNOWN: Role.THRESHOLD, Role.SAR: Role.OTHER}
_TOLERANCES = (Dimension.DECIBEL, Dimension.PERCENT)
_OTHER_FORMS = {Dimension.E_FIELD, Dimension.H_FIELD, Dimension.DENSITY}
_AKIN = ({Dimension.GAIN, None}, {Dimension.E_FIELD, Dimension.H_FIELD})
_SAR_MASS = lazy(r"\s?for\s{1,3}(?:1|10)\s?-?\s?g", re.I)
_PLUS = lazy(r"[\s,]{0,9}(?:plus|\+)(?:\s(?:an?|another|further|extra|up to)){0,2}\s{0,9}")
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
                made.append(operand(sentence, index))
                continue
            figure = self._figure(sentence, index, label_start, made)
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
        expression = expression_before(sentence, index, made)
        role = role_of(label, quantity.unit)
        tags = set(label.tags)
        if sentence.is_equated(index, label_start):
            tags.add(Tag.EQUATED)
        elif label is not own and not own.has("limit") and not made and quantity.step < 1:
            # Without a label of its own, a power that was printed before is that power again.
            role = self._powers.get((quantity.text, quantity.unit), role)
        elif label is not own and role in POWERS and any(Tag.EQUATED in f.tags for f in made):
            # After an equation, a unit that it has used already opens something else: a term again, or a limit.
            alike = [f for f in made if f.unit == quantity.unit]
            if any(Tag.OPERAND in f.tags and f.text == quantity.text for f in alike):
                return operand(sentence, index)
            tags |= {Tag.QUOTED} if alike and not sentence.gaps[index].strip() else set()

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
            role = length_role(sentence, index, quantity, role, label, previous, tags, after_result)
        elif sentence.is_upper_bound(index) or (quantity.unit is None and _SAR_MASS.match(sentence.gaps[index + 1])):
            return self._compared(sentence, index, quantity, label, made)
        elif quantity.unit is None:
            role = bare_role(sentence, index, role, label, expression, made, tags)
        elif dimension is Dimension.POWER and sentence.words_after(index).has("exemption"):
            role = Role.THRESHOLD
            tags.add(Tag.QUOTED)
        elif dimension is Dimension.POWER and expression and is_exclusion_value(expression):
            role, quantity = Role.SAR_INDEX, replace(quantity, unit=None)
        elif (
            role is Role.FIELD and previous and previous.role is Role.EMISSION and sentence.gaps[index].strip() in "=("
        ):
            role = Role.EMISSION
        elif role is Role.DENSITY and not label.has("density", "mpe", "result") and Tag.EQUATED not in tags:
            tags.add(Tag.GENERIC)
        elif dimension is Dimension.PERCENT and role in (Role.UNKNOWN, Role.SUM_LIMIT) and expression:
            role = role_of_arithmetic(expression)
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
        if role is Role.DENSITY:
            role = density_role(quantity, label, expression, tags)
        elif role in POWERS:
            role = power_role(sentence, index, role, own, expression, previous, tags)
        elif quantity.unit == "dBd" and quantity.number in DIPOLE_DECIBELS and "dbi" in own.text:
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
        cues = TELLING.get(dimension, ())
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
        if (
            previous
            and same_kind
            and previous.role is not Role.UNKNOWN
            and (dimension or len(own.text) < 12 or own.text.endswith("factor of"))
        ):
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


def _unit_from_label(sentence: Sentence, index: int, previous: Figure | None) -> str | None:
    """ "Power (dBm): 15", and "dBm/mW 12.1/16.2"."""
    if previous and sentence.gaps[index].strip() == "/" and index:
        units = units_in(sentence.gaps[index - 1][-40:])
        return units[-1] if len(units) > 1 else None
    units = units_in(sentence.label_end(index))
    paired = len(units) > 1 and sentence.gaps[index + 1].strip() == "/"
    return units[-2 if paired else -1] if units else None
