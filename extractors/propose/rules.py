"""What speaks for a table being a quoted rule, or no part of the evaluation at all."""

import re
from collections.abc import Iterator
from itertools import pairwise

from extractors.figures import Figure, Record, Role, Tag
from extractors.frozen import replace
from extractors.keyed import Keyed
from extractors.lexicon import lexicon, read_label, tiers_in
from extractors.mentions.numbers import Quantity
from extractors.mentions.unit_words import Dimension, dimension_of
from extractors.names import radios_in
from extractors.patterns import lazy
from extractors.propose.drafts import draft_of
from extractors.propose.grid import LONGEST_HEADING, Cell, Grid, Row, cell_of, filled, has_values, is_data, is_header
from extractors.propose.regions import Layout, Option, Shape, Slot
from extractors.propose.rows import Surroundings

_FORMULA = lazy(
    r"\d\)?\s?/\s?\(?[fƒ](?![a-z])|(?<![a-z])[fƒ]\s?(?:/\s?\d|\^|0\.\d|1/2)|\d\s?R\s?\^?2|√\s?f|\d\s?f$", re.I
)
_BOUNDED = Keyed(r"[<≤>≥]\s?f\b|\bf\s?[<≤>≥]|^[<≤>≥].{1,9}Hz")
_QUOTED = frozenset({Tag.QUOTED})


def as_rule(grid: Grid, caption: str) -> Layout | None:
    """A rule has formulas and adjoining bands, or a row for each tier or part of the body, and no transmitter."""
    cells = [cell for row in grid for cell in filled(row)]
    lines = [*zip(*(row[:2] for row in grid), strict=False), *grid[:2]]
    bands = max(([q for cell in filled(line) for q in cell.quantities[:1] if q.upper] for line in lines), key=len)
    data = [row for row in grid if has_values(row)]
    words = [cell for cell in cells if not cell.numeric]
    classed = [row for row in data if any(cell.label.has("body") or tiers_in(cell.words) for cell in filled(row))]
    of_a_transmitter = any(
        len(c.words) < 60 and c.label.has("gain", "conducted", "tolerance", "eirp", "ratio") for c in words
    )
    seen = {
        "formula": any(len(cell.words) < 30 and _FORMULA.search(cell.words) for cell in cells),
        "adjoining_bands": sum(low.upper == high.number for low, high in pairwise(bands)) >= 1,
        "wide_band": any((q.upper or 0) >= 4 * q.number for q in bands),
        "bounded_bands": sum(bool(_BOUNDED.search(cell.words)) for cell in cells) >= 2,
        "averaging_time": any(len(cell.words) < LONGEST_HEADING and cell.label.has("time") for cell in words),
        "classed_rows": len(data) >= 2 and len(classed) == len(data) and all(_are_round(row) for row in data),
        "captioned": read_label(caption).has("limit"),
        "transmitter": of_a_transmitter,
        "radios": sum(bool(radios_in(cell.words)) for cell in words if len(cell.words) < 30) >= 2,
        "precise": 2 * sum(not _are_round([cell], 3) for cell in cells) > sum(cell.numeric for cell in cells),
    }
    weight = sum(lexicon()["layout"]["rule"][sign] for sign, present in seen.items() if present)
    return Layout(Shape.RULE, weight, "a quoted table of limits") if weight > 2 else None


def _are_round(row: Row, digits: int = 2) -> bool:
    return all(
        len(q.text.replace(".", "").strip("0")) <= digits
        for cell in row
        if cell.numeric
        for q in cell.quantities
        if not q.upper
    )


def as_unrelated(grid: Grid, section: str) -> Layout | None:
    """By its header, or by the heading of its section where the header names no result."""
    header = [cell for row in grid[:3] if not is_data(row) for cell in filled(row)]
    only_squares = all(quantity.text == "2" for row in grid for cell in row for quantity in cell.quantities)
    if only_squares and len(grid[0]) > 3 and is_header(grid[0]):
        return Layout(Shape.UNRELATED, lexicon()["layout"]["weight_of_unrelated"], "the square of a unit")
    has_result = any(cell.label.has("density", "mpe", "sar_index", "exemption") for cell in header)
    has_result = has_result or all(any(cell.label.has(topic) for cell in header) for topic in ("ratio", "limit"))
    for topic, reason in lexicon()["layout"]["unrelated"].items():
        headed = any(len(cell.words) < 60 and cell.label.has(topic) for cell in header)
        if (headed or read_label(section).has(topic)) and not has_result:
            return Layout(Shape.UNRELATED, lexicon()["layout"]["weight_of_unrelated"], reason)
    return None


def _distance_steps(row: Row) -> dict[int, Quantity]:
    """The columns of a row that counts up in steps of 5 or 10, as the distances of a look-up table do."""
    steps = {
        index: cell.quantities[-1]
        for index, cell in enumerate(row)
        if len(cell.quantities) == 1 and dimension_of(cell.quantities[0].unit) in (None, Dimension.LENGTH)
    }
    rises = [high.number - low.number for low, high in pairwise(steps.values())]
    return steps if len(rises) >= 3 and set(rises) <= {5, 10} else {}


def as_lookup(grid: Grid, around: Surroundings, values_only: bool = False) -> Layout | None:
    """A rule's thresholds by frequency and distance. Each entry is a record, since a report may rely on it."""
    if values_only:
        grid = [[cell for cell in row if cell.numeric][: len(row)] for row in grid if has_values(row)]
        width = max(map(len, grid), default=0)
        grid = [[*(cell_of("mm") for _ in range(width - len(row))), *row] for row in grid]
    top = next((index for index, row in enumerate(grid[:4]) if _distance_steps(row)), None)
    if top is None or "mm" not in " ".join(cell.words for row in grid[:4] for cell in filled(row)):
        return None
    drafts: dict[tuple[Role, str], dict[Cell, Figure]] = {
        (Role.FREQUENCY, "MHz"): {}, (Role.DISTANCE, "mm"): {}, (Role.THRESHOLD, "mW"): {},
    }  # fmt: skip
    records = []
    for cells in _entries(grid[top:]):
        for cell, (kind, made) in zip(cells, drafts.items(), strict=True):
            if cell not in made:
                made[cell] = replace(draft_of(cell.marked, 0, kind[1], read_label(""), (), ""), tags=_QUOTED)
        figures = tuple(made[cell] for cell, made in zip(cells, drafts.values(), strict=True))
        records.append(Record(figures, around.context, around.table))
    slots = tuple(Slot("", tuple(made.values()), (Option(role, unit, 9),)) for (role, unit), made in drafts.items())
    weight = lexicon()["layout"]["weight_of_lookup"]
    return Layout(Shape.RULE, weight, "a quoted table of thresholds", tuple(records), slots) if records else None


def _entries(grid: Grid) -> Iterator[tuple[Cell, Cell, Cell]]:
    heading = grid[0]
    for row in grid[1:]:
        if not row[0].quantities and _distance_steps(row):
            heading = row
        elif row[0].numeric and not any(q.step < 1 for cell in row[1:] for q in cell.quantities):
            yield from ((row[0], heading[i], row[i]) for i in _distance_steps(heading) if i and row[i].numeric)
