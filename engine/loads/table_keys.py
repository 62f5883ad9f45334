"""A table of combinations from an edition's keys, and the steps that it gives its provision."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, replace
from functools import partial
from typing import Any

from ..editions.build_provisions import overlay_provision
from ..editions.copies import written_out
from ..editions.model import Provision
from ..editions.sections import Section, Value, overlay
from ..errors import Place, Refusal
from ..formulas.expression import Call, Expression, Name, Number
from ..formulas.load_values import ACTS, ALWAYS, AT_TIMES
from ..formulas.names import canonical
from ..spelling import did_you_mean
from .combinations import Combination, Combining, Effect, FactoredBranch, Way, formula_of

_PASSED_TO_STEPS = ("clause", "clause_confirmed", "confirmed", "source", "force", "factored")
_ALPHA = "second_order_factor"
_ENDS = {"max": "greatest", "min": "least"}
# Where the keys that were last written from the table are kept. No file can hold this key.
_WRITTEN = "\0written"


def _has_table(provision: Section, key: str = "combinations") -> bool:
    """With keys of its own, it is a step that happens to have this name."""
    table = provision.entries.get(key)
    if not isinstance(table, Section) or "branches" in table or "empirical" in table:
        return False
    return all(isinstance(row, Section) for row in table.entries.values())


def laid_over(base: Section | None, changes: Section) -> Section:
    """One edition's keys over the last, so that the next can amend the steps of its table."""
    if _has_table(changes) and "shared" in (rows := changes.section("combinations")):
        shared = rows.section("shared")
        shared.allow(*_PASSED_TO_STEPS)
        del rows.entries["shared"]
        for _, row in rows.sections():
            if "factors" in row:
                row.entries = shared.entries | row.entries
    merged = written_out(changes, changes) if base is None else overlay_provision(base, changes)
    return merged if "builds_on" in merged else with_steps(merged, changes)


def with_steps(provision: Section, stated: Section) -> Section:
    """With what has changed in the table put into its steps. What `stated` says of them holds."""
    if not _has_table(provision):
        return provision
    for name in stated.section("loads").entries.keys() & provision.section("loads").entries.keys():
        keys = provision.section("loads").section(name)
        for load in filter(None, (keys.text("of", name), keys.text("reversed"))):
            if load not in provision.section("inputs"):
                mend = "Declare it as an input. For a step, name the load that it is of."
                raise Refusal(f"{load} is not an input of this provision", mend, keys.place)
    before, merged = provision.section(_WRITTEN), provision.without()
    written = Section(provision.place, dict(_steps(provision)))
    rows = provision.section("combinations")
    for name in before.entries:
        if name not in written and name not in rows:
            merged.entries.pop(name, None)
    for name, step in written.sections():
        old = before.section(name).entries
        if old and name not in merged:
            continue
        new = step.without(*(k for k, value in step.entries.items() if _same(k, value, old.get(k))))
        current = merged.section(name)
        if new.entries:
            current = overlay(overlay(current, new), stated.section(name))
        # To the end, so that an envelope follows its combinations.
        merged.entries.pop(name, None)
        merged.entries[name] = current
    merged.entries[_WRITTEN] = written
    return merged


def _same(key: str, new: Any, old: Any) -> bool:
    return bool(old and (new.content == old.content if key in ("expr", "like") else new == old))


def _effects(provision: Section) -> dict[str, Effect]:
    effects = {}
    for name, keys in provision.section("loads").sections():
        keys.allow("of", "acts", "reversed", "resisting", "patterned", "duration_rank")
        acts = keys.choice("acts", ACTS, AT_TIMES)
        if acts != AT_TIMES and ("reversed" in keys or "resisting" in keys):
            raise keys.fault("acts", f"reversed and resisting are for a load that acts {AT_TIMES}")
        effects[canonical(name)] = Effect(
            canonical(name),
            canonical(keys.text("of", name)),
            acts,
            canonical(keys.text("reversed")),
            keys.optional("resisting"),
            keys.get("patterned", bool, False),
            keys.get("duration_rank", int) if "duration_rank" in keys else None,
        )
    return effects


