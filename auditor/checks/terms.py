"""A way to work out a figure: relations applied to other figures."""

from collections.abc import Callable, Iterator

from auditor.engine.interval import Interval, image
from auditor.engine.relations import Relation
from auditor.engine.rules import Tier
from extractors.figures import Figure
from extractors.frozen import cached_property, frozen, replace
from extractors.linking.scope import Source


@frozen()
class Leaf:
    source: Source
    pinned: float | None = None  # one frequency of a band, in MHz
    unit: str | None = None  # how a number printed without a unit is read
    raw: bool = False  # its number as printed, for the report's own arithmetic
    rounded: bool = False  # a whole number that is not nominal

    @property
    def figure(self) -> Figure:
        return self.source.figure


@frozen(slots=False)
class Applied:
    relation: Relation
    arguments: tuple["Term", ...] = ()

    @cached_property
    def leaves(self) -> list[Leaf]:
        return [leaf for argument in self.arguments for leaf in leaves(argument)]


Term = Leaf | Applied
_NONE: frozenset[str] = frozenset()


def leaves(term: Term) -> Iterator[Leaf]:
    return iter((term,) if isinstance(term, Leaf) else term.leaves)


def substituted(term: Term, old: Leaf, new: Term) -> Term:
    if isinstance(term, Leaf):
        return new if term is old else term
    return Applied(term.relation, tuple(substituted(argument, old, new) for argument in term.arguments))


def evaluate(term: Term, value_of: Callable[[Leaf], Interval]) -> Interval | None:
    """None where the arithmetic has no answer, as with a distance of zero."""
    try:
        result = _evaluate(term, value_of)
    except (ArithmeticError, ValueError):
        return None
    return result if -1e30 < result.low <= result.high < 1e30 else None


def _evaluate(term: Term, value_of: Callable[[Leaf], Interval]) -> Interval:
    if isinstance(term, Leaf):
        return value_of(term)
    arguments = [_evaluate(argument, value_of) for argument in term.arguments]
    return image(term.relation.function, *arguments, increasing=term.relation.increasing)


@frozen()
class Way:
    """One accepted reading. A way that is not `firm` may confirm a figure but never refute it."""

    term: Term
    firm: bool = True
    conventions: tuple[str, ...] = ()
    includes: frozenset[str] = frozenset()  # of tolerance, loss and duty
    applied: frozenset[str] = frozenset()  # those of them that were seen applied, not only named in a label
    clause: str | None = None
    rule: str | None = None  # the id of a limit table or an exemption
    tier: Tier | None = None
    confirmed: bool = True
    restates: bool = False
    written: bool = False  # the report's own arithmetic
    lenient: bool = False  # not the strictest frequency of a band
    slip: str | None = None  # a finding code: this way is a known mistake
    explanation: str = ""

    @classmethod
    def of(cls, source: Source) -> "Way":
        return cls(Leaf(source), source.firm)

    def weak(self) -> "Way":
        return replace(self, firm=False) if self.firm else self

    def by_convention(self, convention: str) -> "Way":
        return replace(self, conventions=(*self.conventions, convention))

    def mistaken(self, slip: str, explanation: str) -> "Way":
        return replace(self, slip=slip, explanation=explanation)


def combine(relation: Relation, *ways: Way) -> Way:
    made = Applied(relation, tuple([way.term for way in ways]))
    firm, confirmed, lenient, clause = True, True, False, relation.clause
    conventions: tuple[str, ...] = ()
    includes = applied = _NONE
    slipped = ruled = None
    for way in ways:
        firm, confirmed, lenient = firm and way.firm, confirmed and way.confirmed, lenient or way.lenient
        conventions, includes, applied = conventions + way.conventions, includes | way.includes, applied | way.applied
        clause = clause or way.clause or None
        slipped = slipped or (way if way.slip else None)
        ruled = ruled or (way if way.rule else None)
    return Way(
        made,
        firm=firm,
        conventions=tuple(dict.fromkeys(conventions)),
        includes=includes,
        applied=applied,
        clause=clause,
        rule=ruled.rule if ruled else None,
        tier=ruled.tier if ruled else None,
        confirmed=confirmed,
        lenient=lenient,
        slip=slipped.slip if slipped else None,
        explanation=slipped.explanation if slipped else "",
    )
