"""One call of a provision with no sheet around it."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ..editions.model import Branch, Edition, Member, Provision, Rule
from ..errors import Place, Refusal
from ..formulas.building import whole
from ..formulas.expression import Expression
from ..library.finding import Library
from ..linking.formula_callees import ProvisionCallee
from ..linking.graph import Graph
from ..linking.nodes import Node, ProvisionCall
from ..linking.ordering import in_dependency_order
from ..loads.factors import Worked
from ..reading.sheet import CalcBlock, ParsedSheet
from ..reading.statements import Define, Invoke, Statement
from ..role import Role
from ..topics import Code
from ..units.kinds import UNKNOWN, ZERO
from .outcomes import Result
from .solver import Solver

ALIAS = "code"


def graph_alone(
    edition: Edition, statements: Sequence[Statement], library: Library, system: str = "us"
) -> Graph:
    """That of statements that call the edition under ALIAS."""
    sheet = ParsedSheet(Path(edition.id), (), systems={system})
    sheet.blocks.append(CalcBlock("", tuple(statements), statements[0].place))
    return Graph(sheet, {ALIAS: edition}, library)


class LoneCall:
    """Works formulas in a provision's names, as more steps of it.

    The `settings` are held to what it takes. The `stand_ins` are not, since they are no real sizes.
    """

    def __init__(
        self,
        edition: Edition,
        provision: Provision,
        settings: Mapping[str, Any],
        stand_ins: Mapping[str, float],
    ) -> None:
        given = {
            n: Define(name=n, expression=whole(0), place=Place()) for n in (*settings, *stand_ins)
        }
        name = provision.name
        line = Invoke(name=name, alias=ALIAS, provision=name, arguments=given, place=Place())
        graph = graph_alone(edition, [line], Library())
        callee = ProvisionCallee(edition, provision)
        self._call = ProvisionCall(line, graph.scopes[""], callee, edition, provision)
        nodes = {name: graph.member(self._call, name) for name in given}
        kinds = {name: provision.members[name].kind or ZERO for name in given}
        assumed = {nodes[name].address: (value, kinds[name]) for name, value in settings.items()}
        self._solver = Solver(graph, assumed=assumed)
        self._solver.outcomes |= {nodes[n]: Result(v, kinds[n]) for n, v in stand_ins.items()}

    def work(self, formula: Expression, *limits: Rule) -> Worked:
        call, solver = self._call, self._solver
        step = Member("", Role.STEP, "", formula.place, ("", ""), kind=UNKNOWN, limits=limits)
        step.branches = (Branch(formula),)
        root = Node(call.key, "", Role.EQUATION, call.scope, call.statement, call, step)
        outcome, reached = solver.solve(root), {}
        for node in in_dependency_order([root], lambda node: solver.solve(node).touched)[-2::-1]:
            reached[node.name] = getattr(solver.solve(node), "branch", None)
        if isinstance(outcome, Result):
            return Worked(outcome.value, reached)
        problem = solver.problems([root])[0]
        is_missing = problem.code is Code.MISSING_INPUT
        mend = "Give it in the call." if is_missing else problem.mend
        return Worked(Refusal(problem.cause, mend, code=problem.code), reached)
