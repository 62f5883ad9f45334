"""Load combinations as a table of factors, and the steps that a provision takes from it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from ..errors import Refusal
from ..formulas.building import enclosed
from ..formulas.expression import Expression, Negative, Number, Product
from ..formulas.names import canonical
from ..spelling import did_you_mean
from .build_provisions import overlay_provision
from .copies import written_out
from .model import Branch, Provision
from .sections import Section, Value, overlay

ALWAYS, AT_TIMES, EITHER_WAY = _WAYS = ("always", "at times", "either way")
_PASSED_TO_STEPS = ("clause", "clause_confirmed", "confirmed", "source", "factored")
_ENDS = {"max": "greatest", "min": "least"}
# Where the keys that were last written from the table are kept. No file can hold this key.
_WRITTEN = "\0written"


@dataclass(frozen=True)
class Effect:
    """A column of the table: a load, or a step that is proportional to the load `of`."""

    name: str
    of: str
    acts: str
    reversed: str
    resisting: Expression | None
    patterned: bool
    duration_rank: int | None


@dataclass(frozen=True)
class Combination:
    """Each of the `terms` has the factors on effects of which only one acts at a time."""

    name: str
    terms: tuple[Mapping[str, Expression], ...]


@dataclass(frozen=True)
class FactoredBranch(Branch):
    """A formula that was written from the table."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Combining(Provision):
    """`departures` are the steps and loads that an edition states apart from the table."""

    effects: Mapping[str, Effect]
    combinations: tuple[Combination, ...]
    departures: tuple[str, ...]

    @property
    def loads(self) -> list[str]:
        names = (name for e in self.effects.values() for name in (e.of, e.reversed) if name)
        return list(dict.fromkeys(names))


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
        acts = keys.choice("acts", _WAYS, AT_TIMES)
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
    terms: dict[object, dict[str, Expression]] = {}
    for load, factor in factors.items():
        if not (isinstance(factor, Number) and factor.value == 0):
            among = (i for i, group in enumerate(groups) if load in map(canonical, group))
            terms.setdefault(next(among, load), {})[load] = factor
    if not terms:
        raise Refusal(f"{name} has no factors", "Add factors = { LOAD = 1.2 }.", row.place)
    return Combination(name, tuple(terms.values()))


def _times(factor: Expression, load: str) -> str:
    plain = type(factor) is Product or (type(factor) is Negative and not factor.args[0].args)
    text = str(factor if plain else enclosed(factor))
    return text[:-1] + load if text in ("1", "-1") else f"{text}*{load}"


def _term(
    term: Mapping[str, Expression], end: str, effects: Mapping[str, Effect], provision: Section
) -> str:
    """The alternative that adds most, or least. A load that acts at times may be absent."""
    options: list[tuple[Expression, str]] = []
    for name, factor in term.items():
        effect = effects[name]
        if effect.acts == ALWAYS:
            return _times(factor, name)
        if effect.acts == AT_TIMES:
            options += [(factor, load) for load in (name, effect.reversed) if load]
            if effect.resisting is not None:
                every = [*options, (effect.resisting, name)]
                return f"{end}({', '.join(_times(*option) for option in every)})"
            continue
        is_size = getattr(provision.section(name).entries.get("min"), "content", None) == 0
        size = name if is_size else f"abs({name})"
        if len(term) == 1 and isinstance(factor, Number):
            return "-" * (end == "min") + _times(factor, size)
        options += [(factor, size), (factor, f"(-{size})")]
    first = options[0][0]
    positive = all(type(part) in (Number, Product) for part in first.walk())
    if positive and all(factor == first for factor, _ in options):
        return _times(first, f"{end}({', '.join(load for _, load in options)}, 0)")
    return f"{end}({', '.join(_times(*option) for option in options)}, 0)"


def _steps(provision: Section) -> Iterator[tuple[str, Section]]:
    effects, owner = _effects(provision), provision.place.key
    names: dict[str, list[str]] = {end: [] for end in _ENDS}

    def step(name: str, formula: str, source: Value, keys: dict[str, Any]) -> tuple[str, Section]:
        place = source.place._replace(key=f"{owner}.{name}")
        keys["expr"] = source._replace(content=formula, place=place)
        keys["like"] = source._replace(content=next(iter(effects.values())).of)
        return name, Section(place, keys)

    for name, row in provision.section("combinations").sections():
        terms, title = _combination(name, row, effects).terms, row.text("title", None)
        cells = [cell for cell in row.section("factors").entries.values() if type(cell) is Value]
        latest, titled = max(cells, key=lambda cell: cell.layer), row.entries["title"]
        assert isinstance(titled, Value)
        steady = all(effects[load].acts == ALWAYS for term in terms for load in term)
        for end, word in _ENDS.items():
            names[end].append(name if steady else f"{name}_{end}")
            formula = " + ".join(_term(term, end, effects, provision) for term in terms)
            keys = {key: row.entries[key] for key in _PASSED_TO_STEPS if key in row}
            keys["title"] = titled._replace(content=title if steady else f"{title}, {word}")
            yield step(names[end][-1], formula.replace("+ -", "- "), latest, keys)
    for name, entry in provision.entries.items():
        if isinstance(entry, Section) and type(source := entry.entries.get("combines")) is Value:
            end = entry.choice("combines", tuple(_ENDS), "")
            if not names[end]:
                raise entry.fault("combines", "there are no combinations")
            yield step(name, f"{end}({', '.join(names[end])})", source, {})


def without_table(provision: Section) -> Section:
    if _WRITTEN not in provision:
        return provision
    rest = provision.without("loads", "combinations", _WRITTEN)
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
        loads = filter(None, (effect.of, effect.reversed))
        departures += [n for n in loads if n not in members or members[n].role != "input"]
        departures += [effect.name] * (effect.name not in members)
    rows = provision.section("combinations").sections()
    return Combining(
        **_fields(replace(built, members=members)),
        effects=effects,
        combinations=tuple(_combination(name, row, effects) for name, row in rows),
        departures=tuple(dict.fromkeys(departures)),
    )


def _fields(record: Any) -> dict[str, Any]:
    return {each.name: getattr(record, each.name) for each in fields(record)}
