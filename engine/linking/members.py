"""A member as a callee: its sheet, cut to the inputs that a call gives."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import fields, replace
from functools import partial
from typing import Any

from ..analyses import SUPPORTS, WITH_PIECES, analysis_module
from ..editions.declarations import Declaration, declared
from ..editions.model import Edition, Member, Rule
from ..errors import Refusal, listed
from ..formulas.building import enclosed, item_of, whole
from ..formulas.builtins.catalogue import BUILTINS
from ..formulas.expression import (
    Apply,
    Expression,
    Items,
    Logic,
    Name,
    Not,
    Number,
    Power,
    Product,
    Truth,
    is_call,
    is_literal,
    unbracketed,
)
from ..reading.parser import builtin_call
from ..reading.sheet import Block, CalcBlock, ParsedSheet
from ..reading.statements import (
    Default,
    Define,
    Definition,
    GreatestRatio,
    Invoke,
    Required,
    Solve,
    Statement,
    Unread,
)
from ..role import Role
from ..spelling import did_you_mean
from ..topics import Code
from ..units.kinds import Kind, kind_of_unit
from .codes import aliases_used
from .formula_callees import PartCallee
from .functions import with_formulas
from .nodes import CallSite, Instance, Node, PartCall

RATIO_MAX = "ratio_max"
# In the name of a result, it stands for the number of each support.
EACH = "{i}"
# What a line's `when` rules out for a whole call is known by this name, and does not apply.
_ABSENT, _NEVER = "absent_", "never_"
_GROUP = "inputs"
EditionOf = Callable[[str, Declaration], Edition]


class MemberCallee(PartCallee):
    """`members` are the inputs that the call gives, and all that the sheet declares in full.

    `taken` are the editions that it has asked for, by their aliases.
    """

    is_member = True

    def __init__(
        self,
        name: str,
        model: Instance,
        cut: "Cut",
        members: Mapping[str, Member],
        taken: Mapping[str, Edition],
    ) -> None:
        super().__init__(name, model)
        self.cut, self.declaration, self.members = cut, cut.declaration, members
        self.taken = taken
        # Those of its rules, as they stand for these arguments.
        self.conditions: dict[Rule, Expression] = {}
        self.inputs = self.accepted = cut.inputs
        self.reactions = cut.numbered(self.declaration.reactions)
        own = cut.numbered(self.declaration.results)
        self.results = [*dict.fromkeys([*self.reactions, *own, RATIO_MAX])]
        for name in (name for name in self.results if name not in self.names):
            cause = (
                f"{model.sheet.path.name} declares the result {name}, but it has no line for {name}"
            )
            if name not in model.sheet.broken:
                raise Refusal(cause, did_you_mean(name, self.names), cut.place, Code.UNKNOWN_NAME)
        self.public = [*self.results, *self.inputs]
        if self.declaration.span not in ("", *self.public):
            cause = f"the span of {model.sheet.path.name} must name one of its inputs or results"
            raise Refusal(cause, did_you_mean(self.declaration.span, self.public), cut.place)
        self.listing = f"It gives {listed(self.results)}."

    def stands_for(self, part: ParsedSheet, edition_of: EditionOf) -> bool:
        """In a later build. One that calls other parts is always made anew."""
        own = self.model.sheet
        return (part.sources, part.tables, part.parts) == (own.sources, own.tables, {}) and all(
            edition_of(alias, self.declaration) is taken for alias, taken in self.taken.items()
        )

    def takes(self, name: str) -> Kind | None:
        return self.members[name].kind if name in self.members else None

    def meaning(self, name: str) -> str:
        return self.members[name].title if name in self.members else super().meaning(name)

    def advice(self, name: str, otherwise: str) -> str:
        return did_you_mean(name, self.public, otherwise)


def member_callee(
    call: Invoke,
    part: ParsedSheet,
    edition_of: EditionOf,
    rows: frozenset[str],
) -> MemberCallee:
    """Its model's editions are only those that it uses for this call.

    `rows` are the arguments that are combined rows. Any other load beside them is a plain number.
    """
    assert part.declaration
    declaration = declared((*part.declaration.lines,), part.declaration.opening)
    combined = bool(rows & declaration.or_rows)
    cut = Cut(part, declaration, call, combined)
    editions = {alias: edition_of(alias, declaration) for alias in aliases_used(cut.sheet) if alias}
    members, taken = dict(declaration.inputs), dict(editions)
    for name in declaration.or_rows if combined else ():
        kind = kind_of_unit(members[name].unit)
        members[name] = replace(members[name], kind=kind.listed() if name in rows else kind)
    members |= {other: members[name] for other, name in declaration.other_names.items()}
    for group in declaration.groups.values():
        for name in (name for name in group.names if name in call.arguments):
            alias, _, provision = group.of.partition(".")
            taken[alias] = taken.get(alias) or edition_of(alias, declaration)
            known = taken[alias].provisions
            if provision not in known:
                raise Refusal(f"{alias} has no provision {provision}", "", group.place)
            if name in known[provision].members:
                members.setdefault(name, known[provision].members[name])
    for pieces in call.pieces.values():
        for name, (title, kind) in pieces.figures.items():
            members[name] = Member(name, Role.INPUT, title, call.place, ("", name), kind=kind)
    lists = {name for name, member in members.items() if member.kind and member.kind.many}
    model = Instance(cut.sheet, editions, lists=lists)
    return MemberCallee(call.provision, model, cut, members, taken)


class Cut:
    """A member's sheet for calls of one form. `given` is settled, and what it rules out is gone."""

    def __init__(
        self, part: ParsedSheet, declaration: Declaration, call: Invoke, combined: bool
    ) -> None:
        assert part.declaration
        self.combined = combined
        self.declaration, self.place = declaration, part.declaration.opening
        self._pieces, self._given = call.pieces, {*call.arguments, *call.pieces}
        self._given |= {name.partition(".")[0] for name in call.arguments}
        for other, name in declaration.other_names.items():
            if {other, name} <= self._given:
                raise Refusal(f"{other} is another name for {name}", "Give one.", call.place)
            self._given |= {name} if other in self._given else set()
        for name, own in declaration.pieces.items():
            if own.default is None and name not in call.pieces:
                example = analysis_module(WITH_PIECES[name], "line").EXAMPLES[name]
                cause = f"{call.name} needs {name} ({own.title})"
                problem = Refusal(cause, f"Add {name} = {example}.", call.place, Code.MISSING_INPUT)
                problem.lacks = name
                raise problem
        grouped = [name for group in declaration.groups.values() for name in group.names]
        figures = [name for pieces in call.pieces.values() for name in pieces.figures]
        self.inputs = [
            *dict.fromkeys([*declaration.inputs, *declaration.other_names, *grouped, *figures])
        ]
        blocks = [block for block in part.blocks if isinstance(block, CalcBlock)]
        self._absent, self._ones = set[str](), set[str]()
        conditions = {b: self.settled(b.when) for b in blocks if b.when is not None}
        ruled_out = [block for block in conditions if _is(conditions[block], "false")]
        lines = (line for block in ruled_out for line in block.statements)
        self._absent = {line.name for line in lines if isinstance(line, Definition)}
        steps = (line for block in blocks for line in block.statements if type(line) is Define)
        open_ended = (s for s in steps if is_call(s.expression, "if") or not s.expression.args)
        self._ones = {s.name for s in open_ended if str(self.settled(s.expression)) == "1"}
        cut = [
            self._block(block, number) if isinstance(block, CalcBlock) else block
            for number, block in enumerate(part.blocks)
            if block not in ruled_out
        ]
        stated = replace(part, blocks=cut).statements()
        defined = {line.name for line in stated if isinstance(line, Definition)}
        head = [line for line in self._inputs(call) if line.name not in defined]
        # Under its other name, an input takes the place of the line that would have found it.
        swapped = {n: o for o, n in declaration.other_names.items() if o in call.arguments}
        cut = [self._with_names(block, swapped) for block in cut]
        ends = [CalcBlock("", (*lines,), self.place) for lines in (head, self._results())]
        self.sheet = replace(part, blocks=[ends[0], *cut, ends[1]])

    def numbered(self, names: Iterable[str]) -> list[str]:
        supports = self._spliced(SUPPORTS) if SUPPORTS in self.declaration.pieces else []
        numbers = [str(number) for number in range(1, len(supports) + 1)]
        return [n.replace(EACH, i) for n in names for i in (numbers if EACH in n else [""])]

    def settled(self, node: Expression) -> Expression:
        """With the functions that only members have, and no branch that is ruled out."""
        if type(node) is Name:
            gone = node.sign.partition(".")[0] in self._absent
            return Name(sign=_ABSENT, place=node.place) if gone else node
        if type(node) in (Number, Truth):
            return node
        if type(node) is Apply and node.sign in BUILTINS:
            node = builtin_call(BUILTINS[node.sign], [*node.args], node.place)
        if is_call(node, "given"):
            return Truth(sign=str(node.args[0].sign in self._given).lower(), place=node.place)
        if is_call(node, "combined"):
            return Truth(sign=str(self.combined).lower(), place=node.place)
        node = node.mapped(self.settled)
        if type(node) is Product:
            factors = [*zip(node.sign, node.args, strict=True)]
            marks, args = zip(
                factors[0], *(f for f in factors[1:] if not self._is_one(f[1])), strict=True
            )
            return Product(*args, sign="".join(marks), place=node.place) if args[1:] else args[0]
        first = unbracketed(node.args[0]) if node.args else node
        if type(first) is Truth and is_call(node, "if"):
            return enclosed(node.args[1 + _is(first, "false")])
        if type(first) is Truth and type(node) is Not:
            return Truth(sign=str(_is(first, "false")).lower(), place=node.place)
        if type(node) is Logic:
            settles = str(node.sign == "or").lower()
            left = [arg for arg in node.args if type(unbracketed(arg)) is not Truth]
            if decided := [arg for arg in node.args if _is(arg, settles)]:
                return unbracketed(decided[0])
            return node.rebuilt(left) if left[1:] else (*left, first)[0]
        return node

    def _is_one(self, factor: Expression) -> bool:
        """Like that for a slope, where none is given."""
        base = factor.args[0] if type(factor) is Power else factor
        return type(base) is Name and base.sign in self._ones

    def _define(self, name: str, expression: Expression, **more: Any) -> Define:
        return Define(name=name, expression=expression, place=self.place, **more)

    def _inputs(self, call: Invoke) -> Iterator[Define]:
        declaration, place = self.declaration, self.place
        for name in self.inputs:
            member = declaration.inputs.get(name)
            others = (o for o, n in declaration.other_names.items() if n == name)
            same = declaration.other_names.get(name) or next(
                filter(self._given.__contains__, others), ""
            )
            if same and name not in call.arguments:
                yield self._define(name, Name(sign=same, place=place))
            elif member and member.default is not None:
                formula, unit = (
                    self.settled(member.default),
                    member.unit if member.unit.text else None,
                )
                unit = None if is_literal(formula) or type(formula) is Name else unit
                yield Default(
                    name=name,
                    expression=formula,
                    place=place,
                    description=member.title,
                    reference=member.clause,
                    unit=unit,
                )
            else:
                yield Required(name=name, expression=whole(0), place=place)
        yield self._define(_NEVER, Truth(sign="false"))
        yield self._define(_ABSENT, whole(0), when=_NEVER)

    def _results(self) -> Iterator[Define]:
        for pattern in (*self.declaration.reactions, *self.declaration.results):
            whole_list = Name(sign=pattern.removesuffix(f"_{EACH}"), place=self.place)
            for index, name in enumerate(self.numbered([pattern]) if EACH in pattern else ()):
                yield self._define(name, item_of(whole_list, index))
        for name in (
            n for n in (*self.declaration.results, *self.declaration.reactions) if n in self._absent
        ):
            yield self._define(name, Name(sign=_ABSENT, place=self.place))
        yield GreatestRatio(
            name=RATIO_MAX, expression=whole(0), place=self.place, description="Greatest ratio"
        )

    def _with_names(self, block: Block, names: Mapping[str, str]) -> Block:
        if not (names and isinstance(block, CalcBlock)):
            return block
        lines = (
            self._define(line.name, Name(sign=names[line.name], place=self.place))
            if isinstance(line, Definition) and line.name in names
            else line
            for line in block.statements
        )
        return replace(block, statements=(*lines,))

    def _block(self, block: CalcBlock, number: int) -> CalcBlock:
        lines = [*map(self._line, block.statements)]
        condition = None if block.when is None else self.settled(block.when)
        if condition is not None and not _is(condition, "true"):
            guard = Define(name=f"when_{number}", expression=condition, place=block.place)
            lines = [guard, *(replace(line, when=guard.name) for line in lines)]
        return replace(block, statements=(*lines,))

    def _line(self, line: Statement) -> Statement:
        if isinstance(line, Unread):
            common = {field.name: getattr(line, field.name) for field in fields(Definition)}
            read = analysis_module(line.provision, "line").read
            made: Statement = read(
                self._arguments(line.given), alias=line.alias, provision=line.provision, **common
            )
            return made
        if isinstance(line, Invoke):
            arguments = self._arguments(line.arguments.values())
            return replace(line, arguments={each.name: each for each in arguments})
        if isinstance(line, Solve) and line.catalogues:
            own = (each.with_formulas(self.settled) for each in line.catalogues)
            line = replace(line, catalogues=(*own,))
        return with_formulas(line, self.settled)

    def _arguments(self, given: Iterable[Define]) -> list[Define]:
        """A group stands for those of its inputs that the member is given."""
        arguments, groups = [], self.declaration.groups
        for line in given:
            items = line.expression.args if type(line.expression) is Items else [line.expression]
            if line.name == _GROUP and all(item.sign in groups for item in items):
                names = (n for item in items for n in groups[item.sign].names if n in self._given)
                arguments += [
                    replace(line, name=name, expression=Name(sign=name, place=line.place))
                    for name in dict.fromkeys(names)
                ]
                continue
            formula = line.expression
            if line.name in self.declaration.pieces:
                pieces = (piece for item in items for piece in self._pieces_of(item))
                formula = Items(*pieces, place=formula.place)
            arguments.append(replace(line, expression=unbracketed(self.settled(formula))))
        return arguments

    def _pieces_of(self, item: Expression) -> list[Expression]:
        """`loads` stands for the call's own, and `f(loads)` for them with f of each size."""
        inner = item.args[0] if type(item) is Apply and len(item.args) == 1 else item
        if type(inner) is not Name or inner.sign not in self.declaration.pieces:
            return [item]
        return self._spliced(inner.sign, item.sign if inner is not item else "")

    def _spliced(self, name: str, outer: str = "") -> list[Expression]:
        own = self.declaration.pieces[name]
        if name not in self._pieces:
            assert own.default is not None
            return [*own.default.args]
        formula, figures = self._pieces[name]

        def worked(piece: Expression, figure: Expression) -> Expression:
            is_size = figures[figure.sign][1].is_load
            figure = Name(sign=figure.sign, place=self.place)
            for function in filter(None, (own.through.get(piece.sign), outer)) if is_size else ():
                figure = Apply(figure, sign=function, place=self.place)
            return figure

        return [piece.mapped(partial(worked, piece)) for piece in formula.args]


def _is(node: Expression, truth: str) -> bool:
    return type(unbracketed(node)) is Truth and unbracketed(node).sign == truth


def members_around(node: Node | CallSite) -> Iterator[PartCall]:
    """From the innermost."""
    call = node.scope.instance.call
    while call and call.is_member:
        yield call
        call = call.scope.instance.call


def member_around(node: Node) -> PartCall | None:
    """The outermost, whose line is the one that the user wrote."""
    return [None, *members_around(node)][-1]


def checked_around(node: Node) -> set[str]:
    callees = (call.callee for call in members_around(node))
    return {name for c in callees if isinstance(c, MemberCallee) for name in c.declaration.checked}


def is_machinery(line: Node | CallSite) -> bool:
    """A member's line with no description only serves its others."""
    return line.scope.instance.is_member and not line.statement.description
