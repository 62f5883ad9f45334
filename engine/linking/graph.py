"""The dependency graph. Each node is a single value or list, made when it is first asked for."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TypeVar

from .. import limits
from ..editions.model import Edition, Member
from ..errors import Place, Refusal, listed
from ..formulas.building import item_of
from ..formulas.expression import Expression, Name, is_literal
from ..formulas.names import Key, typed_key
from ..keeping import kept
from ..library.finding import Library
from ..reading.parser import no_function
from ..reading.sheet import ParsedSheet
from ..reading.statements import (
    Check,
    Default,
    Define,
    Expect,
    Function,
    Invoke,
    Mention,
    Required,
    SheetTable,
    Solve,
    Statement,
)
from ..role import Role
from ..spelling import did_you_mean
from ..topics import Code
from .callee import GIVEN, Analysis, Callee
from .finding import Finder
from .formula_callees import PartCallee, ProvisionCallee
from .functions import FoundFunction, Functions, with_formulas
from .load_names import LoadNames
from .members import MemberCallee
from .nodes import (
    AlreadyReported,
    AnalysisCall,
    CallSite,
    EachCall,
    Exhausted,
    Instance,
    Node,
    PartCall,
    ProvisionCall,
    Scope,
)
from .scopes import copy_scopes, defined_as, fill_scopes, undefined
from .shapes import Shapes

_Line = TypeVar("_Line", bound=Statement)
_OF_MEMBERS = {Default: Role.DEFAULT, Required: Role.MISSING}
_JUDGED = {Check: Role.CHECK, Expect: Role.EXPECT, Mention: Role.MENTION}


class Graph:
    """`editions` lacks an alias whose edition could not be loaded.

    `of_parts` has the editions of each part, by its path.
    """

    def __init__(
        self,
        sheet: ParsedSheet,
        editions: Mapping[str, Edition],
        library: Library,
        of_parts: Mapping[Path, Mapping[str, Edition]] | None = None,
    ) -> None:
        self.sheet, self.editions, self.library = sheet, editions, library
        self.of_parts = of_parts or {}
        self.size = 0
        self._guesses = limits.REPORTED_PROBLEMS
        self.main = Instance(sheet, editions)
        self.problems = fill_scopes(self.main, self._count)
        self.scopes = self.main.scopes
        finder = self.finder = Finder(
            sheet, editions, library, self.of_parts, self.problems, self._count
        )
        self.callee, self.edition = finder.callee, finder.edition
        groups = (editions, *self.of_parts.values())
        self.loads = LoadNames((e for each in groups for e in each.values()), library, self.callee)
        self.functions = Functions(self._function, self.loads)
        self._shapes = Shapes(self.callee, self.functions.resolved)
        # Whether the last build's calls move into it, as they can into only one graph.
        self.takes_over = False

    def again(self, sheet: ParsedSheet, editions: Mapping[str, Edition] | None = None) -> "Graph":
        """A graph of the same sheet with other values or editions."""
        return Graph(sheet, editions or self.editions, self.library, self.of_parts)

    def _count(self, nodes: int) -> None:
        self.size += nodes
        if self.size > limits.GRAPH_NODES:
            self.require_room(0)

    def require_room(self, nodes: int) -> None:
        if self.size + nodes > limits.GRAPH_NODES:
            cause = f"the sheet is past the limit of {limits.GRAPH_NODES:,} values"
            raise Exhausted(cause, "Split it up.", Place(str(self.sheet.path)))

    def node_of(self, statement: Statement, scope: Scope) -> Node:
        if statement not in scope.nodes:
            call, key = scope.instance.call, None
            if isinstance(statement, Define | Solve):
                name, role = statement.name, Role.SOLVED
                if call and not statement.case and name in call.statement.arguments:
                    return self.argument(call, name)
                if isinstance(statement, Define):
                    typed = Role.DEFAULT if call and not statement.case else Role.INPUT
                    role = typed if is_literal(statement.expression) else Role.STEP
                    if scope.instance.is_member:
                        role = _OF_MEMBERS.get(type(statement), Role.STEP)
            elif isinstance(statement, Function):
                name, role = statement.name, Role.FUNCTION
            else:
                role = _JUDGED[type(statement)]
                name = Key(role.value, aside=str(len(scope.nodes)))
                key = Key(role.value, scope.key, aside=name.aside)
            self._count(1)
            scope.nodes[statement] = Node(
                key or typed_key(name, scope.key), name, role, scope, statement
            )
        return scope.nodes[statement]

    def resolved(self, statement: _Line, scope: Scope) -> _Line:
        """The statement with the formulas of the functions that it calls, and with its shares."""
        if statement not in scope.resolved:
            resolve = partial(self.functions.resolved, scope=scope)
            scope.resolved[statement] = with_formulas(statement, resolve)
        line: _Line = scope.resolved[statement]
        return line

    def _function(self, call: Expression, scope: Scope) -> FoundFunction:
        name, at = call.sign, call.place
        while True:
            scope, line, head, rest = defined_as(name, scope)
            if head in scope.instance.sheet.broken:
                raise AlreadyReported
            if isinstance(line, Function) and not rest:
                return line, scope, call.sign.removesuffix(line.name)
            callee = self.callee(line, scope) if isinstance(line, Invoke) and rest else None
            if callee and (function := callee.function(rest)):
                return function, scope, call.sign.removesuffix(rest)
            if not isinstance(callee, PartCallee):
                break
            name, scope = rest, callee.model.scopes[""]
        front = scope.instance.sheet.front
        if name in front.parts or name.partition(".")[0] in front.codes:
            mend = f"Give it a line of its own, with NAME = VALUE for each: p = {name}(V = 86 mph)."
            raise Refusal("a provision or a part takes named arguments", mend, at)
        own = [n for n, line in scope.definitions.items() if isinstance(line, Function)]
        if callee and callee.function_advice:
            raise Refusal(f"{head} has no function {rest}", callee.function_advice, at)
        raise no_function(call.sign, own, at)

    def link(self, node: Node, name: str, place: Place | None = None) -> Node:
        if not (other := node.links.get(name)):
            other = node.links[name] = self.meant(node, name, place)
        return other

    def meant(self, node: Node, name: str, place: Place | None = None) -> Node:
        """The node that `name` means in the formula of `node`."""
        if node.call and not node.written_on_sheet:
            return node.call.nodes.get(name) or self.member(node.call, name)
        return self.find(name, node.scope, place, node.member)

    def find(
        self, name: str, scope: Scope, place: Place | None = None, asker: Member | None = None
    ) -> Node:
        if node := scope.named.get(name):
            return node
        node = self._looked_up(name, scope, place, asker)
        # A name within a call may be private to it, which depends on who asks.
        if "." not in name:
            scope.named[name] = node
        return node

    def _looked_up(
        self, name: str, scope: Scope, place: Place | None, asker: Member | None
    ) -> Node:
        scope, definition, head, rest = defined_as(name, scope)
        if (broken := scope.instance.sheet.broken) and (
            head in broken or f"{head}.{rest}" in broken
        ):
            raise AlreadyReported
        if definition is None:
            self._guesses -= 1
            raise undefined(name, head, scope, asker, place, self._guesses > 0)
        if isinstance(definition, SheetTable):
            columns = [key for key in scope.definitions if key.startswith(f"{head}.")]
            cause = f"the table {head} has no column {rest}" if rest else f"{head} is a whole table"
            raise Refusal(cause, f"Its columns are {listed(columns)}.", place)
        if not isinstance(definition, Invoke):
            if rest or head != definition.name:
                raise Refusal(
                    f"{definition.name} is a single value, so {name} means nothing", "", place
                )
            return self.node_of(definition, scope)
        call = self.call(definition, scope)
        if head != definition.name and (index := typed_key(head).item) is not None:
            if not isinstance(call, EachCall):
                raise Refusal(
                    f"{definition.name} is called only once, so it has no items", "", place
                )
            call = self.item(call, index)
        return self._within(call, rest, place)

    def _within(self, call: CallSite, name: str, place: Place | None) -> Node:
        callee, head = call.callee, call.statement.name
        inner = isinstance(callee, PartCallee) and defined_as(name, callee.model.scopes[""])[1]
        if name.partition(".")[0] in callee.broken:
            raise AlreadyReported
        # What a member does not declare may change, so no sheet may rest on it.
        is_private = isinstance(callee, MemberCallee) and place and name not in callee.public
        if is_private or (name not in callee.names and not inner):
            cause = f"{callee.name} has no {name}" if name else f"{head} is a call, not a value"
            mend = f"Name one of its results as {head}.NAME. {callee.listing}"
            raise Refusal(cause, callee.advice(name, mend), place, Code.UNKNOWN_NAME)
        if isinstance(call, ProvisionCall):
            return self.member(call, name)
        if isinstance(call, PartCall):
            return self.find(name, call.instance.scopes[""], place)
        given = name.removeprefix(f"{GIVEN}.")
        if given in call.statement.arguments and self._own_name(call, given) == name:
            return self.argument(call, given)
        if isinstance(callee, Analysis) and name not in callee.results:
            raise Refusal(f"{head} is not given {name}", "Add it to the call.", place)
        if isinstance(call, AnalysisCall):
            return self.result(call, name)
        return self._owned(call, name, Role.GATHERED, call.statement)

    def result(self, call: AnalysisCall, name: str) -> Node:
        role = Role.FUNCTION if call.callee.results[name].is_function else Role.RESULT
        return self._owned(call, name, role, call.statement)

    def _owned(self, call: CallSite, name: str, role: Role, statement: Statement) -> Node:
        if name not in call.nodes:
            self._count(1)
            counts = role in (Role.ITEMS, Role.ITEM_CHECKS)
            key = Key("", call.key, aside=role.value) if counts else typed_key(name, call.key)
            call.nodes[name] = Node(key, name, role, call.scope, statement, owner=call)
        return call.nodes[name]

    def argument(self, call: CallSite, name: str) -> Node:
        if isinstance(call, ProvisionCall):
            return self.member(call, name)
        own = self._own_name(call, name)
        line = call.statement.arguments[name]
        return call.nodes.get(own) or self._owned(call, own, Role.ARGUMENT, line)

    def _own_name(self, call: CallSite, argument: str) -> str:
        is_taken = isinstance(call.callee, Analysis) and argument in call.callee.results
        return f"{GIVEN}.{argument}" if is_taken else argument

    def arguments(self, call: CallSite) -> list[Node]:
        """Those that the callee takes."""
        taken = call.callee.accepted if call.is_member else call.callee.names
        return [self.argument(call, name) for name in call.statement.arguments if name in taken]

    def counter(self, call: EachCall, role: Role = Role.ITEMS) -> Node:
        return self._owned(call, f"@{role.value}", role, call.statement)

    def called_by(self, expression: Expression, scope: Scope) -> CallSite | None:
        """The call that `check NAME` names, if it names one."""
        if type(expression) is not Name:
            return None
        scope, definition, _, rest = defined_as(expression.sign, scope)
        call = self.call(definition, scope) if isinstance(definition, Invoke) else None
        if rest and isinstance(call, PartCall):
            return self.called_by(Name(sign=rest), call.instance.scopes[""])
        return None if rest else call

    def call(self, statement: Invoke, scope: Scope) -> CallSite:
        if statement.name not in scope.calls:
            callee = self.callee(statement, scope)
            varied = self._shapes.varied(statement, scope)
            each = EachCall(statement, scope, callee, varied) if varied else None
            scope.calls[statement.name] = each or self._single(statement, scope, callee)
        return scope.calls[statement.name]

    def item(self, call: EachCall, index: int) -> CallSite:
        if index not in call.items:
            key, callee = (call.statement, call.varied, index), call.callee
            if key not in (lines := call.scope.instance.item_lines):
                lines[key] = _for_item(call, callee, index)
            item = call.items[index] = self._single(lines[key], call.scope, callee)
            item.whole, item.index = call, index
        return call.items[index]

    def _single(self, statement: Invoke, scope: Scope, callee: Callee) -> CallSite:
        """One within a member stays there, and moves with it."""
        make, outer = partial(self._new_call, statement, scope, callee), scope.instance.call
        if not self.takes_over or (outer and (outer.is_member or outer.conditions)):
            return make()
        slot = (CallSite, typed_key(statement.name, scope.key), self.finder.basis)
        answerer = callee.provision if isinstance(callee, ProvisionCallee) else callee
        call = kept(slot, (answerer, statement.outline), make)
        call.move(statement, scope)
        return call

    def _new_call(self, statement: Invoke, scope: Scope, callee: Callee) -> CallSite:
        taken = callee.accepted
        strays = [line for name, line in statement.arguments.items() if name not in taken]
        call: CallSite
        if isinstance(callee, PartCallee):
            instance = replace(callee.model, scopes={})
            call = instance.call = PartCall(statement, scope, callee, instance)
            copy_scopes(callee.model, instance)
        elif isinstance(callee, Analysis):
            call = AnalysisCall(statement, scope, callee)
        else:
            assert isinstance(callee, ProvisionCallee)
            elsewhere = partial(self.library.takes_elsewhere, callee.edition, callee.provision.name)
            unused = [line.name for line in strays if elsewhere(line.name)]
            strays = [line for line in strays if line.name not in unused]
            call = ProvisionCall(statement, scope, callee, callee.edition, callee.provision, unused)
        if isinstance(callee, MemberCallee):
            strays += [
                Define(name=name, expression=own.formula, place=own.formula.place)
                for name, own in statement.pieces.items()
                if name not in callee.declaration.pieces
            ]
        for line in strays:
            inputs = callee.inputs
            if isinstance(callee, MemberCallee):
                # A figure within a list, like loads.w_1, is not typed by that name.
                heads = (name.partition(".")[0] for name in (*inputs, *callee.declaration.pieces))
                inputs = list(dict.fromkeys(heads))
            mend = did_you_mean(line.name, taken, f"Its inputs are {listed(inputs)}.")
            cause, call.has_strays = f"{callee.name} takes no {line.name}", True
            if line.name not in callee.broken:
                self.problems.append(Refusal(cause, mend, line.place, Code.UNKNOWN_NAME))
        return call

    def member(self, call: ProvisionCall, name: str) -> Node:
        if name not in call.nodes:
            self._count(1)
            member, argument = call.provision.members[name], call.statement.arguments.get(name)
            if member.role is Role.STEP:
                role = Role.GIVEN if argument else Role.EQUATION
            else:
                left_out = Role.MISSING if member.default is None else Role.DEFAULT
                role = Role.ARGUMENT if argument else left_out
            statement = argument or call.statement
            key = Key(name, call.key)
            call.nodes[name] = Node(key, name, role, call.scope, statement, call, member)
        return call.nodes[name]

    def code_value(self, given: Node) -> Node:
        """The step as the code would have it, had the engineer not given it."""
        assert given.call and given.member
        return self._beside(
            given.call, given.member, Key(given.name, given.call.key, aside="code"), Role.EQUATION
        )

    def checks_of(self, call: ProvisionCall) -> list[Node]:
        return [
            self._beside(call, check, Key("check", call.key, aside=check.name), Role.CHECK)
            for check in call.provision.checks.values()
        ]

    def _beside(self, call: ProvisionCall, member: Member, key: Key, role: Role) -> Node:
        if key not in call.nodes:
            call.nodes[key] = Node(key, member.name, role, call.scope, call.statement, call, member)
        return call.nodes[key]

    def in_parent(self, node: Node, case: Scope | None = None) -> Node:
        """The same value in the case that `case`, or the node's own, inherits from."""
        case = case or node.scope
        assert case.parent is not None
        if case is node.scope and not node.site:
            return self.node_of(node.statement, case.parent)
        return self.find(node.key.removeprefix(f"{case.key}."), case.parent)


def _for_item(call: EachCall, callee: Callee, index: int) -> Invoke:
    """The line that one item would have had to itself."""
    statement, arguments = call.statement, {}
    for name, line in statement.arguments.items():
        given: Expression = Name(sign=f"{statement.name}.{name}", place=line.place)
        if name in call.varied:
            given = item_of(given, index)
        passed_on = name in callee.names and not says_far(line, call.scope)
        arguments[name] = replace(line, expression=given, overridden=False) if passed_on else line
    return replace(statement, name=f"{statement.name}[{index + 1}]", arguments=arguments)


def says_far(argument: Statement, scope: Scope) -> bool:
    """As an argument, far means no edge, unless the sheet has a name of its own like that."""
    word = argument.expression if isinstance(argument, Define) else None
    return type(word) is Name and word.sign == "far" and "far" not in scope.definitions
