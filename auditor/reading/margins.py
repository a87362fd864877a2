"""Whether the chosen reading leads by a margin. Where it does not, a figure that fails is open and not wrong."""

from auditor.reading.arena import MARGIN, PLAIN, RECORDS_JUDGED, Reading, word_lead
from auditor.reading.spoken import described
from extractors.figures import POWERS, Role, Tag
from extractors.propose.regions import Shape, Slot

_INDEPENDENT_FAULTS, _MANY = 3, 6
_NAMED_IN_SO_MANY_WORDS = 8


def doubt_about(readings: list[Reading]) -> str | None:
    """Why a table in which nothing comes out may not have been read as it was meant."""
    best, *others = readings
    trial, layout = best.trial, best.layout
    if layout.shape not in (Shape.ROWS, Shape.COLUMNS) or not trial.failing:
        return _broken_text(best) if trial.failing else None
    proved = {draft.column for slot in layout.slots for draft in slot.drafts if draft.mention in trial.from_power}
    faults = len({figure.column for figure in trial.failing.values()} - proved)
    unheaded = any(not slot.heading and best.option(slot).role is Role.UNKNOWN for slot in layout.slots)
    if faults >= _INDEPENDENT_FAULTS + (len(layout.drafted) == 1) or (unheaded and faults > 1):
        return "the headings may be out of line with the columns"
    powers = (slot for slot in layout.slots if (option := best.option(slot)).guessed_unit and option.role in POWERS)
    if sum(slot.drafts[0].mention not in trial.earnings for slot in powers) > 1:
        return "the units of the powers are not printed"
    close = (other.layout for other in others if other.layout.weight > layout.weight - MARGIN)
    rival = next((other for other in close if other.shape is not layout.shape), None)
    return f"the table may instead be {rival.reason}" if rival and not trial.from_power else None


def _broken_text(reading: Reading) -> str | None:
    """Among many numbers that have no role, those that have one may have it by accident."""
    options = [reading.option(slot) for slot in reading.layout.slots]
    unknown = [o for o in options if o.role is Role.UNKNOWN and Tag.OPERAND not in o.tags]
    failing_units = {figure.unit for figure in reading.trial.failing.values() if figure.role is Role.DENSITY}
    broken = len(unknown) >= max(_MANY, len(options) / 4) or any(o.unit in failing_units - {None} for o in unknown)
    return "the numbers around it could not be made out" if broken else None


def rival_of(reading: Reading, slot: Slot) -> str | None:
    return _unworded(reading, slot) or _close_rival(reading, slot) or _unexplained_column(reading, slot)


def is_overruled(reading: Reading, slot: Slot) -> bool:
    """Whether the arithmetic contradicts a heading that names another role in so many words."""
    plain = slot.options[0]
    headed = plain.weight >= _NAMED_IN_SO_MANY_WORDS and slot.drafts[0].column is not None
    return headed and word_lead(slot) >= PLAIN and plain.weight - reading.option(slot).weight >= PLAIN


def _unworded(reading: Reading, slot: Slot) -> str | None:
    """A role that no word gives may confirm a figure. It refutes one only where it holds in the other rows."""
    option, trial = reading.option(slot), reading.trial
    inferred = (slot in reading.options and word_lead(slot) >= MARGIN) or slot.options[0].role is Role.UNKNOWN
    if option.role in (Role.UNKNOWN, Role.OTHER, Role.FREQUENCY) or (slot.named and not inferred) or slot.decided:
        return None
    judged = {draft.mention for draft in slot.drafts[:RECORDS_JUDGED]}
    if len(judged & trial.earnings.keys()) >= max(1, 2 * len(judged & trial.failing.keys())):
        return None
    if option.role in (Role.GAIN, Role.DISTANCE) and not inferred:
        return None  # Their units say what they are.
    return f"no word says that {slot.drafts[0].text} is {described(option)}"


def _close_rival(reading: Reading, slot: Slot) -> str | None:
    option = reading.option(slot)
    if Tag.OPERAND in option.tags or any(d.mention in reading.trial.earnings for d in slot.drafts[:RECORDS_JUDGED]):
        return None
    for other in slot.options:
        lead = reading.behind.get((slot, other), option.weight - other.weight if option is slot.options[0] else MARGIN)
        if other is not option and lead < MARGIN:
            return f"{slot.drafts[0].text} may be {described(option)} or {described(other)}"
    return None


def _unexplained_column(reading: Reading, slot: Slot) -> str | None:
    """A column that never comes out, beside one that has no role, may be worked out with it."""
    own, first = reading.option(slot), slot.drafts[0]
    never = all(draft.mention in reading.trial.failing for draft in slot.drafts[:RECORDS_JUDGED])
    if first.column is None or not never or own.role in (Role.LIMIT, Role.THRESHOLD):
        return None
    kind = (own.role, own.unit, first.tags, first.tier, first.regulator)
    for other in reading.layout.slots:
        draft, option = other.drafts[0], reading.option(other)
        alike = (option.role, option.unit, draft.tags, draft.tier, draft.regulator) == kind
        if alike and (len(slot.drafts) > 1 or first.unit is None) and draft.mention in reading.trial.earnings:
            return f"the column of {draft.text} holds {described(option)} already"
        unheaded = not (other.heading or draft.unit or option.role is Role.OTHER)
        if (option.role is Role.UNKNOWN or unheaded) and draft.column is not None:
            return f"it may be worked out with {draft.text}, whose column was not understood"
    return None
