"""What the proposers offer: regions, each with rival layouts, whose columns and numbers have rival roles."""

from collections.abc import Mapping
from enum import StrEnum, auto
from types import MappingProxyType

from extractors.figures import Expression, Figure, Operation, Record, Role, Tag
from extractors.frozen import cached_property, frozen, replace
from extractors.mentions import Mention


@frozen()
class Option:
    """One thing that a column or a number may be."""

    role: Role
    unit: str | None
    weight: float
    tags: frozenset[Tag] = frozenset()
    reason: str | None = None  # what it is, where that is no part of the evaluation
    guessed_unit: bool = False


@frozen(eq=False, slots=False)
class Slot:
    """Numbers that share a role: a column of a table, or one number outside a table."""

    heading: str
    drafts: tuple[Figure, ...]  # as printed, without a role
    options: tuple[Option, ...]  # the likeliest by its words first
    decided: bool = False  # by the reviewer: its one option stands, whatever the arithmetic says
    named: bool = True  # a word speaks for its role, and not only its unit and its neighbours


@frozen()
class Pick:
    option: Option
    rival: str | None = None  # what else it may be, where the option does not lead by a margin
    inferred: bool = False  # the arithmetic chose it, not the words


class Shape(StrEnum):
    ROWS = auto()  # a row for each transmitter
    COLUMNS = auto()  # a column for each transmitter
    LINES = auto()  # sentences, equations, or labels with their values
    RULE = auto()  # a quoted rule
    UNRELATED = auto()


@frozen(eq=False, slots=False)
class Layout:
    """One way to read a region. Its records hold the drafts of its slots."""

    shape: Shape
    weight: float
    reason: str
    drafted: tuple[Record, ...] = ()
    slots: tuple[Slot, ...] = ()
    asides: Mapping[Mention, str] = MappingProxyType({})  # numbers that it knows to be something else

    def figures(self, picks: Mapping[Slot, Pick] | None = None) -> dict[Figure, Figure]:
        """Each draft with the role that was picked for its slot, or else the likeliest by its words."""
        changed = {draft: _as_picked(draft, pick) for slot, pick in (picks or {}).items() for draft in slot.drafts}
        return self._plain | changed

    def records(self, figures: Mapping[Figure, Figure] | None = None, most: int | None = None) -> list[Record]:
        made = self._plain if figures is None else figures
        records = (replace(record, figures=_kept(record, made)) for record in self.drafted[:most])
        return [record for record in records if record.figures]

    @cached_property
    def _plain(self) -> dict[Figure, Figure]:
        return {draft: _as_picked(draft, Pick(slot.options[0])) for slot in self.slots for draft in slot.drafts}


def _as_picked(draft: Figure, pick: Pick) -> Figure:
    option = pick.option
    role = Role.UNKNOWN if draft.problem and option.role is not Role.OTHER else option.role
    tags = draft.tags | option.tags | ({Tag.INFERRED} if pick.inferred else set())
    return replace(
        draft, role=role, unit=option.unit, tags=tags, rival=pick.rival, problem=draft.problem or option.reason
    )


def _kept(record: Record, made: Mapping[Figure, Figure]) -> tuple[Figure, ...]:
    figures = (made[draft] for draft in record.figures)
    return tuple(
        replace(figure, expression=with_terms(figure.expression, made)) if figure.expression else figure
        for figure in figures
        if figure.role is not Role.OTHER
    )


def with_terms(expression: Expression, made: Mapping[Figure, Figure]) -> Expression:
    if isinstance(expression, Operation):
        return Operation(expression.operator, tuple(with_terms(term, made) for term in expression.operands))
    return made.get(expression, expression) if isinstance(expression, Figure) else expression


@frozen(eq=False, slots=False)
class Region:
    """A table or a stretch of text."""

    kind: str  # "table" or "text"
    mentions: tuple[Mention, ...]
    layouts: tuple[Layout, ...]  # the likeliest by its words first
    words: str = ""  # its section's heading, and its own beginning


@frozen()
class Proposal:
    """All the regions of a document, in reading order."""

    regions: tuple[Region, ...]
    prose: str  # the text and the tables, without quoted tables of limits
