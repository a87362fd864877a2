"""One reading for each region, with its margin over the next."""

from collections.abc import Mapping, Sequence
from itertools import islice
from types import MappingProxyType

from auditor.checks.recompute import Recomputation
from auditor.checks.setting import Setting
from auditor.reading.arena import Arena, Reading
from auditor.reading.margins import doubt_about, is_overruled, rival_of
from extractors.figures import Figure, Record
from extractors.frozen import frozen
from extractors.linking.scope import Scope
from extractors.propose.regions import Layout, Pick, Proposal, Region, Slot

# So many records around a region are in sight when it is tried, so that time stays linear.
_BEFORE, _AFTER, _FRONT = 50, 25, 25


@frozen(eq=False, slots=False)
class Choice:
    region: Region
    layout: Layout
    picks: Mapping[Slot, Pick] = MappingProxyType({})  # a slot that is left out has its likeliest option
    overruled: tuple[Slot, ...] = ()  # the arithmetic contradicts their plain words

    def pick(self, slot: Slot) -> Pick:
        return self.picks.get(slot) or Pick(slot.options[0])

    @property
    def is_plain(self) -> bool:
        return not self.picks and self.layout is self.region.layouts[0]


def choose(proposal: Proposal, setting: Setting, assumed: Sequence[Figure]) -> tuple[list[Choice], Recomputation]:
    """Region by region, among the regions before as chosen and those after as their words have it."""
    choices = [Choice(region, region.layouts[0]) for region in proposal.regions]
    records = [choice.layout.records() for choice in choices]
    by_words = Recomputation(Scope((record for own in records for record in own), assumed), setting)
    holding = [index for index, region in enumerate(proposal.regions) if any(layout.slots for layout in region.layouts)]
    changed = False
    for position, index in enumerate(holding):
        region = proposal.regions[index]
        arena = Arena(*_in_sight(records, holding, position), by_words)
        readings = arena.readings(region, records[index], stale=changed)
        choices[index] = choice = _decided(region, readings) if readings else choices[index]
        if not choice.is_plain:
            records[index] = choice.layout.records(choice.layout.figures(choice.picks))
            changed = True
    chosen = Recomputation(Scope((r for own in records for r in own), assumed), setting) if changed else by_words
    chosen.settle()
    return choices, chosen


def _in_sight(records: list[list[Record]], holding: list[int], position: int) -> tuple[list[Record], list[Record]]:
    """The records before and after a region. The report's opening is among them: it states inputs for all."""
    earlier = holding[max(0, position - _BEFORE) : position]
    before = list(islice((r for at in reversed(earlier) for r in reversed(records[at])), _BEFORE))[::-1]
    front = islice((record for at in holding[: min(position, _FRONT)] for record in records[at]), _FRONT)
    opening = [record for record in front if record not in before] if len(before) == _BEFORE else []
    later = (record for at in holding[position + 1 : position + 1 + _AFTER] for record in records[at])
    return [*opening, *before], list(islice(later, _AFTER))


def _decided(region: Region, readings: list[Reading]) -> Choice:
    best, doubt = readings[0], doubt_about(readings)
    picks = {}
    for slot in (slot for slot in best.layout.slots if not slot.decided):
        option, rival = best.option(slot), doubt or rival_of(best, slot)
        if rival or option is not slot.options[0]:
            picks[slot] = Pick(option, rival, inferred=option.role is not slot.options[0].role)
    return Choice(region, best.layout, picks, tuple(slot for slot in best.options if is_overruled(best, slot)))
