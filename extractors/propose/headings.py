"""Turns the rows of a header into a heading, with its units, for each column."""

import re
from collections.abc import Sequence

from extractors.frozen import frozen
from extractors.lexicon import Label, normalise, read_label, regulator_in, tier_in
from extractors.mentions.unit_words import dimension_of, units_in
from extractors.patterns import lazy
from extractors.propose.grid import QUANTITIES, Cell, Grid, Row, filled

_UNIT_BRACKET = lazy(r"[(\[][^()\[\]]{1,16}[)\]]")
_ROOT_OF_FREQUENCY = lazy(r"mW.{0,20}/.{0,20}mm.{0,20}(?:√|sqrt)", re.I)
# In lower case, the symbols of density and gain would be seconds and grams.
_SYMBOL = lazy(r"\([sg]\)")
_LOGARITHMIC_GAIN = lazy(r"gain\W{1,3}log(?:arithmic)?\W{0,2}$", re.I)
_ASKS_IF_REQUIRED = lazy(
    r"requir(?!ement)|necessary|needed|exceed|^(?:SAR|routine) (?:test\w{0,3}|evaluation)\W?$", re.I
)
_ASKS_IF_MET = lazy(r"exempt|exclu|compl|pass|meet|\bmet\b|result|verdict|below|under|within|[<≤]|\bok\b|fulfil", re.I)


@frozen(eq=False, slots=False)
class Heading:
    words: str
    label: Label
    units: tuple[str, ...]
    cells: tuple[Cell, ...]  # they may state an input, as in "Density at 20 cm"

    @property
    def names_a_quantity(self) -> bool:
        return bool(set(self.units) - {"other"}) or self.label.has(*QUANTITIES)

    def verdict(self, cell: Cell) -> bool | None:
        """Under "SAR required?", "No" is a pass. Under a heading that asks nothing of the kind, it is no verdict."""
        if cell.verdict is None or cell.words.lower() not in ("yes", "no"):
            return cell.verdict
        if _ASKS_IF_REQUIRED.search(self.words):
            return not cell.verdict
        return cell.verdict if _ASKS_IF_MET.search(self.words) else None


def headings_of(header: Grid) -> list[Heading]:
    headings: list[Heading] = []
    for stack in zip(*map(_spread, header), strict=True):
        cells = filled(stack)
        words = " ".join(cell.words for cell in cells)
        units = _units(words)
        left = headings[-1] if headings else None
        if (
            left
            and units
            and left.units
            and _is_bare_unit(words)
            and dimension_of(units[0]) is dimension_of(left.units[0])
        ):
            words = f"{_UNIT_BRACKET.sub('', left.words)} {words}"
        headings.append(Heading(words, read_label(words), units, tuple(cells)))
    return headings


def _units(words: str) -> tuple[str, ...]:
    if _ROOT_OF_FREQUENCY.search(words):
        return ()  # They are those of the formula's terms.
    # A narrow cell breaks "(mW/cm2)" anywhere.
    closed = " " + " ".join("".join(found.split()) for found in _UNIT_BRACKET.findall(words))
    units = tuple(units_in(closed) or units_in(_SYMBOL.sub("", normalise(words))))
    if not units and _LOGARITHMIC_GAIN.search(words):
        return ("dBi",)
    return ("numeric", *units) if "linear" in normalise(words) and "numeric" not in units else units


def _is_bare_unit(words: str) -> bool:
    distinct = set(words.split())
    return len(distinct) == 1 and len(distinct.pop()) <= 10 and not read_label(words).clauses


def _spread(row: Row) -> Sequence[Cell]:
    """In text, a regulator or tier over several columns stands only above the first."""
    cells = list(row)
    for index in range(1, len(cells)):
        left = cells[index - 1]
        if not cells[index].words and not left.names_a_quantity and (regulator_in(left.words) or tier_in(left.words)):
            cells[index] = left
    return cells
