"""Proposes roles for the numbers in sentences, worked equations and label/value lines."""

from collections import deque
from collections.abc import Iterable

from extractors.figures import POWERS, Context, Figure, Record, Role, Tag
from extractors.frozen import replace
from extractors.lexicon import Label, read_label
from extractors.mentions import Marked, Mention
from extractors.mentions.unit_words import Dimension, dimension_of
from extractors.patterns import lazy
from extractors.propose.drafts import draft_of, is_toleranced
from extractors.propose.equations import expression_before, signs_of_form
from extractors.propose.phrasing import Sentence
from extractors.propose.regions import Layout, Option, Shape, Slot
from extractors.propose.sentences import sentences
from extractors.propose.signs import Earlier, Said, Seen, quoted_as, seen_around
from extractors.propose.weights import telling_topics, weigh

# "The density at 20 cm is": these leave the label open for the number that follows.
_PARENTHETIC = frozenset({Role.DISTANCE, Role.FREQUENCY, Role.RANGE, Role.UNKNOWN, Role.OTHER, Role.TOLERANCE})
_OTHER_FORMS = {Dimension.E_FIELD, Dimension.H_FIELD, Dimension.DENSITY}
_AKIN = ({Dimension.GAIN, None}, {Dimension.E_FIELD, Dimension.H_FIELD})
_INPUT_OPERANDS = {
    Dimension.POWER: Role.POWER, Dimension.GAIN: Role.GAIN, Dimension.LENGTH: Role.DISTANCE,
    Dimension.FREQUENCY: Role.FREQUENCY,
}  # fmt: skip
_LEADS_ON = lazy(r"(?<=(?::|\b(?:of|is|are|as|being|follows))\s{0,9})")
_LEADING_SIGNS = ("converts", "repeats", "under", "listed", "combination")
_PI = lazy(r"3\.14|12\.5[67]")
_SHARES = ((Role.RATIO, None),)
_STEPS = ((Role.GAIN, "numeric"), (Role.EIRP, "mW"), (Role.EIRP, "W"))
_OPERAND = frozenset({Tag.OPERAND})
# The weight of text that is read as it stands. A rival that makes a table of it must be proved by arithmetic.
AS_IT_STANDS = 2.5


class ProseReader:
    """Reads running text in order, remembering the labels that a bare value may belong to."""

    def __init__(self, earlier: Earlier) -> None:
        self._earlier = earlier
        self._leads: deque[str] = deque(maxlen=3)
        self._last: Said | None = None

    def layout(self, lines: Iterable[tuple[Marked, Context]], weight: float = AS_IT_STANDS) -> Layout:
        records: list[Record] = []
        slots: list[Slot] = []
        asides: dict[Mention, str] = {}
        for marked, context in lines:
            parts, left_out = sentences(marked)
            asides |= left_out
            for part, sentence in zip(parts, _in_company(parts), strict=True):
                own = self._slots(sentence) if part.quantities else []
                self._remember_lead(part, own)
                slots += own
                if own:
                    records.append(Record(tuple(slot.drafts[0] for slot in own), context, text=part.text.text))
        return Layout(Shape.LINES, weight, "labels and sentences", tuple(records), tuple(slots), asides)

    def _remember_lead(self, part: Marked, slots: list[Slot]) -> None:
        ending = part.text.text[part.quantities[-1].stop :] if slots else part.text.text
        operands = [Tag.OPERAND in slot.options[0].tags for slot in slots]
        valued = any(s.options[0].role not in _PARENTHETIC and not op for s, op in zip(slots, operands, strict=True))
        leads_on = _LEADS_ON.match(ending, len(ending)) or (not slots and len(ending) < 60)
        if valued or not (leads_on or any(operands)):
            self._leads.clear()
        if leads_on:
            self._leads.append(ending if valued else part.text.text)

    def _slots(self, sentence: Sentence) -> list[Slot]:
        slots: list[Slot] = []
        said: list[Said] = []
        label_start = 0
        for index in range(len(sentence.quantities)):
            if sentence.is_operand(index) or _repeats_a_term(sentence, index, slots):
                slots.append(_operand(sentence, index, self._earlier))
                continue
            slots.append(slot := self._slot(sentence, index, label_start, slots, said))
            said.append(Said(slot.drafts[0], slot.options[0]))
            self._earlier.add(said[-1])
            if slot.options[0].role not in _PARENTHETIC:
                label_start, self._last = index + 1, said[-1]
        return slots

    def _slot(self, sentence: Sentence, index: int, label_start: int, slots: list[Slot], said: list[Said]) -> Slot:
        quantity = sentence.quantities[index]
        unit = quantity.unit or (None if quantity.tolerance else sentence.unit_in_label(index))
        if unit is None and is_toleranced(sentence.marked, index):
            # In "10±1 | dBm", the unit has a cell of its own.
            in_dbm = sentence.quantities[index + 1].unit == "dBm" or sentence.gaps[index + 2].split()[:1] == ["dBm"]
            unit = "dBm" if in_dbm else None
        dimension = dimension_of(unit)
        placing = dimension in (Dimension.LENGTH, Dimension.FREQUENCY)
        own = sentence.label(index, max(label_start, sentence.after_last(index, dimension)) if placing else label_start)
        before = [one for one in said if dimension is Dimension.LENGTH or one.role not in _PARENTHETIC]
        label = self._telling(sentence, index, own, unit, before[-1] if before else None)
        expression = expression_before(sentence, index, [slot.drafts[0] for slot in slots])

        seen = Seen(unit, own, label, set(label.tags), signs_of_form(expression) if expression else set())
        seen.tags |= {Tag.EQUATED} if sentence.is_equated(index, label_start) else set()
        seen_around(seen, sentence, index, said, self._last, self._earlier)
        draft = draft_of(sentence.marked, index, seen.unit, label, seen.tags, sentence.naming(index, label_start))
        draft = replace(
            draft,
            expression=expression,
            keys=draft.keys | sentence.radios,
            regulator=draft.regulator or sentence.regulator,
        )
        options = weigh(seen.label, seen.unit, seen.signs, [quantity.number], seen.lent)
        led = Tag.EQUATED in seen.tags or any(sign.startswith(_LEADING_SIGNS) for sign in seen.signs)
        worded = bool(own.clauses or own.tags) or len(own.text.split()) < 2
        named = led or worded or not sentence.has_a_label_mark(index)
        return Slot(label.text, (draft,), tuple(quoted_as(option, seen) for option in options), named=named)

    def _telling(self, sentence: Sentence, index: int, own: Label, unit: str | None, previous: Said | None) -> Label:
        """The label that speaks for a number: the words after it, before it, or those it carries on from."""
        topics, dimension = telling_topics(unit), dimension_of(unit)
        after = sentence.words_after(index)
        if after.has(*topics) and dimension is not Dimension.FREQUENCY and not own.has("near_field"):
            return read_label(f"{own.text} , {after.text}", sentence=True)
        other_form = (
            previous and {dimension, previous.dimension} <= _OTHER_FORMS and dimension is not previous.dimension
        )
        if previous and other_form and previous.role is Role.LIMIT and len(own.text) < 8:
            return read_label(f"{previous.figure.label} limit", sentence=True)
        last = previous or self._last
        # "SAR requirement:" above "S = 3.0" says what the symbol stands for.
        is_symbol = len(own.text.strip(" =")) == 1 and not dimension
        if is_symbol and self._leads and (lead := read_label(self._leads[-1], sentence=True)).has("limit"):
            return lead
        if own.has(*topics, *(() if dimension else ("index",))) or (
            last and last.role in (Role.THRESHOLD, Role.LIMIT) and sentence.is_upper_bound(index + 1)
        ):
            return own
        same_kind = last is not None and (last.dimension is dimension or {last.dimension, dimension} in _AKIN)
        carries_on = dimension or len(own.text) < 12 or own.text.endswith("factor of")
        if previous and same_kind and previous.role is not Role.UNKNOWN and carries_on:
            return read_label(f"{previous.figure.label} {own.text}", sentence=True)
        # A number without a unit takes over a label only from the line above, and only if it has none of its own.
        leads = self._leads if dimension else list(self._leads)[-1:] * (len(own.text) < 16)
        for words in reversed(leads) if not sentence.opens_a_statement(index) else ():
            lead = read_label(words, sentence=True)
            if lead.has(*topics) and (not own.sentence or len(own.text) < 16):
                return read_label(f"{lead.text} {own.text}", sentence=True)
        unlabelled = len(own.text) < 30 and not (own.clauses and sentence.has_a_label_mark(index))
        if last and same_kind and dimension and (unlabelled or own.text.endswith(("giving", "gives"))):
            return read_label(f"{last.figure.label} {own.text}", sentence=True)
        return own


