"""Turns header rows into columns that have a role and a unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from extractors.figures import EXPOSURES, POWERS, Figure, Role, Tag
from extractors.labels import Label, normalise, read_label, regulator_in, role_of, tier_in
from extractors.mentions.units import Dimension, dimension_of, units_in
from extractors.patterns import lazy
from extractors.printed import make_figure
from extractors.tables.grid import Cell, Grid, Row, filled

_UNIT_BRACKET = lazy(r"[(\[][^()\[\]]{1,16}[)\]]")
_ROOT_OF_FREQUENCY = lazy(r"mW.{0,20}/.{0,20}mm.{0,20}(?:√|sqrt)", re.I)
_NEGATED_VERDICT = lazy(r"requir|necessary|needed|exceed", re.I)
_QUANTITY_CUES = ("power", "eirp", "erp", "gain", "density", "limit", "distance", "field", "tolerance", "ratio", "mpe")


@dataclass(frozen=True)
class Column:
    heading: str
    label: Label
    units: tuple[str, ...]
    role: Role
    numbers: tuple[float, ...]
    stated: tuple[Figure, ...] = ()  # inputs inside the heading, as in "Density at 20 cm"

    @property
    def unit(self) -> str | None:
        return self.units[0] if self.units else None

    @property
    def asks_if_required(self) -> bool:
        """Under "SAR required?", "No" is a pass."""
        return bool(_NEGATED_VERDICT.search(self.heading))


def columns_of(header: Grid, body: Grid) -> list[Column]:
    width = len(header[0])
    stacks = [filled([row[index] for row in map(_spread, header)]) for index in range(width)]
    numbers = [tuple(r[i].quantities[0].number for r in body if r[i].numeric) for i in range(width)]
    headings = _shared_out([" ".join(cell.words for cell in stack) for stack in stacks], numbers)
    columns: list[Column] = []
    for index, heading in enumerate(headings):
        own = [q.unit for row in body if row[index].numeric for q in row[index].quantities[:1] if q.unit]
        units = tuple(units_in(_bracketed(heading)) or units_in(normalise(heading)) or own[:1])
        if _ROOT_OF_FREQUENCY.search(heading):
            units = ()  # They are those of the formula's terms.
        if "linear" in read_label(heading).text and "numeric" not in units:
            units = ("numeric", *units)
        if columns and units and _is_bare_unit(heading) and columns[-1].role is not Role.UNKNOWN:
            left = columns[-1]
            if dimension_of(units[0]) is dimension_of(left.unit):
                heading = f"{_UNIT_BRACKET.sub('', left.heading)} {heading}"
        label = read_label(heading)
        role = role_of(label, units[0] if units else None)
        columns.append(Column(heading, label, units, role, numbers[index], _stated(stacks[index], label, index)))
    for index in range(width):
        columns[index] = _settled(columns[index], columns, index)
    return _solved_for_distance(columns)


def _solved_for_distance(columns: list[Column]) -> list[Column]:
    """A table that ends "S, d", with no limit, puts the limit in for S and works out the distance."""
    *_, density, distance = [columns[0], columns[0], *(column for column in columns if column.numbers)]
    if (density.role, distance.role) != (Role.DENSITY, Role.DISTANCE) or len(set(distance.numbers)) < 2:
        return columns
    if any(column.role is Role.LIMIT for column in columns) or len(set(density.numbers)) >= len(set(distance.numbers)):
        return columns
    roles = {id(density): Role.LIMIT, id(distance): Role.SAFE_DISTANCE}
    return [replace(column, role=roles.get(id(column), column.role)) for column in columns]


def _is_bare_unit(heading: str) -> bool:
    return not read_label(heading).cues and len(words := set(heading.split())) == 1 and len(words.pop()) <= 10


def _bracketed(heading: str) -> str:
    """What stands in brackets, also closed up: a narrow cell breaks "(mW/cm2)" anywhere."""
    closed = ("".join(found.split()) for found in _UNIT_BRACKET.findall(heading))
    return " ".join(found for found in closed if units_in(found))


def _spread(row: Row) -> Row:
    """In text, a regulator or tier over several columns stands only above the first."""
    cells = list(row)
    for index in range(1, len(cells)):
        left = cells[index - 1]
        if not cells[index].words and not left.names_a_quantity and (regulator_in(left.words) or tier_in(left.words)):
            cells[index] = left
    return cells


def _shared_out(headings: list[str], numbers: Sequence[tuple[float, ...]]) -> list[str]:
    """Where several headings ran into one cell, give a unit each to the columns that were left without."""
    headings = list(headings)
    for index, heading in enumerate(headings):
        end = index + 1
        while end < len(headings) and not headings[end] and numbers[end]:
            end += 1
        brackets = [found for found in _UNIT_BRACKET.finditer(heading) if units_in(found[0])]
        if end == index + 1 or not brackets or len(brackets) > end - index:
            continue
        words = _UNIT_BRACKET.sub("", heading)
        shared = [f"{words} {bracket[0]}" for bracket in brackets]
        spare = end - index - len(shared)
        # With too few units, a column of whole numbers is the one that lost its heading.
        whole_first = all(number.is_integer() for number in numbers[index])
        headings[index:end] = [""] * spare + shared if whole_first else shared + [""] * spare
    return headings


def _stated(stack: list[Cell], label: Label, index: int) -> tuple[Figure, ...]:
    figures = []
    for cell in stack:
        for quantity in cell.quantities:
            dimension = dimension_of(quantity.unit)
            if dimension is Dimension.LENGTH:
                measured = label.has("emission") and any(unit.startswith("dB") for unit in units_in(label.text))
                role = Role.RANGE if measured or quantity.text + str(quantity.unit) == "3m" else Role.DISTANCE
            elif dimension in (Dimension.PERCENT, Dimension.DECIBEL) and label.has("tolerance", "duty"):
                role = Role.DUTY if label.has("duty") else Role.TOLERANCE
            elif dimension in (Dimension.FREQUENCY, Dimension.GAIN):
                role = role_of(read_label(""), quantity.unit)
            else:
                continue
            figures.append(replace(make_figure(cell.text, quantity, role, read_label(""), (), ""), column=index))
    return tuple(figures)


def _settled(column: Column, columns: list[Column], index: int) -> Column:
    """Settle what a heading leaves open from the columns around it."""
    label, numbers = column.label, column.numbers
    roles = {other.role for other in columns if other is not column and other.numbers}
    before = next((other for other in reversed(columns[:index]) if other.numbers), None)
    if not numbers:
        return column
    if column.unit is None:
        return _bare(column, columns, roles, before)
    if column.role is Role.FREQUENCY and label.has("channel") and column.unit == "MHz" and max(numbers) < 13:
        return replace(column, role=Role.UNKNOWN)
    if column.role is Role.POWER and "pmax" in label.text and set(numbers) <= {20, 40, 100, 200} and roles & POWERS:
        return replace(column, role=Role.THRESHOLD)
    after_gain = before is not None and before.role is Role.GAIN and label.has("gain") and not label.has("power")
    if after_gain and (column.role, column.unit) == (Role.POWER, "mW"):
        return replace(column, role=Role.GAIN, units=("numeric",))
    if column.role is Role.POWER and re.match(r"lower (?:tol|lim)|min(?:imum)? (?!.*max)", label.text):
        return replace(column, role=Role.OTHER)
    if column.role is Role.POWER:
        tolerance_only = label.has("tolerance") and not re.search(r"power|max|limit|target", label.text)
        if tolerance_only and column.unit == "dBm" and before and before.role in POWERS:
            if (
                all(0 <= n <= 3 for n in numbers)
                and re.search(r"(?<!upper )tolerance", label.text)
                and numbers != before.numbers
            ):
                return replace(column, role=Role.TOLERANCE, units=("dB",))
        elif re.search(r"\btable\b|entr(?:y|ies)", label.text):
            return replace(column, role=Role.OTHER)
    if column.role in POWERS and label.has("exemption") and Role.THRESHOLD not in roles:
        alike = [other for other in columns[:index] if (other.role, other.unit) == (column.role, column.unit)]
        if alike and not any(other.label.has("exemption") for other in alike):
            return replace(column, role=Role.THRESHOLD)
    too_large = column.role is Role.TOLERANCE and max(map(abs, numbers)) > 4
    if column.unit == "dB" and label.has("power", "eirp", "erp") and (column.role is Role.UNKNOWN or too_large):
        return replace(column, role=role_of(label, "dBm"), units=("dBm",))
    if (
        column.role is Role.THRESHOLD
        and "threshold" not in label.text
        and Role.MAX_GAIN in roles | _permitted_gains(columns)
    ):
        return replace(column, role=Role.RADIATED_CAP)
    if column.role is Role.GAIN and Tag.MAXIMUM in label.tags:
        earlier = {other.role for other in columns[:index]}
        capped = _permitted_gains(columns) and earlier & {Role.THRESHOLD, Role.RADIATED_CAP, Role.LIMIT}
        after_results = {Role.GAIN, Role.DENSITY} <= earlier and not column.label.has("name")
        if (
            capped
            or after_results
            or ({Role.DENSITY, Role.LIMIT} <= earlier and (Role.GAIN in earlier or not roles & POWERS))
        ):
            return replace(column, role=Role.MAX_GAIN)
    if column.role is Role.DENSITY and Role.LIMIT not in roles and label.has("mpe") and not label.has("result"):
        densities = (other for other in columns if (other.role, other.unit) == (Role.DENSITY, column.unit))
        if any(not other.label.has("mpe") for other in densities):
            return replace(column, role=Role.LIMIT)
    if (
        column.unit == "%"
        and column.role is Role.UNKNOWN
        and (label.has("density", "mpe", "result") or regulator_in(label.text))
    ):
        return replace(column, role=Role.RATIO)
    if column.role is Role.DISTANCE and any(round(n * (100 if column.unit == "m" else 1), 6) % 1 for n in numbers):
        earlier = {other.role for other in columns[:index]}
        if Role.LIMIT in earlier and (not roles & EXPOSURES or Role.DISTANCE in earlier or earlier & EXPOSURES):
            return replace(column, role=Role.SAFE_DISTANCE)
    if column.role is Role.DISTANCE and _is_worked_out(column, columns[index + 1 :], roles):
        return replace(column, role=Role.SAFE_DISTANCE)
    solved = column.role is Role.DISTANCE and before and before.role is Role.LIMIT and not roles & EXPOSURES
    if solved and column.unit == "cm" and any(n % 5 for n in numbers):
        return replace(column, role=Role.SAFE_DISTANCE)
    if column.role is Role.DISTANCE and column.unit == "m" and Role.EMISSION in roles and set(numbers) <= {1, 3, 10}:
        return replace(column, role=Role.RANGE)
    return column


def _is_worked_out(column: Column, later: list[Column], roles: set[Role]) -> bool:
    """A "minimum distance" that ends a table with no other result, and differs from row to row."""
    centimetres = {round(n * (100 if column.unit == "m" else 1), 6) for n in column.numbers}
    is_last = not any(other.numbers for other in later) and not roles & (EXPOSURES | {Role.THRESHOLD, Role.RATIO})
    varies = len(centimetres) > 1 and any(n % 5 for n in centimetres)
    return is_last and varies and column.unit in ("cm", "m") and "min" in column.label.text


def _holds_index(columns: list[Column], column: Column) -> bool:
    """Labs call the exclusion value a "calculated threshold"."""
    others = (other for other in columns if other is not column and other.unit is None and other.numbers)
    small = max(column.numbers) < 7.5 and any(number % 1 for number in column.numbers)
    return (
        column.label.has("result")
        or (small and column.label.has("exemption"))
        or any(set(other.numbers) <= {3, 7.5} for other in others)
    )


def _permitted_gains(columns: list[Column]) -> set[Role]:
    permitted = any(c.role in (Role.GAIN, Role.MAX_GAIN) and c.label.has("limit", "max_gain", "mpe") for c in columns)
    return {Role.MAX_GAIN} if permitted else set()


def _bare(column: Column, columns: list[Column], roles: set[Role], before: Column | None) -> Column:
    label, numbers, role = column.label, column.numbers, column.role
    density = next((c for c in columns if c.role in (Role.DENSITY, Role.FIELD, Role.LIMIT) and c.unit), None)
    if label.text.endswith(" log") and Role.GAIN in roles:
        return replace(column, role=Role.GAIN, units=("dBi",))
    if role is Role.THRESHOLD:
        varies = not set(numbers) <= {1, 3, 7.5, 100}
        if varies and before and before.role is Role.LIMIT:
            return replace(column, role=Role.RATIO)
        if (
            varies
            and not density
            and not roles & EXPOSURES
            and roles & POWERS
            and max(numbers) < 30
            and _holds_index(columns, column)
        ):
            return replace(column, role=Role.SAR_INDEX)
        if before and before.role in (Role.SUM, Role.RATIO) and set(numbers) <= {1, 100}:
            return replace(column, role=Role.SUM_LIMIT, units=before.units)
        if density and Role.SAR_INDEX not in roles:
            return replace(column, role=Role.LIMIT, units=density.units)
        return replace(column, role=Role.OTHER) if before and before.role is Role.SAR else column
    if role is Role.FREQUENCY or (role is Role.UNKNOWN and label.has("channel")):
        if (
            "freq" not in label.text
            and all(n.is_integer() for n in numbers)
            and (min(numbers) < 300 or all(n.is_integer() and n > 7200 for n in numbers))
        ):
            return replace(column, role=Role.OTHER)
        known = min(numbers) >= 100
        return replace(column, role=Role.FREQUENCY, units=("MHz",)) if known else replace(column, role=Role.UNKNOWN)
    if role is Role.DENSITY or (role in (Role.UNKNOWN, Role.SAR_INDEX) and label.has("result", "mpe", "exemption")):
        if density and not roles & EXPOSURES:
            exposure = Role.DENSITY if dimension_of(density.unit) is Dimension.DENSITY else Role.FIELD
            return replace(column, role=exposure, units=density.units)
        if density and role is not Role.DENSITY:
            return replace(column, role=Role.RATIO)
        if role is not Role.DENSITY and not any(c.role is Role.THRESHOLD and c.unit for c in columns):
            return replace(column, role=Role.SAR_INDEX) if roles & POWERS else column
    if (
        role in (Role.UNKNOWN, Role.DENSITY)
        and not density
        and not roles & EXPOSURES
        and before
        and before.role in POWERS | {Role.DISTANCE}
    ):
        after = next((other for other in columns[columns.index(column) + 1 :] if other.numbers), None)
        if after and after.unit is None and set(after.numbers) <= {3, 7.5} and not label.has("gain", "duty"):
            return replace(column, role=Role.SAR_INDEX)
    if role in (Role.DENSITY, Role.DISTANCE):
        return replace(column, role=Role.UNKNOWN)
    if role is Role.UNKNOWN and label.has("index", "name", "verdict") and all(n.is_integer() for n in numbers):
        return replace(column, role=Role.OTHER)
    if role is Role.UNKNOWN and len(numbers) > 2 and all(high - low == 1 for low, high in pairwise(numbers)):
        return replace(column, role=Role.OTHER)
    if role is Role.UNKNOWN and Role.SUM in roles and column.heading and not label.has(*_QUANTITY_CUES):
        return replace(column, role=Role.RATIO)
    return column
