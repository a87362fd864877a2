"""Frozen dataclasses that are quick to define and to build."""

import dataclasses
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar, dataclass_transform

__all__ = ["cached_property", "frozen", "replace"]

_Class = TypeVar("_Class", bound=type)
_ARGUMENTS: dict[type, Callable[[Any], tuple[Any, ...]]] = {}

# mypy checks calls by the standard library's own, which are slow: one walks the fields anew, the other takes a lock.
if TYPE_CHECKING:
    from dataclasses import replace
    from functools import cached_property
else:

    def replace(value: Any, /, **changes: Any) -> Any:
        if not (arguments := _ARGUMENTS.get(type(value))):
            return dataclasses.replace(value, **changes)
        copy = type(value)(*arguments(value))
        for name in changes:
            setattr(copy, name, changes[name])
        return copy

    class cached_property:
        def __init__(self, method: Callable[[Any], Any]) -> None:
            self._method, self._name, self.__doc__ = method, method.__name__, method.__doc__

        def __get__(self, instance: Any, owner: type | None = None) -> Any:
            if instance is None:
                return self
            setattr(instance, self._name, value := self._method(instance))
            return value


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
        if len(made.__match_args__) > 1:
            _ARGUMENTS[made] = attrgetter(*made.__match_args__)
        if eq:
            values = attrgetter("__class__", *(each.name for each in fields(made) if each.compare))
            made.__eq__ = lambda self, other: type(other) is type(self) and values(self) == values(other)
            made.__hash__ = lambda self: hash(values(self))
        return made

    return made_from


def _described(value: Any) -> str:
    shown = (f"{each.name}={getattr(value, each.name)!r}" for each in fields(value) if each.repr)
    return f"{type(value).__name__}({', '.join(shown)})"
