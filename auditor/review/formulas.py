"""Spreadsheet formulas, written by running the engine's own functions on symbols."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from auditor.engine.maths import Symbol
from auditor.engine.physics import DIPOLE_GAIN
from extractors.frozen import replace

# How tightly a formula holds together.
_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_FUNCTIONS = {"sqrt": "SQRT", "log10": "LOG10", "floor": "INT"}
_MOST_RUNS = 150


class TooIntricateError(Exception):
    """A function has more cases than a formula can hold."""


@dataclass(frozen=True, eq=False)
class Formula(Symbol):
    """The text after the equals sign. Arithmetic on it gives a longer one."""

    text: str
    rank: int = _ATOM
    # These two keep a chain of decibels a plain sum, as a reviewer would type it.
    decibels: "Formula | None" = None
    tenth_of: "Formula | None" = None
    run: "_Run | None" = None

    def _joined(self, sign: str, rank: int, other: "Formula") -> "Formula":
        left = self.text if self.rank >= rank + (sign == "^") else f"({self.text})"
        right = other.text if other.rank >= rank + (sign in "-/^") else f"({other.text})"
        return Formula(f"{left}{sign}{right}", rank, run=self.run or other.run)

    def __add__(self, other: Any) -> "Formula":
        return self._joined("+", _SUM, formula_of(other))

    def __sub__(self, other: Any) -> "Formula":
        return self._joined("-", _SUM, formula_of(other))

    def __mul__(self, other: Any) -> "Formula":
        other = formula_of(other)
        if "1" in (self.text, other.text):
            return formula_of(other) if self.text == "1" else self
        if self.text == "10" and other.tenth_of is not None:
            return formula_of(other.tenth_of)
        if self.decibels is not None and other.decibels is not None:
            return _ten_to((self.decibels + other.decibels) / 10)
        return self._joined("*", _PRODUCT, other)

    def __truediv__(self, other: Any) -> "Formula":
        other = formula_of(other)
        if other.text == "1":
            return self
        if self.decibels is not None and other.decibels is not None:
            return _ten_to((self.decibels - other.decibels) / 10)
        return replace(self._joined("/", _PRODUCT, other), tenth_of=self if other.text == "10" else None)

    def __pow__(self, other: Any) -> Any:
        return 1.0 if other == 0 else self if other == 1 else self._joined("^", _POWER, formula_of(other))

    def __radd__(self, other: Any) -> "Formula":
        return formula_of(other) + self

    def __rsub__(self, other: Any) -> "Formula":
        return formula_of(other) - self

    def __rmul__(self, other: Any) -> "Formula":
        return formula_of(other) * self

    def __rtruediv__(self, other: Any) -> "Formula":
        return formula_of(other) / self

    def __floordiv__(self, other: Any) -> "Formula":
        return call("INT", self / other)

    def __neg__(self) -> "Formula":
        return replace(Formula("")._joined("-", _POWER, self), rank=_SUM)

    def __abs__(self) -> "Formula":
        return call("ABS", self)

    def __round__(self, digits: int = 0) -> "Formula":
        return call("ROUND", self, digits)

    def __format__(self, _: str) -> str:
        return self.text

    def __lt__(self, other: Any) -> bool:
        return self._holds("<", other)

    def __le__(self, other: Any) -> bool:
        return self._holds("<=", other)

    def __gt__(self, other: Any) -> bool:
        return not self._holds("<=", other)

    def __ge__(self, other: Any) -> bool:
        return not self._holds("<", other)

    def _holds(self, sign: str, other: Any) -> bool:
        if self.run is None:
            raise TypeError("formulas are compared only inside `written`")
        return self.run.decide(self, sign, other)

    def through(self, function: str, arguments: tuple[Any, ...]) -> Any:
        first, *rest = map(formula_of, arguments)
        if function == "power":
            return first ** arguments[1]
        if function == "ten_to":
            return _ten_to(first)
        if function == "total":
            return sum(rest, first)
        if function == "hypot":
            return call("SQRT", call("SUMSQ", *arguments))
        if function == "log10" and first.decibels is not None:
            return first.decibels / 10
        return call(_FUNCTIONS[function], first)


def _ten_to(decades: Formula) -> Formula:
    return replace(Formula("10")._joined("^", _POWER, decades), decibels=decades.tenth_of)


def formula_of(value: Any) -> Formula:
    if isinstance(value, Formula):
        return value
    if value == DIPOLE_GAIN:
        return _ten_to(formula_of(10 * math.log10(value)) / 10)
    for multiple in (1, 2, 4):
        if value == multiple * math.pi:
            return multiple * Formula("PI()")
    if 0 < value < 0.01 and (1 / value).is_integer():
        return 1 / formula_of(1 / value)
    return Formula(f"{value:.14G}", _SUM if value < 0 else _ATOM)


def call(function: str, *arguments: Any) -> Formula:
    formulas = list(map(formula_of, arguments))
    run = next((formula.run for formula in formulas if formula.run), None)
    return Formula(f"{function}({','.join(formula.text for formula in formulas)})", run=run)


NO_ANSWER = call("NA")


def choice(left: Any, sign: str, right: Any, then: Any, otherwise: Any) -> Formula:
    left, right, then, otherwise = map(formula_of, (left, right, then, otherwise))
    if then.text == otherwise.text:
        return formula_of(then)
    if sign != "=" and {then.text, otherwise.text} == {left.text, right.text}:
        return call("MIN" if then.text == left.text else "MAX", left, right)
    return call("IF", Formula(f"{left.text}{sign}{right.text}"), then, otherwise)


@dataclass
class _Run:
    """One way through a function's branches. It gives the `planned` answers first, and then "yes"."""

    planned: Sequence[bool]
    asked: list[tuple[Formula, str, Formula]] = field(default_factory=list)
    # What the answers so far say of each formula: it is over the first bound, and not over the second.
    _known: dict[str, tuple[float, float]] = field(default_factory=dict)

    def decide(self, left: Formula, sign: str, right: Any) -> bool:
        key, bound = (f"{left.text}-({right.text})", 0.0) if isinstance(right, Formula) else (left.text, right)
        if sign == "<" and bound != math.inf:
            bound = math.nextafter(bound, -math.inf)
        low, high = self._known.get(key, (-math.inf, math.inf))
        if not low < bound < high:
            return bound >= high
        answer = self.planned[len(self.asked)] if len(self.asked) < len(self.planned) else True
        self.asked.append((left, sign, formula_of(right)))
        self._known[key] = (low, bound) if answer else (bound, high)
        return answer


def written(function: Callable[..., Any], *arguments: Formula | float) -> Formula:
    """The function as a formula, with an IF for each of its branches. Raises TooIntricateError."""
    if function in (max, min):
        return call(function.__name__.upper(), *arguments)
    runs = 0

    def attempt(planned: Sequence[bool]) -> tuple[_Run, Formula]:
        nonlocal runs
        if (runs := runs + 1) > _MOST_RUNS:
            raise TooIntricateError
        run = _Run(planned)
        try:
            return run, formula_of(function(*(_within(argument, run) for argument in arguments)))
        except (ArithmeticError, ValueError):
            return run, NO_ANSWER

    def from_branch(depth: int, run: _Run, result: Formula) -> Formula:
        if depth == len(run.asked):
            return result
        answers = [*run.planned, *[True] * depth][:depth]
        otherwise = from_branch(depth + 1, *attempt([*answers, False]))
        return choice(*run.asked[depth], from_branch(depth + 1, run, result), otherwise)

    return from_branch(0, *attempt([]))


def _within(argument: Formula | float | None, run: _Run) -> Any:
    if not isinstance(argument, Formula):
        return argument
    return replace(argument, run=run, decibels=_within(argument.decibels, run), tenth_of=None)
