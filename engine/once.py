"""`cached_property` without the lock that Python 3.11 takes, which costs more than most of ours."""

import sys
from typing import TYPE_CHECKING, Any

__all__ = ["cached_property"]

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property:
        def __init__(self, make: Any) -> None:
            self.make, self.name, self.__doc__ = make, make.__name__, make.__doc__

        def __get__(self, owner: object, _: object = None) -> Any:
            if owner is None:
                return self
            value = owner.__dict__[self.name] = self.make(owner)
            return value
