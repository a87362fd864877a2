"""Tries the rival readings of one region among the records around it."""

from collections.abc import Iterator, Mapping
from itertools import combinations, islice

from auditor.checks.recompute import Outcome, Recomputation
from auditor.reading.trial import Trial, tried
from extractors.figures import POWERS, RESULTS, Figure, Record, Role, Tag
from extractors.frozen import frozen, replace
from extractors.propose.regions import Layout, Option, Pick, Region, Shape, Slot

# The lead that a reading needs before a figure may be called wrong by it.
MARGIN = 2.0
# Words that lead by this much are plain: overruling them is a finding. It is also the most that doing so costs.
PLAIN = 5.0
_COST_OF_A_SWAP = 2.5
# A rival must earn this much more than it costs.
_GAIN = 1.25
# The words must allow a role at least so much, for a number that they give none.
_CONCEIVABLE = -3
# A number this large, such as a certificate's 4346.01, is tried as a result only where a word speaks for that.
_LARGEST_RESULT = 1000
# So many figures that follow from a power leave a layout no rival.
_PROOF = 3
_LAYOUTS_WITHIN, _MOST_LAYOUTS = 9.0, 6
# These bound the work for a region, so that time stays linear.
RECORDS_JUDGED = 10
_RECORDS_TRIED, _RESULTS_AFTER, _MOST_TRIALS, _MOST_SLOTS = 30, 3, 120, 60
# A trial of more figures than this counts as several.
_FIGURES_A_TRIAL = 600

_ROLELESS = (Role.UNKNOWN, Role.OTHER)
Move = Mapping[Slot, Option]


@frozen()
class Reading:
    layout: Layout
    options: Move  # where it departs from the words
    trial: Trial
    behind: Mapping[tuple[Slot, Option], float]  # how far each rival that was tried lies behind

    def option(self, slot: Slot) -> Option:
        return self.options.get(slot, slot.options[0])


class Arena:
    def __init__(self, before: list[Record], after: list[Record], by_words: Recomputation) -> None:
        self._before, self._after = before, after
        self._by_words = by_words
        self._trials_left = _MOST_TRIALS

    def readings(self, region: Region, own: list[Record], stale: bool) -> list[Reading]:
        """The best first; none where there is nothing to choose. `stale`: an earlier region is no longer as worded."""
        first, *others = region.layouts[:_MOST_LAYOUTS]
        rivals = [o for o in others if o.weight > first.weight - _LAYOUTS_WITHIN and o.shape is not Shape.LINES]
        if not any(map(_needs_a_trial, (first, *rivals))):
            return []
        plain = self._judged(self._by_words, first, own)
        if stale and plain.is_troubled:
            plain = self._try(first, {}, slips=True)
        readings = [best := self._roles(first, plain)]
        proved = len(best.trial.from_power) > _PROOF + len(best.trial.failing)
        if not proved and (best.trial.is_troubled or not best.trial.from_power):
            trials = ((layout, self._try(layout, {}, slips=True)) for layout in rivals if _has_a_power(layout))
            offered = (self._roles(o, trial) for o, trial in trials if trial.from_power or not best.trial.from_power)
            readings += filter(_is_borne_out, offered)
        # Only agreement that depends on a transmitter's power counts: a quoted rule agrees with the rule too.
        return sorted(readings, key=lambda r: -(r.layout.weight + r.trial.earned_from_power + _GAIN * (r is best)))

    def _try(self, layout: Layout, options: Move, slips: bool = False) -> Trial:
        own = layout.records(layout.figures({slot: Pick(option) for slot, option in options.items()}), _RECORDS_TRIED)
        self._trials_left -= 1 + sum(len(record.figures) for record in own) // _FIGURES_A_TRIAL
        whole = self._by_words
        afresh = {figure for record in (*own, *self._after) for figure in record.figures}

        def known(figure: Figure) -> Outcome | None:
            return whole.outcome(figure) if figure not in afresh and whole.scope.position(figure) >= 0 else None

        scope = whole.scope.over([*self._before, *own, *self._after])
        return self._judged(Recomputation(scope, whole.setting, slips, known), layout, own)

    def _judged(self, recomputation: Recomputation, layout: Layout, own: list[Record]) -> Trial:
        judged = own[: _RECORDS_TRIED if layout.shape is Shape.LINES else RECORDS_JUDGED]
        drafted = {figure.mention for record in judged for figure in record.figures}
        # Inputs are proved by the results that follow them.
        if layout.shape is Shape.LINES or not any(record.having(*RESULTS) for record in judged):
            judged += islice((record for record in self._after if record.having(*RESULTS)), _RESULTS_AFTER)
        trial = tried(recomputation, (figure for record in judged for figure in record.figures[: 2 * _MOST_SLOTS]))
        return replace(trial, from_power=trial.from_power & drafted)

    def _roles(self, layout: Layout, current: Trial) -> Reading:
        """Changes one column at a time, or swaps two, for as long as that earns more than it costs."""
        options: dict[Slot, Option] = {}
        # Agreement that a known slip would also give earns nothing, where it would overrule the words.
        slipped = current.slipped
        unsure = any(slot.options[0].role is Role.UNKNOWN or _is_contested(slot) for slot in layout.slots)
        behind: dict[tuple[Slot, Option], float] = {}
        while self._trials_left > 0:
            offers = []
            proved: set[Slot] = set()
            for move, cost in islice(_moves(layout, options, current), self._trials_left):
                if self._trials_left <= 0:
                    break
                if proved.issuperset(move):
                    continue
                trial = self._try(layout, options | move)
                worded = any(word_lead(slot) >= MARGIN and slot.options[0].role is not Role.UNKNOWN for slot in move)
                unpaid = slipped if worded or not unsure else frozenset()
                gain = trial.earned(unpaid) - current.earned(unpaid) - cost
                gain = min(gain, -cost) if any(_is_chance(slot, trial) for slot in move) else gain
                offers.append((gain, move, trial))
                proved.update(move if gain >= _GAIN and not trial.failing else ())
                # What is wrong under both readings needs no margin.
                guessed = any(
                    option.guessed_unit and option.role is slot.options[0].role for slot, option in move.items()
                )
                excuses = guessed or not current.failing or current.failing.keys() - trial.failing.keys()
                behind |= {item: -gain if excuses else PLAIN for item in move.items() if len(move) == 1}
            gain, move, trial = max(offers, key=lambda offer: offer[0], default=(0, {}, current))
            if gain < _GAIN and not (gain > 0 and all(word_lead(slot) < MARGIN for slot in move)):
                break
            behind = {(slot, options.get(slot, slot.options[0])): gain for slot in move}
            options, current = options | move, trial
        return Reading(layout, options, current, behind)


