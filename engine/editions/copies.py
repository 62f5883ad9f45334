"""Steps that are stated once and stand several times: `[PROVISION.repeat.X]`."""

from collections.abc import Container, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from ..errors import Place
from ..formulas.building import for_each
from ..formulas.expression import Call, Expression, Name
from ..formulas.names import PLACEHOLDER
from .lazy import Lazy
from .model import Branch, Member, Rule, known
from .sections import Section, Value, overlay


def written_out(provision: Section, base: Section) -> Section:
    """With a step for each row in place of a heading like `"F_{i}"`.

    It is done within each edition, so that a later one can change all the copies or just one.
    """
    for letter, stated in dict(
        [*base.section("repeat").sections(), *provision.section("repeat").sections()]
    ).items():
        if "rows" in stated:
            provision = _expanded(provision, f"{{{letter}}}", _rows(letter, stated))
    return provision


def _rows(letter: str, section: Section) -> list[dict[str, str]]:
    section.allow("keys", "rows")
    keys, rows = section.texts("keys", []), section.get("rows", list)
    if not all(isinstance(row, list) and len(row) == len(keys) + 1 for row in rows):
        cause = f"each row is a list of {letter} and then a value for each of the keys"
        raise section.fault("rows", cause)
    return [dict(zip([letter, *keys], map(str, row), strict=True)) for row in rows]


def _expanded(provision: Section, mark: str, rows: list[dict[str, str]]) -> Section:
    patterns = [key for key in provision.entries if mark in key]
    copies = {
        _put_in(name, row): _filled(provision.section(name), row)
        for row in rows
        for name in patterns
    }
    expanded = Section(provision.place)
    for key, entry in provision.entries.items():
        if key in patterns:
            expanded.entries |= {
                name: overlay(copy, provision.section(name)) for name, copy in copies.items()
            }
        elif key not in copies:
            expanded.entries[key] = entry
    for group in ("limits", "notes"):
        for _, rule in provision.section(group).sections():
            if any(mark in name for name in rule.texts("on", [])):
                on = rule.entries["on"]
                assert isinstance(on, Value)
                names = dict.fromkeys(_put_in(name, row) for name in on.content for row in rows)
                rule.entries["on"] = on._replace(content=[*names])
    return expanded


def _put_in(content: Any, row: Mapping[str, str]) -> Any:
    if not isinstance(content, str) or "{" not in content:
        return content
    return PLACEHOLDER.sub(lambda match: row.get(match[1], match[0]), content)


def _filled(section: Section, row: Mapping[str, str]) -> Section:
    filled = Section(section.place._replace(key=_put_in(section.place.key, row)))
    for key, entry in section.entries.items():
        if isinstance(entry, Section):
            filled.entries[_put_in(key, row)] = _filled(entry, row)
        elif key == "when" and "{" not in str(entry.content):
            # The copies then share one reading of it.
            filled.entries[key] = entry
        else:
            place = Place(entry.place.file, key=_put_in(entry.place.key, row))
            filled.entries[_put_in(key, row)] = Value(
                _put_in(entry.content, row), place, *entry[2:]
            )
    return filled


def repeat(suffix: str, section: Section, members: Lazy[Member], inputs: Container[str]) -> None:
    """Copy steps under a suffix, so that a formula used for four edges is written once."""
    section.allow("title", "steps", "rename", "also", "each", "applies", "otherwise")
    steps, stated = section.texts("steps"), section.section("rename")
    renames = {old: stated.text(old) for old in stated.entries}
    for old in renames:
        known(old, members, stated.entries[old].place)
    for earlier in section.texts("also", []):
        steps = [
            *steps,
            *(
                f"{name}_{earlier}"
                for name in section.texts("steps")
                if f"{name}_{earlier}" in members
            ),
        ]
        renames = {f"{old}_{earlier}": stated.text(old) for old in stated.entries} | renames
    names = {name: f"{name}_{suffix}" for name in steps} | renames
    copier = _Copier(names, section)
    for name in dict.fromkeys(steps):
        known(name, members, section.entries["steps"].place)
        if name in inputs or names[name] in members:
            cause = f"{name} is not a step, or its copy {names[name]} is already defined"
            raise section.fault("steps", cause)
        members.add(names[name], partial(lambda name: copier.member(members[name]), name))


class _Copier:
    """With `each`, the new names are lists, and a copy is worked once for each of their items."""

    def __init__(self, names: Mapping[str, str], section: Section) -> None:
        self.names, self.section = names, section
        self.nodes = {old: Name(sign=new, place=section.place) for old, new in names.items()}
        self.each = section.get("each", bool, False)
        self.applies = section.optional("applies")

    def member(self, member: Member) -> Member:
        copy = replace(
            member,
            name=self.names[member.name],
            title=f"{member.title}, {self.section.text('title', None)}",
            like=self.names.get(member.like, member.like),
            converges_to=self.names.get(member.converges_to, member.converges_to),
            branches=tuple(map(self._branch, member.branches)),
            applies=None if member.applies is None else self._condition(member.applies, "all"),
            spare=None if member.spare is None else self._condition(member.spare, "all"),
            limits=tuple(self._rule(rule, "all") for rule in member.limits),
            notes=tuple(self._rule(rule, "any") for rule in member.notes),
        )
        if self.applies is not None:
            copy = replace(
                copy, applies=self.applies, otherwise=self.section.text("otherwise", None)
            )
        return self._for_each(copy) if self.each else copy

    def _for_each(self, member: Member) -> Member:
        branches = member.branches
        unfit = any(each.table or (each.empirical and branches[1:]) for each in branches)
        if unfit or not branches or member.kind is None or member.kind.many:
            cause = f"{member.name} cannot be worked for each item"
            mend = "It must be one value with a unit of its own, and not read from a table."
            raise self.section.fault("each", cause, mend)
        formula = branches[-1].expression
        for branch in reversed(branches[:-1]):
            assert branch.when is not None
            formula = Call(branch.when, branch.expression, formula, sign="if", place=formula.place)
        itemwise = for_each(formula, self.names.values())
        if itemwise is formula:
            raise self.section.fault("steps", f"{member.name} is the same for every item")
        branch = Branch(itemwise, None, member.first_clause, branches[-1].empirical)
        return replace(member, kind=member.kind.listed(), branches=(branch,))

    def _branch(self, branch: Branch) -> Branch:
        return replace(
            branch,
            expression=branch.expression.replaced(self.nodes),
            when=None if branch.when is None else branch.when.replaced(self.nodes),
            empirical={self.names.get(name, name): unit for name, unit in branch.empirical.items()},
            original=branch.original or branch,
        )

    def _condition(self, condition: Expression, gathered_by: str) -> Expression:
        condition = condition.replaced(self.nodes)
        itemwise = for_each(condition, self.names.values()) if self.each else condition
        if itemwise is condition:
            return condition
        return Call(itemwise, sign=gathered_by, place=condition.place)

    def _rule(self, rule: Rule, gathered_by: str) -> Rule:
        text = _put_in(rule.text, {old: f"{{{new}}}" for old, new in self.names.items()})
        return replace(rule, condition=self._condition(rule.condition, gathered_by), text=text)
