"""What became of the numbers inside a worked equation."""

import math

from auditor.checks import printed
from auditor.checks.recompute import Recomputation
from auditor.checks.written_ways import written_ways
from auditor.models import Disposition
from extractors.figures import POWERS, RESULTS, Figure, Role, Tag
from extractors.frozen import cached_property

# The constants of the formulas, by their digits: π and 4π, a dipole, field strength to power, ground reflection,
# the impedance of free space, and those of the FCC's, ISED's and ICNIRP's rules.
_CONSTANTS = (
    math.pi, 4 * math.pi, 1 / (4 * math.pi), 0.282, 1.64, 2.15, 2.14, 2.17, 104.8, 104.77, 95.2, 95.3, 9.54, 2.56, 1.6,
    0.64, 376.7, 5.5, 7.5, 18.75, 0.0128, 19.2, 3.83, 0.02619, 0.6834, 1.31, 3.142, 0.3417, 0.6455, 1.375, 8.944, 4.49,
)  # fmt: skip
_TERM = "a term of an equation"


class Operands:
    def __init__(self, recomputation: Recomputation) -> None:
        self._recomputation = recomputation
        self._scope = recomputation.scope

    def disposition(self, operand: Figure) -> tuple[Disposition, str]:
        if operand.number in self._printed:
            return "restated", _TERM
        if operand.unit:
            return "input", _TERM
        results = [
            f for f in self._scope.own(operand, *RESULTS, *POWERS)
            if Tag.EQUATED in f.tags and not f.tags & {Tag.QUOTED, Tag.OPERAND} and self._scope.precedes(operand, f)
        ]  # fmt: skip
        if operand.step >= 1 or operand.digits < 2 or not results or _is_among(operand, _CONSTANTS):
            return "unrelated", "a constant or term of a formula"
        if _is_among(operand, self._values):
            return "restated", _TERM
        if any(map(self._comes_out, results)) or self._recomputation.outcome(results[0]).wrong:
            return "input", _TERM
        return "open", "it is a term of an equation, and follows from nothing that is printed"

    @cached_property
    def _stated(self) -> list[Figure]:
        return [f for f in self._scope.figures if f.role is not Role.UNKNOWN and Tag.OPERAND not in f.tags]

    @cached_property
    def _printed(self) -> set[float]:
        return {figure.number for figure in self._stated}

    @cached_property
    def _values(self) -> tuple[float, ...]:
        edges = (figure.upper for figure in self._stated if figure.upper)
        values = {*self._printed, *edges, *(self._recomputation.outcome(figure).value for figure in self._stated)}
        return tuple(value for value in values if 0 < value < math.inf)[:2000]

    def _comes_out(self, result: Figure) -> bool:
        spans = (self._recomputation.span(way, as_printed=True) for way in written_ways(self._scope, result))
        return any(span and printed.agrees(result, span) for span in spans)


def _is_among(operand: Figure, values: tuple[float, ...]) -> bool:
    """Whether it has the digits of one of them. A term is written in whatever unit its formula takes."""
    number = abs(operand.number)
    scaled = (value * 10 ** round(math.log10(number / value)) for value in values)
    return any(abs(value - number) <= max(operand.step, 0.005 * number) for value in scaled)
