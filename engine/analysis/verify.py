"""Prove an edition: dimensions on every branch, references, tables and worked examples."""

import graphlib
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..editions.forces import Force, is_force
from ..editions.member_rules import accepted, branch_kind
from ..editions.model import Edition, Example, Member, Provision
from ..editions.records import Proof, Proofs
from ..editions.sketch_names import sketch_faults
from ..editions.tables import Axis, fold
from ..errors import CalcError, Refusal, listed
from ..explaining.solution import Solution
from ..formulas.arithmetic import FLOATS
from ..formulas.environment import Environment
from ..formulas.expression import Compare, Expression, Name, Power, Text, is_call
from ..formulas.unit_check import kind_of
from ..formulas.unit_rules import require_truth
from ..library.finding import BUILT_IN, Library
from ..linking.demands import demands_of
from ..reading.grammar import parse_statement
from ..reading.lexer import Lexer
from ..reading.statements import Statement
from ..solving.lone_call import ALIAS, graph_alone
from ..solving.solver import Solver, solve_demands
from ..units.kinds import Kind, fits, kind_of_unit
from ..units.registry import PLAIN, Unit
from .evidence import Evidence
from .mutation import proved_by


class Verification(NamedTuple):
    """`unsound` marks faults in the edition's files, as against examples that do not come out.

    `proofs` are what its own published examples prove.
    """

    edition: Edition
    proofs: Proofs
    problems: tuple[Refusal, ...]
    unsound: bool

    @property
    def published(self) -> int:
        return sum(example.published for example in self.edition.examples)

    @property
    def evidence(self) -> Evidence:
        return Evidence(self.edition, self.proofs)

    @property
    def is_recorded(self) -> bool:
        """Whether books and audits show the marks that were just worked out."""
        return self.edition.records[0].proofs == self.proofs


def verify(edition: Edition, library: Library) -> Verification:
    problems: list[Refusal] = []
    for provision in edition.provisions.values():
        problems += _provision_faults(provision, edition.folder)
    unsound = bool(problems)
    problems += _untagged(edition)
    proofs: dict[str, Proof] = {}
    # The edition's own examples come first, so that another's is named only where it must be.
    for example in sorted(edition.examples, key=lambda e: bool(_worked_to(e, edition, library))):
        problems += _example_faults(edition, example, library, proofs)
    return Verification(edition, proofs, tuple(dict.fromkeys(problems)), unsound)


def _untagged(edition: Edition) -> Iterator[Refusal]:
    """A user's edition is held to this once it tags any force, so that older ones still pass."""
    provisions = edition.provisions.values()
    every = [(each, member) for each in provisions for member in each.members.values()]
    if edition.folder.parent == BUILT_IN or any(m.tags.stated_in == edition.id for _, m in every):
        for provision, member in every:
            is_own = Path(member.place.file).parent == edition.folder
            with suppress(Refusal):
                if (
                    is_own
                    and not member.tags.force
                    and is_force(_Declared(provision, None).of(member))
                ):
                    mend = f"Add load_type, or force: {listed((f.value for f in Force), 'or')}."
                    cause = f"{member.name} has a force in its unit, but does not say what it is"
                    yield Refusal(cause, mend, member.place)


def _worked_to(example: Example, edition: Edition, library: Library) -> str:
    """The name of the edition that it was worked to, if that is another."""
    stated = example.worked_to
    if stated.casefold() in ("", edition.id, edition.name.casefold()):
        return ""
    return library.load(stated).name if stated.lower() in library.ids() else stated


class _Declared(Environment):
    """Kinds as a provision declares them. An input of several dimensions takes `free`.

    One that lacks that unit takes its own in the same place, so that a load may pair with an area.
    """

    def __init__(self, provision: Provision, free: Unit | None) -> None:
        super().__init__({})
        self.members, self.free = provision.members, free
        self.place = next(
            (m.units.index(free) for m in self.members.values() if free in m.units), 0
        )

    def kind(self, name: str) -> Kind:
        return self.of(self.members[name])

    def of(self, member: Member) -> Kind:
        for _ in self.members:
            if not member.like:
                if member.kind:
                    return member.kind
                paired = member.units[self.place if self.place < len(member.units) else 0]
                return kind_of_unit(self.free if self.free in member.units else paired)
            member = self.members[member.like]
        raise Refusal("like goes round in a circle")


