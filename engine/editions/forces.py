"""What an edition says of a force, beyond its unit: which loads are in it, and at what level."""

from collections.abc import Mapping
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from ..formulas.names import canonical
from ..units.kinds import Kind
from .sections import Section, Value

KEYS = ("force", "load_type", "factored", "at_most", "must_be", "levels", "relieves", "with_weight")


class Force(Enum):
    """A step is this, and an input takes it."""

    __hash__ = object.__hash__

    UNFACTORED = "unfactored"
    ALLOWABLE_LOAD = "allowable load"
    STRENGTH_LOAD = "strength load"
    # At whichever level it is given.
    LOAD = "load"
    NOMINAL = "nominal"
    ALLOWABLE = "allowable"
    DESIGN = "design"
    # Allowable or design.
    AVAILABLE = "available"
    # A property, like a modulus.
    NONE = "none"

    @cached_property
    def is_strength(self) -> bool:
        return self in (Force.NOMINAL, Force.ALLOWABLE, Force.DESIGN, Force.AVAILABLE)


class Tags(NamedTuple):
    """An input that suits only some loads has, by type, the most that it may be or what it must be.

    `levels` says what a provision's loads must be, for each value of an input like its method.
    A load that `relieves` another input must act together with it, and `with_weight` names the
    step for a dead weight that the provision adds to it.
    """

    force: Force | None = None
    load_type: str = ""
    at_most: Mapping[str, float] = {}
    must_be: Mapping[str, str | bool] = {}
    relieves: str = ""
    with_weight: str = ""
    # The edition that states its force or its type.
    stated_in: str = ""
    levels: Mapping[str, Force] = {}


UNTAGGED = Tags()
_FORCES = [each.value for each in Force]


def is_force(kind: Kind) -> bool:
    return kind.dimension is not None and "[force]" in kind.dimension


def read_tags(section: Section, is_input: bool) -> Tags:
    if section.entries.keys().isdisjoint(KEYS):
        return UNTAGGED
    force = Force.UNFACTORED if "load_type" in section else None
    if "force" in section:
        force = Force(section.choice("force", _FORCES, ""))
    # The first way to say it. An edition may still set it over one of ours.
    if "factored" in section:
        factored = Force.STRENGTH_LOAD if is_input else Force.DESIGN
        force = factored if section.get("factored", bool) else Force.ALLOWABLE_LOAD
    stated = section.entries.get("force") or section.entries.get("load_type")
    most, wanted, levels = map(section.section, ("at_most", "must_be", "levels"))
    for key, entry in most.entries.items():
        if not (isinstance(entry, Value) and isinstance(entry.content, int | float)):
            raise most.fault(key, f"{key} must be a number")
    return Tags(
        force,
        canonical(section.text("load_type")),
        {canonical(key): most.get(key, object) for key in most.entries},
        {canonical(key): wanted.get(key, object) for key in wanted.entries},
        canonical(section.text("relieves")),
        canonical(section.text("with_weight")),
        stated.edition if isinstance(stated, Value) else "",
        {key: Force(levels.choice(key, _FORCES, "")) for key in levels.entries},
    )
