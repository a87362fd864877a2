"""What a reading of one region earns by the arithmetic that it makes come out."""

from collections.abc import Collection, Iterable

from auditor.checks import printed
from auditor.checks.recompute import Outcome, Recomputation
from auditor.checks.terms import leaves
from auditor.engine.interval import Interval
from extractors.figures import POWERS, Figure, Role, Tag
from extractors.frozen import frozen
from extractors.mentions import Mention

# The digits beyond these lie within the slack of a comparison, and prove more only if they come out too.
_TELLING_DIGITS, _MOST_DIGITS = 3, 5
_FOR_A_REPEAT = 1
_STEPS_FROM_POWER = 4
# Slips that give a round number by chance.
_ANY_NUMBER = ("decimal-shift", "other-row")


@frozen()
class Trial:
    earnings: dict[Mention, float]
    from_power: frozenset[Mention]  # their agreement depends on a transmitter's power
    failing: dict[Mention, Figure]
    unchecked: frozenset[Mention]
    roleless: frozenset[Mention]
    slipped: frozenset[Mention]  # a known slip gives them

    @property
    def is_troubled(self) -> bool:
        return bool(self.failing or self.unchecked or self.roleless)

    def earned(self, barred: Collection[Mention] = ()) -> float:
        return sum(points for mention, points in self.earnings.items() if mention not in barred)

    @property
    def earned_from_power(self) -> float:
        return sum(self.earnings[mention] for mention in self.from_power)


def tried(recomputation: Recomputation, judged: Iterable[Figure]) -> Trial:
    """Agreement earns, and disagreement costs nothing."""
    earnings: dict[Mention, float] = {}
    from_power, unchecked, roleless, slipped = set(), set(), set(), set()
    failing: dict[Mention, Figure] = {}
    seen = set()
    for figure in dict.fromkeys(judged):
        mention = figure.mention
        if mention is None:
            continue
        outcome = recomputation.outcome(figure)
        if outcome.state == "differs":
            failing[mention] = figure
            slipped |= {mention} if outcome.slip and outcome.slip.code not in _ANY_NUMBER else set()
        elif outcome.state == "unchecked":
            unchecked.add(mention)
        elif figure.role is Role.UNKNOWN and Tag.OPERAND not in figure.tags:
            roleless.add(mention)
        # The same figure in row after row is one coincidence.
        elif (key := (figure.column, figure.role, figure.number)) not in seen and (points := _points(figure, outcome)):
            seen.add(key)
            earnings[mention] = points
            from_power |= {mention} if _depends_on_power(recomputation, figure) else set()
    return Trial(earnings, frozenset(from_power), failing, *map(frozenset, (unchecked, roleless, slipped)))


def _points(figure: Figure, outcome: Outcome) -> float:
    if figure.role is Role.SUM_LIMIT:
        return _FOR_A_REPEAT * (printed.value_of(figure) == 1)
    quoted = Tag.QUOTED in figure.tags and figure.role is not Role.LIMIT
    if outcome.way is None or Tag.OPERAND in figure.tags or quoted:
        return 0
    if figure.role is Role.SAFE_DISTANCE and outcome.way.conventions:
        return 0  # Any round distance beyond the calculated one is accepted.
    if outcome.way.restates:
        return _FOR_A_REPEAT
    # The report's own sums come out whatever their result is called.
    if outcome.way.written:
        return _FOR_A_REPEAT
    exact = printed.as_rounded(figure).meets(Interval.of(outcome.value)) and not outcome.way.conventions
    return min(figure.digits, _MOST_DIGITS if exact and figure.number % 1 else _TELLING_DIGITS)


def _depends_on_power(recomputation: Recomputation, figure: Figure) -> bool:
    figures = [figure]
    for _ in range(_STEPS_FROM_POWER):
        ways = filter(None, (recomputation.outcome(each).way for each in figures))
        figures = list(dict.fromkeys(leaf.figure for way in ways for leaf in leaves(way.term)))
        if any(each.role in POWERS or each.role is Role.EMISSION for each in figures):
            return True
    return False
