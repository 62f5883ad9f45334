"""One input as a control of a form, and what a control holds as the text of a value."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from ..engine.analyses import WITH_PIECES, analysis_module
from ..engine.editions.declarations import PiecesInput
from ..engine.editions.model import Member
from ..engine.editions.tables import fold
from ..engine.errors import CalcError, Place
from ..engine.loads.combinations import tables_of
from ..engine.reading.parser import parse_expression
from ..engine.reading.statements import Define
from ..engine.units.kinds import TRUTH, Kind
from ..engine.units.registry import parse_unit
from ..engine.units.systems import in_system, usual_unit
from .callees import plain_input
from .language import choices_of, forms_of, units_of
from .source import BLANK, Call, Item, Source, Steps
from .worked import Worked

_FIGURE = r"[-+]?(?:\d[\d,]*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|(?:\d+ )?\d+/\d+"
# In base units. It leads to feet, pounds and pounds per foot.
_ORDINARY_SIZE = 300.0

Control = dict[str, Any]


def as_typed(value: str, kind: str, unit: str) -> str:
    """In a control for text, a formula starts with =."""
    if value in ("", BLANK):
        return value
    if kind == "text" and value[0] == "=":
        return value[1:].strip() or BLANK
    if kind == "text":
        return value if value[0] in '"[' else f'"{value}"'
    if kind == "list" and not re.search(r"[][()]", value):
        items = [as_typed(item, "", unit) for item in re.split(r", +|; *", value.strip(",; "))]
        return f"[{', '.join(items)}]" if items[1:] or items != [value] else value
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", value):
        # Within a load, the comma would start the next figure.
        value = value.replace(",", "")
    return f"{value} {unit}".strip() if re.fullmatch(_FIGURE, value) else value


@cache
def _figures_of(name: str) -> dict[str, list[tuple[str, Kind]]]:
    """For each form of support or of load that a member takes: its figures' titles and kinds."""
    found = {}
    for form in forms_of(name):
        line = Define(name=name, expression=parse_expression(Place(text=form)), place=Place())
        with suppress(CalcError):
            read = analysis_module(WITH_PIECES[name], "line").pieces_in(line, {})
            found[form] = [*read.figures.values()]
    return found


def _once(words: Iterable[str]) -> list[str]:
    return [*dict.fromkeys(filter(None, words))]


