"""What a member's page prints of each check: the steps behind it, each once, as far as they fit."""

from collections.abc import Iterator
from functools import cache, partial
from typing import NamedTuple

from ....engine.explaining.members import WorkedMember
from ....engine.explaining.solution import Solution
from ....engine.explaining.step import Step
from ....engine.explaining.verdicts import Verdict
from ....engine.explaining.working import Working
from ....engine.formulas.expression import INDEX, SHARE, Name, is_call
from ....engine.role import Role
from ....engine.units.kinds import COMBINATION, NUMBER

_DEEPEST = 8
_WORKED = (Role.EQUATION, Role.STEP, Role.DEFAULT)


class Shown(NamedTuple):
    """`values` are stated, and `lines` worked. `check` is the step of the verdict's item."""

    verdict: Verdict
    check: Step
    cause: str
    values: list[Step]
    lines: list[Step]


def shown_checks(member: WorkedMember, solution: Solution) -> Iterator[list[Shown]]:
    """The worst of each series: with all its working, and then with less and less.

    At the last, only the steps in the check itself are worked, and the rest are stated.
    """
    walk, depth = _Walk(member, solution), _DEEPEST
    while depth:
        yield walk.to_depth(depth)
        depth = max(0, walk.reached - 1)


class _Walk:
    def __init__(self, member: WorkedMember, solution: Solution) -> None:
        self.solution, self.used_by = solution, cache(solution.used_by)
        self.has_working, self.behind = (
            cache(partial(_has_working, solution)),
            cache(self._printable),
        )
        self.is_printable = cache(self._is_printable)
        self.inputs = {*member.of(member.callee.inputs)}
        self.inputs -= {step for step in self.inputs if step.role is Role.DEFAULT and step.uses}
        self.checks = [*map(self._check, member.worst)]

    def to_depth(self, deepest: int) -> list[Shown]:
        self.deepest, self.reached = deepest, 0
        self.seen: set[Step] = set()
        # What each symbol last stood for on the page.
        self.stated: dict[str, object] = {}
        checks = [shown._replace(values=[], lines=[]) for shown in self.checks]
        for shown in checks:
            self._behind(shown.check, shown, 1)
        return checks

    def _check(self, verdict: Verdict) -> Shown:
        check = verdict.step
        check = check if verdict.item is None else self.solution.item(check, verdict.item)
        return Shown(verdict, check, self._cause(check, set()), [], [])

    def _printable(self, step: Step) -> list[Step]:
        return [*filter(self.is_printable, self.used_by(step))]

    def _is_printable(self, step: Step) -> bool:
        return not (self._ends(step) or step.inapplicable or _picks_rows(step))

    def _ends(self, step: Step) -> bool:
        return (step.whole or step.load or step) in self.inputs or step.role is Role.SOLVED

    def _cause(self, step: Step, met: set[Step]) -> str:
        """The combination of the first force that it rests on."""
        if step in met or self._ends(step):
            return ""
        met.add(step)
        if step.whole and (rows := step.whole.kind.rows):
            if step.origin.causes:
                return step.origin.causes[step.index]
            if rows.title == COMBINATION:
                return rows.names[step.index]
        if step.role is Role.RESULT:
            return step.origin.cause
        if (picked := self._extreme_item(step)) is not None:
            return self._cause(picked, met)
        return next(filter(None, (self._cause(each, met) for each in self.used_by(step))), "")

    def _extreme_item(self, step: Step) -> Step | None:
        """The row that a greatest or a least value comes from."""
        if step.kind.many or not isinstance(step.value, float):
            return None
        for used in (used for used in self.used_by(step) if used.kind.many):
            sizes = [abs(size) if isinstance(size, float) else None for size in used.value]
            if abs(step.value) in sizes:
                return self.solution.item(used, sizes.index(abs(step.value)))
        return None

    def _behind(self, step: Step, shown: Shown, depth: int, printed: bool = True) -> None:
        if not step.uses:
            return
        names = step.formula.names if printed and step.formula is not None else ()
        in_formula = {*map(step.operands.get, names)}
        for used in self.behind(step):
            is_line = self.has_working(used)
            if is_line and depth <= self.deepest:
                if self._is_news(used):
                    self.reached = max(self.reached, depth)
                    self._behind(used, shown, depth + 1)
                    self.stated[used.name] = used.value
                    shown.lines.append(used)
                continue
            is_named = (used.whole or used.load or used).key in in_formula
            is_stated = is_named and (is_line or _has_a_source(used))
            if is_stated and self._is_news(used):
                self.stated[used.name] = used.value
                shown.values.append(used)
            if is_line:
                self._factors(used, shown, set())
            elif used not in self.seen and not used.bookkeeping:
                self.seen.add(used)
                # A name for another value passes on whether that is in a printed formula.
                self._behind(used, shown, depth, is_named and used.is_typed and not is_stated)

    def _factors(self, step: Step, shown: Shown, met: set[Step]) -> None:
        """Behind a step that is only stated: its factors, and what is read from tables."""
        for name in step.formula.names if step.formula is not None and step.member else ():
            used = self.solution.steps.get(step.operands.get(name, ""))
            if used is None or used in met or used.inapplicable or used.bookkeeping:
                continue
            met.add(used)
            is_factor = used.kind == NUMBER and used.clause and used.value != 1
            is_read = used.origin.reading and used.kind.type == "number"
            if self.has_working(used):
                self._factors(used, shown, met)
            elif (is_factor or is_read) and self._is_news(used):
                self.stated[used.name] = used.value
                shown.values.insert(len(shown.values) - (shown.values[-1:] == [step]), used)

    def _is_news(self, step: Step) -> bool:
        return bool(self.stated.get(step.name) != step.value)


def _has_working(solution: Solution, step: Step) -> bool:
    if step.role not in _WORKED or step.bookkeeping or not step.meaning:
        return False
    formula = step.formula
    if formula is not None and is_call(formula, "if") and not step.kind.many:
        formula = Working(step, solution.steps, solution.system).formula()
    if formula is None or step.kind.many or step.origin.reading or step.origin.search:
        return False
    is_sum = step.kind.type == "number" or step.kind.is_load
    if not is_sum or not formula.names:
        return False
    if step.role is Role.EQUATION:
        return type(formula) is not Name
    return type(formula) is not Name and not is_call(formula, INDEX, SHARE)


def _has_a_source(step: Step) -> bool:
    is_ours = (
        step.role in (Role.EQUATION, Role.DEFAULT)
        or bool(step.clause)
        or bool(step.role is Role.STEP and step.meaning)
    )
    return step.kind.type == "number" and not step.kind.many and is_ours


def _picks_rows(step: Step) -> bool:
    """The rows that it passes over are no part of the working."""
    formula = (step.whole or step).formula
    return formula is not None and "worst_rows" in formula.called
