"""Tables with a row for each quantity, and columns for its result, its limit and their ratio."""

from collections.abc import Iterator

from extractors.document import Text
from extractors.figures import POWERS, Role
from extractors.labels import role_of
from extractors.mentions.units import units_in
from extractors.tables.grid import Cell, Grid, Row, filled, is_data

_COMPARED = POWERS | {Role.DENSITY, Role.FIELD}


def is_crossed(grid: Grid) -> bool:
    heads, body = grid[0], [row for row in grid[1:] if is_data(row)]
    valued = [head for index, head in enumerate(heads) if any(row[index].numeric for row in body)]
    if is_data(heads) or len(valued) < 2 or any(set(units_in(head.words)) - {"%"} for head in valued):
        return False
    if not all(head.label.has("limit", "result", "ratio", "margin") for head in valued):
        return False
    limits = [head for head in valued if head.label.has("limit") and not head.label.has("ratio")]
    return 0 < len(limits) < len(valued) and any(map(_names_an_exposure, body))


def _unit_cell(row: Row) -> Cell | None:
    return next((cell for cell in row[1:] if cell.only_a_unit and not cell.numeric), None)


def _names_an_exposure(row: Row) -> bool:
    label = row[0].label
    units = units_in(" ".join(cell.words for cell in filled(row) if not cell.numeric))
    units += (q.unit for cell in row if cell.numeric for q in cell.quantities if q.unit)
    named = label.has("density", "field", "power", "eirp", "erp")
    return named and bool(units) and role_of(label, units[0]) in _COMPARED


def crossed_lines(grid: Grid) -> Iterator[Text]:
    """A label and value line for each cell."""
    for row in grid[1:]:
        unit = _unit_cell(row)
        if not is_data(row):
            yield Text.join((cell.text for cell in filled(row)), "  ")
        for head, cell in zip(grid[0], row, strict=True):
            if not cell.numeric:
                continue
            relative = head.label.has("ratio", "margin")
            label = Text.join([head.text] if relative else [head.text, row[0].text])
            if cell.quantities[-1].unit:
                after = ""
            else:
                after = "%" if "%" in head.words else unit.words if unit and not relative else ""
            yield Text.join([Text(label.text.replace("\n", " ") + ":", label.runs), cell.text, Text(after)])
