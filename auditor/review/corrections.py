"""Puts the reviewer's corrections into the proposal: each is the only option for its column or number."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from auditor.models import Correction, Location, trusted
from auditor.output import wording
from auditor.reading.choice import Choice
from auditor.review import roles
from auditor.review.printed_numbers import listed_layout, mention_spots, mentions_of, quantity_of
from extractors.figures import Context, Figure, Record, Role, Tag
from extractors.frozen import replace
from extractors.mentions import Mention
from extractors.mentions.numbers import Quantity
from extractors.propose.regions import Layout, Option, Proposal, Region, Slot, with_terms

_MOST_DECIBELS = 250


class Corrections:
    def __init__(self, choices: Sequence[Choice], corrections: Sequence[Correction]) -> None:
        """`choices` were made without the corrections, and so are what the worksheet showed."""
        self.choices, self._all = choices, corrections
        self.of_numbers: dict[Mention, Correction] = {}
        self.of_columns: dict[Mention, Correction] = {}  # by the column's first number
        self._lasts: dict[Mention, Mention] = {}
        self._was: dict[Correction, Option | None] = {}  # of those that were applied
        spots = mention_spots(choices)
        for correction in corrections:
            first = spots.at(correction.spot)
            if first and correction.through is None:
                self.of_numbers[first] = correction
            elif first and correction.through and (last := spots.at(correction.through)):
                self.of_columns[first], self._lasts[first] = correction, last
        self._drafted = {m for choice in choices for slot in listed_layout(choice).slots for m in mentions_of(slot)}

    def applied_to(self, proposal: Proposal) -> Proposal:
        regions, context = [], Context()
        for choice in self.choices:
            context = next((record.context for record in choice.layout.drafted), context)
            regions.append(self._region(choice, context))
        return replace(proposal, regions=tuple(regions))

    def lines(self) -> Iterator[tuple[str, str]]:
        """What became of each, with the part of the review in which that is said."""
        found = set(self.of_numbers.values())
        for correction in self._all:
            line = f"{correction.cell}: {_subject(correction)} {_asked(correction)}"
            if correction in self._was:
                yield "changes", wording.joined(line, _instead_of(correction, self._was[correction]), separator=" ")
            elif correction in found:
                yield "left_aside", f"{line}, but is no figure of the evaluation until it is given a role"
            else:
                yield "unmatched", f"{line}, but that was not found in the report"

    def _region(self, choice: Choice, context: Context) -> Region:
        """A region that holds a correction keeps the layout in which it was made."""
        region = choice.region
        layouts = (listed_layout(choice), *region.layouts)
        layout = max(layouts, key=lambda rival: sum(self._of_column(slot) is not None for slot in rival.slots))
        held = [c for slot in layout.slots for c in (self._of_column(slot), *self._of_cells(slot)) if c]
        loose = [m for m in region.mentions if m in self.of_numbers and m not in self._drafted]
        loose = [mention for mention in loose if self.of_numbers[mention].role]
        if not held and not loose:
            return region
        # Only a role makes a table of results out of one that was taken for something else.
        if not choice.layout.slots and all(c.role in (None, roles.UNRELATED) for c in held):
            self._was |= dict.fromkeys(c for c in held if c.role)
            layout = choice.layout
        return replace(region, layouts=(self._with_loose(self._corrected(layout, choice), loose, context),))

    def _of_column(self, slot: Slot) -> Correction | None:
        mentions = mentions_of(slot)
        return next((self.of_columns[m] for m in mentions if m in self._lasts and self._lasts[m] in mentions), None)

    def _of_cells(self, slot: Slot) -> Iterator[Correction]:
        return (self.of_numbers[mention] for mention in mentions_of(slot) if mention in self.of_numbers)

    def _corrected(self, layout: Layout, choice: Choice) -> Layout:
        redrafted: dict[Figure, Figure] = {}
        slots: list[Slot] = []
        for slot in layout.slots:
            was = choice.pick(slot).option if layout is choice.layout else None
            column = self._of_column(slot)
            groups: dict[Correction | None, list[Figure]] = defaultdict(list)
            for draft in slot.drafts:
                own = self.of_numbers.get(draft.mention) if draft.mention else None
                deciding = own if own and own.role else column
                redrafted[draft] = _redrafted(draft, own.value if own else None, deciding, redrafted)
                groups[deciding].append(redrafted[draft])
                self._was |= dict.fromkeys(filter(None, (own, column)), was)
            slots += (_slot(slot, drafts, correction, was) for correction, drafts in groups.items())
        records = (replace(r, figures=tuple(redrafted[draft] for draft in r.figures)) for r in layout.drafted)
        return replace(layout, drafted=tuple(records), slots=tuple(slots))

    def _with_loose(self, layout: Layout, mentions: Sequence[Mention], context: Context) -> Layout:
        """Numbers that no proposer drafted. Those of one line or cell belong together."""
        together: dict[str, list[Figure]] = defaultdict(list)
        slots = list(layout.slots)
        for mention, quantity in ((m, found) for m in mentions if (found := quantity_of(m))):
            correction = self.of_numbers[mention]
            bare = Figure("", 0, 1, None, Role.UNKNOWN, place=mention.place, quote=mention.quote, mention=mention)
            printed = _with_number(bare, quantity)
            draft = _redrafted(printed, correction.value, correction, {})
            together[mention.quote].append(draft)
            slots.append(_slot(Slot("", (), ()), [draft], correction, None))
            self._was[correction] = None
        records = (Record(tuple(drafts), context, text=quote) for quote, drafts in together.items())
        return replace(layout, drafted=(*layout.drafted, *records), slots=tuple(slots))


def _slot(slot: Slot, drafts: list[Figure], correction: Correction | None, was: Option | None) -> Slot:
    if correction is None or correction.role is None:
        return replace(slot, drafts=tuple(drafts))
    option = roles.option_for(correction.role, correction.unit, was)
    return replace(slot, drafts=tuple(drafts), options=(option,), decided=True)


def _redrafted(
    draft: Figure, value: str | None, deciding: Correction | None, earlier: Mapping[Figure, Figure]
) -> Figure:
    if draft.expression:
        draft = replace(draft, expression=with_terms(draft.expression, earlier))
    if value:
        draft = replace(draft, tags=draft.tags - {Tag.NOMINAL}, place=replace(draft.place, doubts=()))
        draft = _with_number(draft, roles.number_in(value))
    if deciding:
        draft = replace(draft, unit=deciding.unit, tags=draft.tags - {Tag.QUOTED})
    if draft.in_decibels and abs(draft.number) > _MOST_DECIBELS:
        draft = replace(draft, problem="it is out of any plausible range")
    return draft


def _with_number(draft: Figure, read: Quantity) -> Figure:
    return replace(draft, text=read.text, number=read.number, step=read.step, upper=read.upper, problem=read.problem)


def _subject(correction: Correction) -> str:
    spot, label = correction.spot, correction.label
    column = f'the column "{label}"' if label else f"the column that begins with {spot.text}"
    what = column if correction.through else spot.text
    place = wording.where(trusted(Location)(page=spot.page, line=spot.line))
    return f"{what} ({place})" if place else what


def _asked(correction: Correction) -> str:
    retyped = correction.value and f"is retyped as {correction.value}"
    read = correction.role and f"is read as {_reading(correction.role, correction.unit)}"
    return wording.joined(retyped, read, separator=" and ")


def _instead_of(correction: Correction, was: Option | None) -> str | None:
    if correction.role is None:
        return None
    before = _reading(roles.name_of(was), was.unit) if was else None
    if before == _reading(correction.role, correction.unit):
        return "(confirmed)"
    return before and f"instead of {before}"


def _reading(role: str, unit: str | None) -> str:
    return f"{role} in {unit}" if unit and role != roles.UNRELATED else role
