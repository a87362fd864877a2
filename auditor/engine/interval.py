"""A printed number stands for every value that rounds to it."""

from collections.abc import Callable
from itertools import product, starmap
from typing import NamedTuple


class Interval(NamedTuple):
    low: float
    high: float

    @classmethod
    def of(cls, *values: float) -> "Interval":
        return cls(min(values), max(values))

    def including(self, value: float) -> "Interval":
        return Interval(min(self.low, value), max(self.high, value))

    def widened(self, fraction: float) -> "Interval":
        return Interval(self.low - abs(self.low) * fraction, self.high + abs(self.high) * fraction)

    def meets(self, other: "Interval") -> bool:
        return self.low <= other.high and other.low <= self.high


def image(function: Callable[..., float], *arguments: Interval, increasing: bool = False) -> Interval:
    """The values of a function that is monotonic in each argument, so that its extremes lie at the corners."""
    corners = zip(*arguments, strict=True) if increasing and arguments else product(*map(set, arguments))
    values = list(starmap(function, corners))
    return Interval(min(values), max(values))
