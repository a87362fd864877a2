"""Frozen values that are quick to define, to build and to copy."""

import dataclasses
from collections.abc import Callable
from operator import attrgetter
from typing import TYPE_CHECKING, Any, TypeVar, dataclass_transform

__all__ = ["cached_property", "frozen", "replace"]

_Class = TypeVar("_Class", bound=type)
_FIELDS_OF: dict[type, Callable[[Any], tuple[Any, ...]]] = {}

# mypy checks calls by the standard library's own, which are slow: one walks the fields anew, the other takes a lock.
if TYPE_CHECKING:
    from dataclasses import replace
    from functools import cached_property
else:

    def replace(value: Any, /, **changes: Any) -> Any:
        if not (fields_of := _FIELDS_OF.get(type(value))):
            return dataclasses.replace(value, **changes)
        copy = type(value)(*fields_of(value)[1:])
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


@dataclass_transform(frozen_default=True)
def frozen(*, eq: bool = True, slots: bool = True) -> Callable[[_Class], _Class]:
    """As `dataclass(frozen=True)` without inheritance or `field`, but it is mypy that refuses an assignment.

    Python's own guard makes every instance slow to build, and defining eighty dataclasses would be a sixth of the
    time that one report takes.
    """

    def made_from(cls: Any) -> Any:
        names = tuple(cls.__annotations__)
        body = {name: value for name, value in vars(cls).items() if name not in (*names, "__dict__", "__weakref__")}
        body |= {"__slots__": names if slots else (*names, "__dict__"), "__match_args__": names, "__repr__": _described}
        body["__init__"] = _initialiser(names, tuple(vars(cls)[name] for name in names if name in vars(cls)))
        fields_of = attrgetter("__class__", *names)
        if eq:
            body["__eq__"] = lambda self, other: type(other) is type(self) and fields_of(self) == fields_of(other)
            body["__hash__"] = lambda self: hash(fields_of(self))
        _FIELDS_OF[made := type(cls.__name__, (), body)] = fields_of
        return made

    return made_from


def _initialiser(names: tuple[str, ...], defaults: tuple[Any, ...]) -> Any:
    scope: dict[str, Any] = {}
    exec(f"def __init__(self, {', '.join(names)}): {'; '.join(f'self.{name} = {name}' for name in names)}", scope)
    scope["__init__"].__defaults__ = defaults
    return scope["__init__"]


def _described(value: Any) -> str:
    shown = (f"{name}={getattr(value, name)!r}" for name in value.__match_args__)
    return f"{type(value).__name__}({', '.join(shown)})"
