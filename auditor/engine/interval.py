"""A printed number stands for every value that rounds to it."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product


@dataclass(frozen=True, slots=True)
class Interval:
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
    if increasing:
        return Interval.of(function(*(a.low for a in arguments)), function(*(a.high for a in arguments)))
    return Interval.of(*(function(*corner) for corner in product(*({a.low, a.high} for a in arguments))))
