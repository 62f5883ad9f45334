"""The stages, in order. `reading` has made the sheet."""

import time
from collections.abc import Mapping

from . import limits
from .errors import CalcError, refusing_as
from .explaining.solution import Solution, Study
from .explaining.unsolved import Unsolved
from .keeping import is_keeping
from .library.finding import Library
from .linking.demands import demands_of
from .linking.graph import Graph
from .linking.link import link
from .reading.sheet import ParsedSheet, PlotBlock, SweepBlock
from .solving.solver import Solver, solve_demands
from .topics import Code


def solve(
    sheet: ParsedSheet,
    library: Library | None = None,
    values: Mapping[str, str] | None = None,
    codes: Mapping[str, str] | None = None,
) -> Solution:
    return noted(judged(link(sheet, library or Library(), values, codes)))


def judged(graph: Graph) -> Solution:
    """As far as the verdict. The notes take as long again."""
    graph.takes_over = is_keeping()
    demands, solver = demands_of(graph), Solver(graph)
    fences = [block for block in graph.sheet.blocks if isinstance(block, SweepBlock)]
    try:
        solve_demands(solver, demands)
        return Solution(solver, demands, {fence: _swept(fence, solver) for fence in fences})
    except CalcError as error:
        raise Unsolved(error, solver) from None


def noted(solution: Solution) -> Solution:
    solution.solver.deadline = time.monotonic() + limits.SOLVE_SECONDS
    try:
        return solution.with_notes()
    except CalcError as error:
        raise Unsolved(error, solution.solver) from None


@refusing_as(Code.SWEEP)
def _swept(block: SweepBlock, solver: Solver) -> Study:
    from .sweeps.embedded import run_embedded
    from .sweeps.plots import run_plot

    if isinstance(block, PlotBlock):
        return run_plot(block, solver, solver.graph.main)
    return run_embedded(block, solver.graph)