class Controls:
    """Each has the `path` of its value within the call. `options` are values with their words."""

    def __init__(self, worked: Worked, source: Source, call: Call) -> None:
        self._worked, self._source, self._key = worked, source, call.key
        self._named = [step for step in worked.named() if step.key.within != call.key]
        declared = worked.callees.declared(call.callee)
        self._listed = declared.listed if declared else {}
        others = {c.key: worked.callee(c.key) for c in source.calls() if c.key != call.key}
        self._calls = {
            name: [key for key, it in others.items() if it and {*results} <= {*it.names}]
            for name, results in (declared.of_calls.items() if declared else ())
        }

    def field(self, name: str, own: Member | PiecesInput, item: Item | None) -> Control:
        default = "" if own.default is None else str(own.default)
        field = {"name": name, "label": own.title or name, "default": default, "given": bool(item)}
        if isinstance(own, Member):
            step = self._worked.values.get(f"{self._key}.{name}")
            worth = step.shown() if step and step.uses and item and not step.kind.many else ""
            return field | {"clause": own.clause, "worth": worth} | self._control([name], own, item)
        word, opening = self._source.inside(item)
        if item and word != "[":
            return field | self._control([name], plain_input(name), item)
        items = self._source.items(opening) if item else []
        rows = [self._row(name, index, each) for index, each in enumerate(items)]
        adds = [[re.sub(r"\w+(?=[,)])", BLANK, form), form] for form in _figures_of(name)]
        return field | {"kind": "rows", "path": [name], "rows": rows, "adds": adds}

    def _row(self, name: str, index: int, item: Item) -> Control:
        word, opening = self._source.inside(item)
        figures = self._source.items(opening) if word else []
        controls = [self._control([name, index], plain_input(name), item)]
        for form, kinds in _figures_of(name).items():
            own, *labels = re.findall(r"\w+", form)
            if (own, len(labels)) == (word, len(figures)):
                controls = [
                    self._control([name, index, at], plain_input("", about, kind), figures[at])
                    | {"label": labels[at], "about": about}
                    for at, (about, kind) in enumerate(kinds)
                ]
        return {"path": [name, index], "word": word, "figures": controls}

    def _control(self, path: Steps, own: Member, item: Item | None) -> Control:
        value, kind = self._source.value(item), own.kind
        control: Control = {"path": path, "blank": value == BLANK}
        control["value"] = value = "" if value == BLANK else value
        if kind == TRUTH and (value or str(own.default)) in ("true", "false"):
            return control | {"kind": "truth", "value": value or str(own.default)}
        if choices := choices_of(own) or self._calls.get(own.name):
            options = [[each, _said(each, own)] for each in _once([*choices, value])]
            return control | {"kind": "choice", "options": options}
        if kind and kind.type == "text":
            shown = value[1:-1] if re.fullmatch('"[^"]*"', value) else "=" * bool(value) + value
            options = [[text, ""] for text in _once(self._listed.get(own.name, ()))]
            return control | {"kind": "text", "value": shown, "options": options}
        control["options"] = [
            [str(step.key), step.shown()]
            for step in self._named
            if kind and step.kind[:2] == kind[:2] and step.kind.many <= kind.many
        ]
        if kind and kind.is_load and not kind.many:
            control["options"] += self._at_a_spacing(kind)
            share = replace(own, kind=kind._replace(type="number"))
            return control | {"kind": "load", "shares": self._shares(path, share, item)}
        control["kind"] = "list" if kind and kind.many else "number"
        return control | self._figure(value, self._units(own))

    def _at_a_spacing(self, kind: Kind) -> list[list[str]]:
        """The reactions of joists, as a line load."""
        line, force = (parse_unit(unit).dimension for unit in ("plf", "lb"))
        unit = "mm" if self._worked.sheet.system == "si" else "in"
        return [
            [f"{step.key}/({BLANK} {unit})", f"{step.shown()}, at a spacing"]
            for step in self._named
            if kind.dimension == line and step.key.within and step.kind.dimension == force
            if step.kind.is_load and not step.kind.many
        ]

    def _shares(self, path: Steps, own: Member, item: Item | None) -> list[Control]:
        """None for a load that is a formula."""
        word, opening = self._source.inside(item)
        if word != "load" and self._source.value(item) not in ("", BLANK):
            return []
        given = {each.name: each for each in self._source.items(opening)} if word else {}
        editions = self._worked.callees.codes.with_loads()
        types = [name for each in editions for table in tables_of(each) for name in table.types]
        units = self._units(own)
        # The shares that are still empty offer the unit of those that are not.
        typed = (self._figure(self._source.value(each), units)["unit"] for each in given.values())
        units = _once([*typed, *units])
        shares = []
        for name in _once([*types, *given]):
            control = self._control([*path, name], own, given.get(name))
            value = self._source.value(given.get(name)).removesuffix(BLANK)
            shares.append(control | self._figure(value, units) | {"label": name, "options": []})
        return shares

    def _units(self, own: Member) -> list[str]:
        system, dimension = self._worked.sheet.system, own.kind and own.kind.dimension
        usual = [in_system(unit, system, 1) for unit in own.units or [own.unit] if unit.text]
        usual = usual or ([usual_unit(dimension, system, _ORDINARY_SIZE)] if dimension else [])
        others = (text for unit in usual if unit.dimension for text in units_of(unit.dimension))
        return _once([*(unit.text for unit in usual), *others])

    def _figure(self, value: str, units: Sequence[str]) -> Control:
        """A plain figure is parted from its unit. Anything else is left as it was typed."""
        if units and (parted := re.fullmatch(rf"({_FIGURE}) *([A-Za-z][\w*/^]*)", value)):
            return {"value": parted[1], "unit": parted[2], "units": _once([*units, parted[2]])}
        is_formula = value not in ("", "0")
        return {
            "value": value,
            "unit": next(iter(units), ""),
            "units": units,
            "formula": is_formula,
        }


def _said(choice: str, own: Member) -> str:
    bare = choice.strip('"')
    words = own.says.get(bare.casefold(), "")
    if words and ("_" in bare or fold(bare) in fold(words)):
        return words
    return f"{bare} – {words}" if words else bare
