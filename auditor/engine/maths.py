"""The functions that the engine's formulas use. Given a Symbol, they pass the call on to it and work nothing out.

That is how the worksheet's formulas are written by the very functions that the audit calls.
"""

import math
from collections.abc import Callable
from typing import Any

# No printed level means more than this, and a garbled one must not overflow.
_DECADES = 30


class Symbol:
    """Stands for a number that is not known."""

    def through(self, function: str, arguments: tuple[Any, ...]) -> Any:
        raise NotImplementedError


def _open_to_symbols(name: str, function: Callable[..., float]) -> Callable[..., float]:
    def call(*arguments: Any) -> Any:
        for argument in arguments:
            if isinstance(argument, Symbol):
                return argument.through(name, arguments)
        return function(*arguments)

    return call


sqrt = _open_to_symbols("sqrt", math.sqrt)
log10 = _open_to_symbols("log10", math.log10)
power = _open_to_symbols("power", math.pow)
floor = _open_to_symbols("floor", math.floor)
hypot = _open_to_symbols("hypot", math.hypot)
total = _open_to_symbols("total", lambda *terms: math.fsum(terms))
ten_to = _open_to_symbols("ten_to", lambda decades: math.pow(10, max(-_DECADES, min(decades, _DECADES))))