def _combination(name: str, row: Section, effects: Mapping[str, Effect]) -> Combination:
    row.allow("title", "factors", "one_of", *_PASSED_TO_STEPS)
    cells, groups = row.section("factors"), row.get("one_of", list, [])
    if not all(isinstance(g, list) and all(isinstance(n, str) for n in g) for g in groups):
        raise row.fault("one_of", 'one_of holds lists of loads, like [["A", "B"]]')
    grouped = [canonical(load) for group in groups for load in group]
    factors = {canonical(load): cells.expression(load) for load in cells.entries}
    for load in (*factors, *grouped):
        if load not in effects:
            mend = did_you_mean(load, effects, "Add it under [PROVISION.loads].")
            raise Refusal(f"{load} is not one of the table's loads", mend, row.place)
        effect = effects[load]
        alone = effect.acts == ALWAYS or effect.resisting is not None
        if grouped.count(load) > (not alone):
            raise row.fault("one_of", f"{load} cannot be an alternative: it is in two, or it stays")
    terms: dict[object, list[Way]] = {}
    for load, factor in factors.items():
        if not (isinstance(factor, Number) and factor.value == 0):
            among = (i for i, group in enumerate(groups) if load in map(canonical, group))
            terms.setdefault(next(among, load), []).extend(effects[load].ways(factor))
    if not terms:
        raise Refusal(f"{name} has no factors", "Add factors = { LOAD = 1.2 }.", row.place)
    return Combination(name, tuple(map(tuple, terms.values())))


def _steps(provision: Section) -> Iterator[tuple[str, Section]]:
    effects, owner = _effects(provision), provision.place.key
    names: dict[str, list[str]] = {end: [] for end in _ENDS}

    steps = [(name, keys) for name, keys in provision.entries.items() if isinstance(keys, Section)]
    sizes = [name for name, keys in steps if getattr(keys.entries.get("min"), "content", 1) == 0]

    def step(
        name: str, write: Callable[[Place], Expression], source: Value, keys: dict[str, Any]
    ) -> tuple[str, Section]:
        place = source.place._replace(key=f"{owner}.{name}")
        keys["expr"] = Value(write(place), place, *source[2:])
        keys["like"] = Value(next(iter(effects.values())).of, *source[1:])
        return name, Section(place, keys)

    def over_rows(end: str, place: Place) -> Expression:
        return Call(
            *(Name(sign=canonical(n), place=place) for n in names[end]), sign=end, place=place
        )

    for name, row in provision.section("combinations").sections():
        combination, title = _combination(name, row, effects), row.text("title", None)
        cells = [cell for cell in row.section("factors").entries.values() if type(cell) is Value]
        latest, titled = max(cells, key=lambda cell: cell.layer), row.entries["title"]
        assert isinstance(titled, Value)
        permanent = all(term[0].effect.acts == ALWAYS for term in combination.terms)
        passed = {key: row.entries[key] for key in _PASSED_TO_STEPS if key in row}
        for end, word in _ENDS.items():
            names[end].append(name if permanent else f"{name}_{end}")
            said = Value(title if permanent else f"{title}, {word}", *titled[1:])
            keys = passed | {"title": said}
            yield step(
                names[end][-1], partial(formula_of, combination, end, (*sizes,)), latest, keys
            )
    for name, entry in steps:
        if type(source := entry.entries.get("combines")) is Value:
            end = entry.choice("combines", tuple(_ENDS), "")
            if not names[end]:
                raise entry.fault("combines", "there are no combinations")
            yield step(name, partial(over_rows, end), source, {})


def without_table(provision: Section) -> Section:
    if _WRITTEN not in provision:
        return provision
    rest = provision.without("loads", "combinations", _ALPHA, _WRITTEN)
    for name in provision.section(_WRITTEN).entries.keys() & rest.entries.keys():
        rest.entries[name] = rest.section(name).without("combines")
    return rest


def with_table(built: Provision, provision: Section) -> Provision:
    if _WRITTEN not in provision:
        return built
    effects, members, departures = _effects(provision), dict(built.members), []
    for name, written in provision.section(_WRITTEN).sections():
        member = members.get(canonical(name))
        formulas = [branch.expression for branch in member.branches] if member else []
        if not member or member.applies is not None or formulas != [written.expression("expr")]:
            departures.append(name)
        elif "combines" not in provision.section(name):
            branch = FactoredBranch(**_fields(member.branches[0]))
            members[member.name] = replace(member, branches=(branch,))
    for effect in effects.values():
        departures += [n for n in effect.loads if n not in built.inputs]
        departures += [effect.name] * (effect.name not in members)
    rows = provision.section("combinations").sections()
    alpha = provision.get(_ALPHA, object, 0)
    if _ALPHA in provision and not (type(alpha) in (int, float) and alpha >= 1):
        raise provision.fault(_ALPHA, f"{_ALPHA} is a number, and at least 1")
    return Combining(
        **_fields(replace(built, members=members)),
        effects=effects,
        combinations=tuple(_combination(name, row, effects) for name, row in rows),
        departures=tuple(dict.fromkeys(departures)),
        alpha=float(alpha),
    )


def _fields(record: Any) -> dict[str, Any]:
    return {each.name: getattr(record, each.name) for each in fields(record)}
