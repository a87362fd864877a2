"""The rows and cells of the sheet Calculation, before they have addresses."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from auditor.engine.units import from_engine, to_engine
from auditor.review.rule_formulas import Function
from extractors.figures import Figure


class Column(NamedTuple):
    name: str
    unit: str | None = None
    number: int = 1  # counts a row's figures of one name and unit

    @property
    def heading(self) -> str:
        name = self.name if self.number == 1 else f"{self.name} {self.number}"
        return f"{name} ({self.unit})" if self.unit else name


@dataclass(frozen=True, eq=False)
class Call:
    function: Function
    arguments: tuple["Node", ...] = ()
    meanwhile: float | None = None  # its value until a missing input is filled in


@dataclass(eq=False)
class Cell:
    """An input, with its `number`, or a result, with its `node`."""

    row: "Row"
    column: Column
    number: float = math.nan
    node: "Node | None" = None
    missing: bool = False  # the report leaves this input out; its number only stands in
    read: Figure | None = None  # where an input comes from
    printed: Figure | None = None
    state: str = ""  # how the printed figure came out in the audit

    @cached_property
    def value(self) -> float:
        """In the engine's units."""
        return value_of(self)

    @cached_property
    def inputs(self) -> frozenset["Cell"]:
        return frozenset({self}) if self.node is None else inputs_of(self.node)

    @cached_property
    def is_blank(self) -> bool:
        return self.missing or (self.node is not None and bool(blanks_in(self.node)))


Node = Cell | Call


def inputs_of(node: Node) -> frozenset[Cell]:
    return node.inputs if isinstance(node, Cell) else frozenset().union(*map(inputs_of, node.arguments))


def blanks_in(node: Node) -> list[Cell]:
    """The empty cells without which it has no value."""
    if isinstance(node, Cell):
        return [node] if node.is_blank else []
    arguments = node.arguments if node.meanwhile is None else ()
    return list(dict.fromkeys(cell for argument in arguments for cell in blanks_in(argument)))


def value_of(node: Node, changed: Mapping[Cell, float] | None = None) -> float:
    """In the engine's units, or NaN. `changed` gives other numbers for inputs."""
    if isinstance(node, Cell):
        if node.node is None:
            return to_engine((changed or {}).get(node, node.number), node.column.unit)
        return value_of(node.node, changed)
    if node.meanwhile is not None:
        return node.meanwhile
    arguments = [a.value if isinstance(a, Cell) and not changed else value_of(a, changed) for a in node.arguments]
    try:
        return node.function.value(*arguments)
    except (ArithmeticError, ValueError, IndexError):
        return math.nan


def shown(cell: Cell, changed: Mapping[Cell, float] | None = None) -> float:
    """In its column's unit, or NaN."""
    try:
        return from_engine(value_of(cell, changed), cell.column.unit)
    except ValueError:
        return math.nan


@dataclass(eq=False)
class Row:
    transmitter: str
    first: Figure  # by which the transmitter is found again
    rule: tuple[str | None, str | None] = (None, None)  # its id, and the tier
    is_sum: bool = False
    cells: dict[Column, Cell] = field(default_factory=dict)
    share: Cell | None = None  # what the verdict holds against 1
    exempts: bool = False
    notes: dict[str, None] = field(default_factory=dict)

    def add(self, name: str, unit: str | None, number: float = math.nan, node: Node | None = None) -> Cell:
        column = Column(name, unit, len(self.alike(name, unit)) + 1)
        self.cells[column] = Cell(self, column, number, node)
        return self.cells[column]

    def alike(self, name: str, unit: str | None) -> list[Cell]:
        return [cell for column, cell in self.cells.items() if column[:2] == (name, unit)]

    def result(self, name: str, unit: str | None, node: Node) -> Cell:
        """The cell that holds this result, which the row may have already."""
        value, inputs = value_of(node), inputs_of(node)
        same = (cell for cell in self.alike(name, unit) if cell.inputs == inputs and math.isclose(cell.value, value))
        return next(same, None) or self.add(name, unit, node=node)
