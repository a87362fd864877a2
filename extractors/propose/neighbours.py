"""Weighs the roles of a table's columns: each by its own words first, and then with what stands around it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from extractors.figures import EXPOSURES, POWERS, Figure, Role, Tag
from extractors.frozen import replace
from extractors.lexicon import Label, regulator_in, tier_in
from extractors.mentions.numbers import Quantity
from extractors.mentions.unit_words import Dimension, dimension_of
from extractors.names import radios_in
from extractors.patterns import lazy
from extractors.propose.grid import QUANTITIES
from extractors.propose.regions import Option, Slot
from extractors.propose.weights import signs_of_values, weigh

_SAR_MASS = lazy(r"10?[ -]?g\b")
_BY_A_WORD = frozenset(
    {"plus_minus", "toleranced", "regulator", "tier", "sar_mass", "total_row", "combination_row", "term_of_a_sum"}
)


@dataclass
class Column:
    """Numbers with the same place in their cells, the same unit and the same kind of row."""

    index: int
    heading: str
    label: Label
    unit: str | None
    signs: set[str]
    follows: "Column | None" = None  # the number in the same cell that it is held against
    drafts: list[Figure] = field(default_factory=list)
    values: list[Quantity] = field(default_factory=list)


def weighed(columns: Sequence[Column]) -> tuple[Slot, ...]:
    for column in columns:
        column.signs |= signs_of_values(column.values, column.unit) | _signs_of_label(column)
    table = _Table(columns)
    return tuple(table.slot(*pair) for pair in zip(columns, [*columns[1:], None], strict=False))


class _Table:
    """Takes the columns from left to right."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._alone = {id(column): _options(column, set(), {})[0] for column in columns}
        options = self._alone.values()
        self._present = Counter(option.role for option in options)
        self._units = {
            option.role: option.unit for option in reversed(options) if option.unit and not option.guessed_unit
        }
        self._has_numeric_gain = any(option.unit == "numeric" for option in options)
        self._has_millimetres = any(column.unit == "mm" for column in columns)
        self._behind: dict[Role, set[str | None]] = {}
        self._previous: Option | None = None

    def slot(self, column: Column, following: Column | None) -> Slot:
        signs = column.signs | self._signs(column, following)
        named = "unnamed" not in signs or column.label.has("result") or bool(column.follows or signs & _BY_A_WORD)
        if column.unit is None and self._alone[id(column)].role is Role.GAIN and self._has_numeric_gain:
            column.unit = "dBi"
        options = _options(column, signs, self._lent() if named else {})
        if not signs & {"in_heading", "total_row"} and options[0].role is not Role.OTHER:
            self._previous = options[0]
            self._behind.setdefault(options[0].role, set()).add(options[0].unit)
        return Slot(column.heading, tuple(column.drafts), tuple(_tagged(o, column) for o in options), named=named)

    def _signs(self, column: Column, following: Column | None) -> set[str]:
        own, present, bare = self._alone[id(column)].role, self._present, column.unit is None
        before_a_round_one = (
            following and not following.unit and not following.signs & {"bare_fine", "unity", "hundreds"}
        )
        shown = {
            "beside no exposure": not present.keys() & EXPOSURES,
            "beside millimetres": self._has_millimetres,
            "bare_beside_exposure": bare and self._units.keys() & {Role.DENSITY, Role.FIELD, Role.LIMIT},
            "before threshold": "bare_fine" in column.signs and before_a_round_one,
            "term_of_a_sum": Role.SUM in present and own is Role.UNKNOWN and radios_in(column.heading),
        }
        signs = {sign for sign, seen in shown.items() if seen}
        signs |= {f"beside {role}" for role, count in present.items() if count > (role is own)}
        signs |= {f"behind {role}" for role in self._behind}
        signs |= {f"again {role}" for role, units in self._behind.items() if column.unit in units}
        signs |= {f"after {self._previous.role}"} if self._previous else set()
        return signs | ({f"under {self._alone[id(column.follows)].role}"} if column.follows else set())

    def _lent(self) -> dict[Role, str]:
        """The units that a bare column may take. That of a power passes only to the column after it."""
        if Role.SAR_INDEX in self._present:
            return {}
        lent = {role: unit for role, unit in self._units.items() if role not in POWERS}
        previous = self._previous
        return lent | ({previous.role: previous.unit} if previous and previous.unit else {})


def _signs_of_label(column: Column) -> set[str]:
    label = column.label
    shown = {
        "maximum": Tag.MAXIMUM in label.tags,
        "gain_for_mpe": label.has("gain") and label.has("mpe") and Tag.MAXIMUM in label.tags,
        "sar_mass": dimension_of(column.unit) is Dimension.POWER and bool(_SAR_MASS.match(column.heading)),
        "plain_in_a_column": column.label.has("density") and all(value.number == 1 for value in column.values),
        "unnamed": "heading" in column.signs and not label.has(*QUANTITIES),
        "regulator": regulator_in(label.text) is not None and not label.has("result", "density", "field"),
        "tier": tier_in(label.text) is not None and not label.has("result", "density", "field"),
    }
    return {sign for sign, present in shown.items() if present}


def _options(column: Column, signs: set[str], lent: dict[Role, str]) -> tuple[Option, ...]:
    return weigh(column.label, column.unit, column.signs | signs, [value.number for value in column.values], lent)


def _tagged(option: Option, column: Column) -> Option:
    """A power that is headed only "result" may be any of the kinds."""
    unnamed = option.role in POWERS and column.label.has("result") and not column.label.has("power", "eirp", "erp")
    return replace(option, tags=option.tags | {Tag.GENERIC}) if unnamed else option
