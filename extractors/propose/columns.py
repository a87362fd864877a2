"""Gathers the numbers of a table by column."""

from collections.abc import Hashable, Iterator

from extractors.figures import Figure, Tag
from extractors.frozen import replace
from extractors.lexicon import read_label
from extractors.mentions import Marked, Mention
from extractors.mentions.numbers import Quantity
from extractors.mentions.unit_words import Dimension, dimension_of
from extractors.names import radios_in
from extractors.patterns import lazy
from extractors.propose.drafts import as_rated, draft_of, is_toleranced
from extractors.propose.grid import Cell
from extractors.propose.headings import Heading
from extractors.propose.neighbours import Column, weighed
from extractors.propose.regions import Slot

_BAND_NAME = lazy(r"(?i)(?<![\d.])(2\.4|5\.[1-8]|5(?=\s?G\W{0,3}W|(?<=W\w{2,4}\W{0,3}5)))\s?G(?![a-z])")
_BELOW = ("<", "≤", "<=", "≦")
# Below this, a round number of megahertz in a mode's name is its bandwidth.
_WIDEST_CHANNEL_MHZ = 320
_NO_WORDS = ""


class Columns:
    """Drafts the figures of a table, cell by cell."""

    def __init__(self, headings: list[Heading], holds_values: list[bool]) -> None:
        self._headings = headings
        self._holds_values = holds_values
        self._columns: dict[Hashable, Column] = {}
        self._stated: dict[int, list[Figure]] = {}
        self.asides: dict[Mention, str] = {}

    def drafts(
        self, cell: Cell, index: int, row_signs: frozenset[str], row_unit: str | None, **where: object
    ) -> list[Figure]:
        """The figures of a cell, after those that its heading states. `where` is what the row adds to each."""
        made = self._values(cell, index, row_signs, row_unit) if cell.numeric else self._in_name(cell, index)
        return [self._add(column, draft, value, **where) for column, draft, value in made]

    def stated(self, index: int) -> list[Figure]:
        """The inputs inside a heading."""
        if index not in self._stated:
            self._stated[index] = [self._add(*made, column=index) for made in self._in_heading(index)]
        return self._stated[index]

    def _add(self, into: Column, draft: Figure, value: Quantity, **where: object) -> Figure:
        kept = {name: given for name, given in where.items() if name in ("quote", "rows") or not getattr(draft, name)}
        into.drafts.append(draft := replace(draft, **kept))  # type: ignore[arg-type]
        into.values.append(value)
        return draft

    def _column(self, key: Hashable, index: int, words: str, unit: str | None, signs: set[str]) -> Column:
        key = (index, key, unit, frozenset(signs))
        if key not in self._columns:
            self._columns[key] = Column(index, self._headings[index].words, read_label(words), unit, signs)
        return self._columns[key]

    def _values(
        self, cell: Cell, index: int, row_signs: frozenset[str], row_unit: str | None
    ) -> Iterator[tuple[Column, Figure, Quantity]]:
        heading, marked = self._headings[index], cell.marked
        column: Column | None = None
        unit = None
        for position, value in enumerate(cell.quantities):
            tags, signs, words = set(heading.label.tags), {"heading", *row_signs}, heading.words
            before, held = column, position > 0 and _gap(marked, position) in _BELOW
            unit = value.unit or (unit if held else _unit_in(heading, cell, position) or row_unit)
            if value.tolerance:
                unit, words = (
                    "%" if "%" in (value.unit, *heading.units) else "dB",
                    words * heading.label.has("uncertainty"),
                )
                signs.add("plus_minus")
            elif held:
                words, signs = _NO_WORDS, {"bounded"}
            elif any(other.tolerance for other in cell.quantities):
                unit = (
                    unit if dimension_of(unit) is Dimension.POWER or heading.label.has("gain") else value.unit or "dBm"
                )
                tags = as_rated(tags) if is_toleranced(marked, position) else tags | {Tag.TUNE_UP, Tag.MAXIMUM}
                signs.add("toleranced")
            elif "/" in value.text:
                unit = "numeric" if heading.label.has("duty") else None
            if unit == "%" and cell.words.endswith(" of"):
                signs.add("share")
            if not index and not heading.words:
                signs.add("in_the_margin")
            if "total_row" in row_signs:
                tags.add(Tag.TOTAL)
            if cell.words.startswith("<") and not heading.label.has("distance", "limit"):
                tags.add(Tag.BELOW)
            if dimension_of(unit) is Dimension.POWER and value.upper is not None:
                marked = replace(
                    marked, quantities=(replace(value, number=value.upper, upper=None), *cell.quantities[1:])
                )
            if heading.label.has("erp") > heading.label.has("eirp") or cell.label.has("erp"):
                tags.add(Tag.RADIATED_ERP)
            column = self._column(position if value.tolerance or held or not unit else 0, index, words, unit, signs)
            column.follows = before if held else None
            yield column, draft_of(marked, position, unit, heading.label, tags, heading.words), value

    def _in_name(self, cell: Cell, index: int) -> Iterator[tuple[Column, Figure, Quantity]]:
        """A name such as "LoRa 915 MHz" or "Dish, 25 dBi" states an input."""
        heading, marked = self._headings[index], cell.marked
        for position, value in enumerate(cell.quantities):
            dimension = dimension_of(value.unit)
            narrow = value.unit == "kHz" or (
                value.unit == "MHz" and value.number <= _WIDEST_CHANNEL_MHZ and value.step >= 1
            )
            measured = value.step < 1 or dimension not in (None, Dimension.OTHER, Dimension.FREQUENCY)
            if dimension is Dimension.GAIN or (dimension is Dimension.FREQUENCY and not narrow):
                words, unit = _NO_WORDS, value.unit
            elif measured and (self._holds_values[index] or heading.names_a_quantity):
                words, unit = heading.words, value.unit or _unit_in(heading, cell, position)
            elif dimension not in (None, Dimension.OTHER, Dimension.FREQUENCY) and value.unit not in ("ft", "in"):
                words, unit = marked.text.text[: value.start], value.unit
            else:
                self.asides[marked.mentions[position]] = "part of a row's name"
                continue
            label = read_label(words)
            signs = {"heading"} if words is heading.words else set()
            column = self._column(0 if signs else ("name", words), index, words, unit, signs)
            yield column, draft_of(marked, position, unit, label, label.tags, words), value
        # "2.4G" and "5G" are gigahertz, except on a cellular network.
        for found in _BAND_NAME.finditer(marked.text.text[:80]) if "cellular" not in radios_in(cell.words) else ():
            value = Quantity(found[1], float(found[1]), 0.1, *found.span(1), found.end(), "GHz")
            named = Marked(marked.text, (value,), (Mention(marked.text, *found.span(1)),))
            yield (
                self._column("name", index, _NO_WORDS, "GHz", set()),
                draft_of(named, 0, "GHz", read_label(""), (), ""),
                value,
            )

    def _in_heading(self, index: int) -> Iterator[tuple[Column, Figure, Quantity]]:
        heading = self._headings[index]
        for cell in heading.cells:
            for position, value in enumerate(cell.quantities):
                dimension, words, signs = dimension_of(value.unit), _NO_WORDS, {"in_heading"}
                if dimension is Dimension.LENGTH:
                    measuring = heading.label.has("emission", "field") and any(
                        u.startswith("dB") for u in heading.units
                    )
                    signs |= {"measuring"} if measuring else {"heading"}
                elif dimension in (Dimension.PERCENT, Dimension.DECIBEL) and heading.label.has("tolerance", "duty"):
                    words = "duty" if heading.label.has("duty") else "tolerance"
                elif dimension not in (Dimension.FREQUENCY, Dimension.GAIN):
                    self.asides[cell.marked.mentions[position]] = "part of a heading"
                    continue
                column = self._column(("heading", cell, position), index, words, value.unit, signs)
                yield column, draft_of(cell.marked, position, value.unit, read_label(""), (), ""), value

    def slots(self) -> tuple[Slot, ...]:
        return weighed(sorted(self._columns.values(), key=lambda column: column.index))


def _gap(marked: Marked, position: int) -> str:
    return marked.text.text[marked.quantities[position - 1].stop : marked.quantities[position].start].strip()


def _unit_in(heading: Heading, cell: Cell, position: int) -> str | None:
    """ "dBm/mW" heads "4.7/2.9"; and in "50 (17 dBi)" the bare number is the other form of gain."""
    own = {quantity.unit for quantity in cell.quantities}
    if len(cell.quantities) == len(heading.units) > 1 and own == {None}:
        return heading.units[position]
    if len(cell.quantities) == 1 and heading.units[:2] == ("dBm", "mW") and cell.quantities[0].number > 0:
        return "mW"
    if "dBi" in own:
        return "numeric"
    if not heading.units and len(cell.quantities) > 1 and cell.quantities[-1].unit and "/" in cell.words:
        return cell.quantities[-1].unit
    return next((unit for unit in heading.units if unit not in own), heading.units[0] if heading.units else None)
