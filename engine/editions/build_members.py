"""One input, step or check from its keys."""

from collections.abc import Mapping
from typing import Any

from ..errors import Refusal
from ..formulas.environment import constant
from ..formulas.expression import Call, Expression, Text
from ..formulas.names import canonical
from ..role import Role
from ..units.kinds import LOAD, TEXT, TRUTH, Kind, fits, kind_of_unit
from .forces import KEYS, read_tags
from .model import CONFIRMATIONS, Branch, Member, declared_mark
from .sections import Section, Value
from .tables import Table

_RANGE = ("choices", "min", "above", "max", "whole")
_SHARED = (
    "clause",
    "unit",
    "like",
    "type",
    "spare",
    "says",
    "bracing",
    "criterion",
    *_RANGE,
    *KEYS,
)
_EVIDENCE = ("confirmed", "source", "clause_confirmed")
_FORMULA = ("expr", "branches", "empirical", "applies", "otherwise", "converges_to", "between")
_BOUNDS = {"min": ">=", "above": ">", "max": "<="}
_SOUND_BOUNDS: dict[tuple[str, Kind | None], Expression] = {}


def build_input(name: str, section: Section) -> Member:
    section.allow("meaning", "default", "units", "far", *_SHARED)
    shape = _shape(section)
    shape["tags"] = read_tags(section, is_input=True)
    default: Expression | None
    if shape["kind"] == TEXT and "default" in section:
        default = Text(sign=section.text("default"), place=section.entries["default"].place)
    else:
        default = section.optional("default")
    far = default is not None and any(node.sign == "far" for node in default.walk())
    shape["may_be_far"] = section.get("far", bool, far)
    title = section.text("meaning", None)
    return Member(
        name, Role.INPUT, title, section.place, _origin(section), default=default, **shape
    )


def build_step(name: str, section: Section, tables: Mapping[str, Table]) -> Member:
    section.allow("title", "may_be_given", "bookkeeping", *_SHARED, *_FORMULA, *_EVIDENCE)
    iterated = "converges_to" in section
    ends = section.get("between", list) if iterated else []
    if iterated and len(ends) != 2:
        raise section.fault("between", "between needs the least and the greatest value to try")
    return Member(
        name,
        Role.STEP,
        section.text("title", None),
        section.place,
        _origin(section),
        branches=() if iterated else _branches(section, tables),
        may_be_given=section.get("may_be_given", bool, False),
        converges_to=section.text("converges_to"),
        between=tuple(section.expression("between", text=end) for end in ends),
        tags=read_tags(section, is_input=False),
        **_shape(section),
        **_scope_and_evidence(section),
    )


def build_check(name: str, section: Section) -> Member:
    section.allow("title", "clause", "check", "applies", "otherwise", "bookkeeping", *_EVIDENCE)
    return Member(
        name,
        Role.CHECK,
        section.text("title", None),
        section.place,
        _origin(section),
        section.text("clause"),
        TRUTH,
        branches=(Branch(section.expression("check"), clause=section.text("clause")),),
        **_scope_and_evidence(section),
    )


def _origin(section: Section) -> tuple[str, str]:
    stated = section.entries.get("expr") or section.entries.get("branches") or section
    provision, name, *_ = stated.place.key.split(".")
    return provision, name


def _scope_and_evidence(section: Section) -> dict[str, Any]:
    stated = section.entries.get("confirmed")
    confirmed = section.choice("confirmed", tuple(CONFIRMATIONS), "unconfirmed")
    return {
        "applies": section.optional("applies"),
        "otherwise": section.text("otherwise", None if "applies" in section else ""),
        "bookkeeping": section.get("bookkeeping", bool, False),
        "confirmed": declared_mark(confirmed, section.text("source")),
        "clause_confirmed": section.get("clause_confirmed", bool, True),
        "source": section.text("source", None if confirmed == "secondary" else ""),
        "stated_in": stated.edition if isinstance(stated, Value) else "",
    }


