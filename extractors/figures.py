"""What extraction yields: figures with a role, gathered into records."""

from enum import StrEnum, auto

from extractors.document import Place
from extractors.frozen import cached_property, frozen
from extractors.mentions import Mention
from extractors.mentions.unit_words import Dimension, dimension_of


class Role(StrEnum):
    FREQUENCY = auto()
    POWER = auto()
    TOLERANCE = auto()
    LOSS = auto()
    DUTY = auto()
    GAIN = auto()
    ANTENNAS = auto()
    EMISSION = auto()  # a measured field strength from which power is worked out
    RANGE = auto()  # the distance at which an emission was measured
    DISTANCE = auto()
    EIRP = auto()
    ERP = auto()
    RADIATED_CAP = auto()  # the most ERP or EIRP that a service rule allows
    DENSITY = auto()
    FIELD = auto()
    LIMIT = auto()
    THRESHOLD = auto()
    SAR_INDEX = auto()
    SAR = auto()
    RATIO = auto()
    SUM = auto()
    SUM_LIMIT = auto()
    MARGIN = auto()
    SAFE_DISTANCE = auto()
    NEAR_FIELD = auto()
    MAX_GAIN = auto()
    OTHER = auto()  # known to be no part of the evaluation, such as a channel number
    UNKNOWN = auto()


POWERS = frozenset({Role.POWER, Role.EIRP, Role.ERP})
EXPOSURES = frozenset({Role.DENSITY, Role.FIELD, Role.SAR_INDEX, Role.SAR})
RESULTS = EXPOSURES | {
    Role.LIMIT, Role.THRESHOLD, Role.RATIO, Role.SUM, Role.MARGIN, Role.SAFE_DISTANCE, Role.NEAR_FIELD, Role.MAX_GAIN,
}  # fmt: skip
# What a number is that follows one of these and a "<".
HELD_AGAINST = {
    Role.DENSITY: Role.LIMIT, Role.FIELD: Role.LIMIT, Role.SAR_INDEX: Role.THRESHOLD,
    Role.RATIO: Role.SUM_LIMIT, Role.SUM: Role.SUM_LIMIT,
} | dict.fromkeys(POWERS, Role.THRESHOLD)  # fmt: skip


class Tag(StrEnum):
    """What a label, or the way a number is written, adds to its role."""

    MEASURED = auto()
    TARGET = auto()  # rated power, before its tolerance
    TUNE_UP = auto()  # tolerance included
    MAXIMUM = auto()
    AVERAGE = auto()
    PEAK = auto()
    AT_ANTENNA = auto()
    CONDUCTED = auto()
    ROUNDED = auto()
    GREATER = auto()  # the greater of conducted and radiated power
    TOTAL = auto()
    CHAIN = auto()  # one antenna port of several
    DIRECTIONAL = auto()
    LIMB = auto()
    GENERIC = auto()  # labelled only "result" or the like
    NOMINAL = auto()  # a band's name, such as 2.4 GHz
    EQUATED = auto()  # stands after an equals sign that follows a formula or another figure
    OPERAND = auto()
    COMPARED = auto()  # what the figure before it is held against
    BOUND = auto()  # "at least 20 cm"
    SIGNED = auto()  # a tolerance written with ±
    BELOW = auto()  # "<0.001"
    QUOTED = auto()  # part of a rule's wording, not of this evaluation
    RADIATED_ERP = auto()  # a cap given as ERP
    INFERRED = auto()  # given its role by the arithmetic, not by its words
    ASSUMED = auto()  # supplied by the reviewer


@frozen()
class Operation:
    """Arithmetic as the report writes it out."""

    operator: str
    operands: tuple["Expression", ...]


@frozen(eq=False)
class Figure:
    text: str
    number: float
    step: float  # the value of the last printed digit
    unit: str | None
    role: Role
    tags: frozenset[Tag] = frozenset()
    upper: float | None = None  # the far end of a range
    label: str = ""
    keys: frozenset[str] = frozenset()  # the radios and bands that its label names
    regulator: str | None = None
    tier: str | None = None
    column: int | None = None
    rows: int = 1  # how many rows of a table its cell covers
    expression: "Expression | None" = None
    place: Place = Place()
    quote: str = ""
    problem: str | None = None  # why its value cannot be trusted, or what it is if it is no part of the evaluation
    rival: str | None = None  # what else it may be, where its reading does not lead by a margin
    mention: Mention | None = None  # None for a constant, or a value that the reviewer supplied

    @classmethod
    def constant(cls, text: str) -> "Figure":
        return cls(text, float(text), 1.0, None, Role.OTHER)

    @property
    def dimension(self) -> Dimension | None:
        return dimension_of(self.unit)

    @property
    def in_decibels(self) -> bool:
        return (self.unit or "").startswith("dB")

    @property
    def digits(self) -> int:
        """How many significant digits are printed."""
        return len(str(round(abs(self.number) / self.step))) if self.number else 0


Expression = Figure | Operation | float


@frozen()
class Context:
    """What the headings and captions above a record say."""

    section: int = 0
    block: int = 0  # counts headings, captions and lists: what stands in one block is about one thing
    caption: str = ""
    keys: frozenset[str] = frozenset()
    regulator: str | None = None
    tier: str | None = None


@frozen(eq=False, slots=False)
class Record:
    """Figures that belong together: one transmitter's row or column of a table, or one sentence."""

    figures: tuple[Figure, ...]
    context: Context
    table: int | None = None  # None for a sentence or a label/value line
    names: tuple[str, ...] = ()  # the text cells that name a row, outermost first
    verdict: bool | None = None
    text: str = ""
    section: str = ""  # the row above that heads a part of its table
    blanks: tuple[tuple[int, str], ...] = ()  # the columns of numbers in which this row has words instead

    @cached_property
    def name(self) -> str:
        return " ".join(self.names)

    @cached_property
    def by_role(self) -> dict[Role, list[Figure]]:
        found: dict[Role, list[Figure]] = {}
        for figure in self.figures:
            found.setdefault(figure.role, []).append(figure)
        return found

    def having(self, *roles: Role) -> list[Figure]:
        if len(present := self.by_role.keys() & roles) < 2:
            return list(self.by_role[present.pop()]) if present else []
        return [figure for figure in self.figures if figure.role in roles]