def _provision_faults(provision: Provision, folder: Path) -> Iterator[Refusal]:
    frees = dict.fromkeys(unit for member in provision.members.values() for unit in member.units)
    for free in frees or [None]:
        context = _Declared(provision, free)
        for member in (*provision.members.values(), *provision.checks.values()):
            try:
                _check_member(member, context)
            except Refusal as refusal:
                yield refusal.at(member.place)
        for rule in provision.unchecked:
            try:
                require_truth(rule.condition, kind_of(rule.condition, context), context)
                _check_choices(rule.condition, context)
            except Refusal as refusal:
                yield refusal.at(rule.place)
        yield from sketch_faults(
            provision, context, folder, partial(_check_choices, context=context)
        )
    needs = {name: _solved_after(member) for name, member in provision.members.items()}
    try:
        graphlib.TopologicalSorter(needs).prepare()
    except graphlib.CycleError as error:
        circle = error.args[1][::-1]
        # Two inputs may default to each other, or be worked from each other when given.
        formulas = (e for name in circle for e in provision.members[name].expressions())
        if not any(is_call(node, "given") for formula in formulas for node in formula.walk()):
            cause = f"these depend on one another in a cycle: {' -> '.join(circle)}"
            places = [provision.members[name].place for name in circle]
            yield Refusal(
                cause, "", next((p for p in places if Path(p.file).parent == folder), places[0])
            )


def _solved_after(member: Member) -> set[str]:
    guards = {name for rule in member.limits for name in rule.condition.certain_names}
    return {*member.needs, *(guards - {member.name})}


def _check_member(member: Member, context: _Declared) -> None:
    declared = context.of(member)
    stated = member.conditions()
    for condition in stated:
        require_truth(condition, context.kind_of(condition), context)
    for expression in (*member.expressions(), *stated):
        _check_choices(expression, context)
    given: list[tuple[Expression, Kind]] = [(end, kind_of(end, context)) for end in member.between]
    if member.default is not None:
        given.append((member.default, kind_of(member.default, context)))
        if type(member.default) is Text:
            accepted(member, member.default.sign, declared, None, FLOATS, "us")
    for branch in member.branches:
        given.append((branch.expression, branch_kind(member, branch, context)[0]))
        if branch.table:
            _check_table_keys(branch.expression, branch.table.axes)
    for expression, kind in given:
        if not fits(kind, declared):
            cause = (
                f"the formula gives {kind.described()}, but {member.name} is {declared.described()}"
            )
            mend = "Check the formula and the unit. Name the units of a constant in empirical."
            raise Refusal(cause, mend, expression.place)
        unproved = any(type(node) is Power for node in expression.walk())
        if (
            kind.type == "number"
            and kind.dimension is None
            and unproved
            and declared.dimension != PLAIN
        ):
            cause = (
                "a value with a unit is raised to a power that varies, so it has no one dimension"
            )
            raise Refusal(cause, "Divide by a unit first.", expression.place)


def _check_choices(expression: Expression, context: _Declared) -> None:
    """A misspelt choice would make a condition quietly false."""
    for node in expression.walk():
        if type(node) is Compare and {type(side) for side in node.args} == {Name, Text}:
            name, text = sorted(node.args, key=lambda side: type(side) is Text)
            choices = context.members[name.sign].choices if name.sign in context.members else ()
            if choices and text.sign not in choices:
                raise Refusal(f"{text} is not one of the choices of {name}", "", text.place)


def _check_table_keys(call: Expression, axes: tuple[Axis, ...]) -> None:
    for key, axis in zip(call.args, axes, strict=True):
        if type(key) is Text and fold(key.sign) not in map(fold, map(str, axis.keys)):
            raise Refusal(f"the table has no {axis.title} {key}", "", key.place)


def _example_faults(
    edition: Edition, example: Example, library: Library, proofs: dict[str, Proof]
) -> list[Refusal]:
    """One that is published, and has none, adds what it proves to `proofs`."""

    def statement(text: str) -> Statement:
        lexer = Lexer()
        lexer.feed(example.place._replace(text=text))
        return parse_statement(lexer, "")

    def fault(cause: str) -> list[Refusal]:
        return [Refusal(f'the example "{example.title}" {cause}', "", example.place)]

    within = f" within {example.within}" if example.within else ""
    try:
        lines = [f"p = {ALIAS}.{example.call}"]
        lines += [
            f"expect p.{name} = {printed}{within}" for name, printed in example.results.items()
        ]
        graph = graph_alone(edition, [*map(statement, lines)], library)
        demands = demands_of(graph)
        solver = solve_demands(Solver(graph), demands)
        solution = Solution(solver, demands, {}).with_notes()
    except CalcError as error:
        if example.refused and any(example.refused in problem.cause for problem in error.problems):
            return []
        return fault(f"is refused: {error.problems[0].cause}")
    if example.refused:
        return fault(f"should be refused with: {example.refused}")
    noted = {note.name for note in solution.notes}
    problems = [
        p
        for name in example.notes
        if f"p.{name}" not in noted
        for p in fault(f"has no note on {name}")
    ]
    for expect in solution.expects:
        if not expect.ok:
            problems += fault(
                f"gives {expect.name[2:]} = {expect.step.shown(6)}, not {expect.printed}"
            )
    if example.published and not problems:
        nodes = {node.statement: node for demand in demands for node in demand.nodes}
        expects = [(nodes[expect.step.statement], expect) for expect in solution.expects]
        proof = Proof(example.title, example.source, _worked_to(example, edition, library))
        proofs |= dict.fromkeys(proved_by(solver, expects, proofs), proof)
    return problems
