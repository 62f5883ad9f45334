"""Where things stand in the book: what its front and back refer to."""

from collections.abc import Sequence
from typing import NamedTuple

from ...engine.explaining.book_order import AnalysisRun
from ...engine.explaining.solution import Solution
from ...engine.explaining.step import Origin, Step
from ...engine.loads.factors import Factors
from ...engine.role import Role
from ..document import Calculation, Heading, Inlines, Link, Math, Pages
from ..formulas.notation import symbol
from ..writers.text import inline_text


class Aside(NamedTuple):
    """A figure that a page works out for the reader, and that is no step. It `uses` these keys."""

    description: str
    value: str
    uses: Sequence[str]


class Register:
    """`printed` are the steps that the book accounts for. Of those, some are `left_out`."""

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self.headings: list[Heading] = []
        self.printed: list[Step] = []
        # The rows of the combinations of analyses, which are worked though they have no lines.
        self.cited: list[Step] = []
        self.left_out: set[str] = set()
        self.anchors: dict[str, str] = {}
        # The checks that are on members' pages.
        self.on_pages: set[Step] = set()
        # Where the notes on an analysis or a member are, by its label.
        self.of_calls: dict[str, str] = {}
        self.asides: dict[str, tuple[AnalysisRun, Aside]] = {}
        self.aside_anchors: dict[str, str] = {}
        self._numbers: list[tuple[int, int]] = []
        self._waiting: list[Step] = []
        self._early_uses: dict[str, Calculation] = {}

    def anchor(self, step: Step) -> str:
        """Empty for one that is not printed, like some checks of a call for each item."""
        return self.anchors.get(step.key, "")

    def anchor_of(self, key: str) -> str:
        """Where the value of this name is printed, if it is."""
        step = self.solution.values.get(key)
        return self.anchor(step) if step else ""

    def place(self, *steps: Step, at: str = "") -> str:
        """An anchor for those of these steps that are printed for the first time."""
        new = [step for step in steps if step.key not in self.anchors]
        if not new:
            return ""
        anchor = at or f"s{len(self.anchors)}"
        for step in (*self._waiting, *new):
            self.anchors[step.key] = anchor
            self.printed.append(step)
        self._waiting = []
        for step in new:
            if calculation := self._early_uses.pop(step.key, None):
                pointer = Link(anchor, ["For ", Math(symbol(step.name)), ", see below"])
                calculation.notes = [
                    *calculation.notes,
                    [pointer, Pages([anchor], " (p. ", ")"), "."],
                ]
        return anchor

    def set_aside(self, run: AnalysisRun, name: str, aside: Aside) -> str:
        """Gives the key for its symbol."""
        self.asides[key := f"{run.label}.{name}"] = run, aside
        return key

    def place_asides(self, *keys: str) -> str:
        """An anchor for the line that gives these."""
        anchor = f"a{len(self.aside_anchors)}"
        new = {key: anchor for key in keys if key not in self.aside_anchors}
        self.aside_anchors |= new
        return anchor if new else ""

    def cite(self, factors: Factors, at: Step) -> None:
        """The steps of the edition that gave these factors, as if each stood where `at` does."""
        for name, branch in factors.cited.items():
            member = factors.table.members[name]
            self.cited.append(step := at.copy())
            step.role, step.origin = Role.EQUATION, Origin(factors.edition, member, branch=branch)
            step.clause = branch.clause or member.first_clause
            step.meaning = member.title.removesuffix(", greatest")

    def leave_out(self, *steps: Step) -> None:
        """They are found where the next step stands."""
        self._waiting += [step for step in steps if step.key not in self.anchors]
        self.left_out.update(step.key for step in self._waiting)

    def finish(self) -> None:
        """What is left out at the very end is found at the last step."""
        last = self.anchors[self.printed[-1].key] if self.printed else ""
        for step in self._waiting if last else ():
            self.anchors[step.key] = last
            self.printed.append(step)
        self._waiting = []

    def point_ahead(self, step: Step, calculation: Calculation) -> None:
        """The first use of a value that has no line yet will say where that is."""
        for key in step.operands.values():
            if key not in self.anchors and key not in self.left_out:
                self._early_uses.setdefault(key, calculation)

    def heading(
        self, level: int, content: Inlines, numbered: bool = True, new_page: bool = False
    ) -> Heading:
        if numbered:
            # Depth follows nesting, so a sheet that starts at ## still counts 1, 2, 3.
            count = 0
            while self._numbers and self._numbers[-1][0] >= level:
                count = self._numbers.pop()[1]
            self._numbers.append((level, count + 1))
            level = len(self._numbers)
            content = [".".join(str(n) for _, n in self._numbers) + "\u2002", *content]
        title = " ".join(inline_text(content).split())
        self.headings.append(Heading(level, content, title, f"h{len(self.headings)}", new_page))
        return self.headings[-1]
