"""The figures in one cell of a table."""

import re
from dataclasses import replace

from extractors.figures import HELD_AGAINST, POWERS, Figure, Role, Tag
from extractors.labels import read_label, role_of
from extractors.mentions.numbers import Quantity
from extractors.mentions.units import Dimension, dimension_of
from extractors.names import radios_in
from extractors.patterns import lazy
from extractors.printed import make_figure, with_tolerances
from extractors.tables.grid import Cell
from extractors.tables.header import Column

_FRACTION = lazy(r"\d{1,2}\s?[/:]\s?\d{1,3}(?:\.\d{1,2})?")
_BAND_NAME = lazy(r"(?<![\d.])(2\.4|5\.[1-8]|5(?=\s?G\W{0,3}W|(?<=W\w{2,4}\W{0,3}5)))\s?G(?![a-z])", re.I)
_BELOW = ("<", "≤", "<=", "≦")
# Below this, a round number of megahertz in a mode's name is its bandwidth.
_WIDEST_CHANNEL_MHZ = 320


def figures_in(cell: Cell, column: Column) -> list[Figure]:
    if not cell.numeric:
        return _named_inputs(cell, column)
    found = list(cell.quantities)
    if column.role is Role.DUTY and len(found) == 2 and _FRACTION.fullmatch(cell.words) and found[1].number:
        found = [replace(found[0], text=cell.words, number=found[0].number / found[1].number, unit="numeric")]
    figures = [_figure(cell, column, found, index) for index in range(len(found))]
    return with_tolerances([figure for figure in figures if figure.role is not Role.OTHER])


def _figure(cell: Cell, column: Column, found: list[Quantity], index: int) -> Figure:
    quantity, role, tags = found[index], column.role, set(column.label.tags)
    unit: str | None
    toleranced = any(other.tolerance for other in found[1:])
    if quantity.tolerance:
        role = Role.OTHER if column.label.has("uncertainty") else Role.TOLERANCE
        unit = "%" if "%" in (quantity.unit, column.unit) else "dB"
    elif index and role in HELD_AGAINST and cell.text.text[found[index - 1].stop : quantity.start].strip() in _BELOW:
        role, unit = HELD_AGAINST[role], quantity.unit or found[index - 1].unit or column.unit
    elif toleranced and (role in (Role.TOLERANCE, Role.UNKNOWN) or role in POWERS):
        role = role if role in POWERS else Role.POWER
        unit = quantity.unit or (column.unit if dimension_of(column.unit) is Dimension.POWER else "dBm")
        tags |= {Tag.TUNE_UP, Tag.MAXIMUM} if index else set()
    else:
        unit = quantity.unit or _unit_of(column, found, index)
        if dimension_of(unit) is not dimension_of(column.unit) and unit != "numeric":
            role = role_of(column.label, unit)
            role = Role.RATIO if unit == "%" and column.role in (Role.DENSITY, Role.LIMIT) else role
    if role in POWERS and quantity.upper is not None:
        quantity = replace(quantity, number=quantity.upper, upper=None)
    if role in POWERS and unit is None:
        role = Role.UNKNOWN
    if role in POWERS and not column.label.has("power", "eirp", "erp") and column.label.has("result"):
        tags.add(Tag.GENERIC)
    if role is Role.RADIATED_CAP and read_label(f"{column.heading} {cell.words}").last("eirp", "erp") == "erp":
        tags.add(Tag.RADIATED_ERP)
    if cell.words.startswith("<") and role not in (Role.DISTANCE, Role.THRESHOLD, Role.LIMIT, Role.SUM_LIMIT):
        tags.add(Tag.BELOW)
    figure = make_figure(cell.text, replace(quantity, unit=unit), role, column.label, tags, column.heading)
    exact = role is Role.FREQUENCY and quantity.unit is None
    return replace(figure, tags=figure.tags - {Tag.NOMINAL}) if exact else figure


def _unit_of(column: Column, found: list[Quantity], index: int) -> str | None:
    """ "dBm/mW" heads "4.7/2.9"; and in "50 (17 dBi)" the bare number is the other form of gain."""
    own = {quantity.unit for quantity in found}
    if len(found) == len(column.units) > 1 and own == {None}:
        return column.units[index]
    if len(found) == 1 and column.units[:2] == ("dBm", "mW") and found[0].number > 0:
        return "mW"
    if column.role is Role.GAIN and "dBi" in own:
        return "numeric"
    return next((unit for unit in column.units if unit not in own), column.unit)


def _band_names(cell: Cell) -> list[Quantity]:
    """ "2.4G" and "5G" are gigahertz, except on a cellular network."""
    if "cellular" in radios_in(cell.words):
        return []
    return [
        Quantity(found[1], float(found[1]), 0.1, *found.span(1), found.end(), "GHz")
        for found in _BAND_NAME.finditer(cell.text.text[:80])
    ]


def _named_inputs(cell: Cell, column: Column) -> list[Figure]:
    """A name such as "LoRa 915 MHz" or "Dish, 25 dBi" states an input."""
    figures = []
    for quantity in (*cell.quantities, *_band_names(cell)):
        dimension = dimension_of(quantity.unit)
        bandwidth = quantity.unit == "kHz" or (
            quantity.unit == "MHz" and quantity.number <= _WIDEST_CHANNEL_MHZ and quantity.step >= 1
        )
        if dimension is Dimension.GAIN or (dimension is Dimension.FREQUENCY and not bandwidth):
            label = read_label("")
            figures.append(make_figure(cell.text, quantity, role_of(label, quantity.unit), label, (), ""))
        elif (
            len(column.numbers)
            and column.role not in (Role.UNKNOWN, Role.OTHER)
            and (quantity.step < 1 or quantity.unit)
        ):
            figures.append(_figure(cell, column, [quantity], 0))
    return figures