def _shape(section: Section) -> dict[str, Any]:
    choices = section.get("choices", list, [])
    texts = [choice for choice in choices if isinstance(choice, str)]
    if len(texts) not in (0, len(choices)) or not all(
        isinstance(c, str | int | float) for c in choices
    ):
        raise section.fault("choices", "choices must be all text or all numbers")
    form = section.choice(
        "type", ("number", "list", "text", "texts", "truth", LOAD), "text" if texts else "number"
    )
    unit, like = section.unit("unit"), section.text("like")
    units = tuple(section.unit("units", text) for text in section.texts("units", []))
    kind: Kind | None = {"text": TEXT, "texts": TEXT.listed(), "truth": TRUTH}.get(form)
    if kind is None and not (like or units):
        kind = kind_of_unit(unit)._replace(many=form == "list")
        kind = kind._replace(type=LOAD) if form == LOAD else kind
    words = section.section("says")
    stated = section.entries
    bounds = [(sign, _bound(section, key, kind)) for key, sign in _BOUNDS.items() if key in stated]
    return {
        "clause": section.text("clause"),
        "kind": kind,
        "unit": unit,
        "units": units,
        "like": like,
        "choices": tuple(texts or (choice * unit.factor for choice in choices)),
        "bounds": tuple(bounds),
        "says": {key.casefold(): words.text(key) for key in words.entries},
        "spare": section.optional("spare"),
        "bracing": section.get("bracing", bool, False),
        "criterion": section.text("criterion"),
        "whole": section.get("whole", bool, False),
    }


def _bound(section: Section, key: str, kind: Kind | None) -> Expression:
    """Most are one of a few, like 0 in, so one that is sound is read only once."""
    if (typed := (repr(section.get(key, object)), kind)) not in _SOUND_BOUNDS:
        bound = section.expression(key)
        if bound.names or not fits(constant(bound)[1], (kind or Kind("number")).item):
            mend = "For a bound that depends on other values, write a limit."
            raise Refusal("a bound must be a fixed value in this member's unit", mend, bound.place)
        _SOUND_BOUNDS[typed] = bound
    return _SOUND_BOUNDS[typed]


def _branches(section: Section, tables: Mapping[str, Table]) -> tuple[Branch, ...]:
    if "branches" not in section:
        return (_branch(section, section, tables),)
    if "expr" in section:
        raise section.fault("expr", "a step has expr or branches, not both")
    branches = []
    for _, inner in section.section("branches").sections():
        inner.allow("when", "expr", "clause", "empirical", "says")
        branches.append(_branch(inner, section, tables))
    if sum(branch.when is None for branch in branches) != 1:
        mend = "Leave when off the branch that applies otherwise. To refuse a case, write a limit."
        raise section.fault("branches", "exactly one branch must have no when", mend)
    return tuple(sorted(branches, key=lambda branch: branch.when is None))


def _branch(section: Section, step: Section, tables: Mapping[str, Table]) -> Branch:
    expression = section.expression("expr", tuple(tables))
    calls = [node for node in expression.walk() if type(node) is Call and node.sign in tables]
    table = tables[expression.sign] if calls and calls[0] is expression else None
    if len(calls) != (table is not None):
        mend = "Give the look-up a step of its own, so that the book can show its cells."
        raise section.fault("expr", "a table look-up must be the whole formula", mend)
    if table and len(expression.args) != 1 + (table.columns is not None):
        raise section.fault("expr", f"{table.name} takes a row, then a column if it has columns")
    assumed = (section if "empirical" in section.entries else step).section("empirical")
    empirical = {canonical(name): assumed.unit(name) for name in assumed.entries}
    if empirical and "if" in expression.called:
        mend = "Use branches: their conditions compare values with their units."
        raise section.fault("expr", "an empirical formula cannot hold if()", mend)
    clause = section.text("clause") if section is not step else ""
    return Branch(
        expression,
        section.optional("when"),
        clause or (table.clause if table else "") or step.text("clause"),
        {name: unit for name, unit in empirical.items() if name in expression.names and not table},
        table,
        section.text("says") if section is not step else "",
    )
