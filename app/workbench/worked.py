"""One text of a sheet, with all that could be worked out from it."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

from ..engine.errors import CalcError, Place, Refusal, Suggestion
from ..engine.explaining.solution import Solution
from ..engine.explaining.step import Step
from ..engine.explaining.step_maker import StepMaker
from ..engine.explaining.unsolved import Unsolved
from ..engine.explaining.verdicts import Verdict, verdicts_of
from ..engine.library.finding import Library
from ..engine.linking.callee import Callee
from ..engine.linking.demands import demands_of
from ..engine.linking.graph import Graph
from ..engine.linking.link import link
from ..engine.linking.members import MemberCallee
from ..engine.linking.nodes import AlreadyReported, Node
from ..engine.reading.sheet import ParsedSheet
from ..engine.reading.statements import Check, Invoke
from ..engine.role import Role
from ..engine.solving.outcomes import Result
from ..engine.stages import judged, noted
from ..engine.units.figures import ratio_digits
from ..preview import caught
from ..reports.pages.checks import (
    check_label,
    counted,
    counted_checks,
    outcome,
    overall,
)
from ..reports.pages.members.page import check_title
from ..reports.writers.text import inline_text
from .callees import Callees
from .source import BLANK, Source


def sentence(cause: str) -> str:
    """One that starts with a name keeps its small letter."""
    is_word = re.match(r"(the|this|these|there|an|no|none|each) |a (?!is |needs |has )", cause)
    return (cause[:1].upper() + cause[1:] if is_word else cause).rstrip(".") + "."


class Worked:
    """Where the text cannot be read at all, `sheet` is the last that could."""

    def __init__(self, path: Path, text: str, sheet: ParsedSheet, library: Library) -> None:
        self.path, self.text, self.sheet, self.library = path, text, sheet, library
        self.solution: Solution | None = None
        self.unsolved: Unsolved | None = None
        self.problems: list[Refusal] = []
        self._has_notes = False

    def solve(self, tried: Mapping[str, str]) -> None:
        self._take(lambda: judged(link(self.sheet, self.library, tried)))

    def with_notes(self) -> "Worked":
        if (solution := self.solution) and not self._has_notes:
            with caught(self.problems):
                self._take(lambda: noted(solution))
            self._has_notes = True
        return self

    def _take(self, solved: Callable[[], Solution]) -> None:
        self.solution = None
        try:
            self.solution = solved()
        except Unsolved as error:
            self.unsolved = error
            raise

    @cached_property
    def callees(self) -> Callees:
        return Callees(self.sheet, self.library)

    @property
    def values(self) -> Mapping[str, Step]:
        """Never those of an earlier text, which might pass for this one's."""
        known = self.solution or self.unsolved
        return known.values if known else {}

    def callee(self, name: str) -> Callee | None:
        with suppress(CalcError, AlreadyReported):
            scope = self._graph.scopes[""]
            if isinstance(line := scope.definitions.get(name), Invoke):
                return self._graph.callee(line, scope)
        return None

    @cached_property
    def _graph(self) -> Graph:
        known = self.solution or self.unsolved
        return known.graph if known else link(self.sheet, self.library)

    def named(self) -> Iterator[Step]:
        """The sheet's own values, and the results of its members."""
        for step in self.values.values():
            key, within = step.key, step.key.within
            if key.aside or step.inapplicable or step.role is Role.MENTION:
                continue
            callee = self.callee(within) if within and not within.within else None
            if not within or (isinstance(callee, MemberCallee) and key.name in callee.results):
                yield step

    def checks_of(self, key: str) -> list[Verdict]:
        """A call's checks. Beside an error, all of them or none: a few might pass for all."""
        if not self.unsolved:
            checks = self.solution.checks if self.solution else []
            return [each for each in checks if each.step.key.without_items.startswith(f"{key}.")]
        solver, found = self.unsolved.solver, list[Verdict]()
        maker = StepMaker(solver)

        def is_clear(node: Node) -> bool:
            # A check is no value, so it is judged by those that it uses.
            result = solver.outcomes.get(node)
            return isinstance(result, Result) and (
                all(map(is_clear, result.uses)) if node.key.aside else node.key in self.values
            )

        for demand in (d for d in demands_of(solver.graph) if d.call and d.call.key == key):
            nodes = solver.solve_all(demand.nodes)
            if not all(map(is_clear, nodes)):
                return []
            for node in nodes if isinstance(demand.statement, Check) else ():
                found += verdicts_of(node, maker.step(node), maker.result(node))
        return found

    def is_here(self, place: Place) -> bool:
        return bool(place.line) and Path(place.file) == self.path

    def verdict(self) -> dict[str, Any]:
        """It has no count of `warnings` until the notes are made."""
        solution = self.solution
        if solution is None:
            return {"tone": "error", "text": counted(len(self.problems), "error"), "warnings": 0}
        worst = solution.governing
        found: dict[str, Any] = {
            "tone": "fail" if not solution.ok else "pass" if solution.checks else "none",
            "text": overall(counted_checks(solution)).partition(", ")[0],
        }
        if self._has_notes:
            found |= {"detail": outcome(solution), "warnings": len(solution.warnings)}
        if not solution.ok and all(check.ok for check in solution.checks):
            found["text"] = "Rows FAIL" if solution.bad_rows else "Expected figures NOT met"
        if worst:
            member = next((m for m in solution.members.values() if worst in m.verdicts), None)
            about = f"{member.mark}: {check_title(worst)}" if member else ""
            found |= {
                "governs": about or inline_text(check_label(worst)),
                "mark": member.mark if member else "",
                "key": str(worst.step.key),
                "ratio": "" if worst.ratio is None else ratio_digits(worst.ratio, worst.ok),
            }
        return found

    def marks(self) -> list[dict[str, Any]]:
        """Errors, then warnings."""
        marks = [self.mark("error", p.cause, p.mend, p.place) for p in self.problems]
        for note in self.solution.warnings if self.solution and self._has_notes else ():
            marks.append(self.mark("warning", str(note), note.suggestion or "", note.place))
        return marks

    def mark(self, level: str, text: str, mend: str, place: Place) -> dict[str, Any]:
        """One in this file has its span, in characters from the start, and perhaps a `fix`."""
        found: dict[str, Any] = {"level": level, "text": sentence(text), "mend": str(mend)}
        if not self.is_here(place):
            return found | {"where": str(place._replace(file=Path(place.file).name))}
        start = self._starts[place.line - 1]
        line = self.text[start : self._starts[place.line] - 1]
        first = max(0, min(place.column, len(line)) - 1)
        last = first + place.width if place.width else len(line)
        found |= {"where": f"Line {place.line}", "span": [start + first, start + last]}
        if line[first:last] == BLANK:
            found |= {"text": "A value is still to be filled in.", "mend": ""}
        if isinstance(mend, Suggestion):
            typed = re.compile(rf"(?<![^\W\d]){re.escape(mend.typed)}(?!\w)", re.IGNORECASE)
            if at := typed.search(self.text, start + first, start + len(line)):
                found["span"] = [*at.span()]
                found["fix"] = mend.meant
        return found

    @cached_property
    def _starts(self) -> list[int]:
        return Source(self.text).starts
