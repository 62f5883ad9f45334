"""What each statement of a sheet asks the solver for."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ..errors import Refusal
from ..reading.sheet import Block, CalcBlock, ProseBlock
from ..reading.statements import (
    Check,
    Expect,
    Invoke,
    Mention,
    Recheck,
    SheetTable,
    Solve,
    Statement,
)
from ..role import Role
from ..topics import Code
from .graph import Graph, says_far
from .members import MemberCallee
from .nodes import (
    AlreadyReported,
    AnalysisCall,
    CallSite,
    EachCall,
    Instance,
    Node,
    PartCall,
    ProvisionCall,
    Scope,
)


@dataclass(eq=False, repr=False)
class Demand:
    """`call` is the one that the statement makes, or whose checks it makes.

    How many items a call has is known only once it is solved, so a node that counts them stands
    for theirs until it is unfolded.
    """

    block: Block
    statement: Statement
    nodes: list[Node] = field(default_factory=list)
    call: CallSite | None = None


def demands_of(graph: Graph, instance: Instance | None = None) -> list[Demand]:
    """A part's expects are set aside, since they hold for its own inputs only."""
    instance = instance or graph.main
    if instance.sheet.declaration and not instance.call:
        mend = (
            f"Call it from another sheet, which names it under parts: {instance.sheet.path.name}."
        )
        cause = "this sheet is a member, so it has no values of its own"
        raise Refusal(cause, mend, instance.sheet.declaration.opening, Code.CALL)
    demands: list[Demand] = []
    for block in instance.sheet.blocks:
        statements: tuple[Statement, ...] = ()
        if isinstance(block, CalcBlock | ProseBlock):
            statements = (
                block.statements if isinstance(block, CalcBlock) else (*block.mentions.values(),)
            )
        for statement in statements:
            try:
                if not (instance.call and isinstance(statement, Expect)):
                    demands += _demands(graph, block, statement, instance.scopes[statement.case])
            except AlreadyReported:
                continue
            except Refusal as refusal:
                graph.problems.append(refusal.at(statement.place, Code.CALL))
    return demands


def _demands(graph: Graph, block: Block, statement: Statement, scope: Scope) -> Iterator[Demand]:
    if isinstance(statement, Recheck):
        if scope.parent is None:
            raise Refusal("recheck belongs in a case", "Open the fence with calc case=NAME.")
        for check in () if statement.none else scope.parent.checks:
            yield from _demands(graph, block, check, scope)
    elif isinstance(statement, SheetTable):
        yield Demand(block, statement)
    elif isinstance(statement, Invoke):
        if scope.definitions[statement.name] is statement:
            call = graph.call(statement, scope)
            yield Demand(block, statement, steps_of(graph, call), call)
    elif isinstance(statement, Check) and (named := graph.called_by(statement.expression, scope)):
        if not (checks := checks_of(graph, named)):
            if named.callee.broken:
                raise AlreadyReported
            mend = "Write check DEMAND <= CAPACITY with its steps."
            raise Refusal(f"{named.statement.provision} defines no checks of its own", mend)
        yield Demand(block, statement, checks, named)
    else:
        yield Demand(block, statement, [graph.node_of(statement, scope)])
        if isinstance(statement, Solve) and statement.proof and not scope.instance.is_member:
            yield Demand(block, statement.proof, [graph.node_of(statement.proof, scope)])


def demands_within(graph: Graph, call: PartCall) -> list[Demand]:
    if call.demands is None:
        call.demands = demands_of(graph, call.instance)
    demands: list[Demand] = call.demands
    return demands


def steps_of(graph: Graph, call: CallSite) -> list[Node]:
    """Of a part, every line. A provision or a member is worked as it is used."""
    arguments = graph.arguments(call)
    if isinstance(call, EachCall):
        taken = [node for node in arguments if not says_far(node.statement, call.scope)]
        return [*taken, graph.counter(call)]
    if isinstance(call, AnalysisCall):
        return arguments + [graph.result(call, name) for name in call.callee.headline]
    inner = demands_within(graph, call) if isinstance(call, PartCall) else []
    if isinstance(call, PartCall) and isinstance(call.callee, MemberCallee):
        results = (graph.find(name, call.instance.scopes[""]) for name in call.callee.results)
        said = (n for d in inner if isinstance(d.statement, Mention) for n in d.nodes)
        return [*arguments, *results, *said]
    return arguments + [n for d in inner if not isinstance(d.statement, Check) for n in d.nodes]


def checks_of(graph: Graph, call: CallSite) -> list[Node]:
    if isinstance(call, ProvisionCall):
        return graph.checks_of(call)
    if isinstance(call, EachCall):
        return (
            [graph.counter(call, Role.ITEM_CHECKS)] if checks_of(graph, graph.item(call, 0)) else []
        )
    inner = demands_within(graph, call) if isinstance(call, PartCall) else []
    return [
        node for demand in inner if isinstance(demand.statement, Check) for node in demand.nodes
    ]


def unfolded(graph: Graph, counter: Node, count: int) -> list[Node]:
    """What a node that counts items stands for."""
    call, before = counter.owner, graph.size
    assert isinstance(call, EachCall)
    of = steps_of if counter.role is Role.ITEMS else checks_of
    nodes = of(graph, graph.item(call, 0))
    graph.require_room((graph.size - before) * (count - 1))
    return nodes + [
        node for index in range(1, count) for node in of(graph, graph.item(call, index))
    ]