def _in_company(parts: list[Marked]) -> list[Sentence]:
    """A limit in a passage that quotes a rule is part of the quotation, unless it is worked out for a frequency."""
    found = [Sentence(part) for part in parts]
    quantities = [quantity for part in parts for quantity in part.quantities]
    of_the_product = any(q.unit in ("dBm", "dBi") or (q.unit == "mW" and q.step < 1) for q in quantities)
    if quantities and len(found) > 1 and not of_the_product and any(sentence.states_a_rule for sentence in found):
        for sentence in found:
            sentence.among_rules = not any(dimension_of(q.unit) is Dimension.FREQUENCY for q in sentence.quantities)
    return found


def _repeats_a_term(sentence: Sentence, index: int, slots: list[Slot]) -> bool:
    """After an equation's result, a power that it has used already is that term again."""
    quantity = sentence.quantities[index]
    if dimension_of(quantity.unit) is not Dimension.POWER or "=" in sentence.gaps[index]:
        return False
    terms = (slot for slot in slots if Tag.OPERAND in slot.options[0].tags and slot.options[0].role in POWERS)
    worked = any(Tag.EQUATED in slot.drafts[0].tags for slot in slots)
    return worked and any((s.drafts[0].text, s.drafts[0].unit) == (quantity.text, quantity.unit) for s in terms)


def _operand(sentence: Sentence, index: int, earlier: Earlier) -> Slot:
    """A number inside a formula is an input where its unit says which. A new one may be a step of the working."""
    quantity, before = sentence.quantities[index], sentence.gaps[index].rstrip(" ([")
    role = _INPUT_OPERANDS.get(dimension_of(quantity.unit) or Dimension.OTHER, Role.UNKNOWN)
    subtracted = role is Role.GAIN and before.endswith(("-", "–"))
    if sentence.states_a_rule or subtracted or before[-1:].isalpha() or quantity.unit == "m":
        role = Role.UNKNOWN
    draft: Figure = draft_of(sentence.marked, index, quantity.unit, read_label(""), (), "")
    options = [Option(role, quantity.unit, 3, _OPERAND)]
    new = quantity.unit is None and quantity.step < 1 and not earlier.printed(quantity.number)
    if new and "=" in sentence.text[quantity.stop :] and not sentence.states_a_rule and not _PI.match(quantity.text):
        added = "+" in (before[-1:], sentence.gaps[index + 1].lstrip()[:1])
        kinds = _SHARES if added and quantity.number < 1 else _STEPS if draft.digits > 2 else ()
        options += (Option(role, unit, 2.5) for role, unit in kinds)
    return Slot("", (draft,), tuple(options))
