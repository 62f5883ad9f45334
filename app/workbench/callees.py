"""What a sheet may call, and the inputs that each declares."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from ..engine.editions.declarations import Declaration, PiecesInput, declared
from ..engine.editions.model import Edition, Member, Provision
from ..engine.errors import CalcError, Place
from ..engine.files import read_text
from ..engine.formulas.names import PLACEHOLDER
from ..engine.library.building_codes import CodesInForce
from ..engine.library.finding import Library
from ..engine.linking.codes import editions_of
from ..engine.linking.formula_callees import PartCallee
from ..engine.linking.nodes import Instance
from ..engine.reading.members import DESIGN, shipped
from ..engine.reading.sheet import ParsedSheet, parse_sheet
from ..engine.reading.statements import Invoke, Solve
from ..engine.role import Role
from ..engine.units.kinds import Kind
from .source import Source


class Declared(NamedTuple):
    """`main` are the inputs to ask for first. `listed` has the texts that tables hold for some."""

    title: str
    source: str
    inputs: Mapping[str, Member | PiecesInput]
    main: list[str]
    listed: Mapping[str, list[str]]
    provision: Provision | None = None
    member: Declaration | None = None
    # Inputs that name another call, with the results that it must have.
    of_calls: Mapping[str, list[str]] = {}


class Callees:
    def __init__(self, sheet: ParsedSheet, library: Library) -> None:
        self.sheet, self._library, self._declared = sheet, library, dict[str, Declared | None]()
        self._named = editions_of(sheet, {}, library, [])[sheet.path]
        self.codes = CodesInForce(library, self._named.values())

    @cached_property
    def editions(self) -> dict[str, Edition]:
        """By the aliases that the sheet has now."""
        found = dict(self._named)
        for alias in (alias for alias in self.codes.aliases if alias not in found):
            with suppress(CalcError):
                edition = self.codes.brought(alias, Place())
                if edition and edition not in found.values():
                    found[alias] = edition
        return found

    @cached_property
    def lacking(self) -> dict[str, Edition]:
        """The latest edition of each other standard, by the alias that it would be given."""
        latest = {edition.standard: edition for edition in self._library.editions()}
        usual = {own: alias for e in latest.values() for alias, own in e.references.items()}
        for edition in self.editions.values():
            latest.pop(edition.standard, None)
        found = {usual.get(e.id, re.split(r"\W", e.id)[0]): e for e in latest.values()}
        return {alias: edition for alias, edition in found.items() if alias not in self.editions}

    def part(self, name: str) -> ParsedSheet | None:
        alias, _, own = name.rpartition(".")
        if name in self.sheet.parts:
            return self.sheet.parts[name]
        entry = self.sheet.front.parts.get(name)
        path = shipped().get(own) if alias == DESIGN else None
        with suppress(CalcError):
            path = self.sheet.file(entry.text, entry.place) if entry else path
            return parse_sheet(read_text(path), path, self.sheet.allowed) if path else None
        return None

    def parts(self) -> Iterator[tuple[str, ParsedSheet]]:
        names = [*(f"{DESIGN}.{name}" for name in shipped()), *self.sheet.front.parts]
        return ((name, part) for name in names if (part := self.part(name)))

    def of_standard(self, standard: str) -> Edition | None:
        return next((e for e in self.editions.values() if e.standard == standard), None)

    def declared(self, name: str) -> Declared | None:
        if name not in self._declared:
            alias, _, own = name.partition(".")
            edition = self.editions.get(alias)
            if edition and own in edition.provisions:
                self._declared[name] = _of_provision(edition, edition.provisions[own])
            else:
                part = self.part(name)
                self._declared[name] = self._of_part(name, part) if part else None
        return self._declared[name]

    def _of_part(self, name: str, part: ParsedSheet) -> Declared:
        title = part.front.text("title", name)
        if not part.declaration:
            callee = PartCallee(name, Instance(part, {}))
            plain = {n: plain_input(n, callee.meaning(n), callee.takes(n)) for n in callee.inputs}
            return Declared(title, part.path.name, plain, [*plain], {})
        member = declared((*part.declaration.lines,), part.declaration.opening)
        editions = {alias: self.of_standard(each) for alias, each in member.standards.items()}
        inputs: dict[str, Member | PiecesInput] = {**member.inputs, **member.pieces}
        for group in member.groups.values():
            alias, _, own = group.of.partition(".")
            if (edition := editions.get(alias)) and own in edition.provisions:
                theirs = edition.provisions[own].members
                inputs |= {n: theirs[n] for n in group.names if n in theirs and n not in inputs}
        # `above.R` is given as `above = B1`.
        of_calls: dict[str, list[str]] = {}
        for head, _, result in [each.partition(".") for each in inputs if "." in each]:
            of_calls.setdefault(head, []).append(result)
            inputs[head] = plain_input(head, "Another member, whose forces it takes")
            del inputs[f"{head}.{result}"]
        # Where the span is a result, the first input is the length that it comes from.
        span = next(iter(inputs), "") if member.span in member.results else member.span
        main = [span, *PLACEHOLDER.findall(" ".join(member.summary))]
        main = [each for each in main if each in inputs]
        main += _usual(member, inputs)
        inputs |= {other: inputs[own] for other, own in member.other_names.items()}
        listed = _listed_in(part, editions)
        return Declared(title, name, inputs, main, listed, member=member, of_calls=of_calls)


def _usual(member: Declaration, inputs: Mapping[str, Member | PiecesInput]) -> list[str]:
    """Many inputs with no default are seldom needed, so a member's example tells which are."""
    example = re.search(r"`[^`(]+(\([^`]+\))`", "".join(member.about[:1]))
    if not example:
        return [name for name, own in inputs.items() if _is_main(own)]
    source = Source(f"```calc\nf{example[1]}\n```")
    shown = {item.name for item in source.items(source.text.index("("))}
    loads = {name for name, own in inputs.items() if _is_load(own)}
    # `P_u` is another way to give `P`.
    loads -= {name for name in loads if name.rpartition("_")[0] in loads}
    return [name for name in ("sizes", *inputs) if name in {"sizes", *shown, *loads} & {*inputs}]