def word_lead(slot: Slot) -> float:
    return slot.options[0].weight - slot.options[1].weight if len(slot.options) > 1 else PLAIN


def _is_borne_out(reading: Reading) -> bool:
    """What comes out among more that does not is chance. So is what needs a guess on top of a guessed layout."""
    trial = reading.trial
    guessed = {draft.mention for slot in reading.options for draft in slot.drafts} if trial.failing else set()
    return len(trial.failing) <= len(trial.from_power - guessed)


def _is_chance(slot: Slot, trial: Trial) -> bool:
    """Whether a rival role fails in most rows, or is a formula's term that nothing but the result bears out."""
    judged, plain = slot.drafts[:RECORDS_JUDGED], slot.options[0]
    if Tag.OPERAND in plain.tags:
        return judged[0].mention not in trial.earnings
    return 2 * sum(draft.mention in trial.failing for draft in judged) > len(judged) - (plain.role is Role.UNKNOWN)


def _is_contested(slot: Slot) -> bool:
    return word_lead(slot) < MARGIN and Tag.OPERAND not in slot.options[0].tags


def _has_a_power(layout: Layout) -> bool:
    """Without one, a layout can earn nothing."""
    return any(slot.options[0].role in POWERS | RESULTS for slot in layout.slots)


def _needs_a_trial(layout: Layout) -> bool:
    for slot in layout.slots:
        option, draft = slot.options[0], slot.drafts[0]
        if len(slot.options) > 1 and Tag.QUOTED not in option.tags | draft.tags:
            if option.role is Role.UNKNOWN:
                if slot.options[1].weight > _CONCEIVABLE:
                    return True
            elif option.role not in (Role.OTHER, Role.FREQUENCY) or _is_contested(slot):
                return True
    return False


def _could_earn(slot: Slot, option: Option, named: set[Role], trial: Trial) -> bool:
    """A number without a role may be a result with digits enough to prove it, or the input that another one lacks."""
    if option.weight < _CONCEIVABLE or not named & (POWERS | RESULTS):
        like_a_result = slot.drafts[0].step < 0.1 and slot.drafts[0].number < _LARGEST_RESULT
        return like_a_result and option.role in (Role.RATIO, Role.SUM, Role.DENSITY)
    provable = any(draft.digits > 1 for draft in slot.drafts[:RECORDS_JUDGED])
    if option.role in RESULTS:
        return provable
    if slot.drafts[0].column is None and slot.drafts[0].unit is None and slot.drafts[0].step >= 1:
        return False  # A bare whole number in a sentence fits too much.
    converts = option.role in named or (option.role in POWERS and bool(named & POWERS))
    return bool(trial.failing or trial.unchecked) or (provable and converts)


def _moves(layout: Layout, options: Move, trial: Trial) -> Iterator[tuple[dict[Slot, Option], float]]:
    """Each change worth trying, with what it costs in words. Roles belong to columns, never to single cells."""
    troubled = trial.failing.keys() | trial.unchecked | trial.roleless
    slots = [s for s in layout.slots[:_MOST_SLOTS] if s not in options and Tag.QUOTED not in s.options[0].tags]
    slots = [slot for slot in slots if not slot.decided]
    judged = {slot: {draft.mention for draft in slot.drafts[:RECORDS_JUDGED]} for slot in slots}
    failing = [slot for slot in slots if not judged[slot].isdisjoint(trial.failing)]
    for one, other in combinations(failing if layout.shape is not Shape.LINES else (), 2):
        first, second = one.options[0], other.options[0]
        if first.unit == second.unit and first.role is not second.role:
            yield {one: replace(second, weight=0), other: replace(first, weight=0)}, _COST_OF_A_SWAP
    named = {options.get(slot, slot.options[0]).role for slot in layout.slots[:_MOST_SLOTS]}
    for slot in (slot for slot in slots if judged[slot].isdisjoint(trial.earnings)):
        plain, *rivals = slot.options
        unknown, in_trouble = plain.role is Role.UNKNOWN, not judged[slot].isdisjoint(troubled)
        blind = plain.role in _ROLELESS and Tag.OPERAND not in plain.tags
        for option in rivals:
            cost = plain.weight - option.weight
            if option.role in _ROLELESS or (blind and not _could_earn(slot, option, named, trial)):
                continue
            if in_trouble or (troubled and cost < PLAIN and plain.role is not Role.OTHER) or cost < MARGIN:
                yield {slot: option}, min(cost / 2 if unknown else cost, PLAIN)
