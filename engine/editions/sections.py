"""An edition's TOML before it has meaning: keys that remember their file, and how they overlay."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import tomli

from ..errors import Place, Refusal, listed
from ..formulas.expression import Expression
from ..once import quickly
from ..reading.parser import parse_expression
from ..spelling import did_you_mean
from ..units.registry import NO_UNIT, Unit, parse_unit

_REPLACED_WHOLE = ("empirical", "rename", "says", "units")
_FORMS = ("expr", "branches", "converges_to")
_OUTDATING = {*_FORMS, "unit", "clause", "cells", "when"}
_WANTED = {str: 'text in "quotes"', bool: "true or false", list: "a list in [ ]"}
_DEEPEST = 8
# Each edition that extends another, and each provision that builds on one, reads its keys again.
_parsed = lru_cache(maxsize=8192)(parse_expression)


class Value(NamedTuple):
    """`layer` counts the editions below the one that states it."""

    content: Any
    place: Place
    edition: str
    layer: int


@dataclass(slots=True)
class Section:
    place: Place
    entries: dict[str, "Value | Section"] = field(default_factory=dict)

    def __contains__(self, key: str) -> bool:
        return key in self.entries

    def fault(self, key: str, cause: str, mend: str = "") -> Refusal:
        return Refusal(cause, mend, self.entries[key].place if key in self else self.place)

    def allow(self, *keys: str) -> None:
        for key in self.entries:
            if key not in keys:
                mend = did_you_mean(key, keys, f"The keys here are {listed(keys)}.")
                raise self.fault(key, f"{key} is not a key that calcbook knows here", mend)

    def get(self, key: str, wanted: type, default: Any = None) -> Any:
        """The value of a key. With no default, the key is required."""
        entry = self.entries.get(key)
        if entry is None:
            if default is None:
                raise Refusal(f"the key {key} is missing", f"Add {key} = ...", self.place)
            return default
        if isinstance(entry, Section) or not isinstance(entry.content, wanted):
            raise self.fault(key, f"{key} must be {_WANTED.get(wanted, 'a value')}")
        return entry.content

    def text(self, key: str, default: str | None = "") -> str:
        if default is not None and key not in self.entries:
            return default
        return " ".join(self.get(key, str, default).split())

    def texts(self, key: str, default: list[str] | None = None) -> list[str]:
        if default is not None and key not in self.entries:
            return default
        items: list[Any] = self.get(key, list)
        if not all(isinstance(item, str) for item in items):
            raise self.fault(key, f'each item of {key} must be text in "quotes"')
        return items

    def choice(self, key: str, choices: Sequence[str], default: str) -> str:
        if (choice := self.text(key, default)) not in choices:
            raise self.fault(key, f"{key} is {listed(choices, 'or')}, not {choice}")
        return choice

    def unit(self, key: str, text: str | None = None) -> Unit:
        text = self.text(key) if text is None else text
        try:
            return parse_unit(text) if text else NO_UNIT
        except Refusal as refusal:
            raise self.fault(key, refusal.cause, refusal.mend) from None

    def expression(self, key: str, tables: Sequence[str] = (), text: Any = None) -> Expression:
        content = self.get(key, object) if text is None else text
        if isinstance(content, Expression):
            return content
        if not isinstance(content, str | int | float):
            raise self.fault(key, f'{key} must be a number, or a formula in "quotes"')
        typed = str(content).lower() if isinstance(content, bool) else str(content)
        file, row, column, _, path, width = self.entries[key].place
        return _parsed(Place(file, row, column, typed, path, width), tuple(tables))

    def optional(self, key: str) -> Expression | None:
        return self.expression(key) if key in self.entries else None

    def section(self, key: str) -> "Section":
        if (entry := self.entries.get(key)) is None:
            return Section(self.place)
        if not isinstance(entry, Section):
            mend = f"Start it with a heading like [{entry.place.key}]."
            raise self.fault(key, f"{key} must be a table of keys, not a single value", mend)
        return entry

    def sections(self, *skipped: str) -> Iterator[tuple[str, "Section"]]:
        for key, entry in self.entries.items():
            if key not in skipped:
                yield key, entry if isinstance(entry, Section) else self.section(key)

    def without(self, *keys: str) -> "Section":
        entries = self.entries.copy()
        for key in keys:
            entries.pop(key, None)
        return Section(self.place, entries)


def parse_toml(text: str, path: Path, edition: str, layer: int) -> Section:
    try:
        return as_section(tomli.loads(text.replace("\xa0", " ")), Place(str(path)), edition, layer)
    except (ValueError, RecursionError) as error:
        cause, *numbers = re.split(r" \(at (?:line (\d+), column (\d+)|end.*)\)", str(error))
        row, column = (int(n or 0) for n in [*numbers, "", ""][:2])
        place = Place(str(path), row, column, text.split("\n")[row - 1] if row else "")
        mend = 'Text goes in straight "quotes", and a key or a heading stands only once.'
        raise Refusal(f"this is not valid TOML: {cause}", mend, place) from None


def as_section(table: dict[str, Any], place: Place, edition: str, layer: int) -> Section:
    if place.key.count(".") > _DEEPEST:
        raise Refusal("the keys are nested too deeply", "", place)
    section, file, within = Section(place), place.file, place.key and f"{place.key}."
    for key, content in table.items():
        inner = quickly(Place, (file, 0, 0, "", within + key, 0))
        if isinstance(content, dict):
            section.entries[key] = as_section(content, inner, edition, layer)
        else:
            section.entries[key] = quickly(Value, (content, inner, edition, layer))
    return section


def join(section: Section, other: Section) -> None:
    """Add another file of the same edition. No key may be stated twice."""
    for key, entry in other.entries.items():
        mine = section.entries.setdefault(key, entry)
        if isinstance(mine, Section) and isinstance(entry, Section):
            if mine is not entry:
                join(mine, entry)
        elif mine is not entry:
            raise Refusal(f"this is also stated in {mine.place.file}", "Remove one.", entry.place)


def overlay(base: Section, changes: Section) -> Section:
    """`base` with `changes` laid over it, key by key."""
    merged = Section(changes.place if changes.entries else base.place, base.entries.copy())
    if base.entries and not _OUTDATING.isdisjoint(changes.entries):
        _refuse_stale_units(base, changes)
        for key in _outdated(base, changes):
            merged.entries.pop(key, None)
        if "says" not in changes and ("when" in changes or "expr" in changes):
            merged.entries.pop("says", None)
    for key, entry in changes.entries.items():
        if isinstance(entry, Value) or key in _REPLACED_WHOLE:
            merged.entries[key] = entry
            continue
        old = merged.entries.get(key)
        if "remove" in entry.entries and entry.get("remove", bool):
            if old is None:
                mend = did_you_mean(key, base.entries)
                raise entry.fault("remove", f"there is no {key} to remove", mend)
            del merged.entries[key]
        elif isinstance(old, Section):
            merged.entries[key] = overlay(old, entry)
        else:
            is_flat = Section not in map(type, entry.entries.values())
            merged.entries[key] = entry if is_flat else overlay(Section(entry.place), entry)
    return merged


def _refuse_stale_units(base: Section, changes: Section) -> None:
    """An empirical formula's `unit` is what its bare result is in, not only how it is shown."""
    old, new = base.entries.get("unit"), changes.entries.get("unit")
    moves = isinstance(old, Value) and isinstance(new, Value) and old.content != new.content
    if moves and "empirical" in base and not ("empirical" in changes and "expr" in changes):
        mend = (
            "State expr and empirical too. To show the result in another unit, use -> on a sheet."
        )
        raise changes.fault("unit", "the formula's constants assume the old units", mend)


def _outdated(base: Section, changes: Section) -> list[str]:
    """Keys that a change makes untrue: a new formula is not confirmed by the old one's example."""
    dropped = ["clause_confirmed"] if "clause" in changes else []
    stated = [form for form in _FORMS if form in changes.entries]
    branches = changes.entries.get("branches")
    if stated == ["branches"] and "branches" in base and isinstance(branches, Section):
        if all(set(branch.entries) <= {"clause", "says"} for _, branch in branches.sections()):
            return dropped
    elif not stated and "cells" not in changes:
        return dropped
    return [*dropped, "confirmed", "source", *(form for form in _FORMS if form not in stated)]