def _is_load(own: Member | PiecesInput) -> bool:
    return isinstance(own, PiecesInput) or bool(own.kind and own.kind.is_load)


def _is_main(own: Member | PiecesInput) -> bool:
    if isinstance(own, PiecesInput) or _is_load(own):
        return True
    return own.role is Role.INPUT and own.default is None


def _listed_in(part: ParsedSheet, editions: Mapping[str, Edition | None]) -> dict[str, list[str]]:
    """What a member searches among, and the rows of the tables that it hands a name to."""
    listed: dict[str, list[str]] = {}
    for line in part.statements():
        if isinstance(line, Solve):
            for alias, table, *_ in line.catalogues:
                if (edition := editions.get(alias)) and table in edition.tables:
                    listed.setdefault(line.name, []).extend(
                        map(str, edition.tables[table].rows.keys)
                    )
        elif isinstance(line, Invoke) and (edition := editions.get(line.alias)):
            provision = edition.provisions.get(line.provision)
            theirs = _of_provision(edition, provision).listed if provision else {}
            for name, formula in line.formulas.items():
                listed.setdefault(formula.sign, []).extend(theirs.get(name, ()))
    return listed


def plain_input(name: str, meaning: str = "", kind: Kind | None = None) -> Member:
    return Member(name, Role.INPUT, meaning, Place(), ("", name), kind=kind)


def _of_provision(edition: Edition, provision: Provision) -> Declared:
    members = provision.members
    inputs = {n: m for n, m in members.items() if m.role is Role.INPUT or m.may_be_given}
    main = [name for name, own in inputs.items() if _is_main(own)]
    listed: dict[str, list[str]] = {}
    for branch in (branch for member in members.values() for branch in member.branches):
        if branch.table and (name := branch.expression.args[0].sign) in inputs:
            rows = branch.table.rows
            listed.setdefault(name, []).extend(map(str, rows.keys) if rows.is_text else ())
    return Declared(
        provision.title, edition.cite(provision.clause), inputs, main, listed, provision
    )
