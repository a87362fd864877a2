"""Frozen dataclasses that are quick to define and to build."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(*, eq: bool = True, slots: bool = True) -> Callable[[_Class], _Class]:
    """As `dataclass(frozen=True)`, but it is mypy that refuses an assignment.

    Python's own guard makes every instance slow to build, and the six methods that it compiles for each class
    would be a sixth of the time that one report takes.
    """

    def made_from(cls: Any) -> Any:
        cls.__doc__ = cls.__doc__ or cls.__name__  # or one is written from its signature
        made: Any = dataclass(eq=False, repr=False, slots=slots)(cls)
        made.__repr__ = _described
        if eq:
            values = attrgetter("__class__", *(each.name for each in fields(made) if each.compare))
            made.__eq__ = lambda self, other: type(other) is type(self) and values(self) == values(other)
            made.__hash__ = lambda self: hash(values(self))
        return made

    return made_from


def _described(value: Any) -> str:
    shown = (f"{each.name}={getattr(value, each.name)!r}" for each in fields(value) if each.repr)
    return f"{type(value).__name__}({', '.join(shown)})"
