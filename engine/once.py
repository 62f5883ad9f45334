"""Faster forms of two things in the standard library, for where they run many thousand times."""

import sys
from typing import TYPE_CHECKING, Any

__all__ = ["cached_property", "quickly"]

# A NamedTuple from its class and all its fields, in half the time.
quickly = tuple.__new__

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property:
        """Without the lock that Python 3.11 takes."""

        def __init__(self, make: Any) -> None:
            self.make, self.name, self.__doc__ = make, make.__name__, make.__doc__

        def __get__(self, owner: object, _: object = None) -> Any:
            if owner is None:
                return self
            value = owner.__dict__[self.name] = self.make(owner)
            return value
